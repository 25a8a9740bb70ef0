"""A package whose settings change under its guard, for `python -m sweep`."""

from sweep import late, settings

from fuss_spec.evolution import run_trials

SCALE = {"factor": 1}


def trial(seed):
    from .late import DEPTH

    return SCALE["factor"], settings.RATE, DEPTH


if __name__ == "__main__":
    SCALE["factor"], settings.RATE, late.DEPTH = 2, 0.5, 3
    print(*run_trials(trial, 1, seed=0))
