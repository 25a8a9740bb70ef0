"""The individuals of a steady-state run (§2): one comes, and if memory is full, one goes."""

from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

from fuss_spec.fast.reading import Value
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number
from fuss_spec.model.pairs import Scheme

Individual = TypeVar("Individual")

# Each of our selectors offers another than the best at least every other time, on average.
MAX_OFFERS = 1_000


class Selector(Protocol):
    """Holds fitness values under ids, the initial ones 0, 1, …, and does all the choosing."""

    def select(self) -> int: ...
    def select_pair(self, scheme: Scheme, /) -> tuple[int, int]: ...
    def select_for_deletion(self) -> int: ...
    def add(self, fitness: Number, /) -> int: ...
    def remove(self, id: int, /) -> None: ...


class Living(Generic[Individual]):
    """Individuals and their fitness values, by the ids of a selector that holds those values.

    `best_of` is `max` or `min` if deletion is to spare the oldest of the best.
    """

    def __init__(
        self,
        members: Sequence[tuple[Individual, Value]],
        selector: Selector,
        limit: int | None,
        best_of: Callable[..., int] | None = None,
    ) -> None:
        self.individuals = dict(enumerate(individual for individual, _ in members))
        self._values = dict(enumerate(value for _, value in members))
        self._selector = selector
        self._limit = limit
        self._best_of = best_of
        self._spared = best_of(self._values, key=self._values.get) if best_of else None
        self._make_room()

    def fitness(self) -> list[Value]:
        """Return the value of each, in the order of `individuals`."""
        return [self._values[alive] for alive in self.individuals]

    def select_parent(self) -> Individual:
        """Return one individual, as the selector chooses."""
        return self.individuals[self._selector.select()]

    def select_parents(self, scheme: Scheme) -> tuple[Individual, Individual]:
        """Return two individuals, which may be the same."""
        first, second = self._selector.select_pair(scheme)
        return self.individuals[first], self.individuals[second]

    def add(self, individual: Individual, value: Value) -> None:
        """Add an individual, and delete one if that passes the limit."""
        newborn = self._selector.add(value)
        # A value comes first and goes last, so Ctrl-C leaves no individual without one.
        self._values[newborn] = value
        self.individuals[newborn] = individual
        if self._best_of:
            self._spared = self._best_of(self._spared, newborn, key=self._values.get)
        self._make_room()

    def _make_room(self) -> None:
        """Delete individuals until the limit is kept."""
        while self._limit and len(self.individuals) > self._limit:
            doomed = self._select_doomed()
            self._selector.remove(doomed)
            del self.individuals[doomed], self._values[doomed]

    def _select_doomed(self) -> int:
        """Return the id of the next to be deleted, which is never the one who is spared."""
        for _ in range(MAX_OFFERS):
            doomed = self._selector.select_for_deletion()
            if doomed != self._spared:
                return doomed
        raise FussError("keep_best needs a selector that will delete another than the best")
