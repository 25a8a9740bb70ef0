"""Faults that need a search, a fresh process or patience; and how a check ends."""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from fuss_spec.oracle import Report, check
from tests.oracle import awkward, right, standard, wrong
from tests.oracle.truth import assert_tells_the_truth, cautioned

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "fuss_spec.cli", "check"]
SLOW = pytest.mark.slow


@pytest.fixture(autouse=True)
def from_the_root(monkeypatch):
    monkeypatch.chdir(ROOT)


def apart(name, **options):
    return check(
        f"tests.oracle.awkward:{name}", **({} if "replay" in options else {"rounds": 8}) | options
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "truth"),
    [
        pytest.param("knows_a_population_by_a_sample", "history:stale-cache?", marks=SLOW),
        ("keeps_the_widest_range", "history:remembered-range"),
        ("keeps_the_widest_range_and_the_first_tie", "history:remembered-range ties:first-tie"),
        ("lags_one_call_behind", "history:stale-cache"),
        ("forgets_to_clear", "history answer"),
        ("cuts_to_the_grid", "shares"),
        ("divides_by_the_sum", "answer"),
        ("caps_the_range_and_takes_the_first_tie", "shares ties:first-tie"),
        ("adds_a_floor_to_each_weight", "shares"),
        ("draws_again_until_all_differ", "independence:without-replacement"),
        ("for_int32", "shares:whole-numbers"),
    ],
)
def test_each_is_told_the_truth_on_an_example_that_fails_again(name, truth):
    report = apart(name)
    assert_tells_the_truth(report, truth)
    for finding in report.data["findings"]:
        assert finding["replayed_in"] == "fresh process"
        assert len(finding["earlier"]) == (finding["property"] == "history"), str(report)
    again = apart(name, replay=report).data["findings"]
    assert again[0]["property"] == report.data["findings"][0]["property"]
    assert check(awkward.plain, replay=report)


def test_the_last_call_of_a_history_passes_alone():
    data = apart("keeps_the_widest_range").data
    data["findings"][0]["earlier"], data["cautions"] = [], []
    assert apart("keeps_the_widest_range", replay=Report(data))


def test_a_function_in_this_process_is_not_said_to_fail_alone():
    text = " ".join(str(check(wrong.argmin)).split())
    assert "cannot be restarted" in text
    assert "fresh process" not in text


def test_rounding_is_a_caution_unless_strict_and_thorough():
    report = apart("subtracts_the_minimum_first", rounds=2)
    assert report.passed
    assert [fault["id"] for c in report.data["cautions"] for fault in c["faults"]] == ["rounding"]
    strictest = apart("subtracts_the_minimum_first", strict=True, thorough=True)
    assert "rounding" in [fault["id"] for f in strictest.data["findings"] for fault in f["faults"]]


def test_a_changed_argument_is_a_caution():
    report = apart("reverses_its_argument", rounds=1)
    assert (report.passed, cautioned(report)) == (True, {"answer"})


def test_integers_keeps_to_int32():
    def select(fitness, count, eps):
        assert all(type(x) is int and -(2**31) <= x < 2**31 for x in [*fitness, eps])
        return awkward.plain([float(value) for value in fitness], count, eps)

    assert apart("for_int32", integers=True, rounds=3).data["cautions"] == []
    strict = check(select, integers=True, strict=True, rounds=2).data["findings"]
    assert [finding["kind"] for finding in strict] == ["no-refusal"]


def test_a_hang_outside_the_domain_is_a_caution_and_the_check_goes_on(always_hangs):
    def select(fitness, count, seed):
        while not any(fitness):
            time.sleep(0.01)
        return standard.roulette(fitness, count, seed)

    report = check(select, selection="proportionate", timeout=1, rounds=3)
    assert (report.passed, report.data["rounds"]) == (True, 3)
    assert [(c["kind"], c["count"]) for c in report.data["cautions"]] == [("no-reply", 1)]


