"""The standard schemes, through their classes: each must pass its settings to the right formula."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import pairwise, product

from fuss_spec.model import standard_formulas as formulas
from fuss_spec.model.standard import (
    Proportionate,
    Ranking,
    StandardScheme,
    Tournament,
    Truncation,
    Uniform,
    by_rank,
)
from proofs.instances.populations import POPULATIONS

CASES = [
    (fitness, minimize, [-value if minimize else value for value in fitness])
    for fitness, minimize in product(POPULATIONS[:13], (False, True))
]


def check_fair(merits: list[Fraction], chances: list[Fraction], law: list[Fraction]) -> None:
    assert chances == law
    assert sum(chances) == 1
    assert min(chances) >= 0
    for (worse, less), (better, more) in pairwise(sorted(zip(merits, chances, strict=True))):
        assert less == more if worse == better else less <= more


def check_by_rank(
    scheme: Callable[..., StandardScheme], below: Callable[[int, int], Fraction]
) -> None:
    for fitness, minimize, merits in CASES:
        probabilities = scheme(minimize=minimize).probabilities
        check_fair(merits, probabilities(fitness), by_rank(merits, below))
        assert probabilities([value**3 for value in fitness]) == probabilities(fitness)


def test_uniform_fair() -> None:
    check_by_rank(Uniform, formulas.uniform_below)


def test_proportionate_fair() -> None:
    for fitness, minimize, merits in CASES:
        chances = Proportionate(window=True, minimize=minimize).probabilities(fitness)
        check_fair(merits, chances, formulas.proportionate_shares(formulas.window_weights(merits)))
        sizes = [abs(value) for value in fitness]
        check_fair(
            sizes, Proportionate().probabilities(sizes), formulas.proportionate_shares(sizes)
        )


def test_ranking_fair() -> None:
    for pressure in (Fraction(1), Fraction(3, 2), Fraction(2)):
        check_by_rank(
            partial(Ranking, pressure), partial(formulas.ranking_below, pressure=pressure)
        )
    check_by_rank(
        partial(Ranking, "ranks"),
        lambda k, n: formulas.ranking_below(k, n, formulas.ranks_pressure(n)),
    )


def test_tournament_fair() -> None:
    for size in (1, 2, 3, 7):
        check_by_rank(partial(Tournament, size), partial(formulas.tournament_below, size=size))
        distinct = partial(Tournament, size, distinct_entrants=True)
        check_by_rank(distinct, partial(formulas.distinct_tournament_below, size=size))


def test_truncation_fair() -> None:
    def below(k: int, n: int, fraction: Fraction) -> Fraction:
        return formulas.truncation_below(k, n, formulas.truncation_size(n, fraction))

    for fraction in (Fraction(1, 100), Fraction(1, 3), Fraction(1)):
        check_by_rank(partial(Truncation, fraction), partial(below, fraction=fraction))
