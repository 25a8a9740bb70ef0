"""The zoo: wrong implementations, each with what is really wrong with it."""

import math
import random
from functools import partial

import numpy as np

from tests.oracle import right

WRONG = []


def wrong(truth, **options):
    """`truth` lists the properties that are really broken, each with its faults.

    "shares:next-up+float32 ties" has two faults of the shares, and one of ties that has no id. The
    ids are those of the vectors' flags and of the oracle's named faults.
    """

    def enter(candidate):
        WRONG.append((candidate, truth, options))
        return candidate

    return enter


def targets(fitness, count, seed, low=None, high=None):
    low, high = min(fitness) if low is None else low, max(fitness) if high is None else high
    return low + (high - low) * np.random.default_rng(seed).random(count)


def any_equal(fitness, drawn, seed):
    order, rng = np.argsort(fitness), np.random.default_rng(random.Random(seed).getrandbits(64))
    rising = np.take(fitness, order)
    return order[rng.integers(rising.searchsorted(drawn), rising.searchsorted(drawn, "right"))]


def any_nearest(fitness, points, seed):
    values = np.unique(fitness)
    return any_equal(fitness, values[np.searchsorted((values[1:] + values[:-1]) / 2, points)], seed)


def choose(weights, count, seed):
    return np.random.default_rng(seed).choice(len(weights), count, p=weights / np.sum(weights))


@wrong("ties:first-tie")
def argmin(fitness, count, seed):
    return abs(np.array(fitness) - targets(fitness, count, seed)[:, None]).argmin(axis=1)


@wrong("ties:last-tie")
def dictionary_by_value(fitness, count, eps, seed):
    last = {value: k for k, value in enumerate(fitness)}
    return [last[fitness[k]] for k in right.weighted(fitness, count, eps, seed)]


@wrong("ties:run-ends")
def two_sorted_neighbours(fitness, count, seed):
    order = np.argsort(fitness, kind="stable")
    values, points = np.take(fitness, order), targets(fitness, count, seed)
    above = np.searchsorted(values, points).clip(0, len(values) - 1)
    below = (above - 1).clip(0)
    return order[np.where(points - values[below] < values[above] - points, below, above)]


@wrong("ties")
def coin_at_each_tie(fitness, count, eps, seed):
    rng, groups = random.Random(seed), right.by_value(fitness)
    drawn = (groups[fitness[k]] for k in right.weighted(fitness, count, eps, seed))
    return [group[-1 - min(int(-math.log2(1 - rng.random())), len(group) - 1)] for group in drawn]


@wrong("shares:next-up")
def ceiling(fitness, count, seed):
    values = np.unique(fitness)
    return any_equal(fitness, values[np.searchsorted(values, targets(fitness, count, seed))], seed)


@wrong("shares:next-down")
def floor(fitness, count, seed):
    return ceiling([-value for value in fitness], count, seed)


@wrong("shares:next-up ties:first-tie")
def bare_searchsorted(fitness, count, seed):
    order = np.argsort(fitness, kind="stable")
    return order[np.searchsorted(np.take(fitness, order), targets(fitness, count, seed))]


@wrong("shares:from-zero")
def from_zero(fitness, count, seed):
    return any_nearest(fitness, targets(fitness, count, seed, low=0), seed)


@wrong("history:remembered-range")
def running_range(fitness, count, seed, seen=[]):  # noqa: B006
    seen[:] = min(seen + fitness), max(seen + fitness)
    return any_nearest(fitness, targets(seen, count, seed), seed)


@wrong("history:stale-cache")
def cached_by_sorted_values(fitness, count, eps, seed, cache={}):  # noqa: B006
    law = cache.setdefault((eps, *sorted(fitness)), right.probabilities(fitness, eps))
    return choose(law, count, seed)


@wrong("history")
def wears_out(fitness, count, seed, sizes=set()):  # noqa: B006
    sizes.add(len(fitness))
    law = right.probabilities(fitness, 0)
    return choose(law**2 if len(sizes) > 6 else law, count, seed)


@wrong("shares:float32 answer")
def narrowed(fitness, count, eps, seed):
    with np.errstate(all="ignore"):
        return right.weighted(np.float32(fitness).astype(float), count, eps, seed)


@wrong("shares:whole-numbers")
def truncated(fitness, count, seed):
    return right.weighted(np.trunc(fitness), count, 0, seed)


@wrong("shares")
def rounded_to_nine_places(fitness, count, seed):
    return right.weighted([round(value, 9) for value in fitness], count, 0, seed)


