"""What the exact model expects on a case."""

from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fuss_spec.model.deletion import deletion_probabilities
from fuss_spec.model.levels import occupied_levels
from fuss_spec.model.pairs import Probability, pair_probabilities, pool_pairs
from fuss_spec.model.selection import probabilities
from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.task import Definition

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.intp]


def exact_law(case: Case, definition: Definition) -> dict[tuple[int, ...], Probability]:
    """The exact probability of each living individual, or ordered pair of them."""
    if definition == "single" or definition == "deletion":
        law = probabilities if definition == "single" else deletion_probabilities
        return {(i,): p for i, p in zip(case.alive, law(case.values, eps=case.eps), strict=True)}
    table = pair_probabilities(case.values, eps=case.eps, scheme=definition)
    return {(i, j): table[a][b] for a, i in enumerate(case.alive) for b, j in enumerate(case.alive)}


@lru_cache(maxsize=4)
def expected_law(case: Case, definition: Definition) -> Floats:
    """The same in floats: a vector over individuals, or a matrix over pairs, of any size."""
    size = len(case.fitness)
    if definition == "single" or definition == "deletion":
        law = np.zeros(size)
        law[case.alive] = [float(p) for p in exact_law(case, definition).values()]
        return law
    pools, joint = pool_pairs(occupied_levels(case.values, case.eps), definition)
    within = np.zeros((len(pools), size))
    for row, pool in zip(within, pools, strict=True):
        row[np.take(case.alive, pool)] = 1 / len(pool)
    return np.asarray(within.T @ np.array(joint, dtype=float) @ within)
