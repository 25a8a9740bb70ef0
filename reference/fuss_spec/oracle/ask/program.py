"""Candidates in another process: a program that speaks the protocol, or Python in a worker."""

import pickle
import sys
from abc import abstractmethod
from collections.abc import Sequence
from itertools import count
from math import inf

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask.answer import Answer, Status, printable
from fuss_spec.oracle.ask.candidate import Candidate
from fuss_spec.oracle.ask.process import Process
from fuss_spec.oracle.ask.protocol import HELLO, MAX_LINE_BYTES, Request, decode, encode
from fuss_spec.oracle.ask.results import read_result
from fuss_spec.oracle.task import Task

# A reply of the protocol has exactly one of these keys.
REPLY_KEYS: tuple[Status, ...] = ("result", "refused", "error", "unsupported")
# Where that is safe, a worker forks before it loads the candidate, and restarts by forking again.
WORKER_FORKS = sys.platform == "linux"
RESTART = Request(op="restart")


class ProcessCandidate(Candidate):
    """A candidate whose process starts when it is first asked, and again after each `close`."""

    restarts = True
    process: Process | None = None

    @abstractmethod
    def next_command(self) -> Sequence[str]:
        """Return the command that starts its next process."""

    @abstractmethod
    def talk(self, process: Process, request: Request) -> Answer | None:
        """Return the answer to one request, or None if the process's output has ended."""

    def send_ahead(self, process: Process, requests: Sequence[Request]) -> None:
        """Send all requests before any is answered, if the process takes them that way."""

    def ask(self, requests: Sequence[Request], deadline: float = inf) -> list[Answer]:
        if not self.process:
            self.process = Process(self.next_command())
            self.answers_since_start = 0
        if self.answers_since_start == 0 and requests[0] is not HELLO:
            # A restarted candidate expects the handshake again.
            (answer,) = self.ask([HELLO])
            if answer.status != "result":
                raise FussError(f"the candidate did not start again: {answer.reason}")
        self.send_ahead(self.process, requests)
        return super().ask(requests, deadline)

    def exchange(self, request: Request) -> Answer:
        process = self.process
        assert process, "ask starts it"
        answer = self.talk(process, request)
        if answer is None:
            return Answer("died", process.describe_end())
        return answer

    def append_stderr(self, message: str) -> str:
        """Return the message, followed by the last lines of the process's standard error."""
        return self.process.append_stderr(message) if self.process else message

    def describe_timeout(self) -> str:
        return self.append_stderr(super().describe_timeout())

    def close(self) -> None:
        process = self.process
        self.process = None
        if process:
            process.end(is_idle=self.busy_thread is None)
        super().close()


class ProgramCandidate(ProcessCandidate):
    """A program that speaks the protocol, with a line of JSON for each request and reply."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        super().__init__(timeout)
        self.command = command
        self.request_ids = count()

    def next_command(self) -> Sequence[str]:
        return self.command

    def talk(self, process: Process, request: Request) -> Answer | None:
        request_id = next(self.request_ids)
        process.send(encode({"id": request_id, **request}))
        line = process.output.readline(MAX_LINE_BYTES + 1)
        if not line:
            return None
        try:
            answer = read_reply(line, request_id)
        except ValueError as error:
            start_of_line = printable(line[:200].decode(errors="replace"), 80)
            return Answer("garbled", f"{error}: '{start_of_line}' (stdout is for replies only)")
        if answer.status != "result" or request is HELLO:
            return answer
        return read_result(answer.content, request)

    def describe_timeout(self) -> str:
        message = Candidate.describe_timeout(self)
        if self.answers_since_start == 0:
            message += "; does it flush after each line?"
        return self.append_stderr(message)


def read_reply(line: bytes, request_id: int) -> Answer:
    """Return the reply on a line. Raises `ValueError` if it is none, or not to this request."""
    reply = decode(line)
    if reply.get("id") != request_id:
        raise ValueError(f"a reply does not echo the id {request_id}")
    present = [key for key in REPLY_KEYS if key in reply]
    # Many JSON libraries write the fields that are not in use as null.
    filled = [key for key in present if reply[key] is not None]
    if not present or len(filled) > 1:
        raise ValueError("a reply must have exactly one of result, refused, error and unsupported")
    if not filled:
        return Answer("result", None)
    return Answer(filled[0], reply[filled[0]])


class WorkerCandidate(ProcessCandidate):
    """A Python file or module, run by `worker.py`. Both ends are ours, so they exchange pickles."""

    def __init__(self, target: str, task: Task, *, is_survey: bool = False) -> None:
        super().__init__(task.timeout)
        self.target = target
        self.task = task
        self.role = "survey" if is_survey else "candidate"
        self.start_numbers = count()

    def next_command(self) -> Sequence[str]:
        # -P keeps the user's files from standing in for the modules that the worker imports.
        worker = [sys.executable, "-P", "-m", "fuss_spec.oracle.ask.worker"]
        seed = f"{self.task.seed} {next(self.start_numbers)}"
        return [*worker, self.role, self.target, self.task.law.definition, self.task.form, seed]

    def send_ahead(self, process: Process, requests: Sequence[Request]) -> None:
        process.send(pickle.dumps(requests, protocol=5))

    def talk(self, process: Process, request: Request) -> Answer | None:
        try:
            return Answer(*pickle.load(process.output))
        except (EOFError, pickle.UnpicklingError):
            return None

    def restart(self) -> None:
        if self.process and WORKER_FORKS:
            self.ask([RESTART])
            self.answers_since_start = 0
        else:
            self.close()
