"""`check` and `fuss check` on Python candidates, as their authors use them."""

import io
import json
import os
import re
import shlex
import subprocess
import sys
import threading
import time
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import fuss_spec
from fuss_spec.cli.check import command
from fuss_spec.cli.command_words import split_command
from fuss_spec.oracle import Report, assert_conforms, check
from fuss_spec.oracle.explain.faults import KNOWN
from tests.oracle import right, standard

ROOT = Path(__file__).parents[2]
RIGHT_SOURCE = (ROOT / "docs/examples/right.py").read_text()
QUICK = ("--rounds", "1")


def only_finding(candidate, **options):
    (finding,) = check(candidate, rounds=1, **options).data["findings"]
    return finding


def test_a_pass_says_what_it_covered(fuss):
    result = fuss("check", ROOT / "docs/examples/right.py:select", "--rounds", 2, "--json")
    report = json.loads(result.stdout)
    assert (result.returncode, report["verdict"], report["version"]) == (0, "pass", 1)
    assert report["coverage"][0]["group"] == "small"
    assert report["coverage"][0]["detectable_error"] == 0.05
    assert report["cautions"] == []
    assert "largest error that could escape" in str(Report(report))


def test_the_repeat_command_repeats_a_failure(tmp_path):
    path = tmp_path / "it's $(mine) [bold].py"
    path.write_text("import random\ndef f(x, count): return random.choices(range(len(x)), k=count)")
    first = CliRunner().invoke(command, [f"{path}:f", "--seed", "5", "--json", *QUICK])
    words = shlex.split(json.loads(first.stdout)["repeat"])
    again = CliRunner().invoke(command, [*words[2:], "--json"])
    assert (words[:2], first.exit_code, again.stdout) == (["fuss", "check"], 1, first.stdout)


@pytest.mark.parametrize(
    ("candidate", "eps"), [(right.bisecting, "auto"), (partial(right.weighted, eps=0), "0")]
)
def test_the_report_says_which_eps_fits(candidate, eps):
    report = check(candidate, rounds=1)
    assert (report.passed, report.data["eps"], report.data["eps_inferred"]) == (True, eps, True)


@pytest.mark.parametrize("eps", ["0.1", 3, "1e-9"])
def test_a_stated_eps_is_the_one_that_is_checked(eps):
    assert check(
        partial(right.probabilities, eps=float(eps)), eps=eps, probabilities=True, rounds=1
    )
    assert not check(
        partial(right.probabilities, eps=2 * float(eps)), eps=eps, probabilities=True, rounds=1
    )


def test_assert_conforms_raises_with_the_report():
    with pytest.raises(AssertionError, match="this is uniform selection"):
        assert_conforms(lambda fitness: [1 / len(fitness)] * len(fitness), probabilities=True)


@pytest.mark.parametrize("definition", [{}, {"pair": "correlated", "eps": 1}])
def test_exact_values_are_probabilities_too(definition):
    def exact(fitness, eps):
        if len(fitness) > 20:  # The exact table of a crowd takes long, and shows nothing more.
            return expected_in_floats(fitness, eps, definition)
        if definition:
            return fuss_spec.pair_probabilities(fitness, eps=eps, scheme="correlated")
        return [str(p) for p in fuss_spec.probabilities(fitness, eps=eps)]

    assert check(exact, probabilities=True, rounds=2, **definition)


def expected_in_floats(fitness, eps, paired):
    if not paired:
        return right.probabilities(fitness, eps)
    distance = abs(right.grid_of(fitness, eps)[:, None] - fitness)
    pools = distance == distance.min(axis=1, keepdims=True)
    pools = pools / pools.sum(axis=1, keepdims=True)
    return pools.T @ right.table(len(pools)) @ pools


class Tensor:
    def __init__(self, array):
        self.tolist = array.tolist


@pytest.mark.parametrize("wrap", [tuple, iter, Tensor, np.uint16, partial(np.array, dtype=object)])
def test_any_container_of_indices_will_do(wrap):
    assert check(lambda f, n, seed: wrap(right.weighted(f, n, 0, seed)), rounds=1)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (lambda count: None, "None in place of"),
        (lambda count: [0] * (count + 1), "a sequence of 2 in place of 1"),
        (lambda count: iter(int, 1), "a sequence of 2 in place of 1"),
        (lambda count: [-1] * count, "index -1, out of the range"),
        (lambda count: [0.0] * count, "0.0, which is not an index"),
        (lambda count: [False] * count, "False, which is not an index"),
        (lambda count: [2**70] * count, "which is not an index"),
        (lambda count: [Decimal(0), [0]] * count, "in place of"),
        (lambda count: 1 / 0, "ZeroDivisionError: division by zero (test_check.py, line"),
        (lambda count: exit(3), "SystemExit: 3"),
    ],
)
def test_a_bad_result_is_a_failure_that_says_so(result, words):
    assert words in only_finding(lambda fitness, count: result(count))["seen"]


