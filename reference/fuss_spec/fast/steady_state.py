"""The individuals of a steady-state run (§2): one comes, and if memory is full, one goes."""

from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

from fuss_spec.fast.reading import Value
from fuss_spec.model.numbers import Number
from fuss_spec.model.pairs import Scheme

Individual = TypeVar("Individual")


class Selector(Protocol):
    """Holds fitness values under ids, the initial ones 0, 1, …, and does all the choosing."""

    def select(self) -> int: ...
    def select_pair(self, scheme: Scheme, /) -> tuple[int, int]: ...
    def select_for_deletion(self) -> int: ...
    def add(self, fitness: Number, /) -> int: ...
    def remove(self, id: int, /) -> None: ...


class Living(Generic[Individual]):
    """Individuals and their fitness values, by the ids of the selector that `build` makes."""

    def __init__(
        self,
        members: Sequence[tuple[Individual, Value]],
        build: Callable[[list[Value]], Selector],
        limit: int | None,
    ) -> None:
        self.individuals = dict(enumerate(individual for individual, _ in members))
        self._values = dict(enumerate(value for _, value in members))
        self._selector, self._limit = build(list(self._values.values())), limit
        self._make_room()

    def fitness(self) -> list[Value]:
        """The value of each, in the order of `individuals`."""
        return [self._values[alive] for alive in self.individuals]

    def parent(self) -> Individual:
        """One individual, as the selector chooses."""
        return self.individuals[self._selector.select()]

    def parents(self, scheme: Scheme) -> tuple[Individual, Individual]:
        """Two, which may be the same."""
        first, second = self._selector.select_pair(scheme)
        return self.individuals[first], self.individuals[second]

    def add(self, individual: Individual, value: Value) -> None:
        """Add an individual, and delete one if that passes the limit."""
        newborn = self._selector.add(value)
        # A value comes first and goes last, so Ctrl-C leaves no individual without one.
        self._values[newborn] = value
        self.individuals[newborn] = individual
        self._make_room()

    def _make_room(self) -> None:
        while self._limit and len(self.individuals) > self._limit:
            doomed = self._selector.select_for_deletion()
            self._selector.remove(doomed)
            del self.individuals[doomed], self._values[doomed]
