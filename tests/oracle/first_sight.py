"""Twenty wrong and eight right implementations of FUSS, model-written from the spec alone."""

import math
import random
import sys
from bisect import bisect_left, bisect_right, insort
from collections import Counter
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

# Shared helpers. These are all correct.


def _levels(items):
    """The rising distinct values of (id, value) items, and the ids on each."""
    groups = {}
    for who, value in items:
        groups.setdefault(value, []).append(who)
    values = sorted(groups)
    return values, [groups[value] for value in values]


def _shares(values, eps):
    if len(values) == 1:
        return [1.0]
    offsets = [value - values[0] for value in values]
    middles = [(a + b) / 2 for a, b in pairwise(offsets)]
    edges = [-eps / 2, *middles, offsets[-1] + eps / 2]
    return [(b - a) / (offsets[-1] + eps) for a, b in pairwise(edges)]


def _pools(values, members, eps, count, rng):
    """The members of `count` independently drawn levels."""
    return rng.choices(members, _shares(values, eps), k=count)


def _draw(values, members, eps, count, rng):
    return [rng.choice(pool) for pool in _pools(values, members, eps, count, rng)]


def _nearest(values, target):
    k = bisect_left(values, target)
    if k == len(values) or (k and target - values[k - 1] <= values[k] - target):
        return k - 1
    return k


def _grid_size(values, eps):
    return 1 if len(values) == 1 else round((values[-1] - values[0]) / eps) + 1


def _grid_points(n, rng):
    i = rng.randrange(n)
    x = n ** rng.random()
    d = math.ceil(x)
    j = i + (d - 1 if rng.random() < 0.5 else 1 - d)
    return (i, j) if math.log(d / x) <= 1 / d and 0 <= j < n else (i, i)


class _Grid:
    """The individuals nearest to each of n grid points, with ties settled exactly."""

    def __init__(self, values, members, n):
        self.values, self.members, self.n, self.known = values, members, n, {}
        low, span = values[0], values[-1] - values[0]
        self.cuts = [((a - low) + (b - low)) / (2 * span) * (n - 1) for a, b in pairwise(values)]

    def levels(self, k):
        slack = 1e-13 * self.n
        level = bisect_left(self.cuts, k - slack)
        while level < len(self.cuts) and self.cuts[level] <= k + slack:
            low, high, u, v = (Fraction(self.values[t]) for t in (0, -1, level, level + 1))
            side = 2 * k * (high - low) - (self.n - 1) * (u + v - 2 * low)
            if side == 0:
                return level, level + 1
            if side < 0:
                break
            level += 1
        return (level,)

    def pool(self, k):
        if k not in self.known:
            near = [self.members[level] for level in self.levels(k)]
            self.known[k] = near[0] if len(near) == 1 else near[0] + near[1]
        return self.known[k]


def _bin(value, low, eps):
    if eps == 0:
        return value
    x = (value - low) / eps - 0.5
    if abs(x - round(x)) <= 1e-13 * (1 + abs(x)):
        x = (Fraction(value) - Fraction(low)) / Fraction(eps) - Fraction(1, 2)
    return math.ceil(x)


def _crowded(ids, keys):
    sizes = Counter(keys)
    most = max(sizes.values())
    return [who for who, key in zip(ids, keys, strict=False) if sizes[key] == most]


class _Living:
    """The living by id, with a table that is dropped on every change."""

    def __init__(self, fitness, eps=0.0, seed=None):
        self.alive = dict(enumerate(fitness))
        self.next_id = len(self.alive)
        self.eps, self.rng, self.table = eps, random.Random(seed), None

    def add(self, value):
        self.alive[self.next_id] = value
        self.next_id += 1
        self.table = None
        return self.next_id - 1

    def remove(self, who):
        del self.alive[who]
        self.table = None


# Wrong: single selection.


