"""The occupied levels of a living population, in order, each with its members."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, MutableSequence, Sequence
from itertools import chain
from operator import countOf
from typing import Any

from fuss_spec.fast.reading import Value

BLOCK = 256


class LivingLevels:
    """A sorted mapping from value to members, in blocks of at most 2·BLOCK levels.

    A `SortedDict` would do, but each of its comparisons follows a pointer, and with a million
    levels most of those miss the processor's cache. Here a block's floats lie side by side.
    """

    def __init__(self, members: Mapping[Value, list[int]]) -> None:
        values = sorted(members)
        self._fractions = len(values) - countOf(map(type, values), float)
        self.all_floats = not self._fractions
        blocks = [values[at : at + BLOCK] for at in range(0, len(values), BLOCK)]
        self._members = [[members[value] for value in block] for block in blocks]
        self._values = list(map(_pack, blocks))
        # Block k holds the values from fence k − 1 up to, but without, fence k.
        self._fences = values[BLOCK::BLOCK]
        self.lowest: Value = values[0]
        self.highest: Value = values[-1]

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Load a pickle, and count the levels that are no floats, as the first release did not."""
        vars(self).update(state)
        self._fractions = 0
        self._count_fractions(sum(type(value) is not float for value, _ in self))

    def __iter__(self) -> Iterator[tuple[Value, list[int]]]:
        return zip(chain(*self._values), chain(*self._members), strict=True)

    def members(self, value: Value) -> list[int]:
        """Return the list of those who have this value. If nobody has, open a level for it."""
        block = bisect_right(self._fences, value)
        values = self._values[block]
        at = bisect_left(values, value)
        if at < len(values) and values[at] == value:
            return self._members[block][at]
        return self._open(value, block, at)

    def close(self, value: Value) -> None:
        """Drop a level that has lost its last member."""
        block = bisect_right(self._fences, value)
        values = self._values[block]
        at = bisect_left(values, value)
        del values[at], self._members[block][at]
        if type(value) is not float:
            self._count_fractions(-1)
            self._values[block] = _pack(values)
        if not values:
            if not self._fences:
                return  # The last block stays, for the next individual.
            self._drop_block(block)
        elif block > 0 and at == 0:
            # A fence is a living value, so no Fraction stays behind to slow each search.
            self._fences[block - 1] = values[0]
        self.lowest = self._values[0][0]
        self.highest = self._values[-1][-1]

    def around(self, target: Value) -> tuple[Value, list[int], Value, list[int]]:
        """Return the value and members of the last level ≤ `target`, and then those of the next.

        If the target is past an end, both are the level at that end.
        """
        block = bisect_right(self._fences, target)
        values = self._values[block]
        members = self._members[block]
        at = bisect_right(values, target)
        if 0 < at < len(values):
            return values[at - 1], members[at - 1], values[at], members[at]
        if at == 0:
            if block == 0:
                return values[0], members[0], values[0], members[0]
            below = self._values[block - 1][-1]
            return below, self._members[block - 1][-1], values[0], members[0]
        if block == len(self._fences):
            return values[-1], members[-1], values[-1], members[-1]
        above = self._values[block + 1][0]
        return values[-1], members[-1], above, self._members[block + 1][0]

    def _open(self, value: Value, block: int, at: int) -> list[int]:
        """Insert a level at this place of this block, and return its empty list of members."""
        if type(value) is not float:
            self._count_fractions(1)
            self._values[block] = list(self._values[block])
        values = self._values[block]
        members: list[int] = []
        values.insert(at, value)
        self._members[block].insert(at, members)
        if len(values) > 2 * BLOCK:
            self._split_block(block)
        self.lowest = self._values[0][0]
        self.highest = self._values[-1][-1]
        return members

    def _split_block(self, block: int) -> None:
        values = self._values[block]
        members = self._members[block]
        self._fences.insert(block, values[BLOCK])
        self._values[block : block + 1] = _pack(values[:BLOCK]), _pack(values[BLOCK:])
        self._members[block : block + 1] = members[:BLOCK], members[BLOCK:]

    def _drop_block(self, block: int) -> None:
        del self._values[block]
        del self._members[block]
        del self._fences[max(block - 1, 0)]

    def _count_fractions(self, by: int) -> None:
        """Note that so many levels that are no floats were opened or, if negative, closed."""
        self._fractions += by
        self.all_floats = not self._fractions


def _pack(block: Sequence[Any]) -> MutableSequence[Any]:
    """Return the values side by side in an array if all are floats, and else in a list."""
    return array("d", block) if set(map(type, block)) <= {float} else list(block)
