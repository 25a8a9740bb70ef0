"""Stored reports open whole, and their examples can be run again."""

import json
import shlex
from pathlib import Path

import numpy as np
import pytest

from fuss_spec import FussError
from fuss_spec.oracle import Report, check
from tests.oracle import right, standard, wrong

ROOT = Path(__file__).parents[2]
RELEASED = Path(__file__).parent / "released/reports"
# For each report that the first release wrote, its candidate and one that is right.
CANDIDATES = {
    "ties": (wrong.argmin, right.random_keys),
    "history": ("tests.oracle.wrong:running_range", right.random_keys),
    "population": (wrong.RangeOfTheFounders, right.Population),
    "refusal": (wrong.crashes_on_bad_input, right.rational),
    "table": (wrong.table_in_decades, right.table),
    "seed": (wrong.zero_is_no_seed, right.weighted),
    "dependence": (wrong.shuffled_comb, right.weighted),
    "pairs": (wrong.no_selfing, right.independent),
}


def keys(value):
    """Every path of keys in some JSON."""
    if isinstance(value, list):
        return set().union(*map(keys, value))
    items = value.items() if isinstance(value, dict) else ()
    return {(key, *rest) for key, item in items for rest in {(), *keys(item)}}


@pytest.mark.parametrize("name", CANDIDATES)
def test_a_released_report_opens_whole(name):
    data = json.loads((RELEASED / f"{name}.json").read_text())
    (finding,), text = data["findings"], " ".join(str(Report(data)).split())
    facts = [finding["seen"], data["repeat"], f"{finding['failed_cases']} of {data['cases']}"]
    facts += [fault[key] for fault in finding["faults"] for key in ("summary", "remedy", "rule")]
    facts += [row["exact"] for row in finding["outcomes"]]
    assert not Report(data)
    assert [fact for fact in facts if fact not in text] == []


def test_todays_reports_have_all_the_released_keys():
    passed = json.loads((RELEASED / "pass.json").read_text())
    assert "many calls" in str(Report(passed))
    assert keys(passed) <= keys(check(right.weighted, tolerance=0.5).data)
    failed = check(f"{ROOT}/tests/oracle/wrong.py:running_range", tolerance=0.5).data
    assert keys(json.loads((RELEASED / "history.json").read_text())) <= keys(failed)


@pytest.mark.parametrize("name", CANDIDATES)
def test_a_released_report_replays(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    verdicts = [check(each, replay=RELEASED / f"{name}.json").passed for each in CANDIDATES[name]]
    assert verdicts == [False, True]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_trying_a_fix_with_the_command(fuss, tmp_path, encoding):
    path = tmp_path / "my report.json"
    path.write_text((RELEASED / "ties.json").read_text(), encoding=encoding, newline="\r\n")
    failed = fuss("check", "docs/examples/wrong.py:select", "--replay", path, "--json", cwd=ROOT)
    words = shlex.split(json.loads(failed.stdout)["repeat"].replace("wrong.py", "right.py"))
    mended = fuss(*words[1:], cwd=ROOT)
    assert (failed.returncode, mended.returncode) == (1, 0)
    assert "not a full check" in mended.stdout


def test_a_replay_keeps_the_law_and_its_convention():
    def down_but_never_the_best(fitness, count, seed):
        drawn = standard.truncation_down(fitness, count, seed)
        return (
            drawn
            if len(fitness) < 9
            else [min(range(len(fitness)), key=fitness.__getitem__)] * count
        )

    report = check(down_but_never_the_best, selection="truncation", tolerance=0.5)
    assert not check(down_but_never_the_best, replay=report)
    assert check(standard.truncation_down, replay=report).data["selection"]["rounding"] == "down"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: [], "is not a report"),
        (lambda data: data | {"version": 2}, "its version is 2"),
        (lambda data: data | {"findings": []}, "holds no example"),
        (lambda data: data | {"findings": [{}]}, "it lacks 'kind'"),
        (lambda data: data | {"definition": "other"}, "scheme is not one of"),
        (lambda data: data | {"selection": {"name": "fuss", "seed": 1}}, "is not a report"),
        (lambda data: data["findings"][0].update(steps=[["remove", 9]]) or data, "cannot be taken"),
        (lambda data: data["findings"][0].update(count=10**12) or data, "count is not"),
    ],
)
def test_a_spoiled_report_is_refused_by_its_cause(tmp_path, change, words):
    path = tmp_path / "report.json"
    path.write_text(json.dumps(change(json.loads((RELEASED / "ties.json").read_text()))))
    with pytest.raises(FussError, match=words):
        check(right.weighted, replay=path)


def test_an_option_that_contradicts_the_report_is_refused():
    with pytest.raises(FussError, match="takes deletion from the report"):
        check(right.weighted, replay=RELEASED / "ties.json", deletion=True)


def test_a_fix_may_mean_the_other_eps():
    assert check(right.bisecting, replay=RELEASED / "ties.json")


def test_a_death_in_an_earlier_call_fails_a_replay(tmp_path):
    (tmp_path / "a.py").write_text("import os\ndef f(fitness, count): os._exit(3)")
    report = check(f"{tmp_path}/a.py:f", replay=RELEASED / "history.json")
    assert "in an earlier call" in report.data["findings"][0]["seen"]


def test_a_fix_is_not_held_to_a_law_that_was_only_the_nearest():
    def order_for_ranks(fitness, count, seed):
        return standard.spin(np.argsort(fitness) + 1, count, seed)

    report = check(order_for_ranks, selection="auto", tolerance=0.5)
    assert not check(order_for_ranks, replay=report)
    mended = check(standard.rank_weights, replay=report)
    assert (mended.passed, mended.data["selection"]["pressure"]) == (True, "ranks")