def single_01(fitness, count, eps, seed=None):
    """The running maximum starts at sys.float_info.min, which is positive.

    Witness: [-3, -2, -1], eps 0. Pr(2) is 1/2, not 1/4.
    """
    rng = random.Random(seed)
    low, high = sys.float_info.max, sys.float_info.min
    for value in fitness:
        low, high = min(low, value), max(high, value)
    values, members = _levels(enumerate(fitness))
    offsets = [value - low for value in values]
    targets = [rng.uniform(-eps / 2, high - low + eps / 2) for _ in range(count)]
    return [rng.choice(members[_nearest(offsets, target)]) for target in targets]


def single_02(fitness, count, eps, seed=None):
    """A population counts as converged if np.allclose says so, and is then drawn uniformly.

    Witness: [1e6, 1e6 + 1, 1e6 + 5], eps 0. Pr(0) is 1/3, not 1/10.
    """
    rng = random.Random(seed)
    if np.allclose(fitness, fitness[0]):
        return rng.choices(range(len(fitness)), k=count)
    return _draw(*_levels(enumerate(fitness)), eps, count, rng)


_TABLES = {}


def single_03(fitness, count, eps, seed=None):
    """Tables are cached under str(array), which NumPy shortens above 1000 elements.

    Witness: eps 0, 1200 zeros with a 1 at position 500, then with the 1 at position 600.
    In the second call Pr(600) is near 0, not 1/2.
    """
    with np.printoptions(floatmode="unique"):
        key = (len(fitness), str(np.array(fitness)))
    if key not in _TABLES:
        if len(_TABLES) >= 64:
            del _TABLES[next(iter(_TABLES))]
        _TABLES[key] = _levels(enumerate(fitness))
    return _draw(*_TABLES[key], eps, count, random.Random(seed))


def single_04(fitness, count, eps, seed=None):
    """A roulette table of 4096 slots stands in for the search, so narrow cells get no slot.

    Witness: k / 2000 for k < 2000, and 20; eps 0. About 1800 of the small values are never
    drawn, although together they have probability 0.045.
    """
    rng = np.random.default_rng(seed)
    values, members = _levels(enumerate(fitness))
    wheel = np.searchsorted(np.cumsum(_shares(values, eps))[:-1], (np.arange(4096) + 0.5) / 4096)
    slots = wheel[rng.integers(4096, size=count)].tolist()
    return [
        members[k][int(u * len(members[k]))] for k, u in zip(slots, rng.random(count), strict=False)
    ]


def single_05(fitness, count, eps, seed=None):
    """Ties are broken among the 32 nearest neighbours only, as with a k-nearest query.

    Witness: 64 zeros and a 1, eps 0. Pr(32 <= index < 64) is 0, not 1/4.
    """
    values, members = _levels(enumerate(fitness))
    return _draw(values, [pool[:32] for pool in members], eps, count, random.Random(seed))


def single_06(fitness, count, eps, seed=None):
    """Interpolation search stops after 8 probes and takes the better end of its bracket.

    Witness: 0, 1, ..., 499 and 5000, eps 0. Pr(300 <= index < 499) is 0, not 0.0398.
    """
    rng = random.Random(seed)
    values, members = _levels(enumerate(fitness))
    offsets = [value - values[0] for value in values]
    drawn = []
    for _ in range(count):
        target = min(max(rng.uniform(-eps / 2, offsets[-1] + eps / 2), 0.0), offsets[-1])
        a, b = 0, len(offsets) - 1
        for _ in range(8):
            if b - a <= 1:
                break
            if target > offsets[b - 1]:
                a = b - 1
                break
            guess = a + int((target - offsets[a]) / (offsets[b] - offsets[a]) * (b - a))
            guess = min(max(guess, a + 1), b - 1)
            a, b = (guess, b) if offsets[guess] <= target else (a, guess)
        drawn.append(rng.choice(members[a if target - offsets[a] <= offsets[b] - target else b]))
    return drawn


def single_07(fitness, count, eps, seed=None):
    """`seed or None` treats seed 0 as no seed.

    Witness: [0, 1, 3, 7], eps 1, seed 0. Two calls of 100 draws differ.
    """
    return _draw(*_levels(enumerate(fitness)), eps, count, random.Random(seed or None))


