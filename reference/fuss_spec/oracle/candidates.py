"""What the oracle needs of a candidate, and how it waits for one."""

from collections.abc import Callable
from concurrent.futures import Future
from ctypes import c_ulong, py_object, pythonapi
from threading import Thread
from typing import Protocol, TypeVar

from fuss_spec.oracle.protocol import Message

Result = TypeVar("Result")


class Candidate(Protocol):
    """Something that answers the protocol's requests."""

    def ask(self, request: Message) -> Message:
        """The reply. Raises `NoReplyError` where there is none."""

    def close(self) -> None:
        """Leave nothing running."""


class NoReplyError(Exception):
    """The candidate hung, or said something that is no reply. It is not asked again."""


class DiedError(NoReplyError):
    """The candidate's process ended. The next request starts another."""


def within(seconds: float, work: Callable[[], Result]) -> Result:
    """The result of `work`, or a TimeoutError."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    # A daemon thread, unlike an executor's, cannot keep the interpreter from exiting.
    thread = Thread(target=run, daemon=True)
    thread.start()
    try:
        return future.result(seconds)
    finally:
        if not future.done() and thread.ident:
            # Ends a Python loop that would otherwise spin on beside the caller.
            pythonapi.PyThreadState_SetAsyncExc(c_ulong(thread.ident), py_object(SystemExit))


def printable(text: object, limit: int = 300) -> str:
    """A candidate's words on one line, with control characters written as escapes."""
    line = " ".join(str(text).split())
    line = line if len(line) <= limit else f"{line[: limit - 3]}..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
