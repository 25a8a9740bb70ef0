"""The zoo: wrong implementations, each with the faults that the oracle should name."""

import math
import random
from functools import partial

import numpy as np

from tests.oracle import right

WRONG = []


def wrong(*faults, **options):
    """No faults means that the oracle must catch it, and must name nothing."""

    def enter(candidate):
        WRONG.append((candidate, set(faults), options))
        return candidate

    return enter


def targets(fitness, count, seed, low=None, high=None):
    low, high = min(fitness) if low is None else low, max(fitness) if high is None else high
    return low + (high - low) * np.random.default_rng(seed).random(count)


def any_equal(fitness, drawn, seed):
    groups, rng = right.by_value(fitness), random.Random(seed)
    return [rng.choice(groups[value]) for value in np.asarray(drawn).tolist()]


def any_nearest(fitness, points, seed):
    values = np.unique(fitness)
    return any_equal(fitness, values[np.searchsorted((values[1:] + values[:-1]) / 2, points)], seed)


def choose(weights, count, seed):
    return np.random.default_rng(seed).choice(len(weights), count, p=weights / np.sum(weights))


@wrong("first-tie")
def argmin(fitness, count, seed):
    return abs(np.array(fitness) - targets(fitness, count, seed)[:, None]).argmin(axis=1)


@wrong("last-tie")
def dictionary_by_value(fitness, count, eps, seed):
    last = {value: k for k, value in enumerate(fitness)}
    return [last[fitness[k]] for k in right.weighted(fitness, count, eps, seed)]


@wrong("run-ends")
def two_sorted_neighbours(fitness, count, seed):
    order = np.argsort(fitness, kind="stable")
    values, points = np.take(fitness, order), targets(fitness, count, seed)
    above = np.searchsorted(values, points).clip(0, len(values) - 1)
    below = (above - 1).clip(0)
    return order[np.where(points - values[below] < values[above] - points, below, above)]


@wrong("uneven-ties")
def coin_at_each_tie(fitness, count, eps, seed):
    rng, groups = random.Random(seed), right.by_value(fitness)
    drawn = (groups[fitness[k]] for k in right.weighted(fitness, count, eps, seed))
    return [group[-1 - min(int(-math.log2(1 - rng.random())), len(group) - 1)] for group in drawn]


@wrong("next-up")
def ceiling(fitness, count, seed):
    values = np.unique(fitness)
    return any_equal(fitness, values[np.searchsorted(values, targets(fitness, count, seed))], seed)


@wrong("next-down")
def floor(fitness, count, seed):
    return ceiling([-value for value in fitness], count, seed)


@wrong("next-up", "first-tie")
def bare_searchsorted(fitness, count, seed):
    order = np.argsort(fitness, kind="stable")
    return order[np.searchsorted(np.take(fitness, order), targets(fitness, count, seed))]


@wrong("from-zero")
def from_zero(fitness, count, seed):
    return any_nearest(fitness, targets(fitness, count, seed, low=0), seed)


@wrong("remembered-range")
def running_range(fitness, count, seed, seen=[]):  # noqa: B006
    seen[:] = min(seen + fitness), max(seen + fitness)
    return any_nearest(fitness, targets(seen, count, seed), seed)


@wrong("stale-cache")
def cached_by_sorted_values(fitness, count, eps, seed, cache={}):  # noqa: B006
    law = cache.setdefault((eps, *sorted(fitness)), right.probabilities(fitness, eps))
    return choose(law, count, seed)


@wrong("earlier-calls")
def wears_out(fitness, count, seed, sizes=set()):  # noqa: B006
    sizes.add(len(fitness))
    law = right.probabilities(fitness, 0)
    return choose(law**2 if len(sizes) > 6 else law, count, seed)


@wrong("float32")
def narrowed(fitness, count, eps, seed):
    with np.errstate(all="ignore"):
        return right.weighted(np.float32(fitness).astype(float), count, eps, seed)


@wrong("whole-numbers")
def truncated(fitness, count, seed):
    return right.weighted(np.trunc(fitness), count, 0, seed)


@wrong("close-is-equal")
def rounded_to_nine_places(fitness, count, seed):
    return right.weighted([round(value, 9) for value in fitness], count, 0, seed)


