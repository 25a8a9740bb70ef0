"""Exact expected search times (§4), for every Δ in (0, 1) and crossover rate c in [0, 1).

A run starts from one individual of level 3 and deletes nobody. The law of the next level depends
only on the set of occupied levels, so that set is a Markov chain.
"""

from sympy import Expr, Rational

from fuss_spec.evolution.problems import deceptive_level
from proofs.deceptive import FITNESS_2D, offspring_law, volumes
from proofs.domains import from_odds, nonnegative, positive
from proofs.steps import at_most, equal, less

OPTIMUM = 4


def time_from_start(
    times: tuple[Expr, Expr, Expr], delta: Expr, eps: Expr, c: Expr, *, dependent: bool = False
) -> Expr:
    """The first of `times`, once they solve T = 1 + E T(next) for one, two and three levels."""
    one, two, three = times
    time = {(3,): one, (1, 3): two, (2, 3): two, (1, 2, 3): three}
    for occupied in time:
        law = offspring_law(occupied, delta, eps, c, dependent=dependent)
        equal(sum(law.values()), 1)
        for chance in law.values():
            at_most(0, chance)
        later = sum(
            chance * time[tuple(sorted({*occupied, level}))]
            for level, chance in law.items()
            if level != OPTIMUM
        )
        equal(time[occupied], 1 + later)
        less(0, time[occupied])
    return one


def test_random_search_time() -> None:
    """Each try is a uniform point, and any level but the highest means starting afresh."""
    delta = from_odds(positive("odds"))
    square, cube = volumes(FITNESS_2D.__getitem__, 2, delta), volumes(deceptive_level, 3, delta)
    for volume, time in [(square, 1 / delta**2), (cube, 1 / delta**3)]:
        equal(sum(volume.values()), 1)
        misses = [chance for level, chance in volume.items() if level != max(volume)]
        equal(time, 1 + sum(misses) * time)
        less(0, time)


def test_fuss_time_2d() -> None:
    """At ε = 1 the time is 9/(2Δ)."""
    delta = from_odds(positive("odds"))
    three = 3 / delta
    two = 2 / delta + three / 2
    one = 1 / delta + two
    equal(time_from_start((one, two, three), delta, 1, 0), Rational(9, 2) / delta)


def test_fuss_time_2d_at_any_scale() -> None:
    """At every fixed ε the time is inside the paper's range, 4/Δ to 5/Δ."""
    delta, eps = from_odds(positive("odds")), nonnegative("eps")
    three = 4 * (2 + eps) / (3 + eps) / delta
    two = 2 / delta + three / 2
    time = time_from_start((1 / delta + two, two, three), delta, eps, 0)
    equal(time, (13 + 5 * eps) / (3 + eps) / delta)
    less(4 / delta, time)
    less(time, 5 / delta)


def fussx_time(delta: Expr, c: Expr) -> Expr:
    """The time at ε = 1, if a step crosses an independent pair with probability c."""
    three = 9 / (c + 3 * (1 - c) * delta)
    two = 2 / ((1 - c) * delta) + three / 2
    one = 1 / ((1 - c) * delta) + two
    return time_from_start((one, two, three), delta, 1, c)


def test_fussx_time_2d() -> None:
    """The time exceeds 3/Δ at every rate. For c > 0 it is 3/((1 − c)Δ) and a bounded rest."""
    delta, c = from_odds(positive("odds")), from_odds(nonnegative("rate"))
    time = fussx_time(delta, c)
    equal(time, 3 / ((1 - c) * delta) + 9 / (2 * c + 6 * (1 - c) * delta))
    less(3 / delta, time)

    c = from_odds(positive("rate"))
    rest = fussx_time(delta, c) - 3 / ((1 - c) * delta)
    less(0, rest)
    at_most(rest, 9 / (2 * c))
    equal(fussx_time(delta, Rational(1, 2)), 6 / delta + 9 / (1 + 3 * delta))


def test_dependent_time_2d() -> None:
    """A dependent pair never crosses level 1 with level 2, so its crossovers are lost time."""
    delta, c = from_odds(positive("odds")), from_odds(positive("rate"))
    three = 3 / ((1 - c) * delta)
    two = 2 / ((1 - c) * delta) + three / 2
    one = 1 / ((1 - c) * delta) + two
    time = time_from_start((one, two, three), delta, 1, c, dependent=True)
    equal(time, Rational(9, 2) / ((1 - c) * delta))
    less(fussx_time(delta, c), time)
