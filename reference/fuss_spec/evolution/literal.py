"""A living population that asks the model for every choice."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import count
from typing import Any

from fuss_spec.evolution.seeding import make_rng
from fuss_spec.model.deletion import sample_deletions
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number, brief, exact, exact_epsilon, exact_fitness
from fuss_spec.model.pairs import Scheme, require_scheme, sample_pairs
from fuss_spec.model.selection import sample

LARGEST_BATCH = 10_000


class LiteralPopulation:
    """FUSS by definition. It sorts everyone again after each change, so it suits small runs."""

    def __init__(self, fitness: Iterable[Number], *, eps: Number, seed: int | None = None) -> None:
        self._eps = exact_epsilon(eps)
        self._fitness = dict(enumerate(exact_fitness(fitness)))
        self._ids = count(len(self._fitness))
        self._rng = make_rng(seed)
        # For each kind of draw: the size of the last batch, and what is left of it.
        self._drawn: dict[str, tuple[int, list[Any]]] = {}

    def __len__(self) -> int:
        return len(self._fitness)

    def add(self, fitness: Number) -> int:
        """Add an individual, and return its id."""
        value = exact(fitness, "fitness")
        individual = next(self._ids)
        self._fitness[individual] = value
        self._drawn.clear()
        return individual

    def remove(self, id: int) -> None:
        """Remove an individual."""
        if self._fitness.pop(id, None) is None:
            raise FussError(f"no living individual has the id {brief(id)}")
        self._drawn.clear()

    def select(self) -> int:
        """Return the id of one individual, drawn by FUSS."""
        return self._id(self._draw("single", sample))

    def select_pair(self, scheme: Scheme) -> tuple[int, int]:
        """Return the ids of two parents, which may be the same individual."""
        require_scheme(scheme)
        first, second = self._draw(scheme, partial(sample_pairs, scheme=scheme))
        return self._id(first), self._id(second)

    def select_for_deletion(self) -> int:
        """Return the id of an individual of the fullest bins. It stays until `remove` is called."""
        return self._id(self._draw("deletion", sample_deletions))

    def _id(self, position: int) -> int:
        return list(self._fitness)[position]

    def _draw(self, kind: str, sampler: Callable[..., list[Any]]) -> Any:
        """Return the model's next draw. While nothing changes, it is asked for growing batches."""
        batch, unused = self._drawn.get(kind, (0, []))
        if not unused:
            batch = min(2 * batch + 1, LARGEST_BATCH)
            unused = sampler(list(self._fitness.values()), batch, eps=self._eps, rng=self._rng)
            self._drawn[kind] = batch, unused
        return unused.pop()
