"""The public strategies keep their promises."""

import importlib
import sys
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from fuss_spec import FussError, probabilities
from fuss_spec.strategies import epsilons, populations

AIMS = {
    "one individual": lambda f: len(f) == 1,
    "all equal": lambda f: len(f) > 1 == len(set(f)),
    "two levels with ties": lambda f: len(f) > 2 == len(set(f)),
    "gaps": lambda f: len({b - a for a, b in pairwise(sorted(set(f)))}) > 1,
    "both signs": lambda f: min(f) < 0 < max(f),
    "unsorted": lambda f: f not in (sorted(f), sorted(f, reverse=True)),
    "huge offset": lambda f: 0 < 10**6 * (max(f) - min(f)) < abs(f[0]),
}


@pytest.mark.parametrize("floats", [False, True])
@pytest.mark.parametrize("aim", AIMS)
def test_a_default_run_meets_each_kind_of_population(aim, floats):
    search = settings(max_examples=100, phases=[Phase.generate])
    assert AIMS[aim](find(populations(floats=floats), AIMS[aim], settings=search))


@pytest.mark.parametrize(("floats", "kind"), [(False, Fraction), (True, float)])
@settings(max_examples=30)
@given(st.data())
def test_sizes_and_types(floats, kind, data):
    fitness = data.draw(populations(min_size=3, max_size=4, floats=floats))
    eps = data.draw(epsilons(floats=floats))
    assert len(fitness) in (3, 4)
    assert eps >= 0
    assert {type(value) for value in [*fitness, eps]} == {kind}


@given(populations(floats=True), epsilons(floats=True) | st.just("auto"))
def test_plain_float_arithmetic_is_accurate_on_the_floats(fitness, eps):
    levels = sorted(set(fitness))
    half = ((levels[-1] - levels[0]) / max(len(fitness) - 1, 1) if eps == "auto" else eps) / 2
    edges = [levels[0] - half, *((a + b) / 2 for a, b in pairwise(levels)), levels[-1] + half]
    width = edges[-1] - edges[0]
    shares = [(b - a) / width if width else 1 for a, b in pairwise(edges)]
    plain = [shares[levels.index(value)] / fitness.count(value) for value in fitness]
    assert plain == pytest.approx(probabilities(fitness, eps=eps), abs=1e-9)


@pytest.mark.parametrize("sizes", [{"min_size": 0}, {"min_size": 13}, {"max_size": 2.5}])
def test_bad_sizes_are_refused(sizes):
    with pytest.raises(FussError, match=next(iter(sizes))):
        populations(**sizes)


def test_without_hypothesis_there_is_a_hint(monkeypatch):
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    monkeypatch.delitem(sys.modules, "fuss_spec.strategies")
    with pytest.raises(ModuleNotFoundError, match="pip install hypothesis"):
        importlib.import_module("fuss_spec.strategies")