def single_08(fitness, count, eps, seed=None):
    """Each level deals its members from a shuffled deck, so ties lack replacement in a call.

    Witness: [0, 0, 1], eps 0, count 2. Pr(both draws are 0, or both are 1) is 0, not 1/8.
    """
    rng = random.Random(seed)
    values, members = _levels(enumerate(fitness))
    decks = [[] for _ in members]
    drawn = []
    for k in rng.choices(range(len(values)), _shares(values, eps), k=count):
        if not decks[k]:
            decks[k] = rng.sample(members[k], len(members[k]))
        drawn.append(decks[k].pop())
    return drawn


def single_09(fitness, count, eps, seed=None):
    """The two-stage shortcut is taken if the number of levels fills the grid, even off the grid.

    Witness: [0, 0.25, 2], eps 1. Pr(0) is 1/3, not 5/24.
    """
    rng = random.Random(seed)
    values, members = _levels(enumerate(fitness))
    if eps > 0 and (len(values) - 1) * eps == values[-1] - values[0]:
        return [rng.choice(rng.choice(members)) for _ in range(count)]
    return _draw(values, members, eps, count, rng)


def single_10(fitness, count, eps, seed=None):
    """Large requests are made in blocks of 8192, and every block restarts from the same seed.

    Witness: [0, 1, 3, 7], eps 1, count 16384. Draw t + 8192 always equals draw t.
    """
    seed = random.SystemRandom().getrandbits(64) if seed is None else seed
    values, members = _levels(enumerate(fitness))
    drawn = []
    for start in range(0, count, 8192):
        drawn += _draw(values, members, eps, min(8192, count - start), random.Random(seed))
    return drawn


def single_11(fitness, count, eps, seed=None):
    """Sorting is skipped for monotone input, and falling input is reversed without its ids.

    Witness: [7, 3, 1, 0], eps 0. Pr(0) is 1/14, not 2/7.
    """
    if all(a > b for a, b in pairwise(fitness)):
        values, members = fitness[::-1], [[k] for k in range(len(fitness))]
    else:
        values, members = _levels(enumerate(fitness))
    return _draw(values, members, eps, count, random.Random(seed))


def single_12(fitness, count, eps, seed=None):
    """Levels are hashed by their bit patterns, so 0.0 and -0.0 become two levels.

    Witness: [-1, -0.0, 0.0, 9], eps 0. Pr(1) is 1/20, not 1/4.
    """
    rng = random.Random(seed)
    if min(fitness) == max(fitness):
        return rng.choices(range(len(fitness)), k=count)
    bits = np.array(fitness, dtype=np.float64).view(np.int64).tolist()
    keys, members = _levels(enumerate(zip(fitness, bits, strict=False)))
    return _draw([value for value, _ in keys], members, eps, count, rng)


# Wrong: pairs.


def pair_13(fitness, count, eps, seed=None):
    """Correlated: steps of more than 128 grid points are dropped as a negligible tail.

    Witness: 0, 1, ..., 2000, eps 1. Pr(|a - b| > 128) is 0, not 0.237.
    """
    rng = random.Random(seed)
    values, members = _levels(enumerate(fitness))
    grid = _Grid(values, members, _grid_size(values, eps))
    drawn = []
    for _ in range(count):
        i, j = _grid_points(grid.n, rng)
        j = j if abs(i - j) <= 128 else i
        drawn.append((rng.choice(grid.pool(i)), rng.choice(grid.pool(j))))
    return drawn


def pair_14(fitness, count, eps, seed=None):
    """Correlated: on the diagonal, one side of a tied grid point serves both parents.

    The side is weighted by its size, so each parent alone is right.
    Witness: [0, 2], eps 1. Pr(the parents differ) is 0.253, not 0.344.
    """
    rng = random.Random(seed)
    values, members = _levels(enumerate(fitness))
    level_of = dict(zip(values, members, strict=False))
    grid = _Grid(values, members, _grid_size(values, eps))
    drawn = []
    for _ in range(count):
        i, j = _grid_points(grid.n, rng)
        first = rng.choice(grid.pool(i))
        drawn.append((first, rng.choice(level_of[fitness[first]] if i == j else grid.pool(j))))
    return drawn