@SLOW
@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("crashes_now_and_then", {}, {"property": "answer", "count": 1}),
        ("crashes_at_a_late_call", {}, {"property": "answer", "calls": 1_500}),
        ("crashes_by_its_own_seed", {}, {"property": "answer"}),
        ("narrows_after_a_while", {}, {"property": "history"}),
        ("refreshes_every_fifth_call", {}, {"property": "history"}),
        ("drops_the_last_chunk", {}, {"property": "answer", "fitness": [0, 1]}),
        ("SharesItsRange", {"population": True}, {"property": "history"}),
    ],
)
def test_a_fault_that_comes_late_or_seldom_gets_an_example_that_replays(name, options, expected):
    report = apart(name, **options)
    (finding,) = report.data["findings"]
    assert {key: finding[key] for key in expected} == expected, str(report)
    assert not apart(name, replay=report)


@SLOW
def test_a_rare_crash_that_first_comes_on_special_input_is_no_caution():
    calls_since = []

    def select(fitness, count, seed):
        if calls_since or fitness[:2] == [-1e30, 0.91]:
            calls_since.append(None)
        if len(calls_since) % 2_500 == 1:
            raise IndexError
        return right.weighted(fitness, count, 0, seed)

    (finding,) = check(select, rounds=2).data["findings"]
    assert finding["fitness"] == [0, 1]


def test_a_hang_on_equals_is_told_once(always_hangs):
    def select(fitness, count):
        while len(set(fitness)) == 1:
            time.sleep(0.01)
        return awkward.plain(fitness, count)

    report = check(select, timeout=1)
    assert_tells_the_truth(report, "answer:all-equal")
    assert (report.data["cautions"], report.data["findings"][0]["count"]) == ([], 1)


def test_a_finding_outlasts_an_interruption():
    reports = []

    def select(fitness, count, seed):
        if reports:
            raise KeyboardInterrupt
        return wrong.argmin(fitness, count, seed)

    with pytest.raises(KeyboardInterrupt) as interruption:
        check(select, so_far=reports.append)
    assert (reports[-1].data["verdict"], reports[-1].data["finished"]) == ("fail", False)
    assert "There may be more to find" in interruption.value.__notes__[0]


def test_an_interruption_before_the_first_answer_gives_no_verdict():
    def probabilities(fitness):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as interruption:
        check(probabilities, probabilities=True, pair="correlated")
    assert interruption.value.__notes__[0].startswith("NO VERDICT")


def waiting_candidate(tmp_path, *options):
    """A check whose candidate has started a child and now waits; and the ids of those two."""
    pids = tmp_path / "pids"
    (tmp_path / "a.py").write_text(
        "import os, subprocess, time\n"
        "def f(fitness, count):\n"
        "    child = subprocess.Popen(['sleep', '600'])\n"
        "    print(os.getpid(), child.pid, file=open('written', 'w'), flush=True)\n"
        "    os.rename('written', 'pids')\n"
        "    time.sleep(600)\n"
    )
    run = subprocess.Popen([*COMMAND, "a.py:f", *options], cwd=tmp_path, stdout=-1, text=True)
    while not pids.exists():
        assert run.poll() is None
        time.sleep(0.05)
    return run, pids.read_text().split()


def is_running(pid):
    try:
        return "zombie" not in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False


def all_end(pids):
    """A killed process takes a moment to go."""
    for _ in range(600):
        time.sleep(0.05 * any(map(is_running, pids)))
    return not any(map(is_running, pids))


@pytest.mark.skipif(sys.platform != "linux", reason="looks for the processes in /proc")
@pytest.mark.parametrize("name", ["SIGHUP", "SIGKILL", "SIGTERM", "SIGINT"])
def test_no_process_outlives_the_oracle(tmp_path, name):
    run, pids = waiting_candidate(tmp_path, "--json")
    assert all(map(is_running, pids))
    run.send_signal(getattr(signal, name))
    printed, _ = run.communicate()
    assert all_end(pids)
    if name == "SIGINT":
        assert json.loads(printed)["verdict"] == "none"
