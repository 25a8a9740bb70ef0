"""A living population, for steady-state algorithms."""

from collections.abc import Iterable
from fractions import Fraction
from random import Random

from sortedcontainers import SortedList

from fuss_spec.fast.crowding import EqualCrowds, GridCrowds
from fuss_spec.fast.grid import Grid, pair_grid, scale
from fuss_spec.fast.reading import Seed, Value, read_fitness, read_seed, read_value
from fuss_spec.model.errors import EmptyPopulationError, FussError
from fuss_spec.model.level_pairs import draw_level_pair
from fuss_spec.model.numbers import Number, brief, exact_epsilon
from fuss_spec.model.pairs import Scheme, require_scheme


class Population:
    """Individuals that come and go. Ids count up from 0 and are never reused."""

    def __init__(self, fitness: Iterable[Number], *, eps: Number, seed: Seed = None) -> None:
        self._eps = exact_epsilon(eps)
        self._auto = self._eps == "auto"
        self._float_eps = 0.0 if isinstance(self._eps, str) else float(min(self._eps, 10**305))
        read = read_fitness(fitness)
        values: list[Value] = read if isinstance(read, list) else read.tolist()
        self._rng = Random(read_seed(seed).bytes(32))
        self._members: dict[Value, list[int]] = {}
        self._place: dict[int, tuple[Value, int]] = {}
        for individual, value in enumerate(values):
            members = self._members.setdefault(value, [])
            self._place[individual] = value, len(members)
            members.append(individual)
        self._next_id = len(values)
        self._levels = SortedList(self._members)
        self._fractions = sum(type(value) is Fraction for value in self._members)
        self._crowds: EqualCrowds | GridCrowds | None = None
        self._crowds_for: object = None
        self._grid: tuple[Grid, int] | None = None
        self._grid_for: object = None
        self._find_ends()

    def __len__(self) -> int:
        return len(self._place)

    def add(self, fitness: Number) -> int:
        """Add an individual, and return its id."""
        value = read_value(fitness)
        individual = self._next_id
        self._next_id += 1
        members = self._members.get(value)
        if members is None:
            members = self._members[value] = []
            self._levels.add(value)
            self._fractions += type(value) is Fraction
            if not self._lowest < value < self._highest or not self._place:
                self._find_ends()
        self._place[individual] = value, len(members)
        members.append(individual)
        if self._crowds:
            self._crowds.change(value, 1)
        return individual

    def remove(self, id: int) -> None:
        """Remove an individual."""
        try:
            value, slot = self._place.pop(id)
        except (KeyError, TypeError):
            raise FussError(f"no living individual has the id {brief(id)}") from None
        members = self._members[value]
        last = members.pop()
        if slot < len(members):
            members[slot] = last
            self._place[last] = value, slot
        elif not members:
            del self._members[value]
            self._levels.remove(value)
            self._fractions -= type(value) is Fraction
            if self._place and not self._lowest < value < self._highest:
                self._find_ends()
        if self._crowds:
            self._crowds.change(value, -1)

    def select(self) -> int:
        """One individual, by FUSS."""
        members = self._members[self._draw_level()]
        return members[int(self._rng.random() * len(members))]

    def select_pair(self, scheme: Scheme) -> tuple[int, int]:
        """Two parents, which may be the same individual."""
        if scheme == "independent":
            return self.select(), self.select()
        if scheme == "dependent":
            members = self._members[self._draw_level()]
            return self._rng.choice(members), self._rng.choice(members)
        require_scheme(scheme)
        shape = self._shape()
        if self._grid is None or shape != self._grid_for:
            self._grid, self._grid_for = pair_grid(*shape, self._eps), shape
        grid, n = self._grid
        i, j = draw_level_pair(n, self._rng)
        return self._nearest_to(grid, i), self._nearest_to(grid, j)

    def select_for_deletion(self) -> int:
        """One individual of the most occupied levels. It stays until `remove` is called."""
        shape = self._shape()
        if len(self._members) == 1:
            return self.select()
        if self._eps == 0:
            if not isinstance(self._crowds, EqualCrowds):
                self._crowds = EqualCrowds((v, len(m)) for v, m in self._members.items())
            return self._rng.choice(self._members[self._crowds.draw(self._rng)])
        if not isinstance(self._crowds, GridCrowds):
            self._crowds = GridCrowds(value for value, _ in self._place.values())
        if shape != self._crowds_for:
            self._crowds.align(self._lowest, scale(*shape, self._eps), not self._fractions)
            self._crowds_for = shape
        return self._rng.choice(self._members[self._crowds.draw(self._rng, not self._fractions)])

    def _find_ends(self) -> None:
        self._lowest, self._highest = self._levels[0], self._levels[-1]

    def _shape(self) -> tuple[Value, Value, int]:
        if not self._place:
            raise EmptyPopulationError("the population is empty")
        return self._lowest, self._highest, len(self._place) if self._auto else 0

    def _draw_level(self) -> Value:
        levels, lowest, highest = self._levels, self._lowest, self._highest
        if len(self._members) <= 1:
            return self._shape()[0]
        if self._fractions or not 1e-290 < (span := highest - lowest) < 1e290:
            return self._draw_level_exactly()
        eps = span / (len(self._place) - 1) if self._auto else self._float_eps
        offset = self._rng.random() * (span + eps) - eps / 2
        if offset >= span:
            return highest
        at = levels.bisect_left(lowest + offset)
        if at == 0:
            return lowest
        if at == len(self._members):
            return highest
        below, above = levels[at - 1], levels[at]
        return below if (below - lowest) + (above - lowest) > 2 * offset else above

    def _draw_level_exactly(self) -> Value:
        eps = scale(*self._shape(), self._eps)
        lowest = Fraction(self._lowest)
        step = (Fraction(self._highest) - lowest + eps) / 2**64
        grid = Grid.through(lowest - eps / 2 + step / 2, step)
        return self._nearest_levels(grid, self._rng.getrandbits(64))[0]

    def _nearest_levels(self, grid: Grid, k: int) -> tuple[Value, ...]:
        at = self._levels.bisect_right(grid.search_key(k, not self._fractions))
        if at == 0:
            return (self._lowest,)
        if at == len(self._members):
            return (self._highest,)
        below, above = self._levels[at - 1], self._levels[at]
        side = grid.side(k, below, above)
        return (below, above) if side == 0 else (below if side < 0 else above,)

    def _nearest_to(self, grid: Grid, k: int) -> int:
        pools = [self._members[level] for level in self._nearest_levels(grid, k)]
        at = self._rng.randrange(sum(map(len, pools)))
        return pools[0][at] if at < len(pools[0]) else pools[1][at - len(pools[0])]