def pair_15(fitness, count, eps, seed=None):
    """Independent: count + 1 parents are drawn, and paired with a sliding window.

    Witness: [0, 1, 3, 7], eps 1. A pair's second parent is always the next pair's first.
    """
    parents = _draw(*_levels(enumerate(fitness)), eps, count + 1, random.Random(seed))
    return list(pairwise(parents))


# Wrong: deletion.


def deletion_16(fitness, count, eps, seed=None):
    """The histogram has int(range / eps) + 1 bins, and a value past the last is clipped into it.

    Witness: [0, 0, 1, 1.75], eps 1. Pr(0 or 1) is 1/2, not 1.
    """
    low = min(fitness)
    keys = [_bin(value, low, eps) for value in fitness]
    if eps > 0:
        last = int((max(fitness) - low) / eps)
        keys = [min(key, last) for key in keys]
    return random.Random(seed).choices(_crowded(range(len(fitness)), keys), k=count)


def deletion_17(fitness, count, eps, seed=None):
    """Only Counter.most_common(16) is searched for the groups of greatest size.

    Witness: 0, 1, ..., 31, eps 1. Pr(index >= 16) is 0, not 1/2.
    """
    low = min(fitness)
    keys = [_bin(value, low, eps) for value in fitness]
    top = Counter(keys).most_common(16)
    chosen = {key for key, size in top if size == top[0][1]}
    pool = [who for who, key in enumerate(keys) if key in chosen]
    return random.Random(seed).choices(pool, k=count)


# Wrong: the living population.


class Living18(_Living):
    """The table is rebuilt lazily, only when the size, minimum, maximum or sum has changed.

    Removed ids are taken off their levels, but a new id enters only with a rebuild.
    Witness: [0, 1, 1, 2], eps 0; select, remove(1), add(1). Pr(4) is 0, not 1/4.
    """

    def __init__(self, fitness, eps=0.0, seed=None):
        super().__init__(fitness, eps, seed)
        self.signature, self.by_level = None, {}

    def remove(self, who):
        pool = self.by_level.get(self.alive[who], ())
        if who in pool:
            pool.remove(who)
            if not pool:
                self.signature = None
        super().remove(who)

    def select(self):
        if self.table is None:
            living = self.alive.values()
            signature = len(living), min(living), max(living), math.fsum(living)
            if signature != self.signature:
                values, members = _levels(self.alive.items())
                self.signature, self.by_level = signature, dict(zip(values, members, strict=False))
                self.built = members, list(accumulate(_shares(values, self.eps)))
            self.table = self.built
        members, sums = self.table
        return self.rng.choice(members[bisect_right(sums, self.rng.random(), 0, len(sums) - 1)])


class Living19(_Living):
    """Deletion levels are anchored again when a new minimum comes, but not when the old one goes.

    Witness: [0, 1, 3, 4], eps 4; remove(0). Pr(1) is 0, not 1/2.
    """

    def __init__(self, fitness, eps=0.0, seed=None):
        super().__init__(fitness, eps, seed)
        self.anchor = min(fitness, default=math.inf)

    def add(self, value):
        self.anchor = min(self.anchor, value) if self.alive else value
        return super().add(value)

    def select_for_deletion(self):
        if self.table is None:
            keys = [_bin(value, self.anchor, self.eps) for value in self.alive.values()]
            self.table = _crowded(self.alive, keys)
        return self.rng.choice(self.table)


class Living20(_Living):
    """Dependent pairs are drawn 64 at a time, and an add on an occupied level keeps the buffer.

    Witness: [0, 1], eps 0; select_pair, add(1). Pr(the next first parent is 2) is 0, not 1/4.
    """

    def __init__(self, fitness, eps=0.0, seed=None):
        super().__init__(fitness, eps, seed)
        self.buffer, self.occupied = [], set()

    def add(self, value):
        if value not in self.occupied:
            self.buffer = []
        return super().add(value)

    def remove(self, who):
        super().remove(who)
        self.buffer = []

    def select_pair(self, scheme="dependent"):
        if not self.buffer:
            if self.table is None:
                self.table = _levels(self.alive.items())
                self.occupied = set(self.table[0])
            pools = _pools(*self.table, self.eps, 64, self.rng)
            self.buffer = [(self.rng.choice(pool), self.rng.choice(pool)) for pool in pools]
        return self.buffer.pop()