@pytest.mark.parametrize("bad", [float("nan"), None, "x", Fraction(10**400)])
def test_a_probability_that_is_no_number_fails(bad):
    assert only_finding(lambda f: [bad] * len(f), probabilities=True)["kind"] == "malformed"


def test_the_candidate_may_spoil_its_input_and_reuse_its_output():
    buffer = np.empty(100_000, dtype=int)

    def select(fitness, count, seed):
        assert {type(value) for value in fitness} == {float}
        buffer[:count] = right.weighted(fitness, count, 0, seed)
        fitness.clear()
        return buffer[:count]

    assert check(select, rounds=1)


def test_a_function_that_hangs_times_out_and_stops(always_hangs):
    spinning = []

    def select(fitness, count):
        spinning.append(threading.current_thread())
        while True:
            time.sleep(0.01)

    assert "no reply within 1 s" in only_finding(select, timeout=1)["seen"]
    spinning[0].join(30)
    assert not spinning[0].is_alive()


@pytest.mark.parametrize(("name", "words"), [(None, "none of the ids"), (0, "had been used")])
def test_a_bad_id_is_malformed_and_no_crash(name, words):
    class Population(right.Population):
        def add(self, value):
            super().add(value)
            return name

    findings = check(Population, population=True, rounds=1).data["findings"]
    assert words in " ".join(each["seen"] for each in findings if each["kind"] == "malformed")


def test_a_candidates_words_stay_text():
    def select(fitness, count):
        raise RuntimeError("\x1b[2J[red]\nPASS")

    assert r"\x1b[2J[red] PASS" in only_finding(select)["seen"]


@pytest.mark.parametrize("name", ["select.py", "fuss.py", "random.py"])
def test_a_file_may_print_and_import_its_neighbours(fuss, tmp_path, name):
    (tmp_path / "neighbour.py").write_text(RIGHT_SOURCE)
    (tmp_path / name).write_text(
        "import os, neighbour\nprint('loading')\n"
        "def f(fitness, count):\n"
        "    print('{'); os.write(1, b'}')\n"
        "    return neighbour.select(fitness, count)\n"
    )
    result = fuss("check", f"{tmp_path / name}:f", "--json", *QUICK)
    assert json.loads(result.stdout)["verdict"] == "pass"


def test_a_module_is_found_in_the_working_directory(fuss, tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/fuss.py").write_text(RIGHT_SOURCE)
    assert fuss("check", "mine.fuss:select", *QUICK, cwd=tmp_path).returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "words"),
    [("sum(iter(int, 1))", "no reply within 3 s"), ("__import__('os').abort()", "signal")],
)
def test_a_file_that_hangs_in_c_or_aborts_fails(always_hangs, tmp_path, body, words):
    (tmp_path / "a.py").write_text(f"def f(fitness, count): {body}")
    assert words in only_finding(f"{tmp_path}/a.py:f", timeout=3)["seen"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("", "give either"),
        ("a.py", "expected FILE.py:NAME"),
        ("b.py:f", "there is no file b.py"),
        ("a.py:g", "has nothing called g"),
        ("a.py:x", "not callable"),
        ("a.py:f", "missing a required argument: 'rng'"),
        ("a.py:C", "add --population"),
        ("broken.py:f", "SyntaxError"),
        ("nowhere:f", "No module named 'nowhere'"),
        ("a.py:f --eps -1", "eps is negative"),
        ("a.py:f --eps 0 --pair correlated", "do not exist at eps = 0"),
        ("a.py:f --entrants 3", "--entrants needs --selection tournament"),
        ("a.py:f --selection proportionate --minimize", "needs --window"),
        ("a.py:f --selection tournament --eps 1", "eps belongs to FUSS"),
        ("a.py:f --selection ranking --pair dependent", "for FUSS alone"),
        ("a.py:f --selection auto --deletion", "auto finds the law of one individual"),
        ("a.py:f --selection tournament --entrants 5000", "up to 1,000 entrants"),
        ("a.py:f --deletion --minimize", "deletion takes no minimize"),
        ("a.py:f --replay nothing.json", "cannot read nothing.json"),
        ("a.py:f --replay a.py", "is not what fuss check --json prints"),
        ("a.py:f --tolerance nan", "tolerance must be a number"),
        ("a.py:f --rounds 0", "rounds is not a whole number >= 1"),
        ("a.py:f --time-limit nan", "time_limit must be a number"),
        ("a.py:f --rounds 2 --time-limit 5", "exclude each other"),
        ("a.py:f --law a.py:f --selection fuss", "exclude each other"),
        ("a.py:f --law a.py:f --minimize", "exclude each other"),
        ("a.py:f --law b.py:f", "the law cannot be loaded: there is no file b.py"),
        ("a.py:f --table --population", "exclude each other"),
        ('--cmd "\'"', "no closing quotation"),
        ("--cmd ''", "the command is empty"),
        ("--cmd ./nothing", "cannot start ./nothing"),
    ],
)
def test_what_cannot_run_gets_one_line_and_status_2(fuss, tmp_path, arguments, words):
    (tmp_path / "a.py").write_text("x = 1\ndef f(fitness, count, rng): ...\nclass C: ...")
    (tmp_path / "broken.py").write_text("def f(:")
    result = fuss("check", *shlex.split(arguments), cwd=tmp_path)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert words in result.stderr


