"""Each experiment with few runs. docs/experiments.md has the verdicts at full scale."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cache
from math import log, pi, sqrt
from statistics import geometric_mean

import pytest
from click.testing import CliRunner

from fuss_spec import probabilities
from fuss_spec.cli import reproduce
from fuss_spec.cli.plots import FIGURES
from fuss_spec.cli.reproduce import print_finding, print_summary
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.estimates import Estimate
from fuss_spec.evolution.experiments import EXPERIMENTS, report, tours
from fuss_spec.evolution.experiments.keeping import KeepingLaboratory
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.experiments.slowdown import census
from fuss_spec.evolution.experiments.tours import Effort
from fuss_spec.evolution.problems import deceptive
from fuss_spec.evolution.tsp import Salesman
from fuss_spec.model.standard import Uniform
from tests.evolution.support import RELEASED_EXPERIMENTS, from_released_runs, reproduce_here

pytestmark = pytest.mark.filterwarnings("error:the worst fitness")

EFFORTS = {5: [Effort(1000, 2, 3)] * 2, 100: [Effort(3000, 1, 3)] * 2}


# No test here looks at the size of their estimates.
ONLY_REPORTED = ("standard-time", "exact-times", "pair-schemes")


@dataclass(frozen=True, kw_only=True)
class Miniature(Laboratory):
    """The quick scale with few trials."""

    most: int

    def run(self, trial, configurations, trials, purpose, paired=False):
        trials = min(trials, 1 if purpose == "contest" else self.most)
        return super().run(trial, configurations, trials, purpose, paired)


@cache
def found(name):
    if name in RELEASED_EXPERIMENTS:
        return from_released_runs("1e01b6f")["experiments"][name]
    with ThreadPoolExecutor(1) as executor, pytest.MonkeyPatch.context() as patch:
        patch.setattr(tours, "EFFORTS", EFFORTS)
        return report(name, Miniature(executor, 0, False, most=2 if name in ONLY_REPORTED else 6))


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
    """The pilot picks both sides, and the rival then beats FUSS at 100 cities."""
    runs = found("tsp")["data"]["100"]
    assert all(curve == sorted(curve, reverse=True) for curve in runs["lengths"].values())
    for role in ("fuss", "rival"):
        side = {
            name: x for name, x in runs["pilot"].items() if ("FUSS" in name) == (role == "fuss")
        }
        assert runs["roles"][role] == min(side, key=side.get)
    assert [point["steps"] for point in runs["budgets"]] == [300, 1000, 3000]
    for point in runs["budgets"]:
        ours, theirs = (geometric_mean(point[side]["lengths"]) for side in ("fuss", "rival"))
        assert point["ratio"]["value"] == pytest.approx(ours / theirs)
        assert point["ratio"]["low"] > 1


def test_tsp_is_refuted_neither_by_a_tie_at_the_optimum_nor_before_its_curves_are_flat():
    """Everyone soon finds the best of 5 cities' 12 tours, but 100 cities take far longer."""
    tied, early = (row for row in found("tsp")["rows"] if row["verdict"])
    assert (tied["estimate"]["value"], early["estimate"]["value"]) == (pytest.approx(1), None)
    assert tied["verdict"] == early["verdict"] == found("tsp")["verdict"] == "inconclusive"


@pytest.mark.parametrize(
    ("ratio", "gain", "verdict"),
    [
        ((0.9, 0.8, 0.98), (0.5, 0.4, 0.6), "reproduced"),
        ((1.0, 0.95, 1.05), (1, 1, 1), "inconclusive"),
        ((1.0, 0.999, 1.001), (1, 1, 1), "inconclusive"),
        ((1.0, 1.0, 1.0), (1, 1, 1), "inconclusive"),
        ((1.2, 1.1, 1.3), (0.995, 0.98, 1.01), "inconclusive"),
        ((1.2, 1.1, 1.3), (1, 1, 1), "not reproduced"),
    ],
)
def test_tsp_is_judged_at_the_budget_best_for_fuss(ratio, gain, verdict):
    loss, flat = Estimate(2, 1.5, 2.5), Estimate.exactly(1)
    row = tours.judge(10, [loss, Estimate(*ratio), loss], [flat, Estimate(*gain)], runs=2)
    assert row.verdict == verdict


