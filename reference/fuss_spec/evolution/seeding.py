"""The generator that a seed stands for, in any part of a run."""

from random import Random

from fuss_spec.model.numbers import require_whole


def make_rng(seed: int | None) -> Random:
    """Return a generator for this seed, or a fresh one for None."""
    if seed is None:
        return Random()
    require_whole(seed, "seed", 0)
    return Random(int(seed))
