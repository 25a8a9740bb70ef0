"""Thirty wrong and twelve right selectors, model-written from the four pages on the laws alone."""

import math
from bisect import bisect_left, bisect_right, insort
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import accumulate, pairwise
from random import Random

import numpy as np

UNIT = 1 << 1074  # Every float is a whole number of 1/UNIT.


def whole(value):
    top, bottom = value.as_integer_ratio()
    return top * UNIT // bottom


def grouped(labels):
    groups = {}
    for index, label in enumerate(labels):
        groups.setdefault(label, []).append(index)
    return groups


class Levels:
    """The occupied levels as exact integers, with their members and the scale."""

    def __init__(self, fitness, eps=None):
        self.members = {whole(value): ids for value, ids in grouped(fitness).items()}
        self.keys = sorted(self.members)
        self.size = len(fitness)
        self.fixed = None if eps is None else Fraction(eps) * UNIT

    @property
    def span(self):
        return self.keys[-1] - self.keys[0]

    @property
    def eps(self):
        return Fraction(self.span, max(self.size - 1, 1)) if self.fixed is None else self.fixed

    def groups(self):
        return [self.members[key] for key in self.keys]

    def widths(self):
        if not self.span:
            return [1]
        top, bottom = self.eps.as_integer_ratio()
        gaps = [top, *((b - a) * bottom for a, b in pairwise(self.keys)), top]
        return [left + right for left, right in pairwise(gaps)]

    def chances(self):
        return spread(self.groups(), self.widths())

    def points(self):
        return round(self.span / self.eps) + 1 if self.span else 1

    def nearest(self, top, bottom):
        """The member lists of the one or two levels nearest to min + top/bottom."""
        keys = self.keys
        k = bisect_right(keys, keys[0] + top // bottom)
        if k in (0, len(keys)):
            return [self.members[keys[max(k - 1, 0)]]]
        side = 2 * top - bottom * (keys[k - 1] + keys[k] - 2 * keys[0])
        return [self.members[key] for key in keys[k - (side <= 0) : k + (side >= 0)]]

    def at_point(self, k, n):
        return self.nearest(k * self.span, max(n - 1, 1))

    def at_random(self, rng):
        top, bottom = self.eps.as_integer_ratio()
        target = (2 * rng.getrandbits(64) + 1) * (self.span * bottom + top) - (top << 64)
        return self.nearest(target, bottom << 65)

    def crowds(self, relabel=int):
        top, bottom = self.eps.as_integer_ratio()
        crowds = {}
        for key in self.keys:
            label = relabel(cell(key - self.keys[0], top, bottom)) if top else key
            crowds.setdefault(label, []).extend(self.members[key])
        return list(crowds.values())


def cell(offset, top, bottom):
    return -((top - 2 * offset * bottom) // (2 * top))


def spread(groups, weights):
    total = sum(weights)
    chances = np.zeros(sum(map(len, groups)))
    for ids, weight in zip(groups, weights, strict=True):
        chances[ids] = weight / total / len(ids)
    return chances


def draw(chances, count, seed):
    chances = np.asarray(chances, dtype=float)
    return (
        np.random.default_rng(seed).choice(len(chances), count, p=chances / chances.sum()).tolist()
    )


def pick(lists, rng):
    k = rng.randrange(sum(map(len, lists)))
    return lists[0][k] if k < len(lists[0]) else lists[1][k - len(lists[0])]


def fullest(crowds):
    most = max(map(len, crowds))
    return [index for crowd in crowds if len(crowd) == most for index in crowd]


@cache
def step_chance(n):
    if n == 1:
        return 0.0
    if n < 5000:
        return math.fsum(1 / d for d in range(2, n + 1)) / math.log(n)
    return 1 + (np.euler_gamma - 1 + 1 / (2 * n) - 1 / (12 * n * n)) / math.log(n)


def grid_pair(n, rng):
    """Two grid points. The distance comes by rejection from blocks that double in length."""
    i = rng.randrange(n)
    if rng.random() >= step_chance(n):
        return i, i
    while True:
        bits = rng.randrange(1, n.bit_length())
        d = (1 << bits) + rng.getrandbits(bits)
        if d <= n and rng.random() < (1 << bits) / d:
            j = i + d - 1 if rng.getrandbits(1) else i - d + 1
            return (i, j) if 0 <= j < n else (i, i)


def correlated(levels, count, seed, n=None, pool=None, points=grid_pair, take=pick):
    rng, n, pool = Random(seed), n or levels.points(), cache(pool or levels.at_point)
    return [tuple(take(pool(k, n), rng) for k in points(n, rng)) for _ in range(count)]


def by_rank(merits, below):
    groups = [ids for _, ids in sorted(grouped(merits).items())]
    edges = [below(k) for k in accumulate(map(len, groups), initial=0)]
    return spread(groups, [high - low for low, high in pairwise(edges)])


def best_of(fitness, kept):
    return by_rank(fitness, lambda k: max(k - len(fitness) + kept, 0))


class Living:
    """A population whose sorted levels are kept up to date on each change."""

    def __init__(self, fitness, eps, seed):
        self.rng = Random(seed)
        self.levels = Levels(fitness, eps)
        self.alive = dict(enumerate(map(whole, fitness)))
        self.born = len(fitness)
        self.doomed = None

    def link(self, ident, key):
        if key not in self.levels.members:
            insort(self.levels.keys, key)
        self.levels.members.setdefault(key, []).append(ident)
        self.levels.size += 1
        self.alive[ident] = key
        self.doomed = None

    def add(self, value):
        self.link(self.born, whole(value))
        self.born += 1
        return self.born - 1

    def remove(self, ident):
        key = self.alive.pop(ident)
        self.levels.members[key].remove(ident)
        if not self.levels.members[key]:
            del self.levels.members[key]
            del self.levels.keys[bisect_left(self.levels.keys, key)]
        self.levels.size -= 1
        self.doomed = None

    def select(self):
        return pick(self.levels.at_random(self.rng), self.rng)

    def select_pair(self, scheme):
        if scheme == "independent":
            return self.select(), self.select()
        if scheme == "dependent":
            pools = [self.levels.at_random(self.rng)] * 2
        else:
            n = self.levels.points()
            pools = [self.levels.at_point(k, n) for k in grid_pair(n, self.rng)]
        return pick(pools[0], self.rng), pick(pools[1], self.rng)

    def select_for_deletion(self):
        if self.doomed is None:
            self.doomed = fullest(self.levels.crowds())
        return self.rng.choice(self.doomed)


# Wrong: single selection.

LAST = {}


def remembered(owner, key, build):
    if owner not in LAST or LAST[owner][0] != key:
        LAST[owner] = key, build()
    return LAST[owner][1]


def table_keyed_by_hash(fitness, count, eps, seed):
    """Reuses the last table if the hash is equal: stale when a -1.0 becomes -2.0 between calls."""
    key = len(fitness), hash(tuple(fitness)), eps
    return draw(remembered("hash", key, lambda: Levels(fitness, eps).chances()), count, seed)


def table_keyed_by_printout(fitness, count, seed):
    """Keys its table by a printout, which omits the middle of over 1,000 values that change."""
    text = np.array2string(np.array(fitness), formatter={"float_kind": float.hex})
    key = len(fitness), min(fitness), max(fitness), text
    return draw(remembered("text", key, lambda: Levels(fitness).chances()), count, seed)


def even_spacing_judged_by_ends(fitness, count, eps, seed):
    """Draws levels uniformly if the first, last and mean gap are eps, though inner gaps differ."""
    levels = Levels(fitness, eps)
    keys, step = levels.keys, levels.eps
    ends = len(keys) > 1 and keys[1] - keys[0] == keys[-1] - keys[-2] == step
    if ends and levels.span == step * (len(keys) - 1):
        return draw(spread(levels.groups(), [1] * len(keys)), count, seed)
    return draw(levels.chances(), count, seed)


def sorted_check_skips_seams(fitness, count, eps, seed):
    """Checks order within blocks of 256 only, so sorted runs of that length pass for sorted."""
    chances = Levels(fitness, eps).chances()
    blocks = (fitness[start : start + 256] for start in range(0, len(fitness), 256))
    if all(a <= b for block in blocks for a, b in pairwise(block)):
        chances = chances[np.argsort(fitness, kind="stable")]
    return draw(chances, count, seed)


def batches_share_a_seed(fitness, count, eps, seed):
    """Seeds each batch of 65,536 draws alike, so a longer request repeats itself."""
    chances = Levels(fitness, eps).chances()
    sizes = [min(1 << 16, count - start) for start in range(0, count, 1 << 16)]
    return [index for size in sizes for index in draw(chances, size, seed)]


def counting_sort_wraps_in_int16(fitness, count, eps, seed):
    """Stores offsets of whole values as int16 if the range is below 65,536: wraps from 32,768."""
    low = min(fitness)
    if max(fitness) - low < 1 << 16 and all(value % 1 == 0 for value in fitness):
        offsets = np.array([int(value - low) for value in fitness]).astype(np.int16)
        fitness = offsets.astype(float).tolist()
    return draw(Levels(fitness, eps).chances(), count, seed)


def guide_table_scan_is_capped(fitness, count, eps, seed):
    """Scans at most 512 levels from one of 64 guide entries: wrong in a very dense cluster."""
    levels, rng = Levels(fitness, eps), np.random.default_rng(seed)
    sums = list(accumulate(levels.widths()))
    edges = np.array([part / sums[-1] for part in sums])
    targets = rng.random(count)
    guides = np.searchsorted(edges, np.floor(targets * 64) / 64, side="right")
    found = np.minimum(np.searchsorted(edges, targets, side="right"), guides + 512)
    groups = levels.groups()
    ties = rng.random(count)
    return [groups[k][int(u * len(groups[k]))] for k, u in zip(found, ties, strict=True)]


# Wrong: pairs.


def large_tied_pools_toss_a_coin(fitness, count, eps, seed):
    """Tosses a coin for the side at a midway grid point if the pool has over 128 members."""

    def take(lists, rng):
        return pick([rng.choice(lists)] if sum(map(len, lists)) > 128 else lists, rng)

    return correlated(Levels(fitness, eps), count, seed, take=take)


def grid_is_capped(fitness, count, eps, seed):
    """Coarsens a grid of over 2**20 points to that size, which changes ln n."""
    levels = Levels(fitness, eps)
    return correlated(levels, count, seed, n=min(levels.points(), 1 << 20))


def long_steps_are_dropped(fitness, count, seed):
    """Its table of distances stops at 4,096 steps: parents too alike in a larger population."""

    def points(n, rng):
        i, j = grid_pair(n, rng)
        return (i, j) if abs(i - j) < 4096 else (i, i)

    return correlated(Levels(fitness), count, seed, points=points)


def full_grid_judged_by_count(fitness, count, eps, seed):
    """Takes level k for point k if there are as many levels as points, even off the grid."""
    levels = Levels(fitness, eps)
    groups = levels.groups()
    pool = (lambda k, _: [groups[k]]) if len(groups) == levels.points() else None
    return correlated(levels, count, seed, pool=pool)


def grid_ties_by_tolerance(fitness, count, eps, seed):
    """Pools two levels whose distances to a grid point agree to 9 digits without being equal."""
    levels = Levels(fitness, eps)

    def pool(k, n):
        target = levels.keys[0] + Fraction(k * levels.span, max(n - 1, 1))
        above = bisect_left(levels.keys, target)
        near = levels.keys[max(above - 1, 0) : above + 1]
        reach = min(abs(key - target) for key in near) * (1 + Fraction(1, 10**9))
        return [levels.members[key] for key in near if abs(key - target) <= reach]

    return correlated(levels, count, seed, pool=pool)


def mate_found_by_printed_value(fitness, count, eps, seed):
    """Looks the mate up by 15 printed digits, so levels a few floats apart mate with each other."""
    labels = [f"{value + 0.0:.15g}" for value in fitness]
    mates, rng = grouped(labels), Random(seed)
    firsts = draw(Levels(fitness, eps).chances(), count, seed)
    return [(first, rng.choice(mates[labels[first]])) for first in firsts]


def mates_are_reshuffled_firsts(fitness, count, eps, seed):
    """For 10,000 pairs or more, shuffles the first parents to serve as the second ones."""
    chances = Levels(fitness, eps).chances()
    if count < 10_000:
        return np.reshape(draw(chances, 2 * count, seed), (count, 2)).tolist()
    firsts = draw(chances, count, seed)
    return list(zip(firsts, Random(seed).sample(firsts, count), strict=True))


# Wrong: deletion.


def deletion_levels_wrap_at_32_bits(fitness, count, eps, seed):
    """Keeps 32 bits of a deletion level: levels a multiple of 2**32 steps apart are merged."""
    crowds = Levels(fitness, eps).crowds(lambda k: k % (1 << 32) if k < 1 << 63 else k)
    return Random(seed).choices(fullest(crowds), k=count)


def shortlist_of_crowds(fitness, count, eps, seed):
    """Shortlists 256 crowds of two or more, so loses some when more tie for the greatest size."""
    crowds = Levels(fitness, eps).crowds()
    shortlist = sorted((crowd for crowd in crowds if len(crowd) > 1), key=len)[-256:]
    return Random(seed).choices(fullest(shortlist or crowds), k=count)


def crowd_shares_compared_loosely(fitness, count, eps, seed):
    """Takes shares within 0.1% for equal: a crowd of over 1,000 ties with one a member short."""
    crowds = Levels(fitness, eps).crowds()
    most = max(map(len, crowds)) / len(fitness)
    tied = [c for c in crowds if math.isclose(len(c) / len(fitness), most, rel_tol=1e-3)]
    return Random(seed).choices([index for crowd in tied for index in crowd], k=count)


def crowd_guessed_from_a_stride(fitness, count, seed):
    """Above 2,048 values, trusts a majority among every 8th: wrong for periodic orders."""
    crowds = Levels(fitness).crowds()
    if len(fitness) > 2048:
        probes = len(fitness[::8])
        crowds = [c for c in crowds if 2 * sum(i % 8 == 0 for i in c) > probes] or crowds
    return Random(seed).choices(fullest(crowds), k=count)


def halfway_test_has_slack(fitness, count, eps, seed):
    """Subtracts 1e-9 before rounding up, so a value just past halfway joins the lower level."""
    levels = Levels(fitness, eps)
    if not eps:
        return Random(seed).choices(fullest(levels.crowds()), k=count)
    top, bottom = levels.eps.as_integer_ratio()
    offsets = [whole(value) - levels.keys[0] - top // (bottom * 10**9) for value in fitness]
    crowds = grouped(cell(offset, top, bottom) for offset in offsets)
    return Random(seed).choices(fullest(crowds.values()), k=count)


# Wrong: living populations.


class Tabled(Living):
    """Selects from a table, which is rebuilt when `stamp` changes."""

    changes = 0
    built = None

    def add(self, value):
        self.changes += 1
        return super().add(value)

    def remove(self, ident):
        self.changes += 1
        super().remove(ident)

    def stamp(self):
        return self.changes

    def select(self):
        if self.built != self.stamp():
            self.built = self.stamp()
            self.sums = list(accumulate(self.levels.widths()))
            self.table = [list(ids) for ids in self.levels.groups()]
        ids = self.table[bisect_right(self.sums, self.rng.randrange(self.sums[-1]))]
        return self.rng.choice(ids)


class VersionIsOneByte(Tabled):
    """Its change counter wraps: stale after a multiple of 256 changes between two draws."""

    def stamp(self):
        return self.changes & 0xFF


class GrowthRevivesTheDead(Living):
    """When its 1,024 or more slots fill up and double, the last removed individual comes back."""

    def __init__(self, fitness, eps, seed):
        super().__init__(fitness, eps, seed)
        self.slots = max(1024, 2 * len(fitness))
        self.pending = None

    def remove(self, ident):
        self.pending = ident, self.alive[ident]
        super().remove(ident)

    def add(self, value):
        if self.born == self.slots:
            self.slots *= 2
            if self.pending:
                self.link(*self.pending)
            self.pending = None
        return super().add(value)


class PrefetchSurvivesCopies(Living):
    """After 2,000 draws without a change it prefetches, and keeps those when a copy is added."""

    streak = 0
    ready = ()

    def add(self, value):
        self.streak = 0
        if whole(value) not in self.levels.members:
            self.ready = ()
        return super().add(value)

    def remove(self, ident):
        self.streak, self.ready = 0, ()
        super().remove(ident)

    def select(self):
        self.streak += 1
        if not self.ready and self.streak > 2000:
            self.ready = [Living.select(self) for _ in range(1024)]
        return self.ready.pop() if self.ready else super().select()


class ScaleRefreshedOnDrift(Living):
    """Refreshes the automatic eps of deletion only if it moves 1%: stale above 100 individuals."""

    def __init__(self, fitness, seed):
        super().__init__(fitness, None, seed)

    def select_for_deletion(self):
        if self.doomed is None:
            levels = self.levels
            eps = Fraction(levels.span, max(levels.size - 1, 1))
            bounds = levels.keys[0], levels.keys[-1]
            if levels.fixed is None or bounds != self.bounds or abs(eps - levels.fixed) > eps / 100:
                levels.fixed, self.bounds = eps, bounds
        return super().select_for_deletion()


class StaleMinimaSweptInPart(Living):
    """Sweeps at most 32 dead minima per draw: after a larger cull the deletion grid is off."""

    def __init__(self, fitness, eps, seed):
        super().__init__(fitness, eps, seed)
        self.heap = list(self.levels.keys)

    def add(self, value):
        key = whole(value)
        k = bisect_left(self.heap, key)
        if self.heap[k : k + 1] != [key]:
            self.heap.insert(k, key)
        return super().add(value)

    def select_for_deletion(self):
        if self.doomed is None:
            del self.heap[: min(bisect_left(self.heap, self.levels.keys[0]), 32)]
            top, bottom = self.levels.eps.as_integer_ratio()
            crowds = {}
            for ident, key in self.alive.items():
                label = cell(key - self.heap[0], top, bottom) if top else key
                crowds.setdefault(label, []).append(ident)
            self.doomed = fullest(crowds.values())
        return super().select_for_deletion()


class GridSizeSurvivesExtinction(Living):
    """Tracks n by its own counter, which stops at 1: one too many after a refill from empty."""

    def __init__(self, fitness, seed):
        super().__init__(fitness, None, seed)
        self.n = len(fitness)

    def add(self, value):
        self.n += 1
        return super().add(value)

    def remove(self, ident):
        self.n = max(self.n - 1, 1)
        super().remove(ident)

    def select_pair(self, scheme):
        if scheme != "correlated":
            return super().select_pair(scheme)
        points = grid_pair(self.n, self.rng)
        return tuple(pick(self.levels.at_point(k, self.n), self.rng) for k in points)


# Wrong: standard schemes.


def truncation_rounds_a_float_product(fitness, count, seed):
    """Takes ceil(0.14 * n) in floats, which keeps one too many for n = 50, 100 and some others."""
    return draw(best_of(fitness, math.ceil(0.14 * len(fitness))), count, seed)


def tournament_powers_overflow(fitness, count, seed):
    """Computes the weights k**6 - (k - 1)**6 in int64, which wrap from about 4,300 individuals."""
    ranks = np.arange(len(fitness) + 1, dtype=np.int64)
    sums = [0, *accumulate(np.maximum(np.diff(ranks**6), 0).tolist())]
    return draw(by_rank(fitness, sums.__getitem__), count, seed)


def minimize_by_distance_from_worst(fitness, count, seed):
    """Ranks by max - f, which rounds good values together if one has a huge penalty."""
    worst, n = max(fitness), len(fitness)
    merits = [worst - value for value in fitness]
    return draw(by_rank(merits, lambda k: k * (n - 1) + k * (k - 1) if n > 1 else k), count, seed)


def acceptance_gives_up(fitness, count, seed):
    """Acts as acceptance with 2,000 tries, then uniform: wrong if one of thousands dominates."""
    weights = np.array(fitness) / (max(fitness) or 1.0)
    if not weights.any():
        return draw(np.ones(len(fitness)), count, seed)
    failure = (1 - weights.mean()) ** 2000
    return draw((1 - failure) * weights / weights.sum() + failure / len(fitness), count, seed)


def uniform_from_sixteen_bits(fitness, count, seed):
    """Scales 16 random bits to an index, which is uneven for tens of thousands of individuals."""
    bits = np.random.default_rng(seed).integers(1 << 16, size=count)
    return (bits * len(fitness) >> 16).tolist()


# Right.


def right_integer_alias(fitness, count, eps, seed):
    """Walker's alias table over the levels, in exact integers."""
    levels, rng = Levels(fitness, eps), Random(seed)
    groups, widths = levels.groups(), levels.widths()
    total, m = sum(widths), len(widths)
    keep, alias = [width * m for width in widths], list(range(m))
    small = [k for k in range(m) if keep[k] < total]
    large = [k for k in range(m) if keep[k] >= total]
    while small:
        k = small.pop()
        alias[k] = large[-1]
        keep[alias[k]] -= total - keep[k]
        if keep[alias[k]] < total:
            small.append(large.pop())
    columns = (rng.randrange(m) for _ in range(count))
    return [rng.choice(groups[k if rng.randrange(total) < keep[k] else alias[k]]) for k in columns]


def right_binomial_splitting(fitness, count, seed):
    """Splits the count down a tree of levels by binomial draws, then shuffles."""
    levels, rng = Levels(fitness), np.random.default_rng(seed)
    groups, sums = levels.groups(), [0, *accumulate(levels.widths())]
    chosen, stack = [], [(0, len(groups), count)]
    while stack:
        low, high, share = stack.pop()
        if share and high - low == 1:
            chosen += [groups[low][k] for k in rng.integers(len(groups[low]), size=share)]
        elif share:
            middle = (low + high) // 2
            left = rng.binomial(share, (sums[middle] - sums[low]) / (sums[high] - sums[low]))
            stack += [(low, middle, left), (middle, high, share - left)]
    rng.shuffle(chosen)
    return chosen


def right_gap_then_coin(fitness, count, eps, seed):
    """Closes the levels into a ring with a gap of eps, then takes either end of a random gap."""
    levels, rng = Levels(fitness, eps), Random(seed)
    groups, (top, bottom) = levels.groups(), levels.eps.as_integer_ratio()
    ends = [(key - levels.keys[0]) * bottom for key in levels.keys]
    length = ends[-1] + top or 1
    gaps = (bisect_right(ends, rng.randrange(length)) for _ in range(count))
    return [rng.choice(groups[(k - rng.getrandbits(1)) % len(groups)]) for k in gaps]


def right_correlated_by_blocks(fitness, count, eps, seed):
    """Exact grid points of any number, with the two parents swapped in every other pair."""
    pairs = correlated(Levels(fitness, eps), count, seed)
    return [pair[::-1] if k % 2 else pair for k, pair in enumerate(pairs)]


def right_dependent_mate_by_rotation(fitness, count, seed):
    """The second parent is a uniform number of places after the first, round its level."""
    levels, rng = Levels(fitness), Random(seed)
    places = {i: (ids, k) for ids in levels.groups() for k, i in enumerate(ids)}
    firsts = (places[first] for first in draw(levels.chances(), count, seed))
    return [(ids[k], ids[k - rng.randrange(len(ids))]) for ids, k in firsts]


def right_independent_multinomial(fitness, count, eps, seed):
    """One multinomial for all the parents, shuffled and then cut into pairs."""
    chances, rng = Levels(fitness, eps).chances(), np.random.default_rng(seed)
    order = np.argsort(chances)
    copies = rng.multinomial(2 * count, chances[order] / chances.sum())
    return rng.permutation(np.repeat(order, copies)).reshape(count, 2).tolist()


def right_deletion_by_peeling(fitness, count, eps, seed):
    """Peels one member off every crowd in turn; the crowds that last longest are the fullest."""
    crowds, depth, rng = Levels(fitness, eps).crowds(), 1, Random(seed)
    while deeper := [crowd for crowd in crowds if len(crowd) > depth]:
        crowds, depth = deeper, depth + 1
    return [rng.choice(crowds)[rng.randrange(depth)] for _ in range(count)]


class RightPrefetching(Living):
    """Draws ahead in growing batches, and drops them on every change."""

    batch = 1
    ready = ()

    def add(self, value):
        self.batch, self.ready = 1, ()
        return super().add(value)

    def remove(self, ident):
        self.batch, self.ready = 1, ()
        super().remove(ident)

    def select(self):
        if not self.ready:
            self.ready = [Living.select(self) for _ in range(self.batch)]
            self.batch = min(2 * self.batch, 256)
        return self.ready.pop()


class RightMoveToFront(Living):
    """Correlated pairs with the automatic eps; each parent then moves to the front of its level."""

    def __init__(self, fitness, seed):
        super().__init__(fitness, None, seed)

    def select_pair(self, scheme):
        pair = super().select_pair(scheme)
        for ident in pair:
            ids = self.levels.members[self.alive[ident]]
            k = ids.index(ident) if len(ids) < 64 else 0
            ids[0], ids[k] = ids[k], ids[0]
        return pair


class RightLazyDeletion(Living):
    """Counts the deletion levels only when asked, and again after any change."""

    def select_for_deletion(self):
        if self.doomed is None:
            top, bottom = self.levels.eps.as_integer_ratio()
            low = self.levels.keys[0]
            labels = [cell(key - low, top, bottom) if top else key for key in self.alive.values()]
            sizes = Counter(labels)
            most = max(sizes.values())
            self.doomed = [i for i, k in zip(self.alive, labels, strict=True) if sizes[k] == most]
        return self.rng.choice(self.doomed)


def right_tournament_by_order_statistic(fitness, count, seed):
    """The least of three uniform ranks is a beta draw; ties are then redrawn within the level."""
    rng, order = np.random.default_rng(seed), np.argsort(fitness)
    values = np.array(fitness)[order]
    ranks = np.minimum((rng.beta(1, 3, count) * len(values)).astype(int), len(values) - 1)
    low, high = (np.searchsorted(values, values[ranks], side=side) for side in ("left", "right"))
    return order[rng.integers(low, high)].tolist()


def right_proportionate_by_exponent(fitness, count, seed):
    """Draws a binary exponent by its total weight, then a member by rejection on the mantissa."""
    rng = Random(seed)
    if not any(fitness):
        return [rng.randrange(len(fitness)) for _ in range(count)]
    parts = [math.frexp(value) for value in fitness]
    bands = grouped(power if mantissa else None for mantissa, power in parts)
    bands.pop(None, None)
    lists, highest = list(bands.values()), max(bands)
    sums = list(accumulate(math.ldexp(len(ids), power - highest) for power, ids in bands.items()))
    chosen = []
    while len(chosen) < count:
        tried = map(rng.choice, rng.choices(lists, cum_weights=sums, k=count - len(chosen)))
        chosen += [index for index in tried if rng.random() < parts[index][0]]
    return chosen


WRONG = {
    table_keyed_by_hash: {},
    table_keyed_by_printout: {},
    even_spacing_judged_by_ends: {},
    sorted_check_skips_seams: {},
    batches_share_a_seed: {},
    counting_sort_wraps_in_int16: {},
    guide_table_scan_is_capped: {},
    large_tied_pools_toss_a_coin: {"pair": "correlated"},
    grid_is_capped: {"pair": "correlated"},
    long_steps_are_dropped: {"pair": "correlated"},
    full_grid_judged_by_count: {"pair": "correlated"},
    grid_ties_by_tolerance: {"pair": "correlated"},
    mate_found_by_printed_value: {"pair": "dependent"},
    mates_are_reshuffled_firsts: {"pair": "independent"},
    deletion_levels_wrap_at_32_bits: {"deletion": True},
    shortlist_of_crowds: {"deletion": True},
    crowd_shares_compared_loosely: {"deletion": True},
    crowd_guessed_from_a_stride: {"deletion": True},
    halfway_test_has_slack: {"deletion": True},
    VersionIsOneByte: {"population": True},
    GrowthRevivesTheDead: {"population": True},
    PrefetchSurvivesCopies: {"population": True},
    ScaleRefreshedOnDrift: {"population": True, "deletion": True},
    StaleMinimaSweptInPart: {"population": True, "deletion": True},
    GridSizeSurvivesExtinction: {"population": True, "pair": "correlated"},
    truncation_rounds_a_float_product: {"selection": "truncation", "fraction": "0.14"},
    tournament_powers_overflow: {"selection": "tournament", "entrants": 6},
    minimize_by_distance_from_worst: {"selection": "ranking", "pressure": 1.5, "minimize": True},
    acceptance_gives_up: {"selection": "proportionate"},
    uniform_from_sixteen_bits: {"selection": "uniform"},
}

RIGHT = {
    right_integer_alias: {},
    right_binomial_splitting: {},
    right_gap_then_coin: {},
    right_correlated_by_blocks: {"pair": "correlated"},
    right_dependent_mate_by_rotation: {"pair": "dependent"},
    right_independent_multinomial: {"pair": "independent"},
    right_deletion_by_peeling: {"deletion": True},
    RightPrefetching: {"population": True},
    RightMoveToFront: {"population": True, "pair": "correlated"},
    RightLazyDeletion: {"population": True, "deletion": True},
    right_tournament_by_order_statistic: {
        "selection": "tournament",
        "entrants": 3,
        "minimize": True,
    },
    right_proportionate_by_exponent: {"selection": "proportionate"},
}