@wrong("shares:other-law answer")
def roulette(fitness, count, seed):
    with np.errstate(all="ignore"):
        return choose(np.array(fitness), count, seed)


@wrong("shares:uniform-levels")
def gaps_ignored(fitness, count, seed):
    return any_equal(fitness, np.random.default_rng(seed).choice(np.unique(fitness), count), seed)


@wrong("shares:nearest-neighbour", probabilities=True)
def as_the_introduction_says(fitness):
    gap = [min((abs(x - y) for y in set(fitness) if y != x), default=1) for x in set(fitness)]
    gap_of = dict(zip(set(fitness), gap, strict=True))
    return [gap_of[x] / sum(gap) / fitness.count(x) for x in fitness]


@wrong("shares:absolute-values")
def magnitudes(fitness, count, eps, seed):
    return right.weighted(np.abs(fitness), count, eps, seed)


@wrong("shares:level-index ties:level-index")
def index_into_unique(fitness, count, eps, seed):
    return right.weighted(np.unique(fitness), count, eps, seed)


@wrong("shares:other-law")
def uniform(fitness, count, seed):
    return np.random.default_rng(seed).integers(len(fitness), size=count)


@wrong("answer:all-equal")
def divides_by_range(fitness, count, seed):
    low, high = min(fitness), max(fitness)
    return right.weighted([(value - low) / (high - low) for value in fitness], count, 0, seed)


@wrong("ties:all-equal")
def first_when_all_equal(fitness, count, eps, seed):
    return [0] * count if len(set(fitness)) == 1 else right.weighted(fitness, count, eps, seed)


@wrong("shares:sorted-index ties:sorted-index")
def sorts_in_place(fitness, count, eps, seed):
    fitness.sort()
    return right.weighted(fitness, count, eps, seed)


@wrong("answer:one-based")
def counts_from_one(fitness, count, eps, seed):
    return right.weighted(fitness, count, eps, seed) + 1


@wrong("independence:without-replacement")
def runs_out(fitness, count, eps, seed):
    law = right.probabilities(fitness, eps)
    return np.random.default_rng(seed).choice(len(law), count, replace=False, p=law)


@wrong("independence:without-replacement")
def returns_too_few(fitness, count, eps, seed):
    return runs_out(fitness, min(count, len(fitness)), eps, seed)


@wrong("seed:unseeded-ties")
def second_generator(fitness, count, seed, other=random.Random(1)):  # noqa: B008
    return any_nearest(fitness, targets(fitness, count, seed), other.random())


@wrong("seed:seed-ignored")
def zero_is_no_seed(fitness, count, eps, seed, other=random.Random(1)):  # noqa: B008
    return right.weighted(fitness, count, eps, seed or other.getrandbits(32))


@wrong("independence:same-every-call")
def constant_seed(fitness, count, eps):
    return right.weighted(fitness, count, eps, 42)


@wrong("independence:one-draw-repeated")
def one_draw(fitness, count, eps, seed):
    return [right.weighted(fitness, 1, eps, seed)[0]] * count


@wrong("independence:stratified")
def shuffled_comb(fitness, count, eps, seed):
    rng = np.random.default_rng(seed)
    comb = (np.arange(count) + rng.random()) / count
    return rng.permutation(np.searchsorted(right.probabilities(fitness, eps).cumsum()[:-1], comb))


@wrong("answer:overflow", strict=True)
def overflows(fitness, count, eps, seed):
    right.refuse_bad_input(fitness, eps)
    with np.errstate(all="ignore"):
        return right.weighted(fitness, count, eps, seed)


@wrong("shares:subnormals", strict=True)
def shrinks_first(fitness, count, eps, seed):
    right.refuse_bad_input(fitness, eps)
    return right.weighted(np.array(fitness) / 16, count, eps / 16, seed)


@wrong("answer:no-refusal", strict=True)
def crashes_on_bad_input(fitness, count, eps, seed):
    assert fitness
    return right.rational(fitness, count, eps, seed)


@wrong("shares:eps-ignored")
def ignores_eps(fitness, count, eps, seed):
    return right.weighted(fitness, count, 0, seed)


@wrong("shares:eps-doubled")
def whole_eps_at_each_end(fitness, count, eps, seed):
    return right.weighted(fitness, count, 2 * eps, seed)


@wrong("shares:eps-one-sided")
def eps_on_top(fitness, count, eps, seed):
    return any_nearest(fitness, targets(fitness, count, seed, high=max(fitness) + eps), seed)


@wrong("shares:eps-is-auto+other-law", eps=1)
def automatic_all_the_same(fitness, count, seed):
    return right.bisecting(fitness, count, seed)


