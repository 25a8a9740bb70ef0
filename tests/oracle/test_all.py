"""`--all`: every part that a candidate offers, with one verdict."""

import json
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from fuss_spec import FussError, fast
from fuss_spec.oracle import Report, assert_conforms, check
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.suite import running
from fuss_spec.oracle.suite.parts import AUTOMATIC_EPS, plan_suite
from tests.oracle import right
from tests.oracle.test_awkward import all_end

ROOT = Path(__file__).parents[2]
DEFINITIONS = ["single", "independent", "dependent", "correlated", "deletion"]
EVERYTHING = ["draws", "population", "probabilities", "table", *DEFINITIONS, "eps", "auto"]
# The model behind the protocol, with other capabilities and with some requests answered otherwise.
PROGRAM = """
import json, os, sys, time
from fuss_spec.oracle.answers.server import reply_to_line
def otherwise(request):
    {otherwise}
for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "hello":
        reply = dict(result=dict(protocol=1, capabilities={capabilities!r}.split()))
    else:
        reply = otherwise(request) or reply_to_line(json.dumps(request).encode())
    print(json.dumps(reply | dict(id=request["id"])), flush=True)
"""


@pytest.fixture
def program(tmp_path):
    def write(capabilities, otherwise="pass"):
        path = tmp_path / "program.py"
        path.write_text(PROGRAM.format(capabilities=capabilities, otherwise=otherwise))
        return [sys.executable, str(path)]

    return write


@pytest.fixture
def one_core(monkeypatch):
    monkeypatch.setattr(running, "count_cores", lambda: 1)


def names(capabilities, **keywords):
    return [part.name for part in plan_suite(Options(**keywords), capabilities).parts]


def verdicts(report):
    return {(part["form"], part["definition"]): part["verdict"] for part in report.data["reports"]}


def test_a_program_with_everything_has_21_parts_that_share_the_false_alarms():
    suite = plan_suite(Options(all=True, false_alarm=0.01), EVERYTHING)
    assert len({part.name for part in suite.parts}) == 4 * 5 + 1
    assert 0.005 < sum(part.options.false_alarm for part in suite.parts) <= 0.01
    assert (suite.skipped, suite.not_offered) == ([], [])


@pytest.mark.parametrize(
    ("keywords", "expected"),
    [
        ({"table": True}, ["table"]),
        (
            {"population": True, "deletion": True},
            ["population, deletion", "population, deletion, eps auto"],
        ),
        (
            {"pair": "correlated", "eps": 2},
            ["draws, correlated", "population, correlated", "probabilities, correlated", "table"],
        ),
        (
            {"selection": "tournament"},
            ["draws, single", "population, single", "probabilities, single"],
        ),
    ],
)
def test_other_options_narrow_it(keywords, expected):
    assert names(EVERYTHING, **keywords) == expected


def test_it_names_what_is_not_offered_and_what_is_skipped():
    suite = plan_suite(Options(eps=0), ["draws", "single", "correlated", "eps"])
    assert [part.name for part in suite.parts] == ["draws, single"]
    assert [(each["part"], "eps = 0" in each["reason"]) for each in suite.skipped] == [
        ("draws, correlated", True)
    ]
    assert suite.not_offered[:3] == ["population", "probabilities", "table"]
    assert AUTOMATIC_EPS in plan_suite(Options(), ["population", "single", "eps"]).not_offered


@pytest.mark.slow
def test_a_bug_of_the_automatic_eps_fails_its_part_alone_and_its_line_repeats_it(fuss, program):
    command = program(
        "draws population single eps auto seed",
        "request['eps'] = 0 if request['eps'] == 'auto' else request['eps']",
    )
    done = fuss("check", "--cmd", shlex.join(command), "--all", "--rounds", 1)
    lines = done.stdout.splitlines()
    assert sorted(line[:41].split() for line in lines[:3]) == [
        ["FAIL", "population,", "single,", "eps", "auto"],
        ["PASS", "draws,", "single"],
        ["PASS", "population,", "single"],
    ]
    assert (done.returncode, lines[-1]) == (1, "FAIL  2 parts passed (2 short), 1 failed.")
    assert "Not offered:  probabilities, table, independent" in done.stdout

    (repeat,) = (line for line in lines if line.startswith("Repeat:"))
    alone = fuss(*shlex.split(repeat)[2:])
    assert (alone.returncode, alone.stdout in done.stdout) == (1, True)


@pytest.mark.slow
def test_the_json_is_the_same_on_any_number_of_cores(program, monkeypatch):
    command = program("probabilities table single deletion eps")
    printed = set()
    for cores in (1, 3):
        monkeypatch.setattr(running, "count_cores", lambda cores=cores: cores)
        printed.add(json.dumps(check(command, all=True, rounds=1).data))
    (data,) = map(json.loads, printed)
    assert (data["version"], data["verdict"], len(data["reports"])) == (1, "pass", 3)
    assert all(Report(part).passed for part in data["reports"])
    assert str(Report(data)).endswith("PASS  3 parts passed (3 short).")


UNSUPPORTED_DELETION = "if request['definition'] == 'deletion': return dict(unsupported='not yet')"


