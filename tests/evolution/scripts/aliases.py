"""Variables that share objects or memory. It prints what a trial sees here, and in a worker."""

from functools import partial

import numpy as np

from fuss_spec.evolution import run_trials

UNSET = object()
# Changed in place.
WEIGHTS = np.zeros(6)
LAYERS = [(WEIGHTS[:4].reshape(2, 2), WEIGHTS[4:])]
SIZES = ALSO_SIZES = [1]
TAGS = {"a"}
# Bound to other objects.
DEFAULTS = OPTIONS = {"rate": 1}
PRESETS = ({"depth": 1}, {"depth": 2})
PRESET = PRESETS[0]
DATA = np.arange(4.0)
HEAD = DATA[:2]
WINDOW = DATA[1:3]
LIMITS = {"steps": 1}


def make_problem(dimension):
    class Problem:
        size = dimension

    return Problem


def make_penalty(factor):
    return lambda: factor


Problem = make_problem(1)
penalty = make_penalty(1)


def trial(title, seed, limits=LIMITS):
    WEIGHTS[:] = seed % 100
    return {
        "views": [float(part.sum()) / WEIGHTS.item(0) for part in LAYERS[0]],
        "in place": [SIZES, SIZES is ALSO_SIZES, sorted(TAGS)],
        "dicts": [DEFAULTS, OPTIONS, PRESETS, PRESET, limits, LIMITS],
        "arrays": [DATA.tolist(), HEAD.tolist(), WINDOW.tolist()],
        "made": [Problem.size, penalty()],
        "sentinel": title is UNSET,
    }


if __name__ == "__main__":
    WEIGHTS[:] = 5
    SIZES.append(2)
    TAGS.add("b")
    OPTIONS = DEFAULTS | {"rate": 2}
    PRESET = PRESETS[1]
    WINDOW = DATA[2:]
    DATA = DATA * 2
    LIMITS = {"steps": 2}
    Problem = make_problem(2)
    penalty = make_penalty(2)
    print(trial(UNSET, 1))
    print(*run_trials(partial(trial, UNSET), 1, seed=0))
