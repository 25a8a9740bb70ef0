"""A child process that may hang, die or print anything, and that is never left running."""

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from io import BufferedReader
from subprocess import DEVNULL, PIPE, Popen
from threading import Thread
from typing import IO, cast

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask.answer import printable

# How long a process gets to end by itself.
GRACE_SECONDS = 1
# As a shell does, a worker tells of a signal by an exit status this much above its number.
SIGNAL_OFFSET = 128
# How many lines from the end of its standard error are shown. A stack trace often follows the
# line that matters.
LAST_LINES = 25
MAX_LINE_LENGTH = 300
KEPT_BYTES = 2**16
# The guard waits for its input to end, and then kills its own process group. The oracle holds
# that input open, so however suddenly the oracle ends, the candidate ends too.
GUARD = ["/bin/sh", "-c", "trap '' HUP INT TERM; read line; kill -s KILL 0"]


class Process:
    """A running program whose descendants end with it, and which ends with the oracle."""

    def __init__(self, command: Sequence[str]) -> None:
        # The guard starts first, so that the program is never without it.
        self.guard = start_guard()
        group = self.guard.pid if self.guard else None
        try:
            self.child = Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE, process_group=group)
        except OSError as error:
            self.kill_group()
            raise FussError(f"cannot start {printable(command[0])}: {error.strerror}") from None
        self.input = cast(IO[bytes], self.child.stdin)
        self.output = cast(IO[bytes], self.child.stdout)
        self.end_of_errors = b""
        self.error_reader = Thread(target=self.read_errors, daemon=True)
        self.error_reader.start()

    def read_errors(self) -> None:
        """Read its standard error to the end, so that it never blocks there, and keep the last."""
        with cast(IO[bytes], self.child.stderr) as stream:
            while chunk := os.read(stream.fileno(), 2**16):
                self.end_of_errors = (self.end_of_errors + chunk)[-KEPT_BYTES:]

    def append_stderr(self, message: str) -> str:
        """Return the message, followed by the last lines of its standard error, if any."""
        written = self.end_of_errors.decode(errors="replace").splitlines()
        filled = [line for line in written if line.strip()]
        lines = [printable(line, MAX_LINE_LENGTH) for line in filled[-LAST_LINES:]]
        if not lines:
            return message
        if len(lines) == 1:
            return f"{message}; its stderr ended: {lines[0]}"
        quoted = "\n".join(f"| {line}" for line in lines)
        return f"{message}; its stderr ended:\n{quoted}"

    def send(self, data: bytes) -> None:
        """Write to its standard input."""
        # If the program has died, its standard error says more than a broken pipe does.
        with suppress(OSError):
            self.input.write(data)
            self.input.flush()

    def describe_end(self) -> str:
        """Return how the program ended and its last errors. Call this once its output has ended."""
        with suppress(subprocess.TimeoutExpired):
            self.child.wait(GRACE_SECONDS)
            self.error_reader.join(GRACE_SECONDS)
        ending = describe_exit_status(self.child.returncode)
        return self.append_stderr(f"its process {ending}")

    def kill_group(self) -> None:
        """Kill the guard, the program, and all that the program has started."""
        if self.guard:
            with self.guard, suppress(OSError):
                os.killpg(self.guard.pid, signal.SIGKILL)

    def end(self, *, is_idle: bool) -> None:
        """End the program. If it is idle, its input is closed first, so that it can exit itself."""
        try:
            # Closing a busy program's pipes would wait for the thread that is blocked on them.
            if is_idle:
                with suppress(OSError):
                    self.input.close()
                self.error_reader.join(GRACE_SECONDS)
                self.output.close()
        finally:
            self.kill_group()
            self.child.kill()
            self.child.wait()


def take_standard_streams() -> tuple[BufferedReader, IO[bytes]]:
    """Return standard input and output, for a child of the oracle to talk on undisturbed.

    Any other code in that child now reads nothing, and what it prints goes to standard error.
    """
    own_input = os.fdopen(os.dup(0), "rb")
    own_output = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return own_input, own_output


def start_guard() -> Popen[bytes] | None:
    """Return the guard, as the first process of a new group. Windows has none."""
    if sys.platform == "win32":
        return None
    return Popen(GUARD, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, process_group=0)


def describe_exit_status(status: int | None) -> str:
    """Return what a process with no more output did. Its status is None if it still runs."""
    if status is None:
        return "closed its output"
    signal_number = -status if status < 0 else status - SIGNAL_OFFSET
    if signal_number in signal.valid_signals():
        return f"was ended by signal {signal_number} ({signal.strsignal(signal_number)})"
    return f"exited with status {status}"
