"""The occupation of deletion's levels, kept up to date as individuals come and go."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from random import Random

from sortedcontainers import SortedList

from fuss_spec.fast.grid import Grid
from fuss_spec.fast.reading import Value


class Tally:
    """Counts that move by one, and a uniform choice among the keys with the highest, in O(1)."""

    def __init__(self, counts: Iterable[tuple[Value, int]]) -> None:
        self._keys_with: defaultdict[int, list[Value]] = defaultdict(list)
        self._count_and_slot: dict[Value, tuple[int, int]] = {}
        self.highest = 0
        for key, count in counts:
            self._enter(key, count)

    def change(self, key: Value, by: int) -> None:
        """Add 1 or −1 to the count of `key`."""
        count = self._leave(key) if key in self._count_and_slot else 0
        if count + by:
            self._enter(key, count + by)
        if self.highest not in self._keys_with:
            self.highest = count + by

    def draw(self, rng: Random) -> Value:
        """One of the keys with the highest count."""
        return rng.choice(self._keys_with[self.highest])

    def _enter(self, key: Value, count: int) -> None:
        keys = self._keys_with[count]
        self._count_and_slot[key] = count, len(keys)
        keys.append(key)
        if count > self.highest:
            self.highest = count

    def _leave(self, key: Value) -> int:
        count, slot = self._count_and_slot.pop(key)
        keys = self._keys_with[count]
        last = keys.pop()
        if slot < len(keys):
            keys[slot] = last
            self._count_and_slot[last] = count, slot
        elif not keys:
            del self._keys_with[count]
        return count


class EqualCrowds:
    """Deletion with ε = 0, where each distinct value is a level."""

    def __init__(self, counts: Iterable[tuple[Value, int]]) -> None:
        self._tally = Tally(counts)

    def change(self, value: Value, by: int) -> None:
        """An individual came (1) or went (−1)."""
        self._tally.change(value, by)

    def draw(self, rng: Random) -> Value:
        """The value of a uniform individual of the most occupied levels."""
        return self._tally.draw(rng)


class GridCrowds:
    """Deletion with ε > 0. Level k holds the values above edge k − 1, up to and with edge k.

    Every individual's value is kept in order, so that a level is a run of ranks, and counting it
    anew takes one search however many it holds.
    """

    def __init__(self, values: Iterable[Value]) -> None:
        self._values = SortedList(values)
        self._edges: Grid | None = None
        self._tally = Tally(())

    def align(self, lowest: Value, eps: Fraction, among_floats: bool) -> None:
        """Start the grid at `lowest`. A move by whole steps leaves the edges where they were."""
        edges = Grid.through((Fraction(lowest) + eps / 2) % eps, eps)
        if edges != self._edges:
            self._edges = edges
            self._tally = Tally(self._count_levels(edges, among_floats))

    def change(self, value: Value, by: int) -> None:
        """An individual came (1) or went (−1)."""
        if by > 0:
            self._values.add(value)
        else:
            self._values.remove(value)
        assert self._edges
        self._tally.change(self._edges.first_from(value), by)

    def draw(self, rng: Random, among_floats: bool) -> Value:
        """The value of a uniform individual of the most occupied levels."""
        assert self._edges
        level = int(self._tally.draw(rng))
        end = self._values.bisect_right(self._edges.search_key(level, among_floats))
        return self._values[end - 1 - rng.randrange(self._tally.highest)]

    def _count_levels(self, edges: Grid, among_floats: bool) -> Iterable[tuple[int, int]]:
        start = 0
        while start < len(self._values):
            level = edges.first_from(self._values[start])
            end = self._values.bisect_right(edges.search_key(level, among_floats))
            yield level, end - start
            start = end
