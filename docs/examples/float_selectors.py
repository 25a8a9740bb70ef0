"""Selection, correlated pairs and deletion, built on the recipe of exact_floats.py.

`eps` is a number or "auto". Bad input raises ValueError.
"""

from collections import defaultdict
from functools import cache
from math import ceil, isfinite, log
from random import Random

from exact_floats import (
    deletion_bin,
    grid_steps,
    nearest_to_grid_point,
    nearest_to_variate,
    safe_factor,
)


class Population:
    """The levels in rising order, the individuals on each, and eps, all in the recipe's range."""

    def __init__(self, fitness, eps):
        if len(fitness) == 0 or not all(map(isfinite, fitness)):
            raise ValueError("the fitness values must be finite, and there must be some")
        self.is_auto = eps == "auto"
        given_eps = 0.0 if self.is_auto else eps
        if not isfinite(given_eps) or given_eps < 0:
            raise ValueError("eps must be finite, and at least 0")

        # The levels are found on the values as they came, before any arithmetic.
        members_at = defaultdict(list)
        for individual, value in enumerate(fitness):
            members_at[value].append(individual)
        values = sorted(members_at)
        self.members = [members_at[value] for value in values]

        factor = safe_factor(values[0], values[-1], given_eps)
        self.levels = [value * factor for value in values]
        self.eps = given_eps * factor
        self.gaps = float(len(fitness) - 1)

    def individuals_on(self, levels):
        """Return the individuals of these levels together."""
        if len(levels) == 1:
            return self.members[levels[0]]
        below, above = levels
        return self.members[below] + self.members[above]

    def nearest(self, u):
        """Return the individuals that may be drawn for the uniform variate u."""
        eps = self.eps
        if self.is_auto and self.gaps > 0:
            eps = (self.levels[-1] - self.levels[0]) / self.gaps
        return self.individuals_on(nearest_to_variate(self.levels, eps, u))

    def steps(self):
        """Return the number of steps in the grid of correlated pairs."""
        if self.is_auto and len(self.levels) > 1:
            return self.gaps
        return grid_steps(self.levels[0], self.levels[-1], self.eps)

    def pool(self, steps, point):
        """Return the individuals nearest to a grid point."""
        return self.individuals_on(nearest_to_grid_point(self.levels, steps, float(point)))

    def bin_of(self, level):
        """Return a number that is the same for all the levels of a bin."""
        lowest = self.levels[0]
        highest = self.levels[-1]
        if self.is_auto and lowest < highest:
            return deletion_bin(level, lowest, lowest, highest, self.gaps)
        if self.eps > 0:
            return deletion_bin(level, lowest, 0.0, self.eps, 1.0)
        return level

    def most_crowded(self):
        """Return the individuals of all the fullest bins."""
        bins = defaultdict(list)
        for level, members in zip(self.levels, self.members, strict=True):
            bins[self.bin_of(level)].extend(members)
        most = max(map(len, bins.values()))
        return [individual for crowd in bins.values() if len(crowd) == most for individual in crowd]


def select(fitness, count, eps, seed):
    """Return draws of one individual."""
    rng = Random(seed)
    population = Population(fitness, eps)
    return [rng.choice(population.nearest(rng.random())) for _ in range(count)]


def select_pairs(fitness, count, eps, seed):
    """Return draws of a correlated pair."""
    rng = Random(seed)
    population = Population(fitness, eps)
    steps = population.steps()
    pool = cache(population.pool)
    pairs = []
    for _ in range(count):
        first, second = draw_grid_points(int(steps) + 1, rng)
        pairs.append((rng.choice(pool(steps, first)), rng.choice(pool(steps, second))))
    return pairs


def draw_grid_points(points, rng):
    """Return two grid points, by the method of "Drawing without a table" in spec/pairs.md."""
    first = rng.randrange(points)
    spread = points ** rng.random()
    reach = ceil(spread)
    second = first + rng.choice((-1, 1)) * (reach - 1)
    if log(reach / spread) <= 1 / reach and 0 <= second < points:
        return first, second
    return first, first


def delete(fitness, count, eps, seed):
    """Return draws of the individual to delete."""
    return Random(seed).choices(Population(fitness, eps).most_crowded(), k=count)
