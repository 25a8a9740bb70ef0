"""What the three entry points read, and what they refuse."""

import array
import subprocess
import sys
from collections import deque
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import fuss_spec as model
from fuss_spec.fast import Population, reading, select, select_pairs
from fuss_spec.fast.reading import MAX_DRAWS, read_fitness
from tests.model.stand_ins import ArrayAlone, Frame, Tensor

ENTRIES = [
    partial(select, count=3),
    partial(select_pairs, count=3, scheme="correlated"),
    Population,
]


@pytest.mark.parametrize(
    ("fitness", "meant"),
    [
        ([True, 2, 0.5, np.float32(0.25), np.int32(3)], [1, 2, 0.5, 0.25, 3]),
        ([2**53 + 1, 0.5], [2**53 + 1, 0.5]),
        ([np.int64(-(2**53) - 1), 0.5], [-(2**53) - 1, 0.5]),
        ([np.uint64(2**64 - 1), -1], [2**64 - 1, -1]),
        (np.array([-(2**63), 2**53 + 1]), [-(2**63), 2**53 + 1]),
        (np.array([0.1], np.float32), [Fraction(13421773, 2**27)]),
        (np.array([1.5, 2], ">f8")[::-1], [2, 1.5]),
        (np.array(["0.1", "1/3"]), [Fraction(1, 10), Fraction(1, 3)]),
        (np.array([10**30, 0.5], object), [10**30, 0.5]),
        (np.ma.array([1.0, 2.0], mask=False), [1, 2]),
        ((Decimal("0.1"), "0.5", 0.1), [Fraction(1, 10), 0.5, 0.1]),
        (array.array("q", [2**60 + 1]), [2**60 + 1]),
        (Tensor([2**53 + 1, 0]), [2**53 + 1, 0]),
        ([Tensor(2**53 + 1), np.array(0.5)], [2**53 + 1, 0.5]),
    ],
)
def test_values_are_read_exactly(fitness, meant):
    assert list(map(Fraction, read_fitness(fitness))) == meant


@pytest.mark.parametrize(
    "fitness",
    [
        np.array([True, False, True]),
        np.array([1, 0.0, True], object),
        np.array([[1], [0], [1]]),
        array.array("f", [1, 0, 1]),
        {"a": 1, "b": 0, "c": 1}.values(),
        deque([np.True_, np.uint8(0), np.int16(1)]),
        [np.array(1.0), np.array([0]), Tensor(1.0)],
        Tensor([1.0, 0.0, 1.0]),
        Tensor([[1.0], [0.0], [1.0]]),
        Frame(loss=[1.0, 0.0, 1.0]),
        ArrayAlone([1, 0, 1]),
    ],
    ids=lambda fitness: type(fitness).__name__,
)
def test_any_container_of_machine_numbers_is_read_without_fractions(fitness, monkeypatch):
    assert model.probabilities(fitness, eps=0) == [0.25, 0.5, 0.25]
    monkeypatch.delattr(reading, "exact_fitness")
    assert read_fitness(fitness).tolist() == [1, 0, 1]


def test_a_range_is_read_without_fractions_unless_it_is_vast(monkeypatch):
    monkeypatch.delattr(reading, "exact_fitness")
    assert read_fitness(range(5, 0, -2)).tolist() == [5, 3, 1]
    with pytest.raises(model.LimitError):
        read_fitness(range(10**12))


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize(
    ("fitness", "eps"),
    [
        ([], 1),
        (np.array([]), 1),
        ([0.0, float("nan")], 1),
        ([1, 2, float("-inf")], 1),
        ([10**400, float("inf")], 1),
        ([0, None], 1),
        ([0, "fit"], 1),
        ([0, 1j], 1),
        ([(1.0,), (2.0,)], 1),
        (["1e99999"], 1),
        (np.array([1j]), 1),
        ("012", 1),
        ({0: 1.0}, 1),
        ({1.0, 2.0}, 1),
        (3.0, 1),
        ([0, 1], -1),
        ([0, 1], float("nan")),
        ([0, 1], None),
        ([0, 1], "automatic"),
    ],
)
def test_refusals_are_the_models(entry, fitness, eps):
    with pytest.raises(model.FussError) as expected:
        model.probabilities(fitness, eps=eps)
    with pytest.raises(expected.type) as refused:
        entry(fitness, eps=eps)
    assert str(refused.value) == str(expected.value)


@pytest.mark.parametrize("entry", [*ENTRIES, model.probabilities])
@pytest.mark.parametrize(
    ("fitness", "cause"),
    [
        (np.array([0, np.nan], np.float32), "position 1 is not a finite number: nan"),
        (np.ma.array([1.0, 2.0, 3.0], mask=[0, 0, 1]), "position 2 is masked"),
        ([1.0, np.ma.masked], "position 1"),
        (np.ones((1, 3)), r"single column, not of the shape \(1, 3\)"),
        (np.ones((2, 2)), r"shape \(2, 2\)"),
        (Frame(a=[1, 2], b=[3, 4]), r"shape \(2, 2\); choose one of \['a', 'b'\]"),
        (Tensor([[1.0, 2.0]]), "single column"),
        (Tensor([1.0, np.inf]), "position 1 is not a finite number: inf"),
        ([Tensor(1.0), Tensor([1.0, 2.0])], "position 1"),
        (np.array([1], "datetime64[ns]"), "position 0"),
        (np.float64(1), "a sequence of numbers"),
        (Tensor(1.0), "a sequence of numbers"),
    ],
)
def test_arrays_that_are_no_population(entry, fitness, cause):
    with pytest.raises(model.FitnessError, match=cause):
        entry(fitness, eps=1)


@pytest.mark.parametrize(("fitness", "eps"), [([0, 1], 0), ([0.1, 0.3], 0.1), (["0.1", 1], 1)])
def test_no_grid_is_refused_even_for_no_draws(fitness, eps):
    with pytest.raises(model.GridError):
        select_pairs(fitness, 0, eps=eps, scheme="correlated")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"count": -1}, "count"),
        ({"count": 2.0}, "count"),
        ({"count": MAX_DRAWS + 1}, "too many draws"),
        ({"scheme": "both"}, "scheme"),
        ({"seed": -1}, "seed"),
        ({"seed": "one"}, "seed"),
    ],
)
def test_other_arguments_are_refused_by_name(options, cause):
    with pytest.raises(model.FussError, match=cause):
        select_pairs([0, 1], **{"count": 1, "eps": 1, "scheme": "dependent"} | options)


def test_a_population_refuses_an_unknown_scheme():
    with pytest.raises(model.FussError, match="scheme"):
        Population([0, 1], eps=1).select_pair("both")


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize("container", [list, np.array])
def test_the_input_is_left_alone(entry, container):
    fitness = container([3.0, -0.0, 1.0, 0.0])
    before = repr(fitness)
    entry(fitness, eps=1)
    assert repr(fitness) == before


def test_an_iterator_is_read_once():
    assert len(Population((k / 2 for k in range(5)), eps=0)) == 5


def test_deap_and_pymoo_are_optional():
    script = "import sys, fuss_spec.fast.deap; sys.exit(bool({'deap', 'pymoo'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
