"""Ten wrong FUSS implementations, model-written from the specification to slip past a checker.

The shared helpers are meant to be right. Each entry of ELUSIVE adds one bug.
"""

from itertools import pairwise
from math import isfinite, log

import numpy as np
from numpy.random import default_rng


class Levels:
    """Individuals grouped by equal key, in rising order."""

    def __init__(self, keys):
        keys = np.asarray(keys)
        self.order = np.argsort(keys, kind="stable")
        ranked = keys[self.order]
        self.first = np.flatnonzero(np.r_[True, ranked[1:] != ranked[:-1]])
        self.bounds = np.r_[self.first, len(keys)]
        self.values = ranked[self.first]

    def pick(self, rng, low, high=None):
        """A uniform member of the levels low..high."""
        high = low if high is None else high
        return self.order[rng.integers(self.bounds[low], self.bounds[high + 1])]


def checked(fitness, eps):
    f = np.asarray(fitness, dtype=float)
    if not (f.size and np.isfinite(f).all() and isfinite(eps) and eps >= 0):
        raise ValueError("need individuals, finite fitness and a finite eps >= 0")
    return f


def cuts(values, eps):
    """The inner edges, as fractions of the interval. Safe at any scale."""
    power = -np.frexp(max(abs(values[0]), abs(values[-1]), eps))[1]
    v, e = np.ldexp(values, power), np.ldexp(float(eps), power)
    v = v - v[0]
    return (v[:-1] + v[1:] + e) / (2 * (v[-1] + e) or 1)


def draw_levels(values, eps, rng, size):
    return np.searchsorted(cuts(values, eps), rng.random(size), side="right")


