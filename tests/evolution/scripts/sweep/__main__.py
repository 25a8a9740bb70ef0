"""A package whose settings change under its guard, for `python -m sweep`."""

from sweep import settings

from fuss_spec.evolution import run_trials

SCALE = {"factor": 1}


def trial(seed):
    return SCALE["factor"], settings.RATE


if __name__ == "__main__":
    SCALE["factor"], settings.RATE = 2, 0.5
    print(*run_trials(trial, 1, seed=0))
