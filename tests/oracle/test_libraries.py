"""DEAP's and pymoo's operators, through the adapters in docs/examples, and our own population."""

import runpy
from functools import cache, partial
from pathlib import Path

import numpy as np
import pytest

from fuss_spec.evolution import StandardPopulation
from fuss_spec.model.standard import standard_scheme
from fuss_spec.oracle import check
from tests.oracle.truth import cautioned, told

QUICK = {"rounds": 2}
PYMOO_TOURNAMENT = {"selection": "tournament", "minimize": True, "distinct_entrants": True}


@cache
def operators(library):
    return runpy.run_path(Path(__file__).parents[2] / f"docs/examples/{library}_operators.py")


@pytest.mark.parametrize(
    ("library", "name", "cautions", "options"),
    [
        ("deap", "uniform", "", {"selection": "uniform"}),
        ("deap", "tournament", "", {"selection": "tournament", "entrants": 3}),
        ("deap", "double_tournament", "", {"selection": "tournament"}),
        ("deap", "roulette", "answer", {"selection": "proportionate"}),
        ("deap", "universal", "answer ties", {"selection": "proportionate", "totals_only": True}),
        ("deap", "best", "answer ties", {"selection": "truncation"}),
        ("deap", "worst", "answer ties", {"selection": "truncation", "minimize": True}),
        ("pymoo", "uniform", "", {"selection": "uniform", "totals_only": True}),
    ],
)
def test_these_follow_their_laws(library, name, cautions, options):
    report = check(operators(library)[name], **QUICK, **options)
    assert (report.passed, cautioned(report)) == (True, set(cautions.split())), str(report)


@pytest.mark.slow
def test_a_resampler_that_always_returns_n_passes_as_the_manual_wires_it():
    select = operators("resampler")["select"]
    assert check(select, selection="proportionate", totals_only=True, **QUICK)


@pytest.mark.slow
def test_deaps_roulette_favours_the_worst_when_minimizing(monkeypatch):
    monkeypatch.setattr(operators("deap")["Fitness"], "weights", (-1.0,))
    options = {"selection": "auto", "minimize": True}
    assert "it maximizes" in str(check(operators("deap")["roulette"], **QUICK, **options))


@pytest.mark.slow
def test_pymoos_entrants_are_not_always_distinct():
    """They are cut from a chain of permutations, so at an odd size one may meet itself.

    Of three individuals, one duel in three spans two permutations, and holds the worst twice with
    the probability 1/9.
    """
    select = operators("pymoo")["tournament"]
    assert np.mean(select([0, 1, 2], 9_000, 0) == 2) == pytest.approx(1 / 27, abs=0.01)
    assert 3 not in select([0, 1, 2, 3], 3_000, 0)
    report = check(select, totals_only=True, **PYMOO_TOURNAMENT, **QUICK)
    assert set(told(report.data["findings"])) == {"shares"}
    assert len(report.data["findings"][0]["fitness"]) % 2 == 1


@pytest.mark.slow
def test_pymoos_tournament_of_three_compares_two():
    select = operators("pymoo")["tournament_of_3"]
    report = check(select, entrants=3, totals_only=True, **PYMOO_TOURNAMENT, **QUICK)
    (finding,) = report.data["findings"]
    assert (finding["property"], len(finding["fitness"]) <= 4) == ("shares", True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        {"name": "uniform"},
        {"name": "proportionate"},
        {"name": "proportionate", "window": True, "minimize": True},
        {"name": "ranking", "pressure": "ranks"},
        {"name": "tournament", "entrants": 3, "distinct_entrants": True, "minimize": True},
        {"name": "truncation", "fraction": 0.3},
    ],
    ids=str,
)
def test_our_own_population_passes_without_a_caution(settings):
    population = partial(StandardPopulation, selection=standard_scheme(**settings))
    options = {"selection" if key == "name" else key: value for key, value in settings.items()}
    rounds = 1 if "window" in settings else 2  # Its draws are the slowest by far.
    report = check(population, population=True, strict=True, rounds=rounds, **options)
    assert (report.passed, report.data["cautions"]) == (True, []), str(report)
