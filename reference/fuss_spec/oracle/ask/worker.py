"""The program that runs a Python candidate, so that it can print, hang or crash freely.

It reads pickled lists of requests, and writes a pickled answer to each request.
"""

import gc
import os
import pickle
import random
import sys
from collections.abc import Callable
from io import BufferedReader
from itertools import count
from typing import IO, cast

import numpy.random

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask.answer import Answer
from fuss_spec.oracle.ask.candidate import Candidate
from fuss_spec.oracle.ask.function import FunctionCandidate
from fuss_spec.oracle.ask.process import SIGNAL_OFFSET, take_standard_streams
from fuss_spec.oracle.ask.program import RESTART, WORKER_FORKS
from fuss_spec.oracle.ask.survey import Survey
from fuss_spec.oracle.laws import LAWS
from fuss_spec.oracle.task import Form, Task
from fuss_spec.oracle.user_code import forgiving_output, load

# The exit status by which a forked child asks for a successor. No candidate is likely to use it.
RESTARTED = 213
ROLES: dict[str, Callable[..., Candidate]] = {"candidate": FunctionCandidate, "survey": Survey}


def main(role: str, target: str, definition: str, form: str, seed: str) -> None:
    """Serve the candidate until the input ends, in a new child process after each restart.

    This process never loads the candidate itself. So each child starts with none of its state,
    yet need not import NumPy again. With the role "survey", it only says what the candidate offers.
    """
    requests, answers = take_standard_streams()
    task = Task(LAWS[definition](), cast(Form, form))
    sys.argv = [target]
    # After each fork, collecting would copy every page that the imports have filled.
    gc.freeze()

    for start_number in count():
        child = os.fork() if WORKER_FORKS else 0
        if child == 0:
            # Each start has a seed of its own, so that its draws are fresh.
            seed_global_generators(f"{seed} {start_number}")
            with forgiving_output():
                serve(role, target, task, requests, answers)
            return
        _, wait_status = os.waitpid(child, 0)
        status = os.waitstatus_to_exitcode(wait_status)
        if status != RESTARTED:
            # End as the child did. A negative status is the number of a signal.
            os._exit(status if status >= 0 else SIGNAL_OFFSET - status)


def seed_global_generators(seed: str) -> None:
    """Make a candidate that draws from `random` or `numpy.random` repeat with the check's seed."""
    random.seed(f"candidate {seed}")
    numpy.random.seed(random.getrandbits(32))


def serve(role: str, target: str, task: Task, requests: BufferedReader, answers: IO[bytes]) -> None:
    """Load the candidate, and answer requests until the input ends or a restart is asked for."""

    def send(answer: Answer) -> None:
        answers.write(pickle.dumps(tuple(answer), protocol=5))
        answers.flush()

    try:
        candidate = ROLES[role](load(target), task)
    except FussError as error:
        # This answers the handshake, which is the first request.
        pickle.load(requests)
        send(Answer("error", str(error)))
        return

    while requests.peek(1):
        for request in pickle.load(requests):
            if request["op"] == RESTART["op"]:
                send(Answer("result", "restarting"))
                os._exit(RESTARTED)
            send(candidate.exchange(request))


if __name__ == "__main__":
    main(*sys.argv[1:])
