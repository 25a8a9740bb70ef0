"""Checkpoints of each release load, and work. The `write.py` beside each shows what it holds."""

import pickle
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from pymoo.core.population import Population

import fuss_spec as model
from fuss_spec import fast
from fuss_spec.evolution import (
    EvaluationError,
    Proportionate,
    Ranking,
    Result,
    Tournament,
    Truncation,
    Uniform,
    evolve,
)
from tests.fast.laws import assert_follows

SCHEMES = [Uniform(), Proportionate(), Ranking("7/4"), Tournament(3), Truncation("1/10")]
FUSS = partial(model.probabilities, eps=1)


FOLDERS = {"90478e5": "released", "74c3b5c": "released/74c3b5c", "1e01b6f": "released/1e01b6f"}
later_releases = pytest.mark.parametrize("commit", ["74c3b5c", "1e01b6f"])


def load(commit):
    return pickle.loads((Path(__file__).parent / FOLDERS[commit] / "objects.pickle").read_bytes())


@pytest.fixture(params=FOLDERS)
def released(request):
    return load(request.param)


def test_schemes(released):
    assert released["schemes"] == SCHEMES


def test_populations_go_on(released):
    laws = [FUSS, FUSS, *(scheme.probabilities for scheme in SCHEMES)]
    for population, law in zip(released["populations"], laws, strict=True):
        assert population.add("7/3") == 5
        population.remove(3)
        drawn = [[0, 1, 2, 4, 5].index(population.select()) for _ in range(2_000)]
        assert_follows(drawn, law([0, 1, 1, 4, "7/3"]))
        assert population.select_for_deletion() != 3


@later_releases
def test_a_result_goes_on(commit):
    result = load(commit)["result"]
    assert result == Result(3, 3, 2, None, [(0, 0), (1, 3)])
    fuss = partial(fast.Population, eps=1)
    later = evolve(float, result, lambda *_: 5, population=fuss, budget=1)
    assert later == Result(5, 5, 3, None, [(0, 0), (1, 3), (3, 5)])
    assert later.population == later.population_fitness == [0, 3, 3, 5]


def test_a_result_of_the_first_release_has_no_population_to_go_on_from():
    released = load("90478e5")
    assert released["result"] == Result(3, 3, 2, None, [(0, 0), (1, 3)])
    with pytest.raises(model.EmptyPopulationError, match=r"start from \[result.best\]"):
        evolve(float, released["result"], max, population=partial(fast.Population, eps=1), budget=1)


def test_an_error(released):
    error = released["error"]
    assert (type(error), error.individual, error.best_so_far.best) == (EvaluationError, 3, 0)


def test_a_log_value(released):
    assert str(released["log value"]) == "(1/12)/ln 3"


def test_pymoos_selection(released):
    assert released["pymoo"].do(None, Population.new(F=np.eye(2, 1)), 3, 2).shape == (3, 2)


@later_releases
def test_pymoos_survival(commit):
    population = Population.new(F=np.array([[0.0], [5.0], [5.0]]))
    left = load(commit)["survival"].do(None, population, n_survive=2)
    assert left.get("F").tolist() == [[0], [5]]


@later_releases
def test_a_report(commit):
    report = load(commit)["report"]
    assert not report
    assert "the first of equal individuals always wins" in str(report)
