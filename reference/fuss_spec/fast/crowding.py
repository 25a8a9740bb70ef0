"""How many individuals each of deletion's bins holds, kept up to date as they come and go."""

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
            self._insert(key, count)

    def change(self, key: Value, by: int) -> None:
        """Add 1 or −1 to the count of `key`."""
        old_count = self._remove(key) if key in self._count_and_slot else 0
        new_count = old_count + by
        if new_count:
            self._insert(key, new_count)
        if self.highest not in self._keys_with:
            self.highest = new_count

    def draw(self, rng: Random) -> Value:
        """Return one of the keys with the highest count."""
        keys = self._keys_with[self.highest]
        return keys[int(rng.random() * len(keys))]

    def _insert(self, key: Value, count: int) -> None:
        """File a key under its count."""
        keys = self._keys_with[count]
        self._count_and_slot[key] = count, len(keys)
        keys.append(key)
        if count > self.highest:
            self.highest = count

    def _remove(self, key: Value) -> int:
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
    """Deletion with ε = 0, where each distinct value has a bin of its own."""

    def __init__(self, levels: LivingLevels) -> None:
        self._tally = Tally((value, len(members)) for value, members in levels)

    def change(self, value: Value, by: int) -> None:
        """Note that an individual came (1) or went (−1)."""
        self._tally.change(value, by)

    def draw(self, extent: Extent, rng: Random) -> Value:
        """Return the value of a uniform individual of the fullest bins."""
        return self._tally.draw(rng)


class GridCrowds:
    """Deletion with ε > 0. Bin k holds the values above edge k − 1, up to and with edge k.

    The tally is for the edges of the latest draw. Every individual's value is kept in order, so
    when the edges have moved, a bin is counted anew by one search, however many it holds.
    """

    def __init__(self, levels: LivingLevels) -> None:
        self._levels = levels
        self._values = SortedList(value for value, members in levels for _ in members)
        self._edges_for = LatestGrid(deletion_edges)
        self._edges: Grid | None = None
        self._tally = Tally(())

    def change(self, value: Value, by: int) -> None:
        """Note that an individual came (1) or went (−1)."""
        if by > 0:
            self._values.add(value)
        else:
            self._values.remove(value)
        if self._edges:
            self._tally.change(self._edges.first_from(value), by)

    def draw(self, extent: Extent, rng: Random) -> Value:
        """Return the value of a uniform individual of the fullest bins."""
        edges = self._edges_for(extent)
        if edges is not self._edges and edges != self._edges:
            self._tally = Tally(self._count_bins(edges))
        self._edges = edges
        fullest_bin = int(self._tally.draw(rng))
        last = self._count_up_to(edges, fullest_bin) - 1
        places_back = int(rng.random() * self._tally.highest)
        return self._values[last - places_back]

    def _count_up_to(self, edges: Grid, bin_number: int) -> int:
        """Return how many individuals are in this bin or below it."""
        upper_edge = edges.key(bin_number, self._levels.all_floats)
        return self._values.bisect_right(upper_edge)

    def _count_bins(self, edges: Grid) -> Iterator[tuple[int, int]]:
        """Yield the number of each bin that is not empty, and how many it holds."""
        start = 0
        while start < len(self._values):
            bin_number = edges.first_from(self._values[start])
            end = self._count_up_to(edges, bin_number)
            yield bin_number, end - start
            start = end