@pytest.mark.parametrize("rule", sorted({fault.rule for fault in KNOWN.values()} - {""}))
def test_each_fault_links_to_a_rule_of_the_specification(rule):
    page, anchor = rule.split("#")
    assert f"\n## {anchor}\n" in (ROOT / page).read_text(encoding="utf-8").lower()


def test_a_stale_cache_is_named_when_eps_is_inferred(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    (tmp_path / "a.py").write_text(
        "from tests.oracle.right import probabilities\nlaws = {}\n"
        "def f(fitness): return laws.setdefault(len(fitness), probabilities(fitness, 0))"
    )
    report = check(f"{tmp_path}/a.py:f", probabilities=True, rounds=1).data
    assert (report["eps"], report["findings"][0]["faults"][0]["id"]) == ("0", "stale-cache")


@pytest.mark.parametrize(
    "result",
    ["{(0, 0): 1.0}", "[{(0, 0): 1.0}]", "[lambda: 0]", "(loop := [], loop.append(loop))", "Odd()"],
)
def test_a_result_that_cannot_be_encoded_is_malformed(tmp_path, result):
    odd = "class Odd:\n    def tolist(self): raise OSError\n    def __repr__(self): raise OSError\n"
    (tmp_path / "a.py").write_text(f"{odd}def f(n): return {result}")
    (finding,) = check(f"{tmp_path}/a.py:f", table=True).data["findings"]
    assert finding["kind"] == "malformed"


@pytest.mark.parametrize("target", ["select:select", "select.py:select", "wrapper.py:select"])
def test_a_file_called_select_is_the_users(fuss, tmp_path, target):
    (tmp_path / "select.py").write_text(RIGHT_SOURCE)
    (tmp_path / "wrapper.py").write_text("import asyncio\nfrom select import select")
    result = fuss("check", target, *QUICK, cwd=tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_repeat_line_works_for_a_script_inside_a_package(fuss, tmp_path):
    (package := tmp_path / "mine/ea").mkdir(parents=True)
    (package.parent / "__init__.py").touch()
    (package / "__init__.py").write_text("def first(count): return [0] * count")
    (package / "run.py").write_text(
        "from . import first\ndef f(fitness, count): return first(count)\n"
        "if __name__ == '__main__':\n"
        "    from fuss_spec.oracle import check\n"
        "    print(check(f, rounds=1).data['repeat'])\n"
    )
    line = subprocess.check_output([sys.executable, "-m", "mine.ea.run"], cwd=tmp_path, text=True)
    assert fuss(*shlex.split(line)[1:], cwd=tmp_path).stdout.startswith("FAIL")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (r"C:\tools\java.exe -cp ..\out Main", [r"C:\tools\java.exe", "-cp", r"..\out", "Main"]),
        (r"""'b\c' "C:\Program Files\a.exe" """, [r"b\c", r"C:\Program Files\a.exe"]),
        (r"my\ program \"x #1", ["my program", '"x', "#1"]),
    ],
)
def test_a_command_keeps_the_backslashes_of_a_windows_path(line, words):
    assert split_command(line) == words


