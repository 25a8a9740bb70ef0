"""Each experiment with few runs. docs/experiments.md has the verdicts at full scale."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from math import pi, sqrt

import pytest

from fuss_spec.cli.plots import FIGURES, draw_all
from fuss_spec.cli.reproduce import print_finding
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.experiments import EXPERIMENTS, report
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.problems import deceptive
from fuss_spec.model.standard import Uniform


class Miniature(Laboratory):
    """The quick scale with at most six trials."""

    def run(self, trial, configurations, trials, purpose, paired=False):
        return super().run(
            trial, configurations, min(trials, 1 if purpose == "contest" else 6), purpose, paired
        )


@cache
def found(name):
    with ThreadPoolExecutor(1) as executor, pytest.MonkeyPatch.context() as patch:
        patch.setattr("fuss_spec.evolution.experiments.tours.BUDGETS", {10: 800, 100: 8000})
        return report(name, Miniature(executor, 0, full=False))


def estimates(name, *words):
    rows = [row for row in found(name)["rows"] if all(word in row["label"] for word in words)]
    assert rows
    return [row["estimate"] for row in rows]


def test_selection_effects():
    """A bell gains σ/√π under a binary tournament, and σ·√(2/π) from its better half."""
    for scheme, gain in [("tournament", 1 / sqrt(pi)), ("truncation", sqrt(2 / pi))]:
        assert estimates("selection-effects", scheme)[0]["value"] == pytest.approx(gain, abs=0.01)
    data = found("selection-effects")["data"]
    assert data["after"]["FUSS"] == [1 / 31] * 31
    assert data["after"]["uniform"] == data["before"]


def test_standard_takeover():
    occupation = found("standard-takeover")["data"]["occupation"]
    assert occupation["tournament 2, limit 100"][0] == [0.11] * 9 + [0.01]
    assert occupation["tournament 2, limit 100"][-1][-1] > 0.5
    assert occupation["FUSS, limit 100"][-1] == [0.1] * 10


def test_standard_time():
    """The contest is fair, and the setting that goes on to be fitted is its winner."""
    data = found("standard-time")["data"]
    for where, contest in data["contests"].items():
        (budget,) = {entry["budget"] for entry in contest.values()}
        winner = min(contest, key=lambda name: contest[name]["times"][0] or budget)
        assert len(contest) == 6 * 4 * 2
        assert f"{where[:2]}, {winner}" in data["series"]


def test_fuss_time_3d():
    """At Δ = 1/160, far below the 160³ steps of random search."""
    assert estimates("fuss-time-3d", "T (delta 1/160)")[0]["high"] < 160**3 / 10


def test_fussx_time_3d():
    """Crossover is the faster, with the two intervals apart."""
    (crossing,), (mutating,) = (
        estimates(name, "T (delta 1/160)") for name in ("fussx-time-3d", "fuss-time-3d")
    )
    assert crossing["high"] < mutating["low"]


def test_continuous_example():
    standard, *fuss = estimates("continuous-example", "T (delta 1/32)")
    assert all(each["value"] < standard["value"] for each in fuss)


def test_tsp():
    """The pilot picks the rival, which then beats FUSS at 100 cities."""
    runs = found("tsp")["data"]["100"]
    assert all(curve == sorted(curve, reverse=True) for curve in runs["lengths"].values())
    standard = {name: length for name, length in runs["pilot"].items() if "FUSS" not in name}
    assert runs["roles"]["rival"] == min(standard, key=standard.get)
    assert estimates("tsp", "100 cities", runs["roles"]["rival"])[0]["low"] > 1


def test_continuous_slowdown():
    """Each ratio is the one that its times give."""
    finding = found("continuous-slowdown")
    for row in finding["rows"]:
        fuss, standard = (each["mean"]["value"] for each in finding["data"][row["label"]].values())
        size = 100 if "(100 " in row["label"] else 10
        bound = standard**2 / 2 if "^2" in row["label"] else size * standard
        assert row["estimate"]["value"] == (pytest.approx(fuss / bound) if fuss else None)


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_row_is_printed(name, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "500")
    print_finding(name, found(name))
    printed = capsys.readouterr().out
    assert all(row["label"] in printed for row in found(name)["rows"])


def test_figures(tmp_path):
    paths = list(draw_all({name: found(name) for name in EXPERIMENTS}, tmp_path))
    assert [path.stem for path in paths] == list(FIGURES)
    assert all(path.read_bytes().startswith(b"\x89PNG") for path in paths)


def test_seeds_are_shared_only_when_paired():
    both = [Configuration(deceptive(0.1, 2), each, 1) for each in ("fuss", Uniform())]
    with ThreadPoolExecutor(1) as executor:
        laboratory = Laboratory(executor, 0, full=False)
        apart, paired, later = (
            laboratory.run(lambda _, seed: seed, both, 3, purpose, paired)
            for purpose, paired in [("pilot", False), ("pilot", True), ("final", True)]
        )
    assert not set(apart[0]) & set(apart[1])
    assert paired[0] == paired[1]
    assert not set(paired[0]) & set(later[0])