def test_tuning_follows_the_budget():
    pilot = {
        name: {step: [curve(step)] for step in tours.checkpoints(1000)}
        for name, curve in [
            ("slow", lambda step: max(1000 - 2 * step, 0)),
            ("steady", lambda step: max(1000 - 3 * step, 0)),
            ("greedy", lambda step: 50),
        ]
    }
    assert [tours.pick_best(list(pilot), pilot, steps) for steps in (300, 1000)] == [
        "greedy",
        "steady",
    ]


@pytest.mark.parametrize("side", ["fuss", "rival"])
def test_a_long_run_serves_a_short_budget(side):
    setting = tours.candidates(Salesman(20), 1000)[side][1]
    at_300 = tours.log_lengths(setting, 1)[tours.CHECKPOINTS.index(300)]
    assert at_300 == -log(replace(setting, budget=300)(1).fitness)


def test_continuous_slowdown():
    """Each ratio is the one that its times give."""
    finding = found("continuous-slowdown")
    for label, times in finding["data"].items():
        (row,) = (row for row in finding["rows"] if row["label"] == label)
        fuss, standard = (each["mean"]["value"] for each in times.values())
        size = 100 if "(100 " in label else 10
        bound = standard**2 / 2 if "^2" in label else size * standard
        assert row["estimate"]["value"] == (pytest.approx(fuss / bound) if fuss else None)


def test_a_bound_is_judged_only_where_its_assumption_holds():
    rows = found("continuous-slowdown")["rows"]
    assert all(row["verdict"] for row in rows if "(10 T_STD)" in row["label"])
    assert {row["verdict"] for row in rows if "T_STD^2" in row["label"]} == {None}


def test_census():
    assert census([4, 0, 2, 6]) == (0, 1)
    uneven = [0, 1, 2, 12]
    assert census(uneven) == (6 / 12, 4 * probabilities(uneven, eps="auto")[-1])


def test_kept_runs_are_not_repeated(tmp_path):
    made = []

    def trial(configuration, seed):
        made.append(seed)
        return [configuration.budget, seed / 7]

    both = [Configuration(deceptive(0.1, 2), "fuss", budget) for budget in (1, 2)]
    with ThreadPoolExecutor(1) as executor:
        expected = Laboratory(executor, 0, False).run(trial, both, 3, "test")
        keeping = KeepingLaboratory(executor, 0, False, directory=tmp_path)
        keeping.run(trial, both, 2, "test")
        cut_short = next(tmp_path.iterdir())
        cut_short.write_text(cut_short.read_text()[:-5])
        made.clear()
        assert keeping.run(trial, both, 3, "test") == expected
    assert len(made) == 2 + 1


def test_a_resumed_command_prints_the_same(tmp_path, monkeypatch):
    monkeypatch.setattr(tours, "EFFORTS", {5: EFFORTS[5]})
    words = ["tsp", "--workers", "1", "--json", "--keep", str(tmp_path / "new")]
    first = CliRunner().invoke(reproduce.command, words, catch_exceptions=False)
    assert reproduce_here(*words).stdout == first.stdout
    finding = json.loads(first.stdout)["experiments"]["tsp"]
    assert finding["rows"] == [row for row in found("tsp")["rows"] if row["label"][0] == "5"]
    assert finding["data"] == {"5": found("tsp")["data"]["5"]}
    assert any((tmp_path / "new").iterdir())


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_row_is_printed(name, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "500")
    print_finding(name, found(name))
    printed = capsys.readouterr().out
    assert all(row["label"] in printed for row in found(name)["rows"])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("selection-effects", "measured (compared with the text alone"),
        ("standard-time", "(standard selection is judged on the best of 48 settings alone)"),
        ("continuous-example", "best of 48 settings"),
        ("tsp", "both sides tuned"),
    ],
)
def test_a_verdict_is_never_printed_without_its_caveat(name, words, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "500")
    print_finding(name, found(name))
    assert words in capsys.readouterr().out.splitlines()[0]
    print_summary({name: found(name)})
    assert words in capsys.readouterr().out.splitlines()[0]


@pytest.mark.slow
def test_figures(tmp_path, monkeypatch):
    findings = {name: found(name) for name in EXPERIMENTS}
    monkeypatch.setattr(reproduce, "report", lambda name, _: findings[name])
    done = reproduce_here("continuous-slowdown", "--plots", tmp_path / "new")
    assert "note: --plots has no effect" in done.stderr
    assert "note" not in reproduce_here("--plots", tmp_path / "new").stderr
    paths = list((tmp_path / "new").iterdir())
    assert {path.stem for path in paths} == FIGURES.keys()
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