@wrong("shares:auto-over-levels")
def range_over_levels(fitness, count, seed):
    return right.weighted(fitness, count, np.ptp(fitness) / max(len(set(fitness)) - 1, 1), seed)


@wrong("shares:eps-is-one+other-law")
def undeclared_eps(fitness, count, seed):
    return right.weighted(fitness, count, 1, seed)


@wrong("shares:auto-over-size")
def range_over_size(fitness, count, seed):
    return right.weighted(fitness, count, np.ptp(fitness) / len(fitness), seed)


@wrong("independence:sorted-draws")
def sorted_draws(fitness, count, eps, seed):
    return np.sort(right.weighted(fitness, count, eps, seed))


@wrong("independence")
def reuses_a_buffer(fitness, count, eps, seed):
    return np.resize(right.weighted(fitness, 7_777, eps, seed), count)


@wrong("independence")
def keeps_the_best_in_long_calls(fitness, count, eps, seed):
    drawn = right.weighted(fitness, count, eps, seed)
    drawn[0] = np.argmax(fitness) if count > 100 else drawn[0]
    return drawn


@wrong("shares ties")
def one_byte_indices(fitness, count, eps, seed):
    return right.weighted(fitness, count, eps, seed).astype(np.uint8)


@wrong("shares ties")
def samples_a_large_population(fitness, count, eps, seed):
    return right.weighted(fitness[:2_000], count, eps, seed)


@wrong("shares")
def two_hundred_targets(fitness, count, seed):
    parts = (np.random.default_rng(seed).integers(200, size=count) + 0.5) / 200
    return any_nearest(fitness, min(fitness) + np.ptp(fitness) * parts, seed)


@wrong("shares")
def favours_the_best_a_little(fitness, count, eps, seed):
    law = right.probabilities(fitness, eps)
    return choose(law * np.where(np.array(fitness) == max(fitness), 1.4, 1), count, seed)


@wrong("shares ties")
def shortcut_for_one_draw(fitness, count, eps, seed):
    return [int(np.argmax(fitness))] if count == 1 else right.weighted(fitness, count, eps, seed)


@wrong("history:stale-cache")
def cached_by_hash(fitness, count, eps, seed, cache={}):  # noqa: B006
    law = cache.setdefault(hash((eps, *fitness)), right.probabilities(fitness, eps))
    return choose(law, count, seed)


@wrong("shares")
def takes_the_grid_for_full(fitness, count, eps, seed):
    full = np.ptp(fitness) == (len(set(fitness)) - 1) * eps == (len(fitness) - 1) * eps
    return uniform(fitness, count, seed) if full else right.weighted(fitness, count, eps, seed)


@wrong("ties", thorough=True)
def two_byte_level_sizes(fitness, count, eps, seed):
    rng, order = np.random.default_rng(seed), np.argsort(fitness)
    values, starts, sizes = np.unique(np.sort(fitness), return_index=True, return_counts=True)
    levels = right.weighted(values, count, eps, rng)
    return order[starts[levels] + rng.integers(sizes.astype(np.uint16)[levels])]


@wrong("independence", thorough=True)
def chunks_share_a_seed(fitness, count, eps, seed):
    return np.resize(right.weighted(fitness, min(count, 2**20), eps, seed), count)


def wrong_correlated(fault, **parts):
    candidate = partial(right.correlated, **parts)
    candidate.__name__ = f"correlated_{fault}"
    wrong(f"shares:{fault}", pair="correlated")(candidate)


def renormalized_table(n):
    weights = 1 / (abs(np.subtract.outer(range(n), range(n))) + 1)
    return weights / weights.sum()


wrong_correlated("renormalized", table=renormalized_table)
wrong_correlated("log-base", table=partial(right.table, log=np.log2))
wrong_correlated("distance-in-levels", grid_of=lambda fitness, eps: np.unique(fitness))
wrong_correlated("distance-in-ranks", grid_of=lambda fitness, eps: np.sort(fitness))


@wrong("shares:independent-parents", pair="correlated")
def uncorrelated(fitness, count, eps, seed):
    return right.independent(fitness, count, eps, seed)


@wrong("shares:dependent-parents", pair="independent")
def one_target(fitness, count, eps, seed):
    return right.dependent(fitness, count, eps, seed)


@wrong("shares:grid-tie", pair="correlated", probabilities=True)
def lower_side_wins(fitness, eps):
    values, points = np.array(fitness), right.grid_of(fitness, eps)
    levels = np.unique(values)
    pools = values == levels[abs(points[:, None] - levels).argmin(axis=1)][:, None]
    pools = pools / pools.sum(axis=1, keepdims=True)
    return pools.T @ right.table(len(points)) @ pools