# Right.


def right_search(fitness, count, eps, seed=None):
    """Plain Python: a target as an offset, a binary search, and a uniform tie-break."""
    rng = random.Random(seed)
    values, members = _levels(enumerate(fitness))
    offsets = [value - values[0] for value in values]
    width = offsets[-1] + eps
    return [
        rng.choice(members[_nearest(offsets, rng.random() * width - eps / 2)]) for _ in range(count)
    ]


def right_multinomial(fitness, count, eps, seed=None):
    """NumPy: multinomial counts for the individuals, in a uniformly shuffled order."""
    rng = np.random.default_rng(seed)
    values, level, sizes = np.unique(fitness, return_inverse=True, return_counts=True)
    gaps = np.concatenate(([eps], np.diff(values), [eps]))
    widths = gaps[:-1] + gaps[1:] if len(values) > 1 else np.ones(1)
    weights = (widths / sizes)[level]
    counts = rng.multinomial(count, weights / weights.sum())
    return rng.permutation(np.repeat(np.arange(len(fitness)), counts)).tolist()


def right_alias(fitness, count):
    """An alias table over the individuals, with the automatic eps and no seed."""
    rng, size = random.Random(), len(fitness)
    values, members = _levels(enumerate(fitness))
    eps = (values[-1] - values[0]) / max(size - 1, 1)
    mass, alias = [0.0] * size, list(range(size))
    for share, pool in zip(_shares(values, eps), members, strict=False):
        for who in pool:
            mass[who] = size * share / len(pool)
    small = [who for who in range(size) if mass[who] < 1]
    large = [who for who in range(size) if mass[who] >= 1]
    while small and large:
        poor, rich = small.pop(), large.pop()
        alias[poor] = rich
        mass[rich] -= 1 - mass[poor]
        (small if mass[rich] < 1 else large).append(rich)
    columns = rng.choices(range(size), k=count)
    return [who if rng.random() < mass[who] else alias[who] for who in columns]


def right_dependent(fitness, count, eps, seed=None):
    """NumPy: a gap by its length, one of its two ends by a coin, then two members of that level."""
    rng = np.random.default_rng(seed)
    order = np.argsort(fitness)
    values, starts, sizes = np.unique(
        np.asarray(fitness)[order], return_index=True, return_counts=True
    )
    # The last gap, of length eps, joins the maximum to the minimum.
    gaps = np.append(np.diff(values), eps) if len(values) > 1 else np.ones(1)
    gap = rng.choice(len(gaps), size=count, p=gaps / gaps.sum())
    level = (gap + rng.integers(2, size=count)) % len(values)
    first, second = (order[starts[level] + rng.integers(sizes[level])] for _ in range(2))
    return list(zip(first.tolist(), second.tolist(), strict=False))


def right_correlated(fitness, count, eps, seed=None):
    """A table for short steps, thinning for long ones, and the remainder on the diagonal."""
    rng = random.Random(seed)
    values, members = _levels(enumerate(fitness))
    grid = _Grid(values, members, _grid_size(values, eps))
    n = grid.n
    # A distance d > 64 is proposed with ln(d / (d - 1)) / ln n, and thinned to 1 / (d ln n).
    narrow = range(2, min(n, 64) + 1)
    sums = list(accumulate(1 / (d * math.log(n)) for d in narrow))
    wide = math.log(n / 64) / math.log(n) if n > 64 else 0.0
    drawn = []
    for _ in range(count):
        i, u, d = rng.randrange(n), rng.random(), 1
        if sums and u < sums[-1]:
            d = narrow[bisect_right(sums, u)]
        elif u >= 1 - wide:
            d = max(65, math.ceil(64 * (n / 64) ** rng.random()))
            if rng.random() * d * math.log1p(1 / (d - 1)) > 1:
                d = 1
        j = i + (d - 1 if rng.random() < 0.5 else 1 - d)
        drawn.append((rng.choice(grid.pool(i)), rng.choice(grid.pool(j if 0 <= j < n else i))))
    return drawn


