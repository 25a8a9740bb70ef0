"""A batch's population by level, and many look-ups among rising edges at once."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fuss_spec.fast.reading import Floats, Indices

# Work is done this many values at a time, so that arrays in between stay small and in cache.
CHUNK = 2**14
LEAST_BUCKETS = 1024
STEPS_BEFORE_BISECTING = 3


@dataclass(frozen=True)
class SortedLevels:
    """Level k has the value `values[k]` and the members `order[starts[k] : starts[k + 1]]`."""

    order: Indices
    values: Floats
    # None if every level has one member.
    starts: Indices | None

    @classmethod
    def of(cls, fitness: Floats) -> Self:
        """Return a population grouped by value."""
        order, rising = rising_order(fitness)
        differs = rising[1:] != rising[:-1]
        if differs.all():
            return cls(order, rising, None)
        starts = np.flatnonzero(np.concatenate(([True], differs, [True])))
        return cls(order, rising[starts[:-1]], starts)

    def draw_members(self, first: Indices, last: Indices, rng: np.random.Generator) -> Indices:
        """Return, for each k, a uniform individual of the levels from `first[k]` to `last[k]`."""
        if self.starts is None and first is last:
            return self.order.take(first)
        start = first
        end = last + 1
        if self.starts is not None:
            start = self.starts.take(start)
            end = self.starts.take(end)
        offsets = rng.random(start.shape) * (end - start)
        return self.order.take(start + offsets.astype(np.intp))

    def midpoints(self) -> Floats:
        """Return the midpoints between levels, where the minimum is 0 and the maximum 1."""
        values = self.values
        if values.item(-1) - values.item(0) == np.inf:
            values = values / 2  # Now their range fits in a float.
        places = values - values[0]
        places /= places[-1] or 1
        midpoints: Floats = places[:-1] + places[1:]
        midpoints /= 2
        return midpoints


def rising_order(fitness: Floats) -> tuple[Indices, Floats]:
    """Return the positions in the order of rising fitness, as `argsort` does, and their values.

    `sort` is about three times as quick as `argsort`, so each position rides in the low bits of a
    key. No two keys are equal, so ties fall in the same order on every processor.
    """
    position_width = (len(fitness) - 1).bit_length()
    low_bits = (1 << position_width) - 1
    # Taking away one of the values spends the other bits on differences. Halves cannot overflow.
    keys = fitness / 2
    keys -= keys[0]
    bits = keys.view(np.int64)
    bits &= ~low_bits
    bits |= np.arange(len(fitness))
    # Keys near 0 are subnormal floats, which a library built with -Ofast makes the processor take
    # for 0. So they are sorted as integers, which leaves the negative ones in reverse.
    bits.sort()
    negative = bits[: bits.searchsorted(0)]
    negative[:] = negative[::-1]
    bits &= low_bits
    order = bits.astype(np.intp, copy=False)
    rising = fitness.take(order)
    if (rising[1:] < rising[:-1]).any():
        # Some values differed only in the bits that were given up. A merge sort mends a
        # nearly sorted array in linear time.
        mended = rising.argsort(kind="stable")
        return order.take(mended), rising.take(mended)
    return order, rising


class Edges:
    """Rising edges in [0, top], with a table that says where in them to start looking.

    A uniform target has at most one edge in its bucket on average, however the edges cluster.
    """

    def __init__(self, edges: Floats, top: int) -> None:
        buckets = max(len(edges), LEAST_BUCKETS)
        self._buckets_per_unit = buckets / top
        self.edges = np.append(edges, np.inf)
        self._before = np.bincount(self._bucket(edges) + 1, minlength=buckets + 2)
        self._before.cumsum(out=self._before)

    def count_below(self, targets: Floats) -> Indices:
        """Return how many edges are below each target.

        It is `searchsorted` with far fewer reads from memory. The table gives the count up to a
        target's bucket, a few steps settle nearly all targets, and only the rest are searched for.
        """
        counts = self._before.take(self._bucket(targets))
        unsettled = np.flatnonzero(self.edges.take(counts) < targets)
        for _ in range(STEPS_BEFORE_BISECTING):
            stepped = counts.take(unsettled) + 1
            counts[unsettled] = stepped
            is_still_below = self.edges.take(stepped) < targets.take(unsettled)
            unsettled = unsettled.compress(is_still_below)
        counts[unsettled] = self.edges.searchsorted(targets.take(unsettled))
        return counts

    def _bucket(self, places: Floats) -> Indices:
        """Return the bucket of each place. Rounding treats edges and targets alike."""
        return (places * self._buckets_per_unit).astype(np.intp)