@wrong("roulette")
def roulette(fitness, count, seed):
    with np.errstate(all="ignore"):
        return choose(np.array(fitness), count, seed)


@wrong("uniform-levels")
def gaps_ignored(fitness, count, seed):
    return any_equal(fitness, np.random.default_rng(seed).choice(np.unique(fitness), count), seed)


@wrong("nearest-neighbour", probabilities=True)
def as_the_introduction_says(fitness):
    gap = [min((abs(x - y) for y in set(fitness) if y != x), default=1) for x in set(fitness)]
    gap_of = dict(zip(set(fitness), gap, strict=True))
    return [gap_of[x] / sum(gap) / fitness.count(x) for x in fitness]


@wrong("absolute-values")
def magnitudes(fitness, count, eps, seed):
    return right.weighted(np.abs(fitness), count, eps, seed)


@wrong("level-index")
def index_into_unique(fitness, count, eps, seed):
    return right.weighted(np.unique(fitness), count, eps, seed)


@wrong("uniform-individuals")
def uniform(fitness, count, seed):
    return np.random.default_rng(seed).integers(len(fitness), size=count)


@wrong("all-equal")
def divides_by_range(fitness, count, seed):
    low, high = min(fitness), max(fitness)
    return right.weighted([(value - low) / (high - low) for value in fitness], count, 0, seed)


@wrong("all-equal")
def first_when_all_equal(fitness, count, eps, seed):
    return [0] * count if len(set(fitness)) == 1 else right.weighted(fitness, count, eps, seed)


@wrong("sorted-index")
def sorts_in_place(fitness, count, eps, seed):
    fitness.sort()
    return right.weighted(fitness, count, eps, seed)


@wrong("one-based")
def counts_from_one(fitness, count, eps, seed):
    return right.weighted(fitness, count, eps, seed) + 1


@wrong("without-replacement")
def runs_out(fitness, count, eps, seed):
    law = right.probabilities(fitness, eps)
    return np.random.default_rng(seed).choice(len(law), count, replace=False, p=law)


@wrong("without-replacement")
def returns_too_few(fitness, count, eps, seed):
    return runs_out(fitness, min(count, len(fitness)), eps, seed)


@wrong("unseeded-ties")
def second_generator(fitness, count, seed, other=random.Random(1)):  # noqa: B008
    return any_nearest(fitness, targets(fitness, count, seed), other.random())


@wrong("seed-ignored")
def zero_is_no_seed(fitness, count, eps, seed, other=random.Random(1)):  # noqa: B008
    return right.weighted(fitness, count, eps, seed or other.getrandbits(32))


@wrong("same-every-call")
def constant_seed(fitness, count, eps):
    return right.weighted(fitness, count, eps, 42)


@wrong("one-draw-repeated")
def one_draw(fitness, count, eps, seed):
    return [right.weighted(fitness, 1, eps, seed)[0]] * count


@wrong("stratified")
def shuffled_comb(fitness, count, eps, seed):
    rng = np.random.default_rng(seed)
    comb = (np.arange(count) + rng.random()) / count
    return rng.permutation(np.searchsorted(right.probabilities(fitness, eps).cumsum()[:-1], comb))


@wrong("overflow", strict=True)
def overflows(fitness, count, eps, seed):
    right.refuse_bad_input(fitness, eps)
    with np.errstate(all="ignore"):
        return right.weighted(fitness, count, eps, seed)


@wrong("subnormals", strict=True)
def shrinks_first(fitness, count, eps, seed):
    right.refuse_bad_input(fitness, eps)
    return right.weighted(np.array(fitness) / 16, count, eps / 16, seed)


@wrong("no-refusal", strict=True)
def crashes_on_bad_input(fitness, count, eps, seed):
    assert fitness
    return right.rational(fitness, count, eps, seed)


@wrong("eps-ignored")
def ignores_eps(fitness, count, eps, seed):
    return right.weighted(fitness, count, 0, seed)


@wrong("eps-doubled")
def whole_eps_at_each_end(fitness, count, eps, seed):
    return right.weighted(fitness, count, 2 * eps, seed)


@wrong("eps-one-sided")
def eps_on_top(fitness, count, eps, seed):
    return any_nearest(fitness, targets(fitness, count, seed, high=max(fitness) + eps), seed)