@pytest.mark.slow
def test_an_unsupported_mix_is_skipped_and_is_no_verdict_on_its_own(program):
    command = program("probabilities single deletion eps", UNSUPPORTED_DELETION)
    report = check(command, all=True, rounds=1)
    assert (report.passed, list(verdicts(report))) == (True, [("probabilities", "single")])
    assert "SKIP  probabilities, deletion" in str(report)
    with pytest.raises(FussError, match=r"nothing was checked: .*not yet"):
        check(command, probabilities=True, deletion=True)
    with pytest.raises(FussError, match=r"nothing was checked: .*not yet"):
        check(command, all=True, deletion=True)


def test_a_hard_case_cannot_be_called_unsupported(program):
    command = program(
        "probabilities single eps",
        "if len(set(request['fitness'])) == 1: return dict(unsupported='all equal')",
    )
    (part,) = check(command, all=True, rounds=1).data["reports"]
    assert "all equal" in part["findings"][0]["seen"]


def test_a_part_that_cannot_be_checked_leaves_no_pass(fuss, program, tmp_path):
    (tmp_path / "law.py").write_text(
        "def f(x): return [1] * len(x) if len(x) < 13 else {}['a fault of the law']"
    )
    command = program(
        "probabilities population single eps",
        "return dict(result=[1 / len(request['fitness'])] * len(request['fitness']))",
    )
    done = fuss("check", "--cmd", shlex.join(command), "--all", "--law", tmp_path / "law.py:f")
    assert (done.returncode, "a fault of the law" in done.stdout + done.stderr) == (2, True)


def test_an_error_in_one_part_is_no_verdict_but_stops_no_other(program, one_core, monkeypatch):
    check_part = running.check_part
    monkeypatch.setattr(
        running,
        "check_part",
        lambda target, its: FussError("no start") if its.table else check_part(target, its),
    )
    report = check(program("probabilities table single eps"), all=True, rounds=1)
    assert (report.passed, report.data["verdict"]) == (False, "none")
    assert str(report).endswith("NO VERDICT  1 part passed (1 short), 1 could not be checked.")


class OnlySomePairs(fast.Population):
    def select_pair(self, scheme):
        if scheme != "dependent":
            raise NotImplementedError
        return super().select_pair(scheme)


@pytest.mark.slow
def test_a_class_offers_what_it_has_methods_for():
    report = check(OnlySomePairs, all=True, rounds=1)
    assert [(part["definition"], part["eps"]) for part in report.data["reports"]] == [
        (definition, eps)
        for definition in ("single", "dependent", "deletion")
        for eps in (None, "auto")
    ]
    assert report.passed


def test_a_class_in_a_file_that_lacks_the_automatic_eps(monkeypatch):
    monkeypatch.chdir(ROOT)
    report = check("tests.oracle.right:Population", all=True, rounds=1)
    assert verdicts(report) == {("population", "single"): "pass"}
    assert {"deletion", AUTOMATIC_EPS} <= set(report.data["not_offered"])


def test_a_function_offers_one_part_or_the_three_pairs():
    assert list(verdicts(check(right.weighted, all=True, rounds=1))) == [("draws", "single")]
    pairs = check(fast.select_pairs, all=True, rounds=1)
    assert [definition for _, definition in verdicts(pairs)] == DEFINITIONS[1:4]


def test_it_has_no_note_on_the_false_alarms_that_it_split_itself(program, one_core):
    command = program("probabilities table single eps")
    assert "no effect" not in str(check(command, all=True, rounds=1))


def test_assert_conforms_takes_it_too():
    with pytest.warns(UserWarning, match="short pass"):
        assert_conforms(right.weighted, all=True, rounds=1)
    with pytest.raises(AssertionError, match="FAIL  draws, single"):
        assert_conforms(lambda fitness, count: [0] * count, all=True)


def test_its_report_is_not_replayed_as_a_whole():
    report = check(lambda fitness, count: [0] * count, all=True)
    with pytest.raises(FussError, match="is a report of --all"):
        check(right.weighted, replay=report)
    assert check(right.weighted, replay=Report(report.data["reports"][0]))


@pytest.mark.skipif(sys.platform != "linux", reason="looks for the processes in /proc")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interruption_prints_what_has_ended_and_leaves_no_process(program, tmp_path, number):
    pids = tmp_path / "pids"
    subprocess.run(["mkfifo", pids], check=True)
    command = program(
        "probabilities single deletion eps",
        "if request['definition'] == 'deletion': "
        f"print(os.getpid(), os.getppid(), file=open({str(pids)!r}, 'w')); time.sleep(600)",
    )
    words = ["check", "--cmd", shlex.join(command), "--all", "--rounds", "1", "--timeout", "600"]
    with subprocess.Popen(
        [sys.executable, "-m", "fuss_spec.cli", *words], stdout=subprocess.PIPE, text=True
    ) as oracle:
        assert oracle.stdout.readline().startswith("PASS  probabilities, single")
        hanging = pids.read_text().split()
        oracle.send_signal(number)
        rest = oracle.stdout.read()
    assert all_end(hanging)
    if number == signal.SIGINT:
        assert oracle.returncode == 130
        assert "Unfinished:   probabilities, deletion." in rest
        assert rest.endswith("NO VERDICT  Interrupted. So far 1 part passed (1 short).\n")
