"""A candidate in another process, which may hang, die or print anything at all."""

import os
import pickle
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from math import inf
from subprocess import DEVNULL, PIPE, Popen
from threading import Thread
from typing import Any

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask.candidate import Candidate
from fuss_spec.oracle.ask.protocol import HELLO, MAX_LINE_BYTES, Message, checked_reply, encode
from fuss_spec.oracle.ask.sample import printable, read_result
from fuss_spec.oracle.task import Task

# How long a process gets to end by itself.
GRACE_SECONDS = 1
# As a shell does, a worker tells of a signal by a status this much above its number.
SIGNALLED = 128
# Where that is safe, a worker forks before it loads the candidate, and restarts by forking again.
FORKS = sys.platform == "linux"
RESTART: Message = {"op": "restart"}
# Kills its own process group when its input ends, which the oracle's end brings about, however
# sudden. It starts first, so that the candidate is never without it.
GUARD = ["/bin/sh", "-c", "trap '' HUP INT TERM; read line; kill -s KILL 0"]


class Process:
    """A program whose descendants end with it, and which ends with the oracle."""

    def __init__(self, argv: Sequence[str]) -> None:
        self.guard, group = None, None
        if sys.platform != "win32":
            self.guard = Popen(GUARD, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, process_group=0)
            group = self.guard.pid
        try:
            self.child: Any = Popen(argv, stdin=PIPE, stdout=PIPE, stderr=PIPE, process_group=group)
        except OSError as error:
            self.kill_group()
            raise FussError(f"cannot start {printable(argv[0])}: {error.strerror}") from None
        self.tail: deque[bytes] = deque(maxlen=2)
        self.drain = Thread(target=self.keep_tail, daemon=True)
        self.drain.start()

    def keep_tail(self) -> None:
        """Read its standard error to the end, so that it never blocks there."""
        with self.child.stderr as stream:
            while chunk := os.read(stream.fileno(), 2**16):
                self.tail.append(chunk)

    def last_words(self) -> str:
        """The end of what it wrote to standard error, if anything."""
        text = b"".join(list(self.tail))[-240:].decode(errors="replace").strip()
        return f"; its stderr ended: {printable(text)}" if text else ""

    def send(self, data: bytes) -> None:
        # If it has died, its last words say more than a broken pipe does.
        with suppress(OSError):
            self.child.stdin.write(data)
            self.child.stdin.flush()

    def obituary(self) -> str:
        """How it ended."""
        with suppress(subprocess.TimeoutExpired):
            self.child.wait(GRACE_SECONDS)
            self.drain.join(GRACE_SECONDS)
        status = self.child.returncode
        ending = "closed its output" if status is None else f"exited with status {status}"
        if status and (number := max(-status, status - SIGNALLED)) in signal.valid_signals():
            ending = f"was ended by signal {number} ({signal.strsignal(number)})"
        return f"its process {ending}{self.last_words()}"

    def kill_group(self) -> None:
        if self.guard:
            with self.guard, suppress(OSError):
                os.killpg(self.guard.pid, signal.SIGKILL)

    def end(self, *, idle: bool) -> None:
        """Give an idle one a moment to end on the end of its input, then kill all that is left."""
        try:
            if idle:  # Closing a pipe would wait for a thread that is blocked on it.
                with suppress(OSError):
                    self.child.stdin.close()
                self.drain.join(GRACE_SECONDS)
                self.child.stdout.close()
        finally:
            self.kill_group()
            self.child.kill()
            self.child.wait()


class ProgramCandidate(Candidate):
    """A program that speaks the JSON-lines protocol. It is started again after `close`."""

    restarts = True
    process: Process | None = None

    def __init__(self, commands: Iterator[Sequence[str]], timeout: float) -> None:
        super().__init__(timeout)
        self.commands, self.ids = commands, count()

    def ask(self, requests: Sequence[Message], deadline: float = inf) -> list[Message]:
        if not self.process:
            self.process, self.replies_since_start = Process(next(self.commands)), 0
        if not self.replies_since_start and requests[0] is not HELLO:
            (reply,) = self.ask([HELLO])
            if "result" not in reply:
                raise FussError(f"the candidate did not start again: {printable(*reply.values())}")
        self.send_ahead(self.process, requests)
        return super().ask(requests, deadline)

    def send_ahead(self, process: Process, requests: Sequence[Message]) -> None:
        """The protocol has one request at a time."""

    def exchange(self, request: Message) -> Message:
        process = self.process
        assert process, "ask starts it"
        return self.talk(process, request) or {"died": process.obituary()}

    def talk(self, process: Process, request: Message) -> Message | None:
        """The reply, or None if its output has ended."""
        identifier = next(self.ids)
        process.send(encode({"id": identifier} | request))
        if not (line := process.child.stdout.readline(MAX_LINE_BYTES + 1)):
            return None
        try:
            reply = checked_reply(line, identifier)
        except ValueError as error:
            shown = printable(line[:200].decode(errors="replace"), 80)
            return {"garbled": f"{error}: '{shown}' (stdout is for replies only)"}
        is_answer = "result" in reply and request is not HELLO
        return read_result(reply["result"], request) if is_answer else reply

    def silence(self) -> str:
        is_mute = type(self) is ProgramCandidate and not self.replies_since_start
        words = self.process.last_words() if self.process else ""
        return super().silence() + "; does it flush after each line?" * is_mute + words

    def close(self) -> None:
        process, self.process = self.process, None
        if process:
            process.end(idle=not self.busy)
        super().close()


class WorkerCandidate(ProgramCandidate):
    """A Python file or module in a `worker`. Both ends are ours, so arrays travel as they are."""

    def __init__(self, target: str, task: Task) -> None:
        # -P keeps the user's files from standing in for the modules that the worker imports.
        worker = [sys.executable, "-P", "-m", "fuss_spec.oracle.ask.worker"]
        worker += target, task.law.definition, task.form
        super().__init__(([*worker, f"{task.seed} {start}"] for start in count()), task.timeout)

    def send_ahead(self, process: Process, requests: Sequence[Message]) -> None:
        process.send(pickle.dumps(requests, protocol=5))

    def talk(self, process: Process, request: Message) -> Message | None:
        with suppress(EOFError, pickle.UnpicklingError):
            return dict(pickle.load(process.child.stdout))
        return None

    def restart(self) -> None:
        if self.process and FORKS:
            self.ask([RESTART])
            self.replies_since_start = 0
        else:
            self.close()
