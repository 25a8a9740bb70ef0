"""The standard schemes: a right selector for each convention, and the faults of libraries."""

import math

import numpy as np
from numpy.random import default_rng

RIGHT, WRONG = [], []


def right(*cautions, **options):
    """`cautions` are the properties that it must be cautioned about, beside any for rounding."""
    return lambda selector: RIGHT.append((selector, set(cautions), options)) or selector


def wrong(broken, says=None, **options):
    """`broken` are the properties that it breaks, and `says` is part of the fault's summary."""
    return lambda selector: WRONG.append((selector, set(broken.split()), says, options)) or selector


def spin(weights, count, seed):
    """Raises ValueError on negative weights, and on none at all."""
    weights = np.asarray(weights, dtype=float)
    if weights.min() < 0 or not weights.any():
        raise ValueError("no wheel")
    return default_rng(seed).choice(len(weights), count, p=weights / weights.sum())


def comb(weights, count, seed):
    """Stochastic universal sampling."""
    spin(weights, 0, seed)
    points = (np.arange(count) + default_rng(seed).random()) / count * np.sum(weights)
    return np.searchsorted(np.cumsum(weights)[:-1], points, "right")


def ranks(fitness):
    """From 0 for the worst, with ties by position."""
    return np.argsort(np.argsort(fitness, kind="stable"))


def duels(fitness, entrants):
    return np.take_along_axis(entrants, np.take(fitness, entrants).argmax(1)[:, None], 1)[:, 0]


@right(selection="uniform")
def uniform(fitness, count, seed):
    return default_rng(seed).integers(len(fitness), size=count)


@right(selection="proportionate")
def roulette(fitness, count, seed):
    return spin(fitness, count, seed)


@right(selection="proportionate", window=True)
def windowed(fitness, count, seed):
    return spin(np.subtract(fitness, min(fitness)), count, seed)


@right(selection="proportionate", window=True, minimize=True)
def windowed_costs(fitness, count, seed):
    return spin(np.subtract(max(fitness), fitness) + (np.ptp(fitness) == 0), count, seed)


@right(selection="proportionate", totals_only=True)
def universal(fitness, count, seed):
    return comb(fitness, count, seed)


@right(selection="tournament", entrants=3)
def tournament(fitness, count, seed, entrants=3):
    return duels(fitness, default_rng(seed).integers(len(fitness), size=(count, entrants)))


@right(selection="tournament", entrants=2, minimize=True)
def tournament_of_costs(fitness, count, seed):
    return tournament(np.negative(fitness), count, seed, 2)


@right("ties", selection="tournament", entrants=3, distinct_entrants=True)
def distinct_entrants(fitness, count, seed):
    """Refuses fewer individuals than entrants, and gives ties to the lowest position."""
    rng, entrants = default_rng(seed), np.zeros((count, 0), dtype=int)
    for taken in range(3):
        drawn = rng.integers(len(fitness) - taken, size=count)
        for earlier in entrants.T:
            drawn += drawn >= earlier
        entrants = np.sort(np.column_stack([entrants, drawn]))
    return duels(fitness, entrants)


@right("ties", selection="ranking", pressure="1.8")
def linear_ranking(fitness, count, seed):
    return spin(0.2 + 1.6 * ranks(fitness) / max(len(fitness) - 1, 1), count, seed)


@right("ties", selection="ranking", pressure="ranks", minimize=True)
def rank_weights(fitness, count, seed):
    return spin(len(fitness) - ranks(fitness), count, seed)


def truncation(fitness, count, seed, kept):
    return default_rng(seed).choice(np.argsort(fitness)[::-1][: kept(len(fitness))], count)


@right("ties", selection="truncation", fraction=0.3)
def truncation_up(fitness, count, seed):
    return truncation(fitness, count, seed, lambda n: math.ceil(0.3 * n))


@right("ties", selection="truncation", fraction=0.5)
def truncation_down(fitness, count, seed):
    """Refuses a single individual, of which it keeps nobody."""
    return truncation(fitness, count, seed, lambda n: n // 2)


@right("ties", selection="truncation", fraction=0.5)
def truncation_to_nearest(fitness, count, seed):
    return truncation(fitness, count, seed, lambda n: max(round(n / 2), 1))


@right("answer", "shares", selection="proportionate")
def inverts_negative_values(fitness, count, seed):
    """Right on its domain. A negative total turns the wheel round, and none at all is a crash."""
    shares = np.array([value / sum(fitness) for value in fitness])
    return np.searchsorted(shares.cumsum()[:-1], default_rng(seed).random(count), "right")


wrong("answer shares", "domain", selection="proportionate", strict=True)(inverts_negative_values)
wrong("shares answer", "it maximizes", selection="proportionate", window=True, minimize=True)(
    roulette
)
wrong("shares", "it maximizes", selection="tournament", entrants=3, minimize=True)(tournament)
wrong("independence", selection="proportionate")(universal)


@wrong("shares ties", selection="proportionate")
def wheel_by_position(fitness, count, seed):
    """Stops at the first who passes a test of its own, so that early ones are favoured."""
    passes = np.array(fitness) / (max(fitness) or 1)
    return spin(passes * np.cumprod([1, *(1 - passes[:-1])]), count, seed)


@wrong("shares", selection="ranking", pressure="3/2")
def underweights_the_best(fitness, count, seed):
    """Divides by n, where n - 1 belongs."""
    return spin(0.5 + ranks(fitness) / len(fitness), count, seed)


@wrong("shares", "a tournament of 2", selection="tournament", entrants=3)
def compares_two_of_three(fitness, count, seed):
    return duels(fitness, default_rng(seed).integers(len(fitness), size=(count, 3))[:, :2])


@wrong("ties", "single fitness value", selection="proportionate", window=True, totals_only=True)
def one_individual_when_all_are_equal(fitness, count, seed):
    weights = np.subtract(fitness, min(fitness))
    return comb(weights, count, seed) if weights.any() else [0] * count


@wrong("shares", selection="tournament", entrants=2)
def entrants_from_the_top(fitness, count, seed):
    """Right whenever it is asked for as many as there are, or more."""
    top = np.argsort(fitness)[-count:]
    return duels(fitness, default_rng(seed).choice(top, (count, 2)))


@wrong("shares", selection="truncation", fraction=0.5)
def keeps_one_more(fitness, count, seed):
    """Rounds up on odd sizes, but keeps more than half on even ones too."""
    return truncation(fitness, count, seed, lambda n: n // 2 + 1)


@wrong("shares", selection="ranking", pressure="ranks")
def returns_the_rank(fitness, count, seed):
    return spin(np.arange(len(fitness)) + 1, count, seed)
