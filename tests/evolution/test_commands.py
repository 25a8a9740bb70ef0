"""`fuss run` and `fuss reproduce`, as a user meets them."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

import click
import pytest
from click.testing import CliRunner

from fuss_spec import FussError
from fuss_spec.cli import run


def run_here(arguments):
    """`fuss run`, by default with one trial, which needs no other process."""
    words = arguments.split()
    words[1:1] = ["--trials", "1"]
    return CliRunner().invoke(run.command, words, standalone_mode=False, catch_exceptions=False)


def test_the_fixed_interface(fuss):
    words = "run deceptive --dim 2 --delta 1/20 --selection fuss --crossover 0.5 --seed 3 --json"
    data = json.loads(fuss(*words.split(), "--trials", 400).stdout)
    assert (data["version"], len(data["times"]), data["unfinished"]) == (1, 400, 0)
    assert (data["eps"], data["crossover"]) == ("1", 0.5)
    assert data["exact_mean_time"] == pytest.approx(120 + 9 / 1.15)
    assert data["mean_time"]["value"] == pytest.approx(fmean(data["times"]))
    assert json.loads(run_here(words.removeprefix("run ")).stdout)["times"] == data["times"][:1]


def test_a_run_that_hits_its_budget_is_no_success(monkeypatch):
    monkeypatch.setattr(run, "working", lambda *_: ThreadPoolExecutor(1))
    words = "deceptive --delta 0.05 --budget 60 --trials 20"
    data = json.loads(run_here(f"{words} --json").stdout)
    assert 0 < data["times"].count(None) == data["unfinished"] < 20
    assert (data["mean_time"]["value"], data["mean_time"]["high"]) == (None, None)
    text = run_here(words).stdout
    assert f"{data['unfinished']} hit the budget of 60 steps" in text
    assert "mean time: at least" in text


@pytest.mark.parametrize("selection", run.SELECTIONS)
@pytest.mark.parametrize(
    "problem", ["deceptive --dim 3 --delta 0.3 --crossover 1/4", "continuous --delta 0.1", "tsp"]
)
def test_every_selection_on_every_problem(problem, selection):
    data = json.loads(run_here(f"{problem} --selection {selection} --budget 200 --json").stdout)
    assert selection in data["configuration"].lower()
    assert len(data["lengths" if problem == "tsp" else "times"]) == len(data["best_fitness"]) == 1
    assert ("times" in data) == (problem != "tsp")


def test_options_reach_the_algorithm():
    def length(options):
        return json.loads(run_here(f"tsp --cities 20 --budget 150 --json {options}").stdout)[
            "lengths"
        ][0]

    variants = ["", "--eps 5", "--literal", "--limit 10", "--mutation 1-opt", "--seed 1"]
    variants += [f"--selection tournament {more}" for more in ("", "--entrants 5", "--limit 10")]
    variants += ["--selection tournament --limit 10 --delete worst"]
    variants += ["--selection ranking", "--selection ranking --pressure 2"]
    variants += ["--selection truncation", "--selection truncation --fraction 0.1"]
    assert len(set(map(length, variants))) == len(variants)


@pytest.mark.parametrize("options", ["--eps 0", "--limit 1", "--dim 3", "--crossover 0.3"])
def test_no_exact_time_where_none_is_known(options):
    assert "exact" not in run_here(f"deceptive --delta 0.3 {options}").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("deceptive --delta 0", "delta"),
        ("deceptive --delta 1", "delta"),
        ("deceptive --delta 1e999", "delta"),
        ("continuous --delta 1/0", "delta"),
        ("deceptive --delta 0.1 --dim 1", "dimensions"),
        ("deceptive --delta 0.1 --crossover nan", "crossover"),
        ("deceptive --delta 0.1 --trials 0", "trials"),
        ("deceptive --delta 0.1 --eps -1", "eps"),
        ("deceptive --delta 0.1 --entrants 4", "--entrants needs --selection tournament"),
        ("deceptive --delta 0.1 --pair dependent", "--pair needs --crossover"),
        ("tsp --selection ranking --delete worst", "--delete needs --limit"),
        ("tsp --limit 10 --delete worst", "not for fuss"),
        ("tsp --limit 5", "10 initial"),
        ("tsp --cities 3", "cities"),
        ("tsp --cities 5000 --budget 1000000", "--limit"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises((FussError, click.UsageError), match=cause):
        run_here(arguments)


def test_an_error_in_a_worker_is_one_line(fuss):
    words = "run continuous --delta 0.01 --crossover 0.5 --pair correlated --eps 0.7"
    done = fuss(*words.split())
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "no whole multiple of eps" in done.stderr


def test_reproduce_in_a_narrow_ascii_terminal(fuss):
    narrow = os.environ | {"COLUMNS": "40", "PYTHONIOENCODING": "ascii"}
    done = fuss("reproduce", "selection-effects", "--full", env=narrow)
    assert "note: --full has no effect" in done.stderr
    assert done.stdout.startswith("selection-effects: measured (compared\n  with")
    assert max(map(len, done.stdout.splitlines())) <= 40


def test_matplotlib_is_needed_for_plots_alone(tmp_path):
    program = (
        "import sys; sys.modules['matplotlib'] = None; import fuss_spec.cli.main as m; m.main()"
    )

    def without_matplotlib(*words):
        command = [sys.executable, "-c", program, "reproduce", *words]
        return subprocess.run(command, capture_output=True, text=True, timeout=300)

    assert json.loads(without_matplotlib("selection-effects", "--json").stdout)["version"] == 1
    refused = without_matplotlib("--full", "--plots", tmp_path)
    assert (refused.returncode, refused.stdout, refused.stderr.count("\n")) == (2, "", 1)
    assert "fuss-spec[plot]" in refused.stderr
