"""Checkpoints of the first release load, and work. `released/write.py` shows what they hold."""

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


@pytest.fixture
def released():
    return pickle.loads((Path(__file__).with_name("released") / "objects.pickle").read_bytes())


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


def test_a_result_has_no_population_to_go_on_from(released):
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
