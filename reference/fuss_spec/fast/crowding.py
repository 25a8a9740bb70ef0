"""The occupation of deletion's levels, kept up to date as individuals come and go."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from sortedcontainers import SortedList

from fuss_spec.fast.grid import Extent, Grid, LatestGrid, deletion_edges
from fuss_spec.fast.living_levels import LivingLevels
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
        keys = self._keys_with[self.highest]
        return keys[int(rng.random() * len(keys))]

    def _enter(self, key: Value, count: int) -> None:
        """File a key under its count."""
        keys = self._keys_with[count]
        self._count_and_slot[key] = count, len(keys)
        keys.append(key)
        if count > self.highest:
            self.highest = count

    def _leave(self, key: Value) -> int:
        """Take a key out, filling its slot with the last one, and return its count."""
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

    def __init__(self, levels: LivingLevels) -> None:
        self._tally = Tally((value, len(members)) for value, members in levels)

    def change(self, value: Value, by: int) -> None:
        """An individual came (1) or went (−1)."""
        self._tally.change(value, by)

    def draw(self, extent: Extent, rng: Random) -> Value:
        """The value of a uniform individual of the most occupied levels."""
        return self._tally.draw(rng)


class GridCrowds:
    """Deletion with ε > 0. Level k holds the values above edge k − 1, up to and with edge k.

    The tally is for the edges of the latest draw. Every individual's value is kept in order, so
    when the edges have moved, a level is counted anew by one search, however many it holds.
    """

    def __init__(self, levels: LivingLevels) -> None:
        self._levels = levels
        self._values = SortedList(value for value, members in levels for _ in members)
        self._edges_for = LatestGrid(deletion_edges)
        self._edges: Grid | None = None
        self._tally = Tally(())

    def change(self, value: Value, by: int) -> None:
        """An individual came (1) or went (−1)."""
        if by > 0:
            self._values.add(value)
        else:
            self._values.remove(value)
        if self._edges:
            self._tally.change(self._edges.first_from(value), by)

    def draw(self, extent: Extent, rng: Random) -> Value:
        """The value of a uniform individual of the most occupied levels."""
        edges = self._edges_for(extent)
        if edges is not self._edges and edges != self._edges:
            self._tally = Tally(self._count_levels(edges))
        self._edges = edges
        end = self._count_up_to(edges, int(self._tally.draw(rng)))
        return self._values[end - 1 - int(rng.random() * self._tally.highest)]

    def _count_up_to(self, edges: Grid, level: int) -> int:
        """How many individuals are on this level or below it."""
        return self._values.bisect_right(edges.key(level, self._levels.all_floats))

    def _count_levels(self, edges: Grid) -> Iterator[tuple[int, int]]:
        """Each occupied level and its occupation."""
        start = 0
        while start < len(self._values):
            level = edges.first_from(self._values[start])
            end = self._count_up_to(edges, level)
            yield level, end - start
            start = end
