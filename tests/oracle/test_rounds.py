"""The clock may stop a check, and never steers one."""

import json
import shlex
import time
from functools import partial
from pathlib import Path

import pytest

from fuss_spec import FussError
from fuss_spec.oracle import assert_conforms, check
from fuss_spec.oracle.ask import candidate
from tests.oracle import right, wrong
from tests.oracle.truth import assert_tells_the_truth

ROOT = Path(__file__).parents[2]
SLEEPER = """
import os, time
from tests.oracle import {module}
def f(fitness, count, seed):
    time.sleep(float(os.environ["LAG"]) * (1 + count / 1_000))
    return {module}.{name}(fitness, count, seed=seed)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("module", "name", "status"),
    [("right", "bisecting", 0), ("wrong", "bare_searchsorted", 1), ("wrong", "running_range", 1)],
)
def test_a_candidate_that_sleeps_gets_the_same_report(tmp_path, monkeypatch, module, name, status):
    monkeypatch.chdir(ROOT)
    (tmp_path / "a.py").write_text(SLEEPER.format(module=module, name=name))
    printed = set()
    for lag in ("0", "0.001"):
        monkeypatch.setenv("LAG", lag)
        report = check(f"{tmp_path}/a.py:f", rounds=2)
        printed.add(json.dumps(report.data))
    assert (len(printed), report.passed) == (1, not status)


@pytest.mark.slow
def test_slow_code_keeps_its_diagnosis_and_its_replay_fails(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("LAG", "0.001")
    (tmp_path / "a.py").write_text(SLEEPER.format(module="wrong", name="running_range"))
    report = check(f"{tmp_path}/a.py:f", time_limit=0)
    assert_tells_the_truth(report, "history:remembered-range")
    assert not check(f"{tmp_path}/a.py:f", replay=report)


def test_a_short_pass_says_so_and_its_command_repeats_it(fuss):
    short = fuss("check", "docs/examples/right.py:select", "--time-limit", 0, cwd=ROOT)
    first, *_, last = short.stdout.splitlines()
    assert (short.returncode, first.startswith("PASS  (short: 1 of 8 rounds)")) == (0, True)
    assert "give --rounds 8" in short.stdout
    assert fuss(*shlex.split(last)[2:], cwd=ROOT).stdout == short.stdout


@pytest.mark.slow
def test_an_interrupted_round_leaves_no_trace():
    def select(fitness, count, seed, lag):
        if fitness[:2] == [-1e30, 0.91]:  # At the end of the second round.
            time.sleep(lag)
        return right.weighted(fitness, count, 0, seed)

    stopped = check(partial(select, lag=3), time_limit=3).data
    assert stopped == check(partial(select, lag=0), rounds=1).data
    assert (stopped["rounds"], stopped["complete"]) == (1, False)
    assert stopped["coverage"][0]["detectable_error"] == 0.16


def test_assert_conforms_warns_of_a_short_pass_only(recwarn):
    assert_conforms(right.table, table=True, rounds=8)
    assert not recwarn.list
    with pytest.warns(UserWarning, match="short pass.*rounds=8"):
        assert_conforms(right.table, table=True, time_limit=0)


def test_rounds_go_on_past_the_plan():
    planned, more = (check(right.table, table=True, rounds=n).data for n in (8, 10))
    assert (more["rounds"], more["complete"], more["cases"] > planned["cases"]) == (10, True, True)


@pytest.mark.parametrize("size", [4, 5])
def test_one_pause_is_a_caution(size):
    """The first call on four individuals is the one that settles eps."""
    paused = []

    def select(fitness, count, seed):
        if len(fitness) == size and not paused:
            paused.append(True)
            time.sleep(1.5)
        return right.bisecting(fitness, count, seed)

    data = check(select, timeout=1, rounds=1).data
    assert (data["verdict"], data["eps"], data["rounds"]) == ("pass", "auto", 1)
    assert [(c["kind"], c["confirmed"]) for c in data["cautions"]] == [("no-reply", False)] * (
        size - 4
    )


def silent_if(is_too_much):
    def select(fitness, count, seed):
        while is_too_much(len(fitness), count):
            time.sleep(0.01)
        return right.weighted(fitness, count, 0, seed)

    return select


@pytest.mark.slow
@pytest.mark.parametrize("is_too_much", [lambda n, _: n > 256, lambda _, count: count > 1_500])
def test_silence_on_a_heavy_call_ends_a_check_short_unless_it_is_thorough(is_too_much):
    data = check(silent_if(is_too_much), timeout=1, rounds=8).data
    assert (data["verdict"], data["complete"]) == ("pass", False)
    assert "merely be slow" in data["cautions"][-1]["clues"][0]
    assert f"--rounds {data['rounds'] + 1} " in data["repeat"]
    assert not check(silent_if(is_too_much), timeout=1, rounds=8, thorough=True)


def test_a_replay_keeps_the_timeout(always_hangs):
    def select(fitness, count):
        time.sleep(1)
        return [0] * count

    report = check(select, timeout=0.1)
    assert [f["kind"] for f in check(select, replay=report).data["findings"]] == ["no-reply"]


def test_options_whose_round_did_not_come_are_said_to_have_no_effect():
    notes = check(right.rational, strict=True, thorough=True, rounds=1).data["no_effect"]
    assert [note.split()[0] for note in notes] == ["--strict", "--thorough"]


def test_a_candidate_too_slow_for_the_first_round_gets_no_verdict():
    with pytest.raises(FussError, match=r"nothing was checked.*--timeout"):
        check(silent_if(lambda _, count: count > 255), eps=0, timeout=1)


@pytest.mark.slow
def test_a_slow_start_is_no_hang(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    (tmp_path / "a.py").write_text(
        "import functools, time\nfrom tests.oracle.right import weighted\n"
        "time.sleep(1.2)\ncompiled = functools.cache(lambda: time.sleep(1.2))\n"
        "def f(fitness, count, seed): return compiled() or weighted(fitness, count, 0, seed)"
    )
    assert candidate.START_SECONDS > 10
    report = check(f"{tmp_path}/a.py:f", timeout=1, rounds=1)
    assert (report.passed, report.data["cautions"]) == (True, [])


def test_a_crowd_that_the_rounds_did_not_reach_leaves_a_short_pass():
    data = check(wrong.samples_a_large_population, rounds=2).data
    assert (data["verdict"], data["complete"]) == ("pass", False)
