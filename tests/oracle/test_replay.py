"""Stored reports open whole, and their examples can be run again."""

import json
import shlex
from pathlib import Path

import numpy as np
import pytest

from fuss_spec import FussError
from fuss_spec.oracle import Report, check
from tests.oracle import awkward, right, standard, wrong

ROOT = Path(__file__).parents[2]
RELEASED = Path(__file__).parent / "released/reports"
LATER = Path(__file__).parent / "released/74c3b5c/reports"
LATEST = Path(__file__).parent / "released/1e01b6f/reports"
ALL_RELEASED = sorted([*RELEASED.iterdir(), *LATER.iterdir(), *LATEST.iterdir()])
# For each failure that a release stored, its candidate and one that is right.
CANDIDATES = {
    "ties": (wrong.argmin, right.random_keys),
    "history": ("tests.oracle.wrong:running_range", right.random_keys),
    "population": (wrong.RangeOfTheFounders, right.Population),
    "refusal": (wrong.crashes_on_bad_input, right.rational),
    "table": (wrong.table_in_decades, right.table),
    "seed": (wrong.zero_is_no_seed, right.weighted),
    "dependence": (wrong.shuffled_comb, right.weighted),
    "pairs": (wrong.no_selfing, right.independent),
    "nearest": (standard.entrants_from_the_top, standard.tournament),
    "clues": (standard.wheel_by_position, standard.roulette),
    "rare-crash": (awkward.crashes_now_and_then, right.weighted),
}


@pytest.fixture(autouse=True)
def from_the_root(monkeypatch):
    monkeypatch.chdir(ROOT)


def short_name(path):
    return f"{path.parents[1].name}-{path.stem}"


def keys(value):
    """Every path of keys in some JSON."""
    if isinstance(value, list):
        return set().union(*map(keys, value))
    items = value.items() if isinstance(value, dict) else ()
    return {(key, *rest) for key, item in items for rest in {(), *keys(item)}}


@pytest.mark.parametrize("path", ALL_RELEASED, ids=short_name)
def test_a_released_report_opens_whole(path):
    data = json.loads(path.read_text())
    text, facts = " ".join(str(Report(data)).split()), []
    for finding in [*data["findings"], *data.get("cautions", [])]:
        facts += [finding["seen"], data["repeat"], *finding.get("clues", [])]
        facts += [each[key] for each in finding["faults"] for key in ("summary", "remedy", "rule")]
        facts += [row["exact"] for row in finding["outcomes"] if 0 < len(row["exact"] or "") < 30]
        facts += [f"{finding['failed_cases']} of {data['cases']}"] * ("property" not in finding)
    facts += [row["group"] for row in data["coverage"]] + [data.get("pin") or ""]
    assert Report(data).passed == (data["verdict"] == "pass")
    assert [fact for fact in facts if fact not in text] == []


@pytest.mark.parametrize("folder", [RELEASED, LATER, LATEST], ids=["90478e5", "74c3b5c", "1e01b6f"])
def test_todays_reports_have_all_the_released_keys(folder):
    for name, candidate in (("pass", right.weighted), ("history", CANDIDATES["history"][0])):
        released = json.loads((folder / f"{name}.json").read_text())
        assert keys(released) <= keys(check(candidate, rounds=1).data)


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", [path for path in ALL_RELEASED if path.stem in CANDIDATES], ids=short_name
)
def test_a_released_report_replays(path):
    faulty, mended = CANDIDATES[path.stem]
    assert not check(faulty, replay=path)
    if all(finding["confirmed"] for finding in json.loads(path.read_text())["findings"]):
        assert check(mended, replay=path)
    else:
        with pytest.raises(FussError, match="had not failed again"):
            check(mended, replay=path)


def test_an_example_that_had_not_failed_again_never_passes():
    data = json.loads((LATER / "ties.json").read_text())
    data["findings"][0] |= {"confirmed": False, "replayed_in": None}
    assert not check(wrong.argmin, replay=Report(data))
    with pytest.raises(FussError, match="had not failed again"):
        check(right.weighted, replay=Report(data))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_report_replays_as_a_shell_may_have_saved_it(tmp_path, encoding):
    path = tmp_path / "report.json"
    path.write_text((RELEASED / "ties.json").read_text(), encoding=encoding, newline="\r\n")
    assert (check(wrong.argmin, replay=path).passed, check(right.weighted, replay=path).passed) == (
        False,
        True,
    )


def test_trying_a_fix_with_the_command(fuss, tmp_path):
    path = tmp_path / "my report.json"
    path.write_text((RELEASED / "ties.json").read_text())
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

    report = check(down_but_never_the_best, selection="truncation", rounds=3)
    assert not check(down_but_never_the_best, replay=report)
    assert check(standard.truncation_down, replay=report).data["selection"]["rounding"] == "down"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: [], "is not a report"),
        (lambda data: data | {"version": 2}, "its version is 2"),
        (lambda data: data | {"findings": []}, "holds no example"),
        (lambda data: data | {"findings": [{}]}, "it lacks"),
        (lambda data: data | {"definition": "other"}, "scheme is not one of"),
        (lambda data: data | {"selection": {"name": "fuss", "seed": 1}}, "is not a report"),
        (lambda data: data["findings"][0].update(steps=[["remove", 9]]) or data, "is not alive"),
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


def test_an_option_that_a_release_did_not_store_may_be_given_again():
    assert check(right.weighted, replay=LATER / "ties.json", minimize=True).data["no_effect"]


def test_a_fix_may_mean_the_other_eps():
    assert check(right.bisecting, replay=RELEASED / "ties.json")


def test_a_death_in_an_earlier_call_fails_a_replay(tmp_path):
    (tmp_path / "a.py").write_text("import os\ndef f(fitness, count): os._exit(3)")
    report = check(f"{tmp_path}/a.py:f", replay=RELEASED / "history.json")
    assert [finding["kind"] for finding in report.data["findings"]] == ["died"]


def test_a_fix_is_not_held_to_a_law_that_was_only_the_nearest():
    def order_for_ranks(fitness, count, seed):
        return standard.spin(np.argsort(fitness) + 1, count, seed)

    report = check(order_for_ranks, selection="auto", rounds=3)
    assert not check(order_for_ranks, replay=report)
    mended = check(standard.rank_weights, replay=report)
    assert (mended.passed, mended.data["selection"]["pressure"]) == (True, "ranks")
