"""What the oracle needs of a candidate, and how it waits for one."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from concurrent.futures import Future, wait
from ctypes import c_ulong, py_object, pythonapi
from math import inf
from threading import Thread
from time import monotonic
from typing import ClassVar

from fuss_spec.oracle.ask.protocol import LOST, Message

# A slow start is no hang. However short the timeout, the handshake gets this long for imports, and
# the first call for compiling.
START_SECONDS = 20


class Candidate(ABC):
    """Answers requests on a thread that can be given up, and cannot keep Python from exiting.

    A reply has one of the protocol's keys, or "malformed" or one of `LOST` with the reason.
    """

    restarts: ClassVar[bool] = False

    def __init__(self, timeout: float) -> None:
        self.timeout, self.replies_since_start = timeout, 0
        self.busy: Thread | None = None

    @abstractmethod
    def exchange(self, request: Message) -> Message:
        """One reply, however long it takes."""

    def silence(self) -> str:
        return f"it gave no reply within {self.timeout:g} s"

    def ask(self, requests: Sequence[Message], deadline: float = inf) -> list[Message]:
        """The replies, until the candidate is lost or the deadline has passed."""
        replies, done, last = list[Message](), Future[None](), monotonic()

        def exchange_all() -> None:
            nonlocal last
            try:
                for request in requests:
                    replies.append(reply := self.exchange(request))
                    if LOST & reply.keys() or (last := monotonic()) > deadline:
                        break
                done.set_result(None)
            except BaseException as error:
                done.set_exception(error)

        def time_left() -> float:
            is_starting = self.replies_since_start + len(replies) < 2
            return last + max(self.timeout, START_SECONDS * is_starting) - monotonic()

        self.busy = Thread(target=exchange_all, daemon=True)
        self.busy.start()
        while not done.done() and time_left() > 0:
            wait([done], min(time_left(), self.timeout))
        if done.done():
            self.busy = done.result()
        answered = [*replies, {"no-reply": self.silence()}] if self.busy else replies
        self.replies_since_start += len(answered)
        if LOST & answered[-1].keys():
            self.close()
        return answered

    def restart(self) -> None:
        """Make it forget all earlier calls, if it `restarts`."""
        self.close()

    def close(self) -> None:
        """Leave nothing running, not even a Python loop that would spin on beside the caller."""
        if self.busy and self.busy.is_alive():
            thread, uncaught = c_ulong(self.busy.ident or 0), py_object(GeneratorExit)
            pythonapi.PyThreadState_SetAsyncExc(thread, uncaught)
        self.busy = None
