"""Checks of the arguments that several parts of a run share."""

from random import Random

from fuss_spec.model.numbers import require_whole
from fuss_spec.model.standard_settings import exact_between

__all__ = ["exact_between", "seeded"]


def seeded(seed: int | None) -> Random:
    """A generator for this seed, or a fresh one for None."""
    if seed is None:
        return Random()
    require_whole(seed, "seed", 0)
    return Random(int(seed))
