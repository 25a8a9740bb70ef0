"""Selectors that are hard to catch or to explain. The tests run each in a process of its own."""

import random

import numpy as np

from tests.oracle import right, wrong

memory = {}


def plain(fitness, count, eps=0):
    return right.weighted(fitness, count, eps, random.getrandbits(32))


def knows_a_population_by_a_sample(fitness, count):
    key = len(fitness), *fitness[:: len(fitness) // 50 + 1]
    if memory.get("key") != key:
        memory.update(key=key, fitness=fitness)
    return plain(memory["fitness"], count)


def keeps_the_widest_range(fitness, count):
    return wrong.running_range(fitness, count, random.getrandbits(32))


def keeps_the_widest_range_and_the_first_tie(fitness, count):
    return [fitness.index(fitness[k]) for k in keeps_the_widest_range(fitness, count)]


def lags_one_call_behind(fitness, count):
    last, memory["last"] = memory.get("last", fitness), fitness
    return plain(last if len(last) == len(fitness) else fitness, count)


def forgets_to_clear(fitness, count):
    """Wrong from its second call on, even with the same population."""
    memory.setdefault("all", []).extend(fitness)
    return plain(memory["all"][-2 * len(fitness) :], count)


def cuts_to_the_grid(fitness, count, eps):
    """Where the values lie on a grid of eps, it takes int((f - min)/eps), which may fall short."""
    steps = np.subtract(fitness, min(fitness)) / (eps or np.inf)
    on_grid = 1 <= steps.max() < 1e6 and abs(steps - steps.round()).max() < 1e-12
    return plain(steps.astype(int), count, 1) if on_grid else plain(fitness, count, eps)


def divides_by_the_sum(fitness, count):
    mean_weight = 1 / sum(fitness) if len(set(fitness)) > 1 else 1
    return plain(fitness, count) if mean_weight else []


def caps_the_range_and_takes_the_first_tie(fitness, count):
    high = min(max(fitness), min(fitness) + 50)
    points = wrong.targets(fitness, count, random.getrandbits(32), high=high)
    return [fitness.index(fitness[k]) for k in wrong.any_nearest(fitness, points, 0)]


def adds_a_floor_to_each_weight(fitness, count):
    weights = right.probabilities(fitness, 0) * np.ptp(fitness) + 1e-6
    return wrong.choose(weights, count, random.getrandbits(32))


def draws_again_until_all_differ(fitness, count):
    drawn = {}
    while len(drawn) < count:
        drawn[plain(fitness, 1)[0]] = None
    return list(drawn)


def subtracts_the_minimum_first(fitness, count):
    return plain(np.subtract(fitness, min(fitness)), count)


def reverses_its_argument(fitness, count):
    drawn = plain(fitness, count)
    fitness.reverse()
    return drawn


def for_int32(fitness, count):
    return plain(np.clip(fitness, -(2**31), 2**31 - 1).astype(np.int32).astype(float), count)


def calls_so_far():
    memory["calls"] = memory.get("calls", 0) + 1
    return memory["calls"]


def crashes_now_and_then(fitness, count):
    return plain(fitness, count) if random.random() > 0.002 else 1 / 0


def crashes_by_its_own_seed(fitness, count, own=random.Random(42)):  # noqa: B008
    """Each restart crashes at the same call, though earlier calls are not the cause."""
    return plain(fitness, count) if own.random() > 0.01 else 1 / 0


def crashes_at_a_late_call(fitness, count):
    return plain(fitness, count) if calls_so_far() < 1_500 else 1 / 0


def narrows_after_a_while(fitness, count):
    low = (min(fitness) + max(fitness)) / 2 if calls_so_far() > 1_200 else min(fitness)
    seed = random.getrandbits(32)
    return wrong.any_nearest(fitness, wrong.targets(fitness, count, seed, low), seed)


def refreshes_every_fifth_call(fitness, count):
    if calls_so_far() % 5 == 0 or len(memory.get("old", ())) != len(fitness):
        memory["old"] = fitness
    seed = random.getrandbits(32)
    return wrong.any_nearest(fitness, wrong.targets(memory["old"], count, seed), seed)


def drops_the_last_chunk(fitness, count):
    return plain(fitness, count if count <= 1_024 else count // 1_024 * 1_024)


class SharesItsRange(right.Population):
    def ends(self):
        seen = *memory.get("ends", ()), *super().ends()
        memory["ends"] = min(seen), max(seen)
        return memory["ends"]
