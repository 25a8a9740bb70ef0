"""What the exact model expects on a case."""

from functools import lru_cache
from itertools import pairwise
from math import ceil, floor, log
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fuss_spec.model.deletion import deletion_probabilities
from fuss_spec.model.levels import Levels, grid_size_of, occupied_levels
from fuss_spec.model.pairs import Pool, Probability, grid_pool, pair_probabilities, pool_pairs
from fuss_spec.model.selection import midpoint, probabilities
from fuss_spec.oracle.cases import Case, fits_a_table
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
    levels = occupied_levels(case.values, case.eps)
    by_model = fits_a_table(case, definition)
    pools, joint = pool_pairs(levels, definition) if by_model else pools_of_a_vast_grid(levels)
    within = np.zeros((len(pools), size))
    for row, pool in zip(within, pools, strict=True):
        row[np.take(case.alive, pool)] = 1 / len(pool)
    return np.asarray(within.T @ np.array(joint, dtype=float) @ within)


def pools_of_a_vast_grid(levels: Levels) -> tuple[list[Pool], Floats]:
    """The model's `correlated_pools` in floats, by a closed form that visits no grid point."""
    from scipy.special import digamma

    values, eps = levels.values, levels.eps
    n = grid_size_of(levels)
    middles = [(midpoint(*neighbours) - values[0]) / eps for neighbours in pairwise(values)]
    cuts = sorted({0, n, *map(ceil, middles), *(floor(middle) + 1 for middle in middles)})
    # Between two runs, the sum of 1/(j − i + 1) is a second difference of H(1) + … + H(m).
    m = np.maximum(np.subtract.outer(cuts, cuts), 0)
    harmonic_sums = (m + 1) * (digamma(m + 1) + np.euler_gamma) - m
    below = np.tril(-np.diff(np.diff(harmonic_sums, axis=0), axis=1), -1) / (2 * n * log(n))
    joint = below + below.T
    joint += np.diag(np.diff(cuts) / n - joint.sum(axis=1))
    return [grid_pool(levels, first) for first in cuts[:-1]], joint