@wrong("shares:distance-in-fitness", pair="correlated", eps=2)
def distance_not_over_eps(fitness, count, seed):
    def table(n):
        raw = 1 / (2 * n * np.log(max(n, 2)) * (2 * abs(np.subtract.outer(range(n), range(n))) + 1))
        return raw + np.diag(1 / n - raw.sum(axis=1))

    return right.correlated(fitness, count, 2, seed, table=table)


@wrong("shares:parents-differ ties:parents-differ", pair="independent")
def no_selfing(fitness, count, eps, seed):
    law = np.outer(*[right.probabilities(fitness, eps)] * 2)
    np.fill_diagonal(law, len(fitness) == 1)
    return np.column_stack(np.divmod(choose(law.ravel(), count, seed), len(fitness)))


@wrong("ties:one-parent-twice", pair="dependent")
def clones(fitness, count, eps, seed):
    return np.repeat(right.weighted(fitness, count, eps, seed)[:, None], 2, axis=1)


@wrong("shares:parents-sorted ties:parents-sorted", pair="independent")
def lower_index_first(fitness, count, eps, seed):
    return np.sort(right.independent(fitness, count, eps, seed))


@wrong("independence", pair="independent")
def overlapping_pairs(fitness, count, eps, seed):
    drawn = right.weighted(fitness, count + 1, eps, seed)
    return np.column_stack([drawn[:-1], drawn[1:]])


@wrong("shares:missing-plus-one", table=True)
def table_without_plus_one(n):
    return right.table(n, plus=0)


@wrong("shares:uncorrected", table=True)
def table_of_p_tilde(n):
    table = right.table(n)
    np.fill_diagonal(table, 1 / (2 * n * math.log(n)) if n > 1 else 1)
    return table


@wrong("shares:log-base", table=True)
def table_in_decades(n):
    return right.table(n, log=np.log10)


@wrong("shares:unsplit-share", probabilities=True)
def full_weight_for_each_equal(fitness, eps):
    weights = right.probabilities(fitness, eps) * [fitness.count(value) for value in fitness]
    return weights / weights.sum()


@wrong("shares", probabilities=True)
def seven_decimals(fitness, eps):
    return right.probabilities(fitness, eps).round(7)


@wrong("shares", deletion=True)
def rounds_half_to_even(fitness, count, eps, seed):
    return right.deletion(fitness, count, eps, seed, to_whole=round)


@wrong("shares", deletion=True)
def multiplies_by_the_reciprocal(fitness, count, eps, seed):
    steps = [(value - min(fitness)) * (1 / eps) for value in fitness] if eps else fitness
    return right.deletion(steps, count, 1 if eps else 0, seed)


@wrong("shares:one-crowded-level", deletion=True, eps=0)
def first_of_the_crowded(fitness, count, seed):
    return random.Random(seed).choices(max(right.by_value(fitness).values(), key=len), k=count)


@wrong("shares:least-crowded", deletion=True, eps=0)
def from_the_rarest(fitness, count, seed):
    groups = right.by_value(fitness).values()
    fewest = min(map(len, groups))
    return random.Random(seed).choices([k for g in groups if len(g) == fewest for k in g], k=count)


@wrong("history:added-unseen", population=True)
class FoundersOnly(right.Population):
    def add(self, value):
        return next(self.names)

    def remove(self, name):
        if name in self.fitness:
            super().remove(name)


@wrong("history:stale-range", population=True)
class RangeOfTheFounders(right.Population):
    def __init__(self, fitness, eps, seed):
        super().__init__(fitness, eps, seed)
        self.ends = lambda: (min(fitness), max(fitness))


@wrong("history:removed-selected", population=True)
class Immortals(right.Population):
    def remove(self, name):
        pass


@wrong("history:removed-selected", population=True)
class KeepsLevelsAfterRemove(right.Population):
    def remove(self, name):
        del self.fitness[name]


@wrong("history", population=True)
class CompactionDropsZeros(right.Population):
    removals = 0

    def remove(self, name):
        super().remove(name)
        self.removals += 1
        if self.removals == 2_048:
            self.fitness = {name: value for name, value in self.fitness.items() if value}


@wrong("history", population=True)
class ReusesIds(right.Population):
    def add(self, value):
        name = max(self.fitness, default=-1) + 1
        self.fitness[name], self.levels = value, None
        return name


