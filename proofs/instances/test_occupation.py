"""The pure model, from the exact law of the whole population after a few steps."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import TypeAlias

from fuss_spec import expected_occupation
from fuss_spec.model.numbers import Number
from proofs.instances.populations import POPULATIONS, shares

Law: TypeAlias = dict[tuple[Fraction, ...], Fraction]
Children: TypeAlias = Callable[[Fraction], list[tuple[Fraction, Fraction]]]

SMALL = [fitness for fitness in POPULATIONS if len(set(fitness)) <= 4]
SCALES: list[Number] = [0, 1, "auto"]


def copy(parent: Fraction) -> list[tuple[Fraction, Fraction]]:
    return [(parent, Fraction(1))]


def law_after(fitness: list[Fraction], eps: Number, t: int, children: Children = copy) -> Law:
    law = {tuple(fitness): Fraction(1)}
    for _ in range(t):
        earlier, law = law, defaultdict(Fraction)
        for population, chance in earlier.items():
            for parent, share in shares(list(population), eps).items():
                for child, moves in children(parent):
                    law[tuple(sorted([*population, child]))] += chance * share * moves
    return law


def mean_count(law: Law, value: Fraction) -> Fraction:
    return Fraction(sum(chance * population.count(value) for population, chance in law.items()))


def test_occupation_mean() -> None:
    for fitness, eps, t in product(SMALL, SCALES, (0, 1, 3)):
        law = law_after(fitness, eps, t)
        assert expected_occupation(fitness, t, eps=eps) == {f: mean_count(law, f) for f in fitness}
    for fitness in POPULATIONS:
        means = {f: fitness.count(f) + 10**6 * share for f, share in shares(fitness, 1).items()}
        assert expected_occupation(fitness, 10**6, eps=1) == means


def test_occupation_limit() -> None:
    for fitness, t in product(SMALL, (0, 4)):
        law, size = law_after(fitness, 1, t), len(fitness) + t
        for f, share in shares(fitness, 1).items():
            errors = (p * (Fraction(later.count(f), size) - share) ** 2 for later, p in law.items())
            assert sum(errors) <= Fraction(len(fitness), size)


def test_no_level_vanishes() -> None:
    """Each mutant lands on the top level, which at rate 1 leaves nothing for the others."""
    low, middle, top = map(Fraction, range(3))

    def mutation(rate: Fraction) -> Children:
        return lambda parent: [(parent, 1 - rate), (top, rate)]

    for rate in (Fraction(0), Fraction(1, 10), Fraction(1)):
        law = law_after([low, middle, top], 1, 5, mutation(rate))
        assert mean_count(law, low) == mean_count(law, middle) == 1 + 5 * (1 - rate) / 3
        assert mean_count(law, top) == 1 + 5 * (1 + 2 * rate) / 3
