"""The problems of §4, and simulated times against exact ones."""

from itertools import combinations, product
from math import exp
from random import Random
from statistics import fmean, stdev

import pytest

from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.problems import Continuous, Deceptive, deceptive
from fuss_spec.evolution.tsp import REVERSALS, Salesman, move_city, reverse_stretch
from tests.evolution.support import assert_drawn_from

IN, OUT = 0.54, 0.56


def test_2d_example_and_the_formula_swap_two_levels():
    points = [(IN, OUT), (OUT, IN), (OUT, OUT), (IN, IN)]
    assert [deceptive(0.1, 2).fitness(point) for point in points] == [1, 2, 3, 4]
    assert [Deceptive(0.1, 2).fitness(point) for point in points] == [2, 1, 3, 4]


def test_3d_example():
    levels = [deceptive(0.1, 3).fitness(point) for point in product((OUT, IN), repeat=3)]
    assert levels == [4, 1, 2, 1, 3, 1, 2, 5]
    assert deceptive(0.1, 3).target == 5


@pytest.mark.parametrize("delta", [1e-9, 0.5, 1 - 2**-53])
def test_the_start_has_no_feature(delta):
    (start,) = deceptive(delta, 3).start(Random(1))
    assert deceptive(delta, 3).fitness(start) == 4


def test_continuous_example():
    fitness = Continuous(0.1).fitness
    assert fitness((0.5, 0.5)) == 4
    assert fitness((0.6, 0.5)) == pytest.approx(1 + 4 * exp(-1))
    assert fitness((0.5, 0.3)) == pytest.approx(4 / 5 + 4 * exp(-4))


def test_operators():
    problem, rng = deceptive(0.1, 3), Random(1)
    children = [problem.cross((1, 2, 3), (4, 5, 6), rng) for _ in range(1000)]
    assert_drawn_from(children, {(1, 5, 6): 1 / 2, (1, 2, 6): 1 / 2})
    changed = [tuple(x != 2 for x in problem.mutate((2, 2, 2), rng)) for _ in range(1000)]
    assert_drawn_from(changed, {(1, 0, 0): 1 / 3, (0, 1, 0): 1 / 3, (0, 0, 1): 1 / 3})


@pytest.mark.parametrize(
    ("dimensions", "selection", "options", "trials", "expected"),
    [
        (2, "fuss", {}, 4000, 9 / 2 * 3),
        (2, "fuss", {"crossover": 0.5}, 4000, 6 * 3 + 9 / (1 + 3 / 3)),
        # Parents from one level give that level again, so every other step is wasted.
        (2, "fuss", {"crossover": 0.5, "pairs": "dependent"}, 2000, 9 * 3),
        (2, "fuss", {"limit": 3}, 2000, 9 / 2 * 3),
        (2, "fuss", {"literal": True}, 300, 9 / 2 * 3),
        (2, "random", {}, 4000, 3**2),
        (3, "random", {}, 1000, 3**3),
    ],
)
def test_mean_time_is_the_exact_one(dimensions, selection, options, trials, expected):
    """Five standard errors: about one false alarm in a million, by the normal approximation."""
    configuration = Configuration(deceptive(1 / 3, dimensions), selection, 10**5, **options)
    times = list(map(configuration.time, range(trials)))
    assert abs(fmean(times) - expected) < 5 * stdev(times) / trials**0.5


def assert_sound(tour, cities):
    order = list(tour.order)
    assert sorted(order) == list(range(cities))
    edges = zip(order, order[1:] + order[:1], strict=True)
    assert tour.length == sum(tour.distances[a][b] for a, b in edges)


@pytest.mark.parametrize("cities", [4, 7])
def test_every_move_keeps_a_tour_and_its_exact_length(cities):
    tour = Salesman(cities).start(Random(1))[0]
    for source, destination in product(range(cities), range(cities - 1)):
        assert_sound(move_city(tour, source, destination), cities)
    for start, end in combinations(range(cities), 2):
        assert_sound(reverse_stretch(tour, start, end), cities)
    assert_sound(tour, cities)


def test_what_the_moves_do():
    tour = Salesman(5).start(Random(1))[0]
    a, b, c, d, e = tour.order
    assert list(move_city(tour, 0, 2).order) == [b, c, a, d, e]
    assert list(reverse_stretch(tour, 1, 4).order) == [a, d, c, b, e]


@pytest.mark.parametrize("mutation", REVERSALS)
def test_length_does_not_drift(mutation):
    problem, rng = Salesman(300, mutation), Random(1)
    tour = problem.start(rng)[0]
    for _ in range(5000):
        tour = problem.mutate(tour, rng)
    assert_sound(tour, 300)
    assert problem.fitness(tour) == 1 / tour.length


def test_distances_are_symmetric_and_positive():
    distances = Salesman(6).start(Random(1))[0].distances
    assert all(0 < distances[a][b] == distances[b][a] <= 1 for a, b in combinations(range(6), 2))


def test_a_seed_gives_every_selection_the_same_start():
    first, second = (Configuration(Salesman(20), each, 5)(1) for each in ("fuss", "random"))
    assert first.records[0] == second.records[0]
