"""Runs a Python candidate in a process of its own, where it can print, hang or crash freely."""

import gc
import os
import pickle
import random
import sys
from io import BufferedReader
from itertools import count
from typing import IO, Any

import numpy.random

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask.function import FunctionCandidate
from fuss_spec.oracle.ask.process import FORKS, RESTART, SIGNALLED
from fuss_spec.oracle.laws import LAWS
from fuss_spec.oracle.task import Task
from fuss_spec.oracle.user_code import load

# An exit status that no candidate is likely to choose.
RESTARTED = 213


def serve(task: Task, target: str, seed: str, requests: BufferedReader, replies: IO[bytes]) -> None:
    """Load the candidate, and answer each batch of requests."""
    # A candidate that draws from the global generators then repeats with the check's seed.
    random.seed(f"candidate {seed}")
    numpy.random.seed(random.getrandbits(32))
    try:
        candidate, otherwise = FunctionCandidate(load(target), task), {"result": "restarting"}
    except FussError as error:
        candidate, otherwise = None, {"error": str(error)}
    while requests.peek(1):
        for request in pickle.load(requests):
            restarts = request["op"] == RESTART["op"]
            reply = candidate.exchange(request) if candidate and not restarts else otherwise
            replies.write(pickle.dumps(reply, protocol=5))
            replies.flush()
            if restarts:
                os._exit(RESTARTED)


def main(target: str, definition: str, form: Any, seed: str) -> None:
    """Serve on the original standard streams, which the candidate no longer has."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.argv = [target]
    gc.freeze()  # Collecting would copy, after each fork, every page that imports have filled.
    for start in count():
        if not FORKS or not (child := os.fork()):
            # Each start has a seed of its own, so that its draws are fresh.
            serve(Task(LAWS[definition](), form), target, f"{seed} {start}", requests, replies)
            return
        if (status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])) != RESTARTED:
            os._exit(status if status >= 0 else SIGNALLED - status)


if __name__ == "__main__":
    main(*sys.argv[1:])
