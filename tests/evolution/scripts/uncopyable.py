"""What cannot be copied, or should not be. It prints what a trial sees, and what is said."""

import ctypes
import random
import sqlite3
import warnings

from fuss_spec import FussError
from fuss_spec.evolution import run_trials

SETTINGS = {"rate": 0.01, "store": sqlite3.connect(":memory:")}
library = ctypes.CDLL(None)
archive = None
last_error = None


class SolverError(Exception):
    """It can be pickled, but not loaded."""

    def __init__(self, code, text):
        super().__init__(f"{code} {text}")


def trial(seed):
    row = SETTINGS["store"].execute("select ?, ?", [SETTINGS["rate"], library.abs(-3)]).fetchone()
    return *row, archive, last_error, noise.random() == random.Random(1).random()


def count_changes(seed):
    return late.total_changes


if __name__ == "__main__":
    SETTINGS["rate"] = 0.5
    archive = sqlite3.connect(":memory:")
    last_error = SolverError(3, "diverged")
    noise = random.Random(1)
    late = sqlite3.connect(":memory:")
    with warnings.catch_warnings(record=True) as caught:
        print(*run_trials(trial, 1, seed=0))
    print(*(warning.message for warning in caught), sep="\n")
    try:
        with warnings.catch_warnings(action="ignore"):
            run_trials(count_changes, 1, seed=0)
    except FussError as error:
        print(error)
