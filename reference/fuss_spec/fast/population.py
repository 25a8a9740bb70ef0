"""A living population, for steady-state algorithms."""

from collections.abc import Iterable
from fractions import Fraction
from random import Random

from fuss_spec.fast.crowding import EqualCrowds, GridCrowds
from fuss_spec.fast.grid import Extent, Grid, LatestGrid, pair_grid, target_grid
from fuss_spec.fast.living_levels import LivingLevels
from fuss_spec.fast.reading import Seed, Value, read_fitness, read_seed, read_value
from fuss_spec.model.errors import EmptyPopulationError, FussError
from fuss_spec.model.level_pair_sampler import draw_level_pair
from fuss_spec.model.numbers import Number, brief, exact_epsilon
from fuss_spec.model.pairs import Scheme, require_scheme

# Between these spans, offsets from the minimum neither overflow nor lose bits to underflow.
LEAST_FLOAT_SPAN, GREATEST_FLOAT_SPAN = 1e-280, 1e280
# Beside such a span, an ε this large already leaves all but 10^-20 to the two ends.
GREATEST_FLOAT_EPS = Fraction(10**300)


class Population:
    """Individuals that come and go, known by ids that count up from 0 and are never reused.

    `eps` is a number ≥ 0, or "auto" for the ε̂ of those who are alive at each draw. `seed` is
    whatever `numpy.random.default_rng` takes.
    """

    def __init__(self, fitness: Iterable[Number], *, eps: Number, seed: Seed = None) -> None:
        self._eps = exact_epsilon(eps)
        # None stands for "auto".
        self._float_eps: float | None = None
        if not isinstance(self._eps, str):
            self._float_eps = float(min(self._eps, GREATEST_FLOAT_EPS))
        given = read_fitness(fitness)
        values = given if isinstance(given, list) else given.tolist()
        self._rng = Random(read_seed(seed).bytes(32))
        # Each individual's value, and its slot among the members of that level.
        self._place: dict[int, tuple[Value, int]] = {}
        members: dict[Value, list[int]] = {}
        for individual, value in enumerate(values):
            equals = members.setdefault(value, [])
            self._place[individual] = value, len(equals)
            equals.append(individual)
        self._levels = LivingLevels(members)
        self._births = len(values)
        self._pair_grid = LatestGrid(pair_grid)
        self._target_grid = LatestGrid(target_grid)
        # Counted from the first deletion on, so that those who never delete do not pay for it.
        self._crowds: EqualCrowds | GridCrowds | None = None

    def __len__(self) -> int:
        return len(self._place)

    def add(self, fitness: Number) -> int:
        """Add an individual, and return its id."""
        value = read_value(fitness)
        individual = self._births
        self._births += 1
        members = self._levels.members(value)
        self._place[individual] = value, len(members)
        members.append(individual)
        if self._crowds:
            self._crowds.change(value, 1)
        return individual

    def remove(self, id: int) -> None:
        """Remove an individual. The others keep their ids."""
        try:
            value, slot = self._place.pop(id)
        except (KeyError, TypeError):
            raise FussError(f"no living individual has the id {brief(id)}") from None
        members = self._levels.members(value)
        last = members.pop()
        if slot < len(members):
            members[slot] = last
            self._place[last] = value, slot
        elif not members:
            self._levels.close(value)
        if self._crowds:
            self._crowds.change(value, -1)

    def select(self) -> int:
        """Return the id of one individual, drawn by FUSS."""
        members = self._draw_level()
        return members[int(self._rng.random() * len(members))]

    def select_pair(self, scheme: Scheme) -> tuple[int, int]:
        """Return the ids of two parents, which may be the same individual."""
        if scheme == "independent":
            return self.select(), self.select()
        if scheme == "dependent":
            members = self._draw_level()
            return self._draw_member(members), self._draw_member(members)
        require_scheme(scheme)
        grid = self._pair_grid(self._extent())
        i, j = draw_level_pair(grid.points, self._rng)
        return self._draw_nearest(grid, i), self._draw_nearest(grid, j)

    def select_for_deletion(self) -> int:
        """Return the id of an individual of the fullest bins. It stays until `remove` is called."""
        extent = self._extent()
        levels = self._levels
        if levels.lowest == levels.highest:
            return self._draw_member(levels.members(levels.lowest))
        if self._crowds is None:
            self._crowds = GridCrowds(levels) if self._eps else EqualCrowds(levels)
        value = self._crowds.draw(extent, self._rng)
        return self._draw_member(levels.members(value))

    def _draw_member(self, members: list[int]) -> int:
        """Return a uniform one of them, in a third of the time of `Random.choice`."""
        return members[int(self._rng.random() * len(members))]

    def _extent(self) -> Extent:
        """Return all that the grids depend on. The size counts only if ε is ε̂."""
        if not self._place:
            raise EmptyPopulationError("the population is empty")
        size = len(self._place) if self._float_eps is None else 0
        return self._levels.lowest, self._levels.highest, size, self._eps

    def _draw_level(self) -> list[int]:
        """Return the members of the level nearest to a uniform target."""
        levels = self._levels
        lowest = levels.lowest
        span = levels.highest - lowest if levels.all_floats else 0.0
        if not LEAST_FLOAT_SPAN < span < GREATEST_FLOAT_SPAN:
            return self._draw_level_without_floats()
        eps = span / (len(self._place) - 1) if self._float_eps is None else self._float_eps
        offset = self._rng.random() * (span + eps) - eps / 2
        # The rounded target finds the neighbours. Offsets, which keep more bits, choose one.
        below, lower, above, upper = levels.around(lowest + offset)
        twice_the_midpoint = (below - lowest) + (above - lowest)
        return lower if 2 * offset < twice_the_midpoint else upper

    def _draw_level_without_floats(self) -> list[int]:
        """Return what `_draw_level` does, for any range and any kind of number."""
        extent = self._extent()
        if self._levels.lowest == self._levels.highest:
            return self._levels.members(self._levels.lowest)
        targets = self._target_grid(extent)
        nearest, _ = self._nearest_levels(targets, self._rng.randrange(targets.points))
        return nearest

    def _nearest_levels(self, grid: Grid, k: int) -> tuple[list[int], list[int]]:
        """Return the members of the level nearest to point k, and those of any level that ties."""
        point = grid.key(k, self._levels.all_floats)
        below, lower, above, upper = self._levels.around(point)
        if lower is upper:
            return lower, []
        side = grid.side(k, below, above)
        if side < 0:
            return lower, []
        if side > 0:
            return upper, []
        return lower, upper

    def _draw_nearest(self, grid: Grid, k: int) -> int:
        """Return a uniform individual of those nearest to point k, from both sides together."""
        nearest, tied = self._nearest_levels(grid, k)
        slot = int(self._rng.random() * (len(nearest) + len(tied)))
        if slot < len(nearest):
            return nearest[slot]
        return tied[slot - len(nearest)]
