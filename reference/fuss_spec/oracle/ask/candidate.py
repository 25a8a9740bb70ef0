"""What all kinds of candidate have in common: they answer requests, within a timeout."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from concurrent.futures import Future, wait
from ctypes import c_ulong, py_object, pythonapi
from math import inf
from threading import Thread
from time import monotonic
from typing import ClassVar

from fuss_spec.oracle.ask.answer import Answer
from fuss_spec.oracle.ask.protocol import Request

# A slow start is no hang. However short the timeout, each of the first requests gets this long.
START_SECONDS = 20
# Those are the handshake, which waits for imports, and the first call, which may compile code.
START_REQUESTS = 2


class Candidate(ABC):
    """The code under test, as something that answers requests."""

    # Whether it can be made to forget all earlier calls.
    restarts: ClassVar[bool] = False

    def __init__(self, timeout: float) -> None:
        self.timeout = timeout
        self.answers_since_start = 0
        # The thread that is waiting for an answer, if there is one.
        self.busy_thread: Thread | None = None

    @abstractmethod
    def exchange(self, request: Request) -> Answer:
        """Return the answer to one request, however long it takes."""

    def describe_timeout(self) -> str:
        """Return what to tell the user when an answer did not come in time."""
        return f"it gave no reply within {self.timeout:g} s"

    def ask(self, requests: Sequence[Request], deadline: float = inf) -> list[Answer]:
        """Return the answers in order. They stop if the candidate is lost or the deadline passes.

        Another thread does the asking, while this one watches the time since the last answer. So
        a candidate that hangs can be given up: its last answer is then "no-reply".
        """
        answers: list[Answer] = []
        last_answer_time = monotonic()
        finished = Future[None]()

        def exchange_all() -> None:
            nonlocal last_answer_time
            try:
                for request in requests:
                    answer = self.exchange(request)
                    answers.append(answer)
                    last_answer_time = monotonic()
                    if answer.is_lost or last_answer_time > deadline:
                        break
                finished.set_result(None)
            except BaseException as error:
                finished.set_exception(error)

        def seconds_left() -> float:
            timeout = self.timeout_after(self.answers_since_start + len(answers))
            return last_answer_time + timeout - monotonic()

        # As a daemon, a thread that hangs cannot keep Python from exiting.
        self.busy_thread = Thread(target=exchange_all, daemon=True)
        self.busy_thread.start()
        while not finished.done() and seconds_left() > 0:
            wait([finished], min(seconds_left(), self.timeout))

        if finished.done():
            finished.result()  # Raises what the thread raised.
            self.busy_thread = None
            received = answers
        else:
            received = [*answers, Answer("no-reply", self.describe_timeout())]
        self.answers_since_start += len(received)
        if received[-1].is_lost:
            self.close()
        return received

    def timeout_after(self, answers: int) -> float:
        """Return the seconds to wait for the next answer, after so many since the start."""
        if answers < START_REQUESTS:
            return max(self.timeout, START_SECONDS)
        return self.timeout

    def restart(self) -> None:
        """Make it forget all earlier calls, if it `restarts`."""
        self.close()

    def close(self) -> None:
        """Leave nothing running, not even a Python loop that would spin on beside the caller."""
        if self.busy_thread and self.busy_thread.is_alive():
            stop_thread(self.busy_thread)
        self.busy_thread = None


def stop_thread(thread: Thread) -> None:
    """Raise an exception in a thread, of a kind that `except Exception` does not catch."""
    pythonapi.PyThreadState_SetAsyncExc(c_ulong(thread.ident or 0), py_object(GeneratorExit))
