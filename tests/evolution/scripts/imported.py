"""What a worker keeps from its own import. It writes files in the current folder."""

import json
import logging
import random
import tempfile
from functools import singledispatch
from pathlib import Path

import numpy as np

from fuss_spec.evolution import run_trials

if __name__ == "__main__":
    np.save("output.npy", np.zeros(2))

SETTINGS = {"rate": 0, "noise": np.random.default_rng(), "output": np.load("output.npy", "r+")}
LAST = SETTINGS["output"][1:]
NOISE = random.Random()
log = logging.getLogger(__name__)
log.addHandler(logging.FileHandler("log.txt"))


class Problem: ...


class Sphere(Problem): ...


class Workspace:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(dir="."))

    def __del__(self):
        self.folder.rmdir()


workspace = Workspace()


@singledispatch
def size(genome):
    return 1


@size.register
def _(genome: list):
    return len(genome) * scale


def trial(seed):
    SETTINGS["output"][0] = SETTINGS["rate"]
    LAST[0] = 7
    log.warning("ran")
    return {
        "draws": [NOISE.random(), SETTINGS["noise"].random()],
        "problems": [problem.__name__ for problem in Problem.__subclasses__()],
        "size": size([1, 2]),
    }


if __name__ == "__main__":
    from sweep import plots  # noqa: F401

    class Ackley(Problem): ...

    SETTINGS["rate"] = scale = 3
    size([])
    unused = random.Random()
    (seen,) = run_trials(trial, 1, seed=0)
    seen["draws here"] = [NOISE.random(), SETTINGS["noise"].random()]
    seen["output"] = SETTINGS["output"].tolist()
    seen["workspace is left"] = workspace.folder.exists()
    print(json.dumps(seen))
