"""What the oracle needs of a candidate, and how it waits for one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from ctypes import c_ulong, py_object, pythonapi
from queue import Empty, SimpleQueue
from threading import Thread
from time import monotonic
from typing import ClassVar

from fuss_spec.oracle.candidates.protocol import HELLO, Message


class Candidate(ABC):
    """Answers requests on a thread that can be given up.

    A reply has one of the protocol's keys, or "malformed", "died" or "no-reply" with the reason.
    """

    restarts: ClassVar[bool]

    def __init__(self, timeout: float) -> None:
        self.timeout = self.time_to_start = timeout
        self.waiter: Waiter | None = None

    @abstractmethod
    def exchange(self, request: Message) -> Message:
        """One reply, however long it takes."""

    @abstractmethod
    def silence(self, seconds: float) -> str:
        """What to say when no reply came in time."""

    def send_ahead(self, requests: Sequence[Message], seconds: float) -> None:
        """Let it start on all of these, if it can take more than one at a time."""
        return

    def ask(
        self,
        requests: Sequence[Message],
        seconds: float,
        meanwhile: Callable[[], None] = lambda: None,
    ) -> list[Message]:
        """The replies, each with its "seconds", until that time is up or the candidate is lost."""
        self.send_ahead(requests, seconds)
        meanwhile()
        replies: list[Message] = []
        started = last = monotonic()

        def exchange_all() -> None:
            nonlocal last
            for request in requests:
                replies.append(reply := self.exchange(request))
                reply.setdefault("seconds", monotonic() - last)
                last = monotonic()
                if is_lost(reply) or reply.get("is_last", last - started > seconds):
                    return

        self.waiter = self.waiter or Waiter()
        timeout = self.time_to_start if requests[0] is HELLO else self.timeout
        if not self.waiter.finishes(exchange_all, lambda: last + timeout):
            replies = [*replies, {"no-reply": self.silence(timeout), "seconds": timeout}]
        if is_lost(replies[-1]):
            self.close()
        return replies

    @contextmanager
    def hurried(self, seconds: float) -> Iterator[None]:
        """Wait no longer than this for a reply, though as long as ever for a start."""
        usual, self.timeout = self.timeout, min(self.timeout, seconds)
        try:
            yield
        finally:
            self.timeout = usual

    def restart(self) -> None:
        """Make it forget all earlier calls, if it `restarts`."""
        self.close()

    def close(self) -> None:
        """Leave nothing running."""
        if self.waiter:
            self.waiter.close()
        self.waiter = None


def is_lost(reply: Message) -> bool:
    """Whether the candidate has to be started again."""
    return "died" in reply or "no-reply" in reply


class Waiter:
    """Does work on a thread which, unlike an executor's, cannot keep Python from exiting."""

    def __init__(self) -> None:
        self.jobs: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self.outcomes: SimpleQueue[BaseException | None] = SimpleQueue()
        self.busy = False
        self.thread = Thread(target=self.serve, daemon=True)
        self.thread.start()

    def serve(self) -> None:
        with suppress(GivenUp):
            while job := self.jobs.get():
                try:
                    job()
                    self.outcomes.put(None)
                except BaseException as error:
                    self.outcomes.put(error)

    def finishes(self, work: Callable[[], None], deadline: Callable[[], float]) -> bool:
        """Whether the work ends before a deadline, which it may push back."""
        self.busy = True
        self.jobs.put(work)
        while True:
            try:
                error = self.outcomes.get(timeout=max(deadline() - monotonic(), 0))
            except Empty:
                if monotonic() >= deadline():
                    return False
                continue
            self.busy = False
            if error:
                raise error
            return True

    def close(self) -> None:
        """End the thread, also in a Python loop that would otherwise spin on beside the caller."""
        self.jobs.put(None)
        if self.busy:
            pythonapi.PyThreadState_SetAsyncExc(c_ulong(self.thread.ident or 0), py_object(GivenUp))


class GivenUp(BaseException):
    """Raised in a thread that nobody waits for."""
