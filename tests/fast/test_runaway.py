"""The warning of a runaway or a huge penalty at the bad end, in `evolve`, DEAP and pymoo."""

import random
import warnings
from fractions import Fraction
from functools import partial

import pytest
from deap import base
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.optimize import minimize
from pymoo.problems.functional import FunctionalProblem

from fuss_spec.evolution import LiteralPopulation, StandardPopulation, Tournament, evolve
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.problems import Continuous, Slope, deceptive
from fuss_spec.evolution.tsp import Salesman
from fuss_spec.fast import Population
from fuss_spec.fast.deap import eaFUSS, selFUSS
from fuss_spec.fast.pymoo import FitnessUniformSelection, FitnessUniformSurvival
from fuss_spec.fast.runaway import RunawayWatch

FUSS = partial(Population, eps="auto")
START = [1 + k / 20 for k in range(20)]


def warnings_of(run, *arguments, action="always", **options):
    with warnings.catch_warnings(record=True, action=action) as caught:
        run(*arguments, **options)
    for each in caught:
        assert each.category is RuntimeWarning
        assert all(remedy in str(each.message) for remedy in ("1 / (1 + loss)", 'invalid="skip"'))
    return caught


def drift(x, rng=random):
    """So gentle that a population keeps up with its worst member, and stays evenly spread."""
    return x * rng.lognormvariate(0, 0.3)


class Point(list):
    def __init__(self, x, weight):
        super().__init__([x])
        self.fitness = type("Fitness", (base.Fitness,), {"weights": (weight,)})()


def in_evolve(loss, population=FUSS, budget=2000):
    evolve(lambda x: -loss(x), START, drift, population=population, budget=budget, limit=20, seed=1)


def in_deap(loss, weight=-1.0):
    toolbox = base.Toolbox()
    toolbox.evaluate = lambda point: (-weight * loss(point[0]),)
    toolbox.mutate = lambda point: (point.__setitem__(0, drift(point[0])) or point,)
    eaFUSS([Point(x, weight) for x in START], toolbox, 0, 100, eps="auto", verbose=False)


def in_pymoo(loss, algorithm=None):
    algorithm = algorithm or GA(
        20,
        selection=FitnessUniformSelection(eps="auto"),
        survival=FitnessUniformSurvival(eps="auto"),
    )
    minimize(
        FunctionalProblem(1, lambda x: loss(x[0]), xl=1, xu=2), algorithm, ("n_gen", 4), seed=1
    )


def penalized(x):
    return min(x, 2) if x < 1.5 else 1e9


def bounded(x):
    return -1 / (1 + x)


@pytest.mark.parametrize("run", [in_evolve, in_deap, partial(in_deap, weight=1.0)])
def test_a_runaway_is_named_once_at_the_callers_line_and_the_remedy_ends_it(run):
    (warning,) = warnings_of(run, float)
    assert warning.filename == __file__
    assert not warnings_of(run, bounded)


@pytest.mark.parametrize("run", [in_evolve, in_deap, in_pymoo])
def test_a_huge_penalty_is_named_once_in_each_run(run):
    assert [len(warnings_of(run, penalized)) for _ in range(2)] == [1, 1]


def test_pymoo_is_silent_on_a_loss_with_bounds_and_on_a_huge_reward():
    assert not warnings_of(in_pymoo, float)
    assert not warnings_of(in_pymoo, lambda x: -penalized(x))


def test_only_fuss_is_drawn_to_the_bad_end():
    tournament = partial(StandardPopulation, selection=Tournament(2))
    assert not warnings_of(in_evolve, penalized, tournament, 0)
    assert warnings_of(in_evolve, penalized, partial(LiteralPopulation, eps=1), 0)


@pytest.mark.parametrize(("weight", "count"), [(-1.0, 1), (1.0, 0)])
def test_a_loop_around_the_selection_shows_it_once(weight, count):
    points = [Point(x, weight) for x in START]
    for point in points:
        point.fitness.values = (penalized(point[0]),)

    def loop():
        for _ in range(3):
            selFUSS(points, 2, eps="auto")

    assert len(warnings_of(loop, action="default")) == count


@pytest.mark.parametrize(
    ("history", "warns"),
    [
        ([[1, 2, 3, 4, 10**9]], True),
        ([[1, 2, 3] + [10**9] * 97], True),
        ([[-3, -2, -1, Fraction(10**400)]], True),
        ([[1, 2, 2000]], False),
        ([[1, 2, 2001]], True),
        # Two levels have half of the draws each, however far apart they are.
        ([[0, 10**9]], False),
        # One lucky individual is no measure of the others.
        ([[1e-12, *range(1, 10)]], False),
        ([[1, 2, 3], [10**5, 2 * 10**5, 3 * 10**5]], False),
        ([[1, 2, 3], [1, 2 * 10**5, 3 * 10**5]], True),
        # Both ends have grown alike.
        ([[-1, 0, 1], [-(10**6), 0, 10**6]], False),
        # At first nobody was feasible.
        ([[1e9 + 1, 1e9 + 2, 1e9 + 3], [1, 2, 3, 1e9 + 1, 1e9 + 2]], True),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_rule(history, warns, sign):
    def watch_all():
        watch = RunawayWatch()
        for costs in history:
            watch.look([sign * cost for cost in costs], minimize=sign == 1, stacklevel=1)

    assert len(warnings_of(watch_all)) == warns


@pytest.mark.parametrize("limit", [None, 10])
@pytest.mark.parametrize(
    "problem", [deceptive(0.01, 3), Continuous(0.001), Slope(99), Salesman(30)]
)
def test_silence_on_the_papers_problems(problem, limit):
    assert not warnings_of(Configuration(problem, "fuss", 1500, limit=limit), 1)
