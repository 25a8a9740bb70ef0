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
        self.lowest, self.highest = values[0], values[-1]
        blocks = [values[at : at + BLOCK] for at in range(0, len(values), BLOCK)]
        self._members = [[members[value] for value in block] for block in blocks]
        self._values = list(map(_packed, blocks))
        # Block k holds the values from fence k − 1 up to, but without, fence k.
        self._fences = values[BLOCK::BLOCK]

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of the first release lacks the count of levels that are no floats."""
        vars(self).update(state)
        self._fractions = 0
        self._count_fractions(sum(type(value) is not float for value, _ in self))

    def __iter__(self) -> Iterator[tuple[Value, list[int]]]:
        return zip(chain(*self._values), chain(*self._members), strict=True)

    def members(self, value: Value) -> list[int]:
        """The list of those who have this value. If nobody has, a level is opened for it."""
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
            self._values[block] = _packed(values)
        if not values:
            if not self._fences:
                return
            del self._values[block], self._members[block], self._fences[max(block - 1, 0)]
        elif block and not at:
            # A fence is a living value, so no Fraction stays behind to slow each search.
            self._fences[block - 1] = values[0]
        self.lowest, self.highest = self._values[0][0], self._values[-1][-1]

    def around(self, target: Value) -> tuple[Value, list[int], Value, list[int]]:
        """The last level ≤ `target` and the next, with their members; past an end, it twice."""
        block = bisect_right(self._fences, target)
        values, members = self._values[block], self._members[block]
        at = bisect_right(values, target)
        if 0 < at < len(values):
            return values[at - 1], members[at - 1], values[at], members[at]
        if at == 0 and block > 0:
            return self._values[block - 1][-1], self._members[block - 1][-1], values[0], members[0]
        if at > 0 and block < len(self._fences):
            return values[-1], members[-1], self._values[block + 1][0], self._members[block + 1][0]
        end = -1 if at else 0
        return values[end], members[end], values[end], members[end]

    def _open(self, value: Value, block: int, at: int) -> list[int]:
        """Insert an empty level, and halve its block if that is now too long."""
        if type(value) is not float:
            self._count_fractions(1)
            self._values[block] = list(self._values[block])
        values, members = self._values[block], self._members[block]
        opened: list[int] = []
        values.insert(at, value)
        members.insert(at, opened)
        if len(values) > 2 * BLOCK:
            self._fences.insert(block, values[BLOCK])
            self._values[block : block + 1] = _packed(values[:BLOCK]), _packed(values[BLOCK:])
            self._members[block : block + 1] = members[:BLOCK], members[BLOCK:]
        self.lowest, self.highest = self._values[0][0], self._values[-1][-1]
        return opened

    def _count_fractions(self, by: int) -> None:
        """Levels that are no floats were opened or, if negative, closed."""
        self._fractions += by
        self.all_floats = not self._fractions


def _packed(block: Sequence[Any]) -> MutableSequence[Any]:
    """The values side by side if all are floats, and else in a list."""
    return array("d", block) if set(map(type, block)) <= {float} else list(block)
