"""The examples of §4, and one step of FUSS on the 2D example.

An individual enters only through its features: 1 for each coordinate that lies in its interval of
width Δ, and 0 for each that does not. tests/claims/test_search_links.py ties this to real points.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import product
from math import prod
from typing import Any, TypeAlias

from sympy import Expr, S

from fuss_spec.model.pairs import dependent_share, independent_share
from fuss_spec.model.selection import level_shares

Features: TypeAlias = tuple[int, ...]

FITNESS_2D: dict[Features, int] = {(1, 0): 1, (0, 1): 2, (0, 0): 3, (1, 1): 4}
FEATURES_2D = {level: features for features, level in FITNESS_2D.items()}


def formula(features: Features, constant: Expr) -> Expr:
    """The paper's D-dimensional fitness, with `constant` as its last term."""
    highest_feature = max(d * has for d, has in enumerate(features, start=1))
    return (len(features) + 1) * prod(features) - highest_feature + constant


def volumes(fitness: Callable[[Any], Expr], dimension: int, delta: Expr) -> dict[int, Expr]:
    """The fraction of the unit cube that each level fills."""
    volume: dict[int, Expr] = defaultdict(int)
    for features in product((0, 1), repeat=dimension):
        volume[fitness(features)] += prod(delta if has else 1 - delta for has in features)
    return dict(volume)


def offspring_law(
    occupied: tuple[int, ...], delta: Expr, eps: Expr, crossover: Expr, *, dependent: bool = False
) -> dict[int, Expr]:
    """The probability of each level for the next individual, given the occupied levels.

    With probability `crossover` it takes x from a first parent and y from a second. Otherwise one
    parent has one of its two coordinates redrawn.
    """
    share = dict(zip(occupied, level_shares([*map(S, occupied)], S(eps)), strict=True))
    law = dict.fromkeys(FEATURES_2D, S.Zero)
    for parent, (has, chance) in product(occupied, [(1, delta), (0, 1 - delta)]):
        x, y = FEATURES_2D[parent]
        for child in ((has, y), (x, has)):
            law[FITNESS_2D[child]] += (1 - crossover) * chance * share[parent] / 2
    for first, second in product(occupied, repeat=2):
        if dependent:
            pair = dependent_share(share[first], first == second)
        else:
            pair = independent_share(share[first], share[second])
        law[FITNESS_2D[FEATURES_2D[first][0], FEATURES_2D[second][1]]] += crossover * pair
    return law
