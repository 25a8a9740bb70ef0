"""A living population under a standard scheme. No step scans it."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import count
from math import inf, ldexp
from random import Random
from typing import Literal, TypeAlias, cast, get_args

from sortedcontainers import SortedList

from fuss_spec.evolution.seeding import make_rng
from fuss_spec.fast.reading import Value, read_value
from fuss_spec.model.errors import EmptyPopulationError, FussError
from fuss_spec.model.numbers import Number, brief, exact_fitness
from fuss_spec.model.pairs import Scheme
from fuss_spec.model.standard import (
    Merits,
    Proportionate,
    StandardScheme,
    Truncation,
    require_weight,
)

Deletion: TypeAlias = Literal["random", "worst"]
DELETIONS: tuple[Deletion, ...] = get_args(Deletion)


class Bag:
    """Ids and their values in two dense lists, so that a uniform one is drawn in O(1)."""

    def __init__(self) -> None:
        self.ids: list[int] = []
        self.values: list[Value] = []
        self.slot: dict[int, int] = {}

    def add(self, individual: int, value: Value) -> None:
        """Put an individual in the last slot."""
        self.slot[individual] = len(self.ids)
        self.ids.append(individual)
        self.values.append(value)

    def remove(self, individual: int) -> Value:
        """Move the last individual into the slot of this one, and return this one's value."""
        slot = self.slot.pop(individual)
        value = self.values[slot]
        last = self.ids.pop()
        last_value = self.values.pop()
        if last != individual:
            self.ids[slot] = last
            self.values[slot] = last_value
            self.slot[last] = slot
        return value


class Wheel:
    """Proportionate selection by rejection, with no running sum that rounding could spoil.

    Bag e holds values from 2^(e − 2) to 2^e. Draw as if each were 2^e, then accept with the
    probability value/2^e. The cost grows with the number of bags, and not with what they hold.
    """

    def __init__(self) -> None:
        self.bags: dict[int, Bag] = {}

    def add(self, individual: int, value: Value) -> None:
        """Give an individual its part of the wheel."""
        require_weight(value)
        if value:
            exponent, acceptance = self._split(value)
            if exponent not in self.bags:
                self.bags[exponent] = Bag()
            self.bags[exponent].add(individual, acceptance)

    def remove(self, individual: int, value: Value) -> None:
        """Take an individual off the wheel."""
        if value:
            exponent, _ = self._split(value)
            self.bags[exponent].remove(individual)
            if not self.bags[exponent].ids:
                del self.bags[exponent]

    def draw(self, rng: Random) -> int:
        """Return one individual, drawn in proportion to its value."""
        top = max(self.bags)
        bags = list(self.bags.values())
        weights = [ldexp(len(bag.ids), exponent - top) for exponent, bag in self.bags.items()]
        while True:
            (bag,) = rng.choices(bags, weights)
            slot = rng.randrange(len(bag.ids))
            if rng.random() < bag.values[slot]:
                return bag.ids[slot]

    @staticmethod
    def _split(value: Value) -> tuple[int, float]:
        """Return e and value/2^e, much as `math.frexp` does, but also past the range of floats."""
        top, bottom = value.as_integer_ratio()
        exponent = top.bit_length() - bottom.bit_length() + 1
        if exponent < 0:
            return exponent, (top << -exponent) / bottom
        return exponent, top / (bottom << exponent)


def draw_in_window(rising: "SortedList[tuple[Value, float]]", rng: Random) -> int:
    """Return a rank, drawn in proportion to its distance from the worst. One must be positive.

    Every distance changes with the worst, so none is stored. From the top, cut the ranks into
    blocks of 1, 2, 4, ... Draw as if each were as fit as the first of its block, then accept with
    the ratio. A block is at most twice as long as the one before, and no fitter, so at least a
    third of the draws are accepted.
    """
    n = len(rising)
    worst = Fraction(rising[0][0])

    def distance(place: int) -> Fraction:
        return Fraction(rising[n - place][0]) - worst

    starts = [2**power for power in range(n.bit_length())]
    blocks = [range(start, min(2 * start, n + 1)) for start in starts]
    bounds = [distance(start) for start in starts]
    heights = [float(bound / bounds[0]) for bound in bounds]
    weights = [len(block) * height for block, height in zip(blocks, heights, strict=True)]
    while True:
        (drawn,) = rng.choices(range(len(blocks)), weights)
        place = rng.choice(blocks[drawn])
        if Fraction(rng.random()) * bounds[drawn] < distance(place):
            return n - place


