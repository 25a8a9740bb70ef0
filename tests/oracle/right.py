"""Right implementations, each built in its own way and none on the model."""

import bisect
import itertools
import math
import random
from collections import Counter, defaultdict
from fractions import Fraction

import numpy as np


def by_value(fitness):
    groups = defaultdict(list)
    for individual, value in enumerate(fitness):
        groups[value].append(individual)
    return dict(sorted(groups.items()))


def nearest(fitness, target):
    least = min(abs(value - target) for value in fitness)
    return [k for k, value in enumerate(fitness) if abs(value - target) == least]


def scanning(fitness, count, eps, seed):
    """The paper's words, in plain Python."""
    rng = random.Random(seed)
    low, high = min(fitness) - eps / 2, max(fitness) + eps / 2
    return [rng.choice(nearest(fitness, rng.uniform(low, high))) for _ in range(count)]


def bisecting(fitness, count, seed):
    """With the automatic ε."""
    groups, rng = by_value(fitness), random.Random(seed)
    values, members = list(groups), list(groups.values())
    eps = (values[-1] - values[0]) / max(len(fitness) - 1, 1)
    cuts = [(a + b) / 2 for a, b in itertools.pairwise(values)]
    low, width = values[0] - eps / 2, values[-1] - values[0] + eps
    levels = (members[bisect.bisect(cuts, low + width * rng.random())] for _ in range(count))
    return [level[int(rng.random() * len(level))] for level in levels]


def probabilities(fitness, eps):
    values, level, sizes = np.unique(fitness, return_inverse=True, return_counts=True)
    if len(values) == 1:
        return np.full(len(fitness), 1 / len(fitness))
    gaps = np.concatenate([[eps], np.diff(values), [eps]])
    weights = (gaps[:-1] + gaps[1:]) / sizes
    return weights[level] / weights[level].sum()


def weighted(fitness, count, eps, seed):
    return np.random.default_rng(seed).choice(len(fitness), count, p=probabilities(fitness, eps))


def shuffled_counts(fitness, count, eps, seed):
    """Independent draws that are never drawn one by one."""
    rng = np.random.default_rng(seed)
    counts = rng.multinomial(count, probabilities(fitness, eps))
    return rng.permutation(np.repeat(np.arange(len(fitness)), counts))


def random_keys(fitness, count, seed):
    """ε = 0, on values scaled to [0, 1], with the nearest that has the largest random key."""
    rng, values = np.random.default_rng(seed), np.array(fitness)
    unit = (values - values.min()) / (np.ptp(values) or 1)
    distance = abs(unit - rng.random((count, 1)))
    return (rng.random(distance.shape) * (distance == distance.min(1, keepdims=True))).argmax(1)


def refuse_bad_input(fitness, eps):
    if not fitness or not all(map(math.isfinite, [*fitness, eps])) or eps < 0:
        raise ValueError("bad input")


def rational(fitness, count, eps, seed):
    """Right on every float, and so under --strict."""
    refuse_bad_input(fitness, eps)
    groups = by_value(fitness)
    values = list(map(Fraction, groups))
    gaps = [Fraction(eps), *(b - a for a, b in itertools.pairwise(values)), Fraction(eps)]
    cells = [a + b or 1 for a, b in itertools.pairwise(gaps)]
    total = sum(cells)
    weight = {v: float(c / total / len(groups[v])) for v, c in zip(groups, cells, strict=True)}
    return random.Random(seed).choices(range(len(fitness)), [weight[v] for v in fitness], k=count)


def single_precision(fitness, count, eps, seed):
    """Right under --float32 only."""
    rng, half = np.random.default_rng(seed), np.float32(eps) / 2
    values, level = np.unique(np.float32(fitness), return_inverse=True)
    low, high = values[0] - half, values[-1] + half
    targets = low + (high - low) * rng.random(count, dtype=np.float32)
    drawn, sizes = np.searchsorted((values[:-1] + values[1:]) / 2, targets), np.bincount(level)
    return np.argsort(level)[(sizes.cumsum() - sizes)[drawn] + rng.integers(sizes[drawn])]


def table(n, log=np.log, plus=1):
    if n == 1:
        return np.ones((1, 1))
    distance = abs(np.subtract.outer(range(n), range(n)))
    raw = 1 / (2 * n * log(n) * np.maximum(distance + plus, 1))
    return raw + np.diag(1 / n - raw.sum(axis=1))


def grid_of(fitness, eps):
    steps = round((max(fitness) - min(fitness)) / eps) if max(fitness) > min(fitness) else 0
    return min(fitness) + eps * np.arange(steps + 1)


def correlated(fitness, count, eps, seed, table=table, grid_of=grid_of):
    rng, points = np.random.default_rng(seed), grid_of(fitness, eps)
    n = len(points)
    drawn = np.column_stack(np.divmod(rng.choice(n * n, count, p=table(n).ravel()), n))
    distance = abs(points[:, None] - fitness)
    is_nearest = distance == distance.min(axis=1, keepdims=True)
    nearest, sizes = is_nearest.nonzero()[1], is_nearest.sum(axis=1)
    return nearest[(sizes.cumsum() - sizes)[drawn] + rng.integers(sizes[drawn])]


def independent(fitness, count, eps, seed):
    return weighted(fitness, 2 * count, eps, seed).reshape(count, 2)


def dependent(fitness, count, eps, seed):
    rng, groups = random.Random(seed), by_value(fitness)
    firsts = weighted(fitness, count, eps, seed).tolist()
    return [(first, rng.choice(groups[fitness[first]])) for first in firsts]


def deletion(fitness, count, eps, seed, to_whole=lambda steps: math.ceil(steps - 0.5)):
    low = min(fitness)
    levels = [to_whole((value - low) / eps) if eps else value for value in fitness]
    sizes = Counter(levels)
    most = max(sizes.values())
    crowded = [k for k, level in enumerate(levels) if sizes[level] == most]
    return random.Random(seed).choices(crowded, k=count)


class Population:
    """Its new ids are text, and it rebuilds its levels at the first draw after a change."""

    def __init__(self, fitness, eps, seed):
        self.fitness, self.eps, self.rng = dict(enumerate(fitness)), eps, random.Random(seed)
        self.names, self.levels = map("id {}".format, itertools.count()), None

    def add(self, value):
        self.fitness[name := next(self.names)], self.levels = value, None
        return name

    def remove(self, name):
        del self.fitness[name]
        self.levels = None

    def ends(self):
        return self.values[0], self.values[-1]

    def select(self):
        if not self.levels:
            names, groups = list(self.fitness), by_value(self.fitness.values())
            self.levels = [[names[k] for k in group] for group in groups.values()]
            self.values = list(groups)
            self.cuts = [(a + b) / 2 for a, b in itertools.pairwise(self.values)]
        low, high = self.ends()
        target = self.rng.uniform(low - self.eps / 2, high + self.eps / 2)
        return self.rng.choice(self.levels[bisect.bisect(self.cuts, target)])


# Each with the options that it is right under.
RIGHT = {
    scanning: {},
    bisecting: {},
    weighted: {},
    shuffled_counts: {},
    random_keys: {},
    rational: {"strict": True},
    single_precision: {"float32": True},
    independent: {"pair": "independent"},
    dependent: {"pair": "dependent"},
    correlated: {"pair": "correlated"},
    deletion: {"deletion": True},
    Population: {"population": True},
    probabilities: {"probabilities": True},
    table: {"table": True},
}