@wrong("eps-is-auto", eps=1)
def automatic_all_the_same(fitness, count, seed):
    return right.bisecting(fitness, count, seed)


@wrong("auto-over-levels")
def range_over_levels(fitness, count, seed):
    return right.weighted(fitness, count, np.ptp(fitness) / max(len(set(fitness)) - 1, 1), seed)


@wrong("eps-is-one")
def undeclared_eps(fitness, count, seed):
    return right.weighted(fitness, count, 1, seed)


@wrong("auto-over-size")
def range_over_size(fitness, count, seed):
    return right.weighted(fitness, count, np.ptp(fitness) / len(fitness), seed)


@wrong("sorted-draws")
def sorted_draws(fitness, count, eps, seed):
    return np.sort(right.weighted(fitness, count, eps, seed))


@wrong()
def reuses_a_buffer(fitness, count, eps, seed):
    return np.resize(right.weighted(fitness, 7_777, eps, seed), count)


@wrong()
def keeps_the_best_in_long_calls(fitness, count, eps, seed):
    drawn = right.weighted(fitness, count, eps, seed)
    drawn[0] = np.argmax(fitness) if count > 100 else drawn[0]
    return drawn


@wrong()
def one_byte_indices(fitness, count, eps, seed):
    return right.weighted(fitness, count, eps, seed).astype(np.uint8)


@wrong()
def samples_a_large_population(fitness, count, eps, seed):
    return right.weighted(fitness[:2_000], count, eps, seed)


@wrong()
def two_hundred_targets(fitness, count, seed):
    parts = (np.random.default_rng(seed).integers(200, size=count) + 0.5) / 200
    return any_nearest(fitness, min(fitness) + np.ptp(fitness) * parts, seed)


@wrong()
def favours_the_best_a_little(fitness, count, eps, seed):
    law = right.probabilities(fitness, eps)
    return choose(law * np.where(np.array(fitness) == max(fitness), 1.4, 1), count, seed)


@wrong()
def shortcut_for_one_draw(fitness, count, eps, seed):
    return [int(np.argmax(fitness))] if count == 1 else right.weighted(fitness, count, eps, seed)


@wrong("stale-cache")
def cached_by_hash(fitness, count, eps, seed, cache={}):  # noqa: B006
    law = cache.setdefault(hash((eps, *fitness)), right.probabilities(fitness, eps))
    return choose(law, count, seed)


@wrong()
def takes_the_grid_for_full(fitness, count, eps, seed):
    full = np.ptp(fitness) == (len(set(fitness)) - 1) * eps == (len(fitness) - 1) * eps
    return uniform(fitness, count, seed) if full else right.weighted(fitness, count, eps, seed)


@wrong(thorough=True)
def two_byte_level_sizes(fitness, count, eps, seed):
    rng, order = np.random.default_rng(seed), np.argsort(fitness)
    values, starts, sizes = np.unique(np.sort(fitness), return_index=True, return_counts=True)
    levels = right.weighted(values, count, eps, rng)
    return order[starts[levels] + rng.integers(sizes.astype(np.uint16)[levels])]


@wrong(thorough=True)
def chunks_share_a_seed(fitness, count, eps, seed):
    return np.resize(right.weighted(fitness, min(count, 2**20), eps, seed), count)


def wrong_correlated(fault, **parts):
    candidate = partial(right.correlated, **parts)
    candidate.__name__ = f"correlated_{fault}"
    wrong(fault, pair="correlated")(candidate)


def renormalized_table(n):
    weights = 1 / (abs(np.subtract.outer(range(n), range(n))) + 1)
    return weights / weights.sum()


wrong_correlated("renormalized", table=renormalized_table)
wrong_correlated("log-base", table=partial(right.table, log=np.log2))
wrong_correlated("distance-in-levels", grid_of=lambda fitness, eps: np.unique(fitness))
wrong_correlated("distance-in-ranks", grid_of=lambda fitness, eps: np.sort(fitness))


@wrong("independent-parents", pair="correlated")
def uncorrelated(fitness, count, eps, seed):
    return right.independent(fitness, count, eps, seed)


@wrong("dependent-parents", pair="independent")
def one_target(fitness, count, eps, seed):
    return right.dependent(fitness, count, eps, seed)


