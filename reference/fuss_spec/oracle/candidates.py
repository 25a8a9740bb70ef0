"""What the oracle needs of a candidate, and how it waits for one."""

from collections.abc import Callable
from ctypes import c_ulong, py_object, pythonapi
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, Protocol, TypeVar, cast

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


class Waiter:
    """Does work on a thread of its own, so that the caller can give up on it.

    Unlike an executor's thread, this one cannot keep the interpreter from exiting.
    """

    def __init__(self) -> None:
        self.jobs: SimpleQueue[Callable[[], Any]] = SimpleQueue()
        self.outcomes: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()
        self.closed = False
        self.thread = Thread(target=self.serve, daemon=True)
        self.thread.start()

    def serve(self) -> None:
        while not self.closed:
            try:
                self.outcomes.put((self.jobs.get()(), None))
            except BaseException as error:
                self.outcomes.put((None, error))

    def within(self, seconds: float, work: Callable[[], Result]) -> Result:
        """The result of `work`, or a TimeoutError, after which the waiter is of no more use."""
        self.jobs.put(work)
        try:
            result, error = self.outcomes.get(timeout=seconds)
        except (Empty, KeyboardInterrupt) as reason:
            self.close()
            # Ends a Python loop that would otherwise spin on beside the caller.
            pythonapi.PyThreadState_SetAsyncExc(
                c_ulong(self.thread.ident or 0), py_object(SystemExit)
            )
            raise TimeoutError if isinstance(reason, Empty) else reason from None
        if error:
            raise error
        return cast(Result, result)

    def close(self) -> None:
        """Let the thread end."""
        self.closed = True
        self.jobs.put(lambda: None)


def printable(text: object, limit: int = 300) -> str:
    """A candidate's words on one line, with control characters written as escapes."""
    line = " ".join(str(text).split())
    line = line if len(line) <= limit else f"{line[: limit - 3]}..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
