"""A process that checks one part of a suite after another.

Run as a program, this reads a pickled target and options, writes the pickled result, and so on
until its input ends. `PartProcess` is the other end.
"""

import gc
import pickle
import sys
from typing import TypeAlias

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.ask.process import Process, take_standard_streams
from fuss_spec.oracle.one_check import run_one_check
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.report import Report

# A part's report, or the reason why it has none.
PartResult: TypeAlias = Report | FussError

# -P keeps the user's files from standing in for the modules that the oracle imports.
COMMAND = [sys.executable, "-P", "-c", f"from {__name__} import main; main()"]


class PartProcess:
    """The running program. It ends with the oracle, and so does any candidate that it started."""

    def __init__(self) -> None:
        self.process = Process(COMMAND)
        self.is_idle = True

    def check_part(self, target: Target, options: Options) -> PartResult:
        """Return the result of one part, as the other process finds it."""
        self.is_idle = False
        self.process.send(pickle.dumps((target, options)))
        try:
            result: PartResult = pickle.load(self.process.output)
        except (EOFError, pickle.UnpicklingError):
            return FussError(f"the oracle itself stopped: {self.process.describe_end()}")
        self.is_idle = True
        return result

    def close(self) -> None:
        """End the process, even in the middle of a part."""
        self.process.end(is_idle=self.is_idle)


def check_part(target: Target, options: Options) -> PartResult:
    """Return the result of one part, as this process finds it."""
    try:
        return run_one_check(target, options)
    except FussError as error:
        return error


def main() -> None:
    """Check the parts that come on standard input."""
    requests, results = take_standard_streams()
    # Otherwise each garbage collection would visit all that NumPy has imported.
    gc.freeze()
    while requests.peek(1):
        target, options = pickle.load(requests)
        pickle.dump(check_part(target, options), results)
        results.flush()