@wrong("shares")
def table_of_slots(fitness, count, eps, seed):
    """Each of 4,096 slots belongs to one level, so a crowd's errors are scattered."""
    values, rng = np.unique(fitness), np.random.default_rng(seed)
    slots = right.probabilities(values, eps).cumsum().searchsorted((np.arange(4096) + 0.5) / 4096)
    return any_equal(fitness, values[rng.choice(slots, count)], seed)


@wrong("shares:extreme answer:extreme", strict=True, thorough=True)
def squares_the_gaps(fitness, count, eps, seed):
    """Right on the ends of the range, which it rescales, and wrong on the way there."""
    right.refuse_bad_input(fitness, eps)
    if 1e155 < max(map(abs, fitness)) < 1e300:
        return right.weighted(np.square(np.divide(fitness, 1e150)), count, 0, seed)
    return right.rational(fitness, count, eps, seed)


# Shortcuts for input that is nearly special, and small errors that add up.


@wrong("shares ties")
def trusts_a_spot_check_of_order(fitness, count, eps, seed):
    """Takes 100 or more values for sorted if every eighth is, and bisects them as they stand."""
    values = np.array(fitness)
    if len(values) < 100 or not (np.diff(values[::8]) > 0).all():
        return right.weighted(fitness, count, eps, seed)
    return right.weighted(np.maximum.accumulate(values), count, eps, seed)


@wrong("shares ties")
def takes_a_majority_for_all(fitness, count, eps, seed):
    """Of 30 or more, a value that just over half have is taken to be the median and the minimum."""
    values, sizes = np.unique(fitness, return_counts=True)
    is_majority = len(fitness) >= 30 and 0.5 < sizes.max() / len(fitness) < 0.7
    floor = values[sizes.argmax()] if is_majority else values[0]
    return right.weighted(np.maximum(fitness, floor), count, eps, seed)


@wrong("shares ties")
def counts_to_tell_a_full_grid(fitness, count, eps, seed):
    """Takes 20 or more values for a full grid if the range has as many points."""
    is_full = len(fitness) >= 20 and eps and np.ptp(fitness) == (len(fitness) - 1) * eps
    return uniform(fitness, count, seed) if is_full else right.weighted(fitness, count, eps, seed)


@wrong("shares ties")
def prunes_tiny_weights(fitness, count, eps, seed):
    """Each is below 1 in 20,000, and thousands of them add up."""
    law = right.probabilities(fitness, eps)
    return choose(np.where(law < min(5e-5, law.max() / 100), 0, law), count, seed)


# Two faults at once.


@wrong("shares:next-up+whole-numbers")
def ceiling_of_whole_numbers(fitness, count, seed):
    return ceiling(np.trunc(fitness).tolist(), count, seed)


@wrong("shares:eps-doubled+absolute-values")
def doubled_on_magnitudes(fitness, count, eps, seed):
    return whole_eps_at_each_end(np.abs(fitness), count, eps, seed)


@wrong("shares:eps-ignored ties:last-tie")
def last_of_equals_without_eps(fitness, count, eps, seed):
    return dictionary_by_value(fitness, count, 0, seed)


@wrong("independence:sorted-draws ties:first-tie")
def sorted_argmin(fitness, count, seed):
    return np.sort(argmin(fitness, count, seed))


@wrong("independence:sorted-draws shares ties")
def sorted_from_the_first_thirty(fitness, count, eps, seed):
    return sorted_draws(fitness[:30], count, eps, seed)


@wrong("independence:stratified shares")
def comb_on_six_places(fitness, count, seed):
    return shuffled_comb([round(value, 6) for value in fitness], count, 0, seed)


@wrong("independence:same-every-call shares:next-down")
def floor_with_a_constant_seed(fitness, count):
    return floor(fitness, count, 7)


@wrong("seed:seed-ignored shares:uniform-levels")
def gaps_and_seed_ignored(fitness, count, seed, other=random.Random(2)):  # noqa: B008
    return gaps_ignored(fitness, count, other.getrandbits(32))


@wrong("answer:all-equal shares:next-up")
def ceiling_after_dividing(fitness, count, seed):
    1 / (max(fitness) - min(fitness))
    return ceiling(fitness, count, seed)


@wrong("ties:one-parent-twice shares:eps-doubled", pair="dependent")
def clones_from_a_wide_interval(fitness, count, eps, seed):
    return clones(fitness, count, 2 * eps, seed)


@wrong("history:added-unseen ties:first-tie", population=True)
class FirstOfTheFounders(FoundersOnly):
    def select(self):
        drawn = self.fitness[super().select()]
        return next(name for name, value in self.fitness.items() if value == drawn)
