"""A candidate in another process, which may hang, die or print anything at all."""

import os
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from threading import Thread
from typing import IO, Any

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.candidates import DiedError, NoReplyError, Waiter, printable
from fuss_spec.oracle.protocol import HELLO, MAX_LINE_BYTES, Message, decode, encode

GRACE_SECONDS = 1
OUTCOMES = {"result", "refused", "error"}


class ProcessCandidate:
    """One long-lived process, started again if it dies."""

    def __init__(self, command: Sequence[str], timeout: float, hang_hint: str) -> None:
        self.command, self.timeout, self.hang_hint = command, timeout, hang_hint
        self.ids = count()
        self.process: Any = None

    def ask(self, request: Message) -> Message:
        if not self.process:
            self.start()
            if request != HELLO:
                self.exchange(HELLO)
        return self.exchange(request)

    def start(self) -> None:
        """Start it as the leader of a process group, so that its children can be ended with it."""
        pipe = subprocess.PIPE
        try:
            self.process = subprocess.Popen(
                self.command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            raise FussError(
                f"cannot start {printable(self.command[0])}: {error.strerror}"
            ) from None
        self.last_words: deque[bytes] = deque(maxlen=2)
        self.drain = Thread(
            target=keep_tail, args=(self.process.stderr, self.last_words), daemon=True
        )
        self.drain.start()
        self.waiter = Waiter()

    def exchange(self, request: Message) -> Message:
        """Send a request and read its reply. After any trouble the process is gone."""
        identifier, process = next(self.ids), self.process

        def talk() -> bytes:
            # If it has died, what it printed first says more than the broken pipe does.
            with suppress(OSError):
                process.stdin.write(encode({"id": identifier} | request))
                process.stdin.flush()
            return bytes(process.stdout.readline(MAX_LINE_BYTES + 1))

        try:
            line = self.waiter.within(self.timeout, talk)
        except TimeoutError:
            self.close()
            waited = f"it sent no reply within {self.timeout:g} s{self.hang_hint}"
            raise NoReplyError(waited + self.stderr_tail()) from None
        if not line:
            with suppress(subprocess.TimeoutExpired):
                process.wait(GRACE_SECONDS)
            ending = how_it_ended(process.returncode)
            self.close()
            raise DiedError(f"its process {ending}{self.stderr_tail()}")
        try:
            return checked_reply(line, identifier)
        except ValueError as error:
            self.close()
            shown = printable(line[:200].decode(errors="replace"), 80)
            raise NoReplyError(f"{error}: '{shown}' (stdout is for replies only)") from None

    def stderr_tail(self) -> str:
        """The end of what it wrote to stderr, if anything."""
        text = b"".join(list(self.last_words))[-240:].decode(errors="replace").strip()
        return f"; its stderr ended: {printable(text)}" if text else ""

    def close(self) -> None:
        """Give it a moment to end on the end of its input, then kill all that is left."""
        process, self.process = self.process, None
        if not process:
            return
        try:
            # Closing a pipe waits for whoever is blocked on it, so the waiter does that too.
            with suppress(OSError, subprocess.TimeoutExpired):
                self.waiter.within(GRACE_SECONDS * (not self.waiter.closed), process.stdin.close)
                process.wait(GRACE_SECONDS)
        finally:
            with suppress(OSError):
                if sys.platform == "win32":
                    process.kill()
                else:
                    os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        self.drain.join(GRACE_SECONDS)
        self.waiter.close()
        self.waiter.thread.join(GRACE_SECONDS)
        for pipe in () if self.waiter.thread.is_alive() else (process.stdin, process.stdout):
            with suppress(OSError):
                pipe.close()


def keep_tail(stream: IO[bytes], chunks: deque[bytes]) -> None:
    """Read a stream to its end, so that its writer never blocks."""
    with stream:
        while chunk := os.read(stream.fileno(), 2**16):
            chunks.append(chunk)


def how_it_ended(status: int | None) -> str:
    """An exit status in words."""
    if status is None:
        return "closed its output"
    if status < 0:
        return f"was ended by signal {-status} ({signal.strsignal(-status)})"
    return f"exited with status {status}"


def checked_reply(line: bytes, identifier: int) -> Message:
    """The reply on a line. Raises ValueError if it is not one, or not to this request."""
    reply = decode(line)
    if reply.get("id") != identifier:
        raise ValueError(f"a reply does not echo the id {identifier}")
    # Many JSON libraries write the fields that are not in use as null.
    outcomes = {key: reply[key] for key in OUTCOMES if reply.get(key) is not None}
    if len(outcomes) > 1 or not OUTCOMES & reply.keys():
        raise ValueError("a reply must have exactly one of result, refused and error")
    return outcomes or {"result": None}