@wrong("grid-tie", pair="correlated", probabilities=True)
def lower_side_wins(fitness, eps):
    values, points = np.array(fitness), right.grid_of(fitness, eps)
    levels = np.unique(values)
    pools = values == levels[abs(points[:, None] - levels).argmin(axis=1)][:, None]
    pools = pools / pools.sum(axis=1, keepdims=True)
    return pools.T @ right.table(len(points)) @ pools


@wrong("distance-in-fitness", pair="correlated", eps=2)
def distance_not_over_eps(fitness, count, seed):
    def table(n):
        raw = 1 / (2 * n * np.log(max(n, 2)) * (2 * abs(np.subtract.outer(range(n), range(n))) + 1))
        return raw + np.diag(1 / n - raw.sum(axis=1))

    return right.correlated(fitness, count, 2, seed, table=table)


@wrong("parents-differ", pair="independent")
def no_selfing(fitness, count, eps, seed):
    law = np.outer(*[right.probabilities(fitness, eps)] * 2)
    np.fill_diagonal(law, len(fitness) == 1)
    return np.column_stack(np.divmod(choose(law.ravel(), count, seed), len(fitness)))


@wrong("one-parent-twice", pair="dependent")
def clones(fitness, count, eps, seed):
    return np.repeat(right.weighted(fitness, count, eps, seed)[:, None], 2, axis=1)


@wrong("parents-sorted", pair="independent")
def lower_index_first(fitness, count, eps, seed):
    return np.sort(right.independent(fitness, count, eps, seed))


@wrong(pair="independent")
def overlapping_pairs(fitness, count, eps, seed):
    drawn = right.weighted(fitness, count + 1, eps, seed)
    return np.column_stack([drawn[:-1], drawn[1:]])


@wrong("missing-plus-one", table=True)
def table_without_plus_one(n):
    return right.table(n, plus=0)


@wrong("uncorrected", table=True)
def table_of_p_tilde(n):
    table = right.table(n)
    np.fill_diagonal(table, 1 / (2 * n * math.log(n)) if n > 1 else 1)
    return table


@wrong("log-base", table=True)
def table_in_decades(n):
    return right.table(n, log=np.log10)


@wrong("unsplit-share", probabilities=True)
def full_weight_for_each_equal(fitness, eps):
    weights = right.probabilities(fitness, eps) * [fitness.count(value) for value in fitness]
    return weights / weights.sum()


@wrong(probabilities=True)
def seven_decimals(fitness, eps):
    return right.probabilities(fitness, eps).round(7)


@wrong("deletion-level", deletion=True)
def rounds_half_to_even(fitness, count, eps, seed):
    return right.deletion(fitness, count, eps, seed, to_whole=round)


@wrong(deletion=True)
def multiplies_by_the_reciprocal(fitness, count, eps, seed):
    steps = [(value - min(fitness)) * (1 / eps) for value in fitness] if eps else fitness
    return right.deletion(steps, count, 1 if eps else 0, seed)


@wrong("one-crowded-level", deletion=True, eps=0)
def first_of_the_crowded(fitness, count, seed):
    return random.Random(seed).choices(max(right.by_value(fitness).values(), key=len), k=count)


@wrong("least-crowded", deletion=True, eps=0)
def from_the_rarest(fitness, count, seed):
    groups = right.by_value(fitness).values()
    fewest = min(map(len, groups))
    return random.Random(seed).choices([k for g in groups if len(g) == fewest for k in g], k=count)


@wrong("added-unseen", population=True)
class FoundersOnly(right.Population):
    def add(self, value):
        return next(self.names)

    def remove(self, name):
        if name in self.fitness:
            super().remove(name)


@wrong("stale-range", population=True)
class RangeOfTheFounders(right.Population):
    def __init__(self, fitness, eps, seed):
        super().__init__(fitness, eps, seed)
        self.ends = lambda: (min(fitness), max(fitness))


@wrong("removed-selected", population=True)
class Immortals(right.Population):
    def remove(self, name):
        pass


@wrong(population=True)
class KeepsLevelsAfterRemove(right.Population):
    def remove(self, name):
        del self.fitness[name]


@wrong(population=True)
class CompactionDropsZeros(right.Population):
    removals = 0

    def remove(self, name):
        super().remove(name)
        self.removals += 1
        if self.removals == 2_048:
            self.fitness = {name: value for name, value in self.fitness.items() if value}
