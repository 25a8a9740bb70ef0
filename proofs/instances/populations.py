"""Seeded populations, with ties, gaps, negative values, huge offsets and tiny steps."""

from collections import defaultdict
from fractions import Fraction
from random import Random

from fuss_spec import probabilities
from fuss_spec.model.numbers import Number

_RNG = Random(0)


def _population(points: list[int], step: Fraction) -> list[Fraction]:
    offset = _RNG.choice([Fraction(0), Fraction(-7), Fraction(1, 3), Fraction(10**30)])
    points = points + _RNG.choices(points, k=_RNG.randrange(5))
    return [offset + step * point for point in _RNG.sample(points, len(points))]


_STEPS = [(n, Fraction(_RNG.randint(1, 20), _RNG.randint(1, 6))) for n in [*range(1, 13), 40] * 2]
_STEPS.append((12, Fraction(1, 10**30)))
# Each with the step of its grid.
FULL_GRIDS = [(_population(list(range(n)), step), step) for n, step in _STEPS]
GAPPED_GRIDS = [(_population(_RNG.sample(range(60), n), step), step) for n, step in _STEPS]
POPULATIONS = [fitness for fitness, _ in GAPPED_GRIDS]
FIXED_SCALES = [(f, eps) for f in POPULATIONS for eps in (Fraction(0), Fraction(3, 2))]
ALL_SCALES: list[tuple[list[Fraction], Number]] = [
    *FIXED_SCALES,
    *((fitness, "auto") for fitness in POPULATIONS),
]


def shares(fitness: list[Fraction], eps: Number) -> dict[Fraction, Fraction]:
    """Each level's share, in rising order, added up from its individuals."""
    share: dict[Fraction, Fraction] = defaultdict(Fraction)
    for value, chance in sorted(zip(fitness, probabilities(fitness, eps=eps), strict=True)):
        share[value] += chance
    return dict(share)
