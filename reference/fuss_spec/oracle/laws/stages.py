"""The stages of a law in floating point. A known fault replaces one of them."""

from collections.abc import Callable
from dataclasses import dataclass
from math import log

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Integers, Levels


def nearest_pools(points: Floats, levels: Levels) -> Floats:
    """For each point a row: how many individuals of each level are nearest to it."""
    distance = abs(points[:, None] - (levels.values - levels.values[0]))
    return np.asarray((distance == distance.min(axis=1, keepdims=True)) * levels.sizes, float)


def topped_up(table: Floats, marginal: Floats) -> Floats:
    """The diagonal takes what its row lacks."""
    return np.asarray(table + np.diag(marginal - table.sum(axis=1)))


@dataclass(frozen=True)
class Stages:
    """The right stages, by default. Targets, borders and points are measured from the minimum."""

    # For every law: how values are read, and what is made of the individuals' probabilities.
    read: Callable[[Floats], Floats] = lambda values: values
    returned: Callable[[Floats, Call], Floats] = lambda law, call: law
    paired: Callable[[Floats, Call], Floats] = lambda law, call: law
    eps: Callable[[Call], float] = lambda call: call.scale
    # For a uniform target.
    interval: Callable[[Floats, float], tuple[float, float]] = lambda values, eps: (
        -eps / 2,
        values[-1] - values[0] + eps / 2,
    )
    borders: Callable[[Floats], Floats] = lambda offsets: (offsets[:-1] + offsets[1:]) / 2
    weights: Callable[[Floats, Levels], Floats] = lambda cells, levels: cells
    # For correlated pairs. The kernel is p̃ by distance, from the distances, n and ε.
    points: Callable[[Floats, Levels], Floats] = lambda grid, levels: grid
    pools: Callable[[Floats, Levels], Floats] = nearest_pools
    kernel: Callable[[Floats, int, float], Floats] = lambda d, n, eps: (
        1 / (2 * n * log(n) * (d + 1))
    )
    correction: Callable[[Floats, Floats], Floats] = topped_up
    # For deletion: the level of (f − min)/ε, and who goes, by each one's level and its size.
    bins: Callable[[Floats, float], Floats] = lambda steps, lowest: np.ceil(steps - 0.5)
    crowded: Callable[[Integers, Integers], Integers] = lambda bins, sizes: sizes == sizes.max()


RIGHT = Stages()