def whole(values, eps):
    """Exact offsets from the first value, and eps, as integers in one unit."""
    ratios = [float(x).as_integer_ratio() for x in (*values, eps)]
    unit = max(d for _, d in ratios)
    *v, e = [a * (unit // d) for a, d in ratios]
    return [x - v[0] for x in v], e


def grid_size(values, eps):
    (_, span), e = whole(values[[0, -1]], eps)
    if e == 0 or span % e:
        raise ValueError("eps must divide the range")
    return span // e + 1


def grid_points(n, rng, count, reach=None):
    """Pairs of grid points, by the table-free method of pairs.md."""
    ln_x = rng.random(count) * log(n)
    x = np.exp(np.minimum(ln_x, 700))
    d = np.ceil(x)
    step = np.where(np.log1p((d - x) / x) <= 1 / d, d - 1, 0) * rng.choice((-1, 1), count)
    if reach is not None:
        step[abs(step) > reach] = 0
    if n < 2**62:
        i, step = rng.integers(n, size=count), step.astype(np.int64)
    else:
        i = np.array([n * int(r) >> 62 for r in rng.integers(2**62, size=count)], dtype=object)
        step = np.array([int(s) for s in step], dtype=object)
    j = i + step
    return np.stack([i, np.where((j >= 0) & (j < n), j, i)], axis=1)


def exact_pools(values, n, k):
    """The lowest and the highest level nearest to each grid point k."""
    v, _ = whole(values, 0)
    mids = [divmod((n - 1) * (a + b), 2 * v[-1]) for a, b in pairwise(v)]
    floors = np.array([q for q, _ in mids], dtype=k.dtype)
    ceils = np.array([q + (r > 0) for q, r in mids], dtype=k.dtype)
    return np.searchsorted(floors, k, "left"), np.searchsorted(ceils, k, "right")


def correlated(fitness, count, eps, seed, size=grid_size, pools=exact_pools, reach=None):
    levels, rng = Levels(checked(fitness, eps)), default_rng(seed)
    if len(levels.values) == 1:
        return rng.integers(len(fitness), size=(count, 2)).tolist()
    n = size(levels.values, eps)
    return levels.pick(rng, *pools(levels.values, n, grid_points(n, rng, count, reach))).tolist()


class Population:
    """A right living population, which rebuilds its edges at the first draw after a change."""

    def __init__(self, fitness, eps, seed):
        self.eps, self.rng, self.uniforms = eps, default_rng(seed), []
        self.alive, self.members, self.born, self.dirty = {}, {}, 0, True
        for f in fitness:
            self.add(f)

    def add(self, fitness):
        checked([fitness], 0 if self.eps == "auto" else self.eps)
        who, key = self.born, float(fitness)
        self.alive[who] = key
        self.members.setdefault(key, []).append(who)
        self.born, self.dirty = who + 1, True
        return who

    def remove(self, who):
        key = self.alive.pop(who)
        self.members[key].remove(who)
        if not self.members[key]:
            del self.members[key]
        self.dirty = True

    def edges(self, values):
        if self.eps != "auto":
            return cuts(values, self.eps)
        v = np.ldexp(values, -np.frexp(abs(values).max())[1])
        return cuts(v, (v[-1] - v[0]) / max(len(self.alive) - 1, 1))

    def select(self):
        if not self.alive:
            raise ValueError("the population is empty")
        if self.dirty:
            keys = sorted(self.members)
            self.groups = [self.members[key] for key in keys]
            self.inner, self.dirty = self.edges(np.array(keys)), False
        if not self.uniforms:
            self.uniforms = self.rng.random(1024).tolist()
        group = self.groups[self.inner.searchsorted(self.uniforms.pop(), "right")]
        return group[int(self.uniforms.pop() * len(group))]


def levels_from_offsets(fitness, count, eps, seed):
    """Groups by the rounded offset f - min, which merges close values far above the minimum.

    Witness: [-10, 0.3, 0.1 + 0.2], eps 0. Pr(2) is 1/4, and should be about 0.
    """
    f, rng = checked(fitness, eps), default_rng(seed)
    if abs(f).max() > 2.0**1022:
        f, eps = f / 4, eps / 4
    levels = Levels(f - f.min())
    return levels.pick(rng, draw_levels(levels.values, eps, rng, count)).tolist()


def width_overflows(fitness, count, eps, seed):
    """Scales down if an end of the interval overflows, but never tests its width.

    Witness: [0, 1e308], eps 1e308. Pr(1) is 1, and should be 1/2.
    """
    levels, rng = Levels(checked(fitness, eps)), default_rng(seed)
    v = levels.values
    with np.errstate(all="ignore"):
        if not np.isfinite([v[-1] - v[0] + eps / 2, v[0] - eps / 2, v[-1] + eps / 2]).all():
            v, eps = v / 4, eps / 4
        width = v[-1] - v[0] + eps
        level = (
            draw_levels(v, eps, rng, count)
            if np.isfinite(width)
            else np.searchsorted(
                (v[:-1] - v[0]) + np.diff(v) / 2, rng.random(count) * width - eps / 2
            )
        )
    return levels.pick(rng, level).tolist()


def chunk_seeds_overlap(fitness, count, eps, seed):
    """Seeds chunk c with seed + c, so calls with nearby seeds share whole chunks.

    Witness: [0, 1, 3, 7], eps 0, count 8192. The last 4096 pairs of seed 1 are the first
    4096 of seed 2.
    """
    levels, pairs = Levels(checked(fitness, eps)), []
    for chunk, start in enumerate(range(0, count, 4096)):
        rng, shape = default_rng(seed + chunk), (min(4096, count - start), 2)
        pairs += levels.pick(rng, draw_levels(levels.values, eps, rng, shape)).tolist()
    return pairs


def radix_key_splits_zero(fitness, count, eps, seed):
    """Groups by the integer key of a radix sort, so -0.0 and 0.0 are two levels.

    Witness: [-1, -0.0, 0.0, 1], eps 0. Pr(1, 2) is 0, and should be 1/8. Each parent
    alone has the right distribution there.
    """
    f, rng = checked(fitness, eps), default_rng(seed)
    bits = f.view(np.int64)
    levels = Levels(bits ^ ((bits >> 63) & (2**63 - 1)) if f.min() < f.max() else f)
    level = draw_levels(f[levels.order[levels.first]], eps, rng, count)
    return levels.pick(rng, np.stack([level, level], axis=1)).tolist()


def tie_test_in_floats(fitness, count, eps, seed):
    """Uses the cross-multiplied tie test of pairs.md with no exact fallback, and invents ties.

    Witness: [0, 0.3, 1.7, 2], eps 1. The floats 0.3 and 1.7 sum to just under 2, so point 1
    belongs to 1.7 alone. The first parent is 1 with probability 1/6, and should never be.
    """

    def pools(values, n, k):
        if n > 2**53:
            return exact_pools(values, n, k)
        v = np.ldexp(values, -np.frexp(abs(values).max())[1])
        v = v - v[0]
        mids, points = (n - 1) * (v[:-1] + v[1:]), 2 * k * v[-1]
        low = np.searchsorted(mids, points, "left")
        return low, np.minimum(low + 1, np.searchsorted(mids, points, "right"))

    return correlated(fitness, count, eps, seed, pools=pools)


def grid_size_truncated(fitness, count, eps, seed):
    """Validates the grid exactly, but takes n = int((max - min) / eps) + 1 in floats.

    Witness: [-0.7, 0, 0.7, 1.4], eps 0.7. The range is exactly 3 eps, but rounds down, so n
    is 3. The first parent is 0 with probability 1/3, and should be with 1/4.
    """

    def size(values, eps):
        n, steps = grid_size(values, eps), (float(values[-1]) - float(values[0])) / eps
        return int(steps) + 1 if isfinite(steps) else n

    return correlated(fitness, count, eps, seed, size=size)


def far_steps_dropped(fitness, count, eps, seed):
    """Treats the 1/d tail past a 16-bit step as negligible, and leaves it on the diagonal.

    Witness: [0, 9999999], eps 1. The parents differ with probability 0.0004, and should
    with 0.043. Every marginal is right, and so is any grid of up to 65536 points.
    """
    return correlated(fitness, count, eps, seed, reach=np.iinfo(np.uint16).max)


def sparse_shortcut(fitness, count, eps, seed):
    """Skips the binning if all distinct values are over eps/2 apart. It takes a whole eps.

    Witness: [0, 0.7, 1.3], eps 1. Pr(0) is 1/3, and should be 0.
    """
    values, level = np.unique(checked(fitness, eps), return_inverse=True)
    v, e = whole(values, eps)
    if not all(2 * (b - a) > e for a, b in pairwise(v)):
        bins = [-((e - 2 * x) // (2 * e)) for x in v]
        level = np.cumsum([0] + [a != b for a, b in pairwise(bins)])[level]
    crowd = np.bincount(level)[level]
    return default_rng(seed).choice(np.flatnonzero(crowd == crowd.max()), count).tolist()


class EdgesCachedBySummary(Population):
    """Keeps its edges while min, max, |P| and the number of levels match the last draw's.

    Witness: [0, 1, 10], eps 0; select, remove(1), add(9). Pr(0) is 0.05, and should be 0.45.
    """

    summary = None

    def edges(self, values):
        summary = values[0], values[-1], len(self.alive), len(values)
        if summary != self.summary:
            self.summary, self.cached = summary, super().edges(values)
        return self.cached


class OriginNeverRebased(Population):
    """Takes offsets from the lowest value ever drawn with, even after that individual is gone.

    Witness: [-1e18, 0, 1, 10], eps 0; select, remove(0). Ids 1, 2, 3 get 0, 0, 1, and
    should get 0.05, 0.5, 0.45.
    """

    origin = np.inf

    def edges(self, values):
        self.origin = min(self.origin, float(values[0]))
        if not isfinite(float(values[-1]) - self.origin):
            return super().edges(values)
        return super().edges(values - self.origin)


STRICTEST = {"strict": True, "thorough": True}
# As in the zoo: what is really wrong, and the options that it takes to fail.
ELUSIVE = [
    (levels_from_offsets, "shares:rounding", STRICTEST),
    (width_overflows, "shares:overflow", {"strict": True}),
    (chunk_seeds_overlap, "seed:overlapping-seeds", {"pair": "independent"}),
    (radix_key_splits_zero, "ties", {"pair": "dependent"}),
    (tie_test_in_floats, "shares:rounding", STRICTEST | {"pair": "correlated"}),
    (grid_size_truncated, "shares:rounding", STRICTEST | {"pair": "correlated"}),
    (far_steps_dropped, "shares", {"pair": "correlated", "thorough": True}),
    (sparse_shortcut, "shares", {"deletion": True}),
    (EdgesCachedBySummary, "history", {"population": True}),
    (OriginNeverRebased, "history:rounding", STRICTEST | {"population": True}),
]
