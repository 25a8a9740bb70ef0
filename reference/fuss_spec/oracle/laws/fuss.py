"""The laws of FUSS: one individual, two parents, and whom to delete."""

from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, frexp, isfinite, ldexp, log
from random import Random
from typing import Any, ClassVar

import numpy as np

from fuss_spec.model import pairs
from fuss_spec.model.deletion import deletion_probabilities, sample_deletions
from fuss_spec.model.levels import Levels as ExactLevels
from fuss_spec.model.levels import grid_size_of, occupied_levels
from fuss_spec.model.selection import midpoint, probabilities, sample
from fuss_spec.oracle.calls import Call, Eps, Floats, Integers, Levels
from fuss_spec.oracle.laws.law import Category, Law
from fuss_spec.oracle.laws.rounding import Precision

# The model visits every pair of grid points. Past this many, a closed form sums p in floats.
MAX_EXACT_GRID = 300
# Many implementations build a table over the grid, so the search keeps to about this many points.
MAX_SEARCHED_GRID, ODD_STEPS = 2_000, 13  # A longer grid gives way to one of a few steps.
# The longest grid that is ever asked about.
MAX_GRID_STEPS = 2**20


class Single(Law):
    """A uniform target, then the nearest individual."""

    usual_eps: ClassVar[tuple[Eps, ...]] = (0.0, "auto")

    def probabilities(self, fitness: Any, eps: Any) -> list[Any]:
        return probabilities(fitness, eps=eps)

    def draws(self, fitness: Any, count: int, eps: Any, rng: Random) -> list[Any]:
        return sample(fitness, count, eps=eps, rng=rng)

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        values = levels.values
        return shares_within(values, -eps / 2, values[-1] - values[0] + eps / 2)


class Pairs(Single):
    """What the three schemes for two parents have in common."""

    definition: ClassVar[pairs.Scheme]
    parents = 2
    most_levels = 200

    def probabilities(self, fitness: Any, eps: Any) -> list[Any]:
        return pairs.pair_probabilities(fitness, eps=eps, scheme=self.definition)

    def draws(self, fitness: Any, count: int, eps: Any, rng: Random) -> list[Any]:
        return pairs.sample_pairs(fitness, count, eps=eps, scheme=self.definition, rng=rng)

    def pool_pairs(self, levels: ExactLevels) -> tuple[list[pairs.Pool], Any]:
        """The groups that a parent is drawn from, and the probability of each pair of them."""
        return pairs.pool_pairs(levels, self.definition)

    def exact_shares(self, call: Call) -> Floats:
        pools, joint = self.pool_pairs(occupied_levels(call.values.tolist(), call.eps))
        width = len(call.levels.values)
        within = np.array([np.bincount(call.levels.of[p], minlength=width) / len(p) for p in pools])
        return np.asarray(within.T @ np.array(joint, dtype=float) @ within)


class Independent(Pairs):
    """Two targets."""

    definition = "independent"

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        shares = super().estimate_shares(levels, eps)
        return np.outer(shares, shares)


class Dependent(Pairs):
    """One target for both parents."""

    definition = "dependent"

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        return np.diag(super().estimate_shares(levels, eps))


