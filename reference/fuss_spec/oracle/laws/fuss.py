"""The laws of FUSS: one individual, two parents, and whom to delete."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, frexp, ldexp
from random import Random
from typing import Any, ClassVar

import numpy as np

from fuss_spec.model import pairs
from fuss_spec.model.deletion import deletion_probabilities, sample_deletions
from fuss_spec.model.levels import Levels as ExactLevels
from fuss_spec.model.levels import grid_size_of, occupied_levels
from fuss_spec.model.numbers import Number
from fuss_spec.model.selection import midpoint, probabilities, sample
from fuss_spec.oracle.calls import Call, Eps, Floats, Levels
from fuss_spec.oracle.laws.grid import count_grid_steps, sum_p_over_runs
from fuss_spec.oracle.laws.law import Category, Law
from fuss_spec.oracle.laws.rounding import SHORT_BITS, Precision

# The model visits every pair of grid points. Past this many, a closed form sums p in floats.
MAX_EXACT_GRID = 300
# It also visits every pair of levels. Past this many, pairs are built from its single shares.
MAX_EXACT_LEVELS = 200
# Many implementations build a table over the grid, so the search keeps to about this many points.
MAX_SEARCHED_GRID = 2_000
# If a grid would be longer, ε is raised so that the range has about this many steps.
SHORT_GRID_STEPS = 13


class Single(Law):
    """One individual: draw a uniform target, and take the individual that is nearest to it."""

    usual_eps: ClassVar[tuple[Eps, ...]] = (0.0, "auto")

    def probabilities(self, fitness: Iterable[Number], eps: Number) -> list[Any]:
        return probabilities(fitness, eps=eps)

    def draws(self, fitness: Iterable[Number], count: int, eps: Number, rng: Random) -> list[Any]:
        return sample(fitness, count, eps=eps, rng=rng)

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        span = levels.values[-1] - levels.values[0]
        return shares_within(levels.values, -eps / 2, span + eps / 2)


class Pairs(Single):
    """What the three schemes for two parents have in common.

    Each scheme draws two *pools*, and then one parent uniformly from each. A pool is the
    individuals that are nearest to a target.
    """

    definition: ClassVar[pairs.Scheme]
    parents = 2
    most_levels = 200

    def probabilities(self, fitness: Iterable[Number], eps: Number) -> list[Any]:
        return pairs.pair_probabilities(fitness, eps=eps, scheme=self.definition)

    def draws(self, fitness: Iterable[Number], count: int, eps: Number, rng: Random) -> list[Any]:
        return pairs.sample_pairs(fitness, count, eps=eps, scheme=self.definition, rng=rng)

    def pool_pairs(self, levels: ExactLevels) -> tuple[list[pairs.Pool], Floats]:
        """Return the pools, and a table with the probability of each ordered pair of them."""
        pools, table = pairs.pool_pairs(levels, self.definition)
        return pools, np.array(table, dtype=float)

    def exact_shares(self, call: Call) -> Floats:
        """Return the shares from the table of pools, which is smaller than that of individuals."""
        pools, table = self.pool_pairs(occupied_levels(call.values.tolist(), call.eps))
        level_given_pool = np.array([level_chances(pool, call.levels) for pool in pools])
        return np.asarray(level_given_pool.T @ table @ level_given_pool)


class Independent(Pairs):
    """Two parents, each with a target of its own."""

    definition = "independent"

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        shares = super().estimate_shares(levels, eps)
        return np.outer(shares, shares)

    def exact_shares(self, call: Call) -> Floats:
        if len(call.levels.values) <= MAX_EXACT_LEVELS:
            return super().exact_shares(call)
        shares = Single().exact_shares(call)
        return np.outer(shares, shares)


class Dependent(Pairs):
    """Two parents with one target."""

    definition = "dependent"

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        return np.diag(super().estimate_shares(levels, eps))

    def exact_shares(self, call: Call) -> Floats:
        if len(call.levels.values) <= MAX_EXACT_LEVELS:
            return super().exact_shares(call)
        return np.diag(Single().exact_shares(call))


class Correlated(Pairs):
    """Two parents whose targets are two grid points, drawn together from the paper's p (§5).

    Neighbouring grid points mostly have the same pool. So the grid is cut into runs of such
    points, wherever it passes the border between two levels. A point that is exactly on a border
    has both levels as its pool, and is a run of its own.
    """

    definition = "correlated"
    usual_eps: ClassVar[tuple[Eps, ...]] = ("auto",)
    on_grid = True

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        if len(levels.values) == 1:
            return np.ones((1, 1))
        offsets = levels.values - levels.values[0]
        span = offsets[-1]
        points = np.linspace(0, span, round(span / eps) + 1)

        borders = borders_between(offsets)
        before_borders = points.searchsorted(borders, "left")
        after_borders = points.searchsorted(borders, "right")
        cuts = np.unique(np.concatenate([[0, len(points)], before_borders, after_borders]))

        # These have a row for each run, and a column for each level.
        distances = abs(points[cuts[:-1], None] - offsets)
        is_nearest = distances == distances.min(axis=1, keepdims=True)
        in_pool = np.where(is_nearest, levels.sizes, 0)
        level_given_run = in_pool / in_pool.sum(axis=1, keepdims=True)
        return np.asarray(level_given_run.T @ sum_p_over_runs(cuts) @ level_given_run)

    def pool_pairs(self, levels: ExactLevels) -> tuple[list[pairs.Pool], Floats]:
        """Return the pools and their table. On a long grid, only the pools are found exactly."""
        grid_size = grid_size_of(levels)
        if grid_size <= MAX_EXACT_GRID:
            return super().pool_pairs(levels)
        cut_at = {0, grid_size}
        for lower, upper in pairwise(levels.values):
            border_in_steps = (midpoint(lower, upper) - levels.values[0]) / levels.eps
            cut_at.add(ceil(border_in_steps))
            cut_at.add(floor(border_in_steps) + 1)
        cuts = sorted(cut_at)
        pools = [pairs.grid_pool(levels, first_point) for first_point in cuts[:-1]]
        return pools, sum_p_over_runs(np.array(cuts))

    def workload(self, call: Call) -> float:
        """Return a workload that reaches its limit at a grid of about MAX_SEARCHED_GRID points."""
        workload_of_step = self.max_workload // MAX_SEARCHED_GRID
        return max(len(call.fitness), count_grid_steps(call) * workload_of_step)

    def usable_eps(self, eps: float, span: float, precision: Precision) -> float:
        """Return a positive ε whose multiples are exact, and whose grid is not too long."""
        if span < MAX_SEARCHED_GRID * eps:
            return precision.round_to_few_bits(eps)
        step = span / SHORT_GRID_STEPS
        return precision.round_to_few_bits(step or 1)

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        """Return the values with both ends moved, so that the range is a whole number of steps."""
        lowest = float(values.min())
        highest = float(values.max())
        if lowest == highest or eps is None:
            return values
        if eps == "auto":
            steps = len(values) - 1
            step = precision.round_to_few_bits((highest - lowest) / steps)
        else:
            step = eps
            steps = max(round((highest - lowest) / step), 1)
        bottom = lowest if precision.integers_only else round_down_for_grid(lowest, step)
        top = bottom + step * steps
        is_end = [values == lowest, values == highest]
        return np.select(is_end, [bottom, top], default=values.clip(bottom, top))

    def category(self, call: Call, precision: Precision) -> Category:
        """Return the kind of input. It is bad unless the range is a whole number of steps."""
        if call.span and call.eps != "auto":
            exact_span = Fraction(call.levels.values[-1]) - Fraction(call.levels.values[0])
            if not call.eps or exact_span % Fraction(call.eps):
                return "bad"
        return super().category(call, precision)

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        """Return whether floats keep levels apart, and take no grid point across their borders."""
        if not precision.resolves_levels(call):
            return False
        if not call.span:
            return True
        values = call.levels.values
        ends = values[[0, -1]]
        grid_is_certain = call.eps == "auto" or precision.is_exact(ends, call)
        borders_in_steps = borders_between(values - values[0]) / call.scale
        if grid_is_certain and precision.is_clear_of_whole(borders_in_steps, call):
            return True
        return precision.is_exact(values, call)


class Table(Correlated):
    """The table of p itself: correlated pairs, with one individual on each of n grid points."""

    usual_eps = ()

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        return np.arange(len(values), dtype=float)


class Deletion(Law):
    """Whom to delete: a uniform individual of the fullest bins.

    A bin has the individuals that are nearest to one grid point. At ε = 0 it is a level.
    """

    definition = "deletion"
    usual_eps = (0.0, "auto")
    on_grid = True

    def probabilities(self, fitness: Iterable[Number], eps: Number) -> list[Any]:
        return deletion_probabilities(fitness, eps=eps)

    def draws(self, fitness: Iterable[Number], count: int, eps: Number, rng: Random) -> list[Any]:
        return sample_deletions(fitness, count, eps=eps, rng=rng)

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        if eps:
            # A value that is halfway between two points goes to the lower one.
            steps = (levels.values - levels.values[0]) / eps
            nearest_point = np.ceil(steps - 0.5)
        else:
            nearest_point = levels.values
        starts_new_bin = nearest_point[1:] != nearest_point[:-1]
        bin_of_level = np.concatenate(([0], starts_new_bin.cumsum()))
        bin_of_individual = bin_of_level[levels.of]

        size_of_own_bin = np.bincount(bin_of_individual)[bin_of_individual]
        may_be_deleted = size_of_own_bin == size_of_own_bin.max()
        deletable_by_level = np.bincount(levels.of, may_be_deleted)
        return np.asarray(deletable_by_level / deletable_by_level.sum())

    def workload(self, call: Call) -> float:
        return max(len(call.fitness), count_grid_steps(call))

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        """Return whether floats keep the levels apart, and take no value into another bin."""
        if not precision.resolves_levels(call):
            return False
        if not call.span or not call.scale:
            return True
        values = call.levels.values
        steps = (values - values[0]) / call.scale
        # Two bins meet halfway between their grid points.
        return precision.is_clear_of_whole(steps - 0.5, call) or precision.is_exact(values, call)


def borders_between(values: Floats) -> Floats:
    """Return the midpoint of each two neighbouring values."""
    return (values[:-1] + values[1:]) / 2


def shares_within(values: Floats, low: float, high: float) -> Floats:
    """Return the chance that each of these rising values is the nearest to a uniform target.

    The target lies from `low` to `high`, both of which are measured from the first value.
    """
    if len(values) == 1:
        return np.ones(1)
    borders = borders_between(values - values[0]).clip(low, high)
    edges = np.concatenate(([low], borders, [high]))
    return np.asarray((edges[1:] - edges[:-1]) / (high - low))


def level_chances(pool: pairs.Pool, levels: Levels) -> Floats:
    """Return, for each level, the chance that a uniform member of the pool is on it."""
    members = np.bincount(levels.of[pool], minlength=len(levels.values))
    return members / len(pool)


def round_down_for_grid(value: float, step: float) -> float:
    """Return a value just below this one, to which a step of SHORT_BITS bits adds exactly."""
    _, exponent = frexp(step)
    half_of_last_bit = ldexp(1, exponent - SHORT_BITS - 1)
    return floor(value / half_of_last_bit) * half_of_last_bit
