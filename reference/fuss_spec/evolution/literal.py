"""A living population that asks the model for every choice."""

from collections.abc import Iterable
from itertools import count

from fuss_spec.evolution.arguments import seeded
from fuss_spec.model.deletion import sample_deletions
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number, brief, exact, exact_epsilon, exact_fitness
from fuss_spec.model.pairs import Scheme, sample_pairs
from fuss_spec.model.selection import sample


class LiteralPopulation:
    """FUSS by definition. Each choice sorts the whole population, so it suits small runs only."""

    def __init__(self, fitness: Iterable[Number], *, eps: Number, seed: int | None = None) -> None:
        self._eps = exact_epsilon(eps)
        self._fitness = dict(enumerate(exact_fitness(fitness)))
        self._ids = count(len(self._fitness))
        self._rng = seeded(seed)

    def __len__(self) -> int:
        return len(self._fitness)

    def add(self, fitness: Number) -> int:
        """Add an individual, and return its id."""
        value, individual = exact(fitness, "fitness"), next(self._ids)
        self._fitness[individual] = value
        return individual

    def remove(self, id: int) -> None:
        """Remove an individual."""
        if self._fitness.pop(id, None) is None:
            raise FussError(f"no living individual has the id {brief(id)}")

    def select(self) -> int:
        """One individual, by FUSS."""
        (position,) = sample(list(self._fitness.values()), 1, eps=self._eps, rng=self._rng)
        return list(self._fitness)[position]

    def select_pair(self, scheme: Scheme) -> tuple[int, int]:
        """Two parents, which may be the same individual."""
        ids, values = list(self._fitness), list(self._fitness.values())
        ((first, second),) = sample_pairs(values, 1, eps=self._eps, scheme=scheme, rng=self._rng)
        return ids[first], ids[second]

    def select_for_deletion(self) -> int:
        """One individual of the most occupied levels. It stays until `remove` is called."""
        values = list(self._fitness.values())
        (position,) = sample_deletions(values, 1, eps=self._eps, rng=self._rng)
        return list(self._fitness)[position]
