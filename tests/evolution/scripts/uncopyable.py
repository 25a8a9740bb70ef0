"""Things that cannot be copied: two that an import makes, and one that it does not."""

import ctypes
import sqlite3

from fuss_spec import FussError
from fuss_spec.evolution import run_trials

SETTINGS = {"rate": 0.01, "store": sqlite3.connect(":memory:")}
library = ctypes.CDLL(None)


def trial(seed):
    return SETTINGS["store"].execute("select ?, ?", [SETTINGS["rate"], library.abs(-3)]).fetchone()


if __name__ == "__main__":
    SETTINGS["rate"] = 0.5
    print(*run_trials(trial, 1, seed=0))
    late = sqlite3.connect(":memory:")
    try:
        run_trials(lambda _: late.total_changes, 1, seed=0)
    except FussError as error:
        print(error)