@pytest.mark.parametrize(
    ("candidate", "options", "ignored"),
    [
        (right.weighted, {}, []),
        (right.weighted, {"minimize": True}, ["--minimize"]),
        (right.weighted, {"minimize": True, "selection": "auto"}, ["--minimize"]),
        (standard.tournament, {"eps": 1, "selection": "auto"}, ["--eps"]),
        (right.probabilities, {"probabilities": True, "totals_only": True}, ["--totals-only"]),
        (right.table, {"table": True, "strict": True, "power": 0.9}, ["--power", "--strict"]),
    ],
)
def test_an_option_that_changes_nothing_is_said_to(candidate, options, ignored):
    report = check(candidate, rounds=1, **options)
    assert (report.passed, [note.split()[0] for note in report.data["no_effect"]]) == (
        True,
        ignored,
    )
    assert str(report).count("has no effect") == len(ignored)


def test_a_crash_is_placed_in_the_operator_and_in_the_glue(tmp_path):
    (tmp_path / "operator_.py").write_text(
        "import numpy, statistics\ndef pick(values):\n    return numpy.max(statistics.mean([]))"
    )
    (tmp_path / "glue.py").write_text("import operator_\ndef f(x, count): return operator_.pick(x)")
    assert (
        "(operator_.py, line 3, from glue.py, line 2)"
        in only_finding(f"{tmp_path}/glue.py:f")["seen"]
    )


def test_a_crash_in_an_installed_library_is_placed_there():
    from deap import tools

    seen = only_finding(lambda fitness, count: tools.selBest(fitness, count))["seen"]
    assert re.search(r"\(selection.py, line \d+, from test_check.py, line \d+\)", seen)


def test_options_are_checked_by_type_too():
    with pytest.raises(fuss_spec.FussError, match="timeout must be a number"):
        check(right.weighted, timeout=None)
    assert check(right.table, table=True, rounds=1, seed=np.int64(1)).data["settings"]["seed"] == 1


def test_a_closed_standard_error_does_no_harm(fuss):
    words = "check", "tests.oracle.right:table", "--table", *QUICK
    assert fuss(*words, cwd=ROOT, preexec_fn=partial(os.close, 2)).returncode == 0


def test_a_report_shows_the_float_that_was_sent_for_the_automatic_eps():
    sent = {}

    def doubles_eps(fitness, eps):
        sent[tuple(fitness)] = eps
        return right.probabilities(fitness, 2 * eps)

    report = check(doubles_eps, probabilities=True, eps="auto", rounds=1)
    (finding,) = report.data["findings"]
    fitness = finding["fitness"]
    assert finding["eps"] == sent[tuple(fitness)] == np.ptp(fitness) / (len(fitness) - 1)
    assert "(auto, sent as this float)" in " ".join(str(report).split())
    assert check(right.probabilities, replay=report)


LOGS_IN_GREEK = RIGHT_SOURCE + (
    "print('\\u03b5')\n"
    "def f(fitness, count, eps):\n"
    "    print('\\u03b5 =', eps)\n"
    "    return select(fitness, count, eps)\n"
)


def test_a_file_may_print_what_its_output_cannot_encode(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    (tmp_path / "a.py").write_text(LOGS_IN_GREEK)
    assert check(f"{tmp_path}/a.py:f", rounds=1)


def test_so_may_a_function_and_the_stream_is_left_as_it_was(monkeypatch):
    def select(fitness, count, eps, seed):
        print("ε =", eps)
        return right.weighted(fitness, count, eps, seed)

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="cp1252"))
    assert check(select, rounds=1)
    assert sys.stdout.errors == "strict"


def test_the_first_line_of_a_pass_counts_its_cautions():
    def spoils_its_input(fitness, count, seed):
        drawn = right.weighted(fitness, count, 0, seed)
        fitness.clear()
        return drawn

    assert str(check(spoils_its_input, rounds=1)).splitlines()[0].endswith("It has 1 caution.")
    assert "caution" not in str(check(right.weighted, rounds=1))


def test_auto_points_to_an_own_law_if_it_knows_none():
    def by_squares(fitness):
        return np.square(fitness) / np.square(fitness).sum()

    assert "--law FILE.py:NAME" in str(check(by_squares, selection="auto", probabilities=True))