class Correlated(Pairs):
    """Two grid points, drawn from p."""

    definition = "correlated"
    usual_eps: ClassVar[tuple[Eps, ...]] = ("auto",)
    on_grid = True

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        if len(levels.values) == 1:
            return np.ones((1, 1))
        offsets = levels.values - levels.values[0]
        points = np.linspace(0, offsets[-1], round(offsets[-1] / eps) + 1)
        # The points from one cut to the next have the same nearest individuals.
        sides = (points.searchsorted(borders(offsets), side) for side in ("left", "right"))
        cuts = np.unique(np.concatenate([[0, len(points)], *sides]))
        distance = abs(points[cuts[:-1], None] - offsets)
        pools = (distance == distance.min(axis=1, keepdims=True)) * levels.sizes
        pools = pools / pools.sum(axis=1, keepdims=True)
        return np.asarray(pools.T @ between_runs(cuts) @ pools)

    def pool_pairs(self, levels: ExactLevels) -> tuple[list[pairs.Pool], Any]:
        if (n := grid_size_of(levels)) <= MAX_EXACT_GRID:
            return super().pool_pairs(levels)
        lowest, values = levels.values[0], levels.values
        middles = [(midpoint(*pair) - lowest) / levels.eps for pair in pairwise(values)]
        cuts = sorted({0, n, *map(ceil, middles), *(floor(middle) + 1 for middle in middles)})
        return [pairs.grid_pool(levels, first) for first in cuts[:-1]], between_runs(np.array(cuts))

    def cost(self, call: Call) -> float:
        return max(len(call.fitness), grid_steps(call) * (self.most_cost // MAX_SEARCHED_GRID))

    def usable_eps(self, eps: float, span: float, precision: Precision) -> float:
        return precision.shorten(eps if span < MAX_SEARCHED_GRID * eps else span / ODD_STEPS or 1)

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        low, high, gaps = float(values.min()), float(values.max()), len(values) - 1
        if low == high or eps is None:
            return values
        step = precision.shorten((high - low) / gaps) if eps == "auto" else eps
        unit = ldexp(1, frexp(step)[1] - 9)  # Half the last bit of a shortened step.
        bottom = low if precision.whole else floor(low / unit) * unit
        top = bottom + step * (gaps if eps == "auto" else max(round((high - low) / step), 1))
        return np.select([values == low, values == high], [bottom, top], values.clip(bottom, top))

    def category(self, call: Call, precision: Precision) -> Category:
        if call.span and call.eps != "auto":
            span = Fraction(call.levels.values[-1]) - Fraction(call.levels.values[0])
            if not call.eps or span % Fraction(call.eps):
                return "bad"
        return super().category(call, precision)

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        if not (resolved := precision.resolves(call)) or not call.span:
            return resolved
        values = call.levels.values
        on_grid = call.eps == "auto" or precision.is_exact(values[[0, -1]], call)
        middles = borders(values - values[0]) / call.scale
        clear = on_grid and precision.is_clear_of_whole(middles, call)
        return clear or precision.is_exact(values, call)


class Table(Correlated):
    """p itself: correlated pairs of one individual on each of n levels."""

    usual_eps = ()

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        return np.arange(len(values), dtype=float)


class Deletion(Law):
    """A uniform individual of the most occupied levels."""

    definition = "deletion"
    usual_eps = (0.0, "auto")
    on_grid = True

    def probabilities(self, fitness: Any, eps: Any) -> list[Any]:
        return deletion_probabilities(fitness, eps=eps)

    def draws(self, fitness: Any, count: int, eps: Any, rng: Random) -> list[Any]:
        return sample_deletions(fitness, count, eps=eps, rng=rng)

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        values = levels.values
        points = np.ceil((values - values[0]) / eps - 0.5) if eps else values
        bins = np.concatenate(([0], (points[1:] != points[:-1]).cumsum()))[levels.of]
        sizes = np.bincount(bins)[bins]
        shares = np.bincount(levels.of, sizes == sizes.max())
        return np.asarray(shares / shares.sum())

    def cost(self, call: Call) -> float:
        return max(len(call.fitness), grid_steps(call))

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        if not (resolved := precision.resolves(call)) or not (call.span and call.scale):
            return resolved
        values = call.levels.values
        halfway = (values - values[0]) / call.scale - 0.5
        return precision.is_clear_of_whole(halfway, call) or precision.is_exact(values, call)


def borders(offsets: Floats) -> Floats:
    """The midpoints between neighbouring values."""
    return (offsets[:-1] + offsets[1:]) / 2


def shares_within(values: Floats, low: float, high: float) -> Floats:
    """The shares of rising values, for a target in an interval that is measured from the first."""
    if len(values) == 1:
        return np.ones(1)
    edges = np.concatenate(([low], borders(values - values[0]).clip(low, high), [high]))
    return np.asarray((edges[1:] - edges[:-1]) / (high - low))


def between_runs(cuts: Integers) -> Floats:
    """p, summed over each two runs of grid points: a second difference of p̃, summed twice."""
    n = int(cuts[-1])
    by_distance = 1 / (2 * n * log(n) * np.arange(1, n + 1))
    summed = np.concatenate(([0], (by_distance.cumsum() - by_distance[0] / 2).cumsum()))
    table = -np.diff(np.diff(summed[abs(cuts[:, None] - cuts)], axis=0), axis=1)
    return np.asarray(table + np.diag(np.diff(cuts) / n - table.sum(axis=1)))


def grid_steps(call: Call) -> float:
    """How many steps of ε the range has, over everyone who ever lived."""
    if call.eps == "auto":
        return len(call.fitness)
    steps = float(np.ptp(call.fitness / call.eps)) if call.eps > 0 and len(call.fitness) else 0
    return steps if isfinite(steps) else MAX_GRID_STEPS
