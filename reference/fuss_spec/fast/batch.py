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
    """The positions of `count` individuals, drawn independently by FUSS.

    `eps` is a number ≥ 0 or "auto". `seed` is whatever `numpy.random.default_rng` takes.
    """
    count, scale = read_count(count), exact_epsilon(eps)
    values, rng = read_fitness(fitness), read_seed(seed)
    if isinstance(values, list):
        population = Population(values, eps=eps, seed=rng)
        return np.fromiter((population.select() for _ in range(count)), np.intp, count)
    return _by_interval(values, scale, count, rng, parents=1).ravel()


def select_pairs(
    fitness: Iterable[Number], count: int, *, eps: Number, scheme: Scheme, seed: Seed = None
) -> Indices:
    """`count` rows of two parents' positions: "independent", "dependent" or "correlated"."""
    require_scheme(scheme)
    count, scale = read_count(count), exact_epsilon(eps)
    values, rng = read_fitness(fitness), read_seed(seed)
    grid = pair_grid(_extent(values, scale)) if scheme == "correlated" else None
    if isinstance(values, list) or (grid and grid.points > MAX_FLOAT_GRID):
        population = Population(values, eps=eps, seed=rng)
        pairs = (population.select_pair(scheme) for _ in range(count))
        return np.fromiter(pairs, np.dtype((np.intp, 2)), count)
    if grid and grid.points > 1:
        return _by_grid(values, grid, count, rng)
    if scheme == "dependent":
        return _by_interval(values, scale, count, rng, parents=2)
    return _by_interval(values, scale, 2 * count, rng, parents=1).reshape(count, 2)


def _extent(values: Floats | list[Value], eps: Epsilon) -> Extent:
    """All that the interval and the grid depend on."""
    if isinstance(values, list):
        return min(values), max(values), len(values), eps
    return float(values.min()), float(values.max()), len(values), eps


@np.errstate(under="ignore")
def _by_interval(
    values: Floats, eps: Epsilon, count: int, rng: np.random.Generator, parents: int
) -> Indices:
    """For each uniform target, a row of `parents` draws among the individuals nearest to it."""
    lowest, highest, scale = exact_range(_extent(values, eps))
    inside = float((highest - lowest) / (highest - lowest + scale)) if scale else 1.0
    by_level = SortedLevels.of(values)
    midpoints = by_level.midpoints()
    midpoints *= inside
    midpoints += (1 - inside) / 2
    edges = Edges(midpoints, top=1)

    def draw(rows: int) -> Indices:
        levels = edges.count_below(rng.random(rows))
        levels = levels.repeat(parents) if parents > 1 else levels
        return by_level.members(levels, levels, rng)

    return _in_chunks(draw, count, parents)


@np.errstate(under="ignore")
def _by_grid(values: Floats, grid: Grid, count: int, rng: np.random.Generator) -> Indices:
    """Correlated pairs: for each of two grid points, one of the individuals nearest to it."""
    by_level = SortedLevels.of(values)
    edges = Edges(midpoints_on_grid(by_level, grid), top=grid.points)
    any_ties = (edges.edges[:-1] == np.rint(edges.edges[:-1])).any()

    def draw(rows: int) -> Indices:
        points = draw_point_pairs(grid.points, rows, rng).ravel()
        first = edges.count_below(points)
        last = first + (edges.edges.take(first) == points) if any_ties else first
        return by_level.members(first, last, rng)

    return _in_chunks(draw, count, 2)


def _in_chunks(draw: Callable[[int], Indices], count: int, parents: int) -> Indices:
    """`count` rows, filled a chunk at a time."""
    drawn = np.empty((count, parents), np.intp)
    for start in range(0, count, CHUNK):
        chunk = drawn[start : start + CHUNK]
        chunk[:] = draw(len(chunk)).reshape(chunk.shape)
    return drawn