class StandardPopulation:
    """Selects by a standard scheme, and deletes a uniform individual or one of the worst.

    Values are kept negated if the scheme minimizes, so that the worst is always the lowest.
    """

    # For a pickle of the first release, which had no windows.
    _window = False

    def __init__(
        self,
        fitness: Iterable[Number],
        *,
        selection: StandardScheme,
        deletion: Deletion = "random",
        seed: int | None = None,
    ) -> None:
        if not isinstance(selection, StandardScheme):
            raise FussError(f"selection is no scheme, such as Tournament(2): {brief(selection)}")
        if deletion not in DELETIONS:
            raise FussError(f"deletion is not one of {', '.join(DELETIONS)}: {brief(deletion)}")
        self._scheme = selection
        self._deletion = deletion
        self._rng = make_rng(seed)
        self._ids = count()
        self._all = Bag()
        self._window = isinstance(selection, Proportionate) and selection.window
        self._wheel = Wheel() if isinstance(selection, Proportionate) and not self._window else None
        self._truncation = selection if isinstance(selection, Truncation) else None
        # Whether `_rising` is kept, with each value and id in order.
        self._ranked = bool(self._truncation) or self._window or deletion == "worst"
        self._rising: SortedList[tuple[Value, float]] = SortedList()
        for value in exact_fitness(fitness):
            self.add(value)

    def __len__(self) -> int:
        return len(self._all.ids)

    @property
    def minimize(self) -> bool:
        """Whether lower values are fitter."""
        return self._scheme.minimize

    @property
    def deletes_worst(self) -> bool:
        """Whether deletion takes one of the worst, and not a uniform individual."""
        return self._deletion == "worst"

    def add(self, fitness: Number) -> int:
        """Add an individual, and return its id."""
        value = read_value(fitness)
        individual = next(self._ids)
        if self.minimize:
            value = -value
        if self._wheel:
            self._wheel.add(individual, value)
        if self._ranked:
            self._rising.add((value, individual))
        self._all.add(individual, value)
        return individual

    def remove(self, id: int) -> None:
        """Remove an individual."""
        if id not in self._all.slot:
            raise FussError(f"no living individual has the id {brief(id)}")
        value = self._all.remove(id)
        if self._wheel:
            self._wheel.remove(id, value)
        if self._ranked:
            self._rising.remove((value, id))

    def select(self) -> int:
        """Return the id of one individual, drawn by the scheme."""
        ids = self._living()
        if self._wheel:
            return self._wheel.draw(self._rng) if self._wheel.bags else self._rng.choice(ids)
        if self._window:
            if self._rising[0][0] == self._rising[-1][0]:
                return self._rng.choice(ids)
            _, individual = self._rising[draw_in_window(self._rising, self._rng)]
            return int(individual)
        if self._truncation:
            n = len(ids)
            first_kept = n - self._truncation.kept(n)
            return self._draw_at_rank(self._rng.randrange(first_kept, n))
        # The other schemes only compare the few values that they draw, so floats will do.
        return ids[next(self._scheme._draws(cast(Merits, self._all.values), self._rng))]

    def select_pair(self, scheme: Scheme) -> tuple[int, int]:
        """Return two independent parents. The other pair schemes are defined for FUSS alone."""
        if scheme != "independent":
            raise FussError(f"{self._scheme} selection has independent pairs only: {brief(scheme)}")
        return self.select(), self.select()

    def select_for_deletion(self) -> int:
        """Return the id of the one to delete. It stays until `remove` is called."""
        ids = self._living()
        return self._draw_at_rank(0) if self._deletion == "worst" else self._rng.choice(ids)

    def _living(self) -> list[int]:
        if not self._all.ids:
            raise EmptyPopulationError("the population is empty")
        return self._all.ids

    def _draw_at_rank(self, rank: int) -> int:
        """Return a uniform one of the individuals that are as fit as the one at this rank."""
        rising = self._rising
        value, _ = rising[rank]
        first = rising.bisect_left((value, -inf))
        end = rising.bisect_left((value, inf))
        _, individual = rising[self._rng.randrange(first, end)]
        return int(individual)