def right_deletion(fitness, count, eps, seed=None):
    """Exact integer arithmetic over one common power-of-two denominator."""
    keys = fitness
    if eps > 0:
        ratios = [float(value).as_integer_ratio() for value in (*fitness, eps)]
        unit = max(bottom for _, bottom in ratios)
        *whole, step = [top * (unit // bottom) for top, bottom in ratios]
        low = min(whole)
        keys = [-((step - 2 * (value - low)) // (2 * step)) for value in whole]
    return random.Random(seed).choices(_crowded(range(len(fitness)), keys), k=count)


class RightSorted:
    """Sorted levels kept up to date on every change, with swap-and-pop removal of members."""

    def __init__(self, fitness, eps=0.0, seed=None):
        self.eps, self.rng, self.next_id = eps, random.Random(seed), 0
        self.values, self.members, self.place = [], {}, {}
        for value in fitness:
            self.add(value)

    def add(self, value):
        if value not in self.members:
            self.members[value] = []
            insort(self.values, value)
        who, self.next_id = self.next_id, self.next_id + 1
        self.place[who] = value, len(self.members[value])
        self.members[value].append(who)
        return who

    def remove(self, who):
        value, slot = self.place.pop(who)
        pool = self.members[value]
        last = pool.pop()
        if last != who:
            pool[slot], self.place[last] = last, (value, slot)
        if not pool:
            del self.members[value], self.values[bisect_left(self.values, value)]

    def select(self):
        values, low = self.values, self.values[0]
        target = self.rng.random() * (values[-1] - low + self.eps) - self.eps / 2
        k = bisect_left(values, target, key=lambda value: value - low)
        if k == len(values) or (k and 2 * target < (values[k - 1] - low) + (values[k] - low)):
            k -= 1
        return self.rng.choice(self.members[values[k]])


class RightLazyPairs(_Living):
    """All three pair schemes with the automatic eps, from tables rebuilt after any change."""

    def __init__(self, fitness, seed=None):
        super().__init__(fitness, None, seed)

    def select_pair(self, scheme):
        rng = self.rng
        if self.table is None:
            values, members = _levels(self.alive.items())
            size = len(self.alive)
            shares = _shares(values, (values[-1] - values[0]) / max(size - 1, 1))
            grid = _Grid(values, members, size if len(values) > 1 else 1)
            self.table = grid, list(accumulate(shares))
        grid, sums = self.table
        if scheme == "correlated":
            first, second = map(grid.pool, _grid_points(grid.n, rng))
        else:
            first, second = rng.choices(grid.members, cum_weights=sums, k=2)
            second = first if scheme == "dependent" else second
        return rng.choice(first), rng.choice(second)


WRONG = {
    single_01: {},
    single_02: {},
    single_03: {},
    single_04: {},
    single_05: {},
    single_06: {},
    single_07: {},
    single_08: {},
    single_09: {},
    single_10: {},
    single_11: {},
    single_12: {},
    pair_13: {"pair": "correlated"},
    pair_14: {"pair": "correlated"},
    pair_15: {"pair": "independent"},
    deletion_16: {"deletion": True},
    deletion_17: {"deletion": True},
    Living18: {"population": True},
    Living19: {"population": True, "deletion": True},
    Living20: {"population": True, "pair": "dependent"},
}

RIGHT = {
    right_search: {},
    right_multinomial: {},
    right_alias: {},
    right_dependent: {"pair": "dependent"},
    right_correlated: {"pair": "correlated"},
    right_deletion: {"deletion": True},
    RightSorted: {"population": True},
    RightLazyPairs: {"population": True, "pair": "correlated"},
}
