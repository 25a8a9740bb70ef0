"""Many draws from one population, for generational algorithms."""

from collections.abc import Callable, Iterable

import numpy as np

from fuss_spec.fast.correlated import MAX_FLOAT_GRID, draw_point_pairs, midpoints_on_grid
from fuss_spec.fast.grid import Extent, Grid, exact_range, pair_grid
from fuss_spec.fast.population import Population
from fuss_spec.fast.reading import Floats, Indices, Seed, Value, read_count, read_fitness, read_seed
from fuss_spec.fast.sorted_levels import CHUNK, Edges, SortedLevels
from fuss_spec.model.numbers import Epsilon, Number, exact_epsilon
from fuss_spec.model.pairs import Scheme, require_scheme


def select(fitness: Iterable[Number], count: int, *, eps: Number, seed: Seed = None) -> Indices:
    """Return the positions of `count` individuals, drawn independently by FUSS.

    `eps` is a number ≥ 0 or "auto". `seed` is whatever `numpy.random.default_rng` takes.
    """
    count = read_count(count)
    scale = exact_epsilon(eps)
    values = read_fitness(fitness)
    rng = read_seed(seed)
    if isinstance(values, list):  # Some value is no float.
        population = Population(values, eps=eps, seed=rng)
        return np.fromiter((population.select() for _ in range(count)), np.intp, count)
    return _draw_from_interval(values, scale, count, rng, parents=1).ravel()


def select_pairs(
    fitness: Iterable[Number], count: int, *, eps: Number, scheme: Scheme, seed: Seed = None
) -> Indices:
    """Return `count` rows, each with the positions of two parents.

    `scheme` is "independent", "dependent" or "correlated". The rest is as for `select`.
    """
    require_scheme(scheme)
    count = read_count(count)
    scale = exact_epsilon(eps)
    values = read_fitness(fitness)
    rng = read_seed(seed)
    grid = pair_grid(_extent(values, scale)) if scheme == "correlated" else None
    too_fine_for_floats = grid is not None and grid.points > MAX_FLOAT_GRID
    if isinstance(values, list) or too_fine_for_floats:
        population = Population(values, eps=eps, seed=rng)
        pairs = (population.select_pair(scheme) for _ in range(count))
        return np.fromiter(pairs, np.dtype((np.intp, 2)), count)
    if grid is not None and grid.points > 1:
        return _draw_from_grid(values, grid, count, rng)
    if scheme == "dependent":
        return _draw_from_interval(values, scale, count, rng, parents=2)
    # On a grid of one point, correlated parents are independent too.
    return _draw_from_interval(values, scale, 2 * count, rng, parents=1).reshape(count, 2)


def _extent(values: Floats | list[Value], eps: Epsilon) -> Extent:
    """Return all that the interval and the grid depend on."""
    if isinstance(values, list):
        return min(values), max(values), len(values), eps
    return float(values.min()), float(values.max()), len(values), eps


@np.errstate(under="ignore")
def _draw_from_interval(
    values: Floats, eps: Epsilon, count: int, rng: np.random.Generator, parents: int
) -> Indices:
    """Return `count` rows of `parents` positions, each from the level nearest to one target.

    The interval is scaled to [0, 1]. The midpoints between levels cut it into each level's part.
    """
    lowest, highest, scale = exact_range(_extent(values, eps))
    span = highest - lowest
    # The part of the interval that lies between the lowest value and the highest.
    inside = float(span / (span + scale)) if scale else 1.0
    by_level = SortedLevels.of(values)
    midpoints = by_level.midpoints()
    midpoints *= inside
    midpoints += (1 - inside) / 2
    edges = Edges(midpoints, top=1)

    def draw(rows: int) -> Indices:
        levels = edges.count_below(rng.random(rows))
        if parents > 1:
            levels = levels.repeat(parents)
        return by_level.draw_members(levels, levels, rng)

    return _draw_in_chunks(draw, count, parents)


@np.errstate(under="ignore")
def _draw_from_grid(values: Floats, grid: Grid, count: int, rng: np.random.Generator) -> Indices:
    """Return `count` correlated pairs: for each of two grid points, an individual nearest to it."""
    by_level = SortedLevels.of(values)
    edges = Edges(midpoints_on_grid(by_level, grid), top=grid.points)
    midpoints = edges.edges[:-1]
    # A grid point that is exactly on a midpoint is as near to the next level.
    any_ties = (midpoints == np.rint(midpoints)).any()

    def draw(rows: int) -> Indices:
        points = draw_point_pairs(grid.points, rows, rng).ravel()
        first = edges.count_below(points)
        if not any_ties:
            return by_level.draw_members(first, first, rng)
        is_tied = edges.edges.take(first) == points
        return by_level.draw_members(first, first + is_tied, rng)

    return _draw_in_chunks(draw, count, parents=2)


def _draw_in_chunks(draw: Callable[[int], Indices], count: int, parents: int) -> Indices:
    """Return `count` rows of `parents` positions, asking `draw` for a chunk of rows at a time."""
    drawn = np.empty((count, parents), np.intp)
    for start in range(0, count, CHUNK):
        chunk = drawn[start : start + CHUNK]
        chunk[:] = draw(len(chunk)).reshape(chunk.shape)
    return drawn
