"""`--file` and `populations=`: a check on the user's own populations."""

import json
import shlex
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import fuss_spec
from fuss_spec import FussError, fast
from fuss_spec.oracle import check
from tests.oracle import right, standard, wrong

ROOT = Path(__file__).parents[2]
RUN = [3.5, 17, 0.25, 17, 8, 42, 8.125]
# Floats merge the last three once the first is subtracted.
ILL_CONDITIONED = [-1e30, 0.91, 0.95, 0.99]


def confuses_42(fitness, count, eps, seed):
    """No generated population has this fault."""
    drawn = right.weighted(fitness, count, eps, seed)
    return np.where(np.take(fitness, drawn) == 42.4242, np.argmin(fitness), drawn)


def test_the_rounds_ask_about_the_given_populations_alone():
    asked = []

    def select(fitness, count, eps, seed):
        asked.append(tuple(fitness))
        return right.weighted(fitness, count, eps, seed)

    report = check(select, populations=[RUN, iter(["1/10", 2])])
    opening = asked[0]
    assert set(asked) == {opening, tuple(RUN), (0.1, 2)}
    rows = [
        (row["group"], row["sizes"], row["detectable_error"]) for row in report.data["coverage"]
    ]
    assert rows == [("population 1", [7, 7], 0.01), ("population 2", [2, 2], 0.01)]
    assert (report.passed, report.data["complete"]) == (True, True)
    assert "Not covered: any other population" in " ".join(str(report).split())


@pytest.mark.parametrize(
    ("candidate", "options"),
    [
        (right.bisecting, {}),
        (right.weighted, {"eps": "auto"}),
        (right.single_precision, {"float32": True}),
        (right.independent, {"pair": "independent"}),
        (right.dependent, {"pair": "dependent"}),
        (right.correlated, {"pair": "correlated"}),
        (right.deletion, {"deletion": True}),
        (right.Population, {"population": True}),
        (fast.Population, {"population": True, "pair": "correlated", "eps": "auto"}),
        (right.probabilities, {"probabilities": True}),
        (fuss_spec.pair_probabilities, {"probabilities": True, "pair": "correlated"}),
        (standard.tournament, {"selection": "auto"}),
        (standard.universal, {"selection": "proportionate", "totals_only": True}),
        (standard.roulette, {"law": lambda fitness: np.abs(fitness)}),
    ],
)
def test_under_every_law_and_form_a_right_one_passes(candidate, options):
    report = check(candidate, populations=[RUN], rounds=2, **options)
    assert (report.passed, [row["group"] for row in report.data["coverage"]]) == (
        True,
        ["population 1"],
    ), str(report)


def test_an_error_of_the_stated_size_is_caught():
    def off_by_a_hundredth(fitness, count, seed):
        chances = right.probabilities(fitness, 0)
        chances[:2] += [0.01, -0.01] if fitness == RUN else 0
        return standard.spin(chances, count, seed)

    assert not check(off_by_a_hundredth, populations=[RUN])


def test_a_failure_is_shrunk_and_replayed():
    population = np.append(np.random.default_rng(0).random(5_000), 42.4242)
    report = check(confuses_42, populations=[population])
    (finding,) = report.data["findings"]
    assert (len(finding["fitness"]) <= 3, 42.4242 in finding["fitness"]) == (True, True)
    assert not check(confuses_42, replay=report)
    assert check(right.weighted, replay=report)


def test_an_ill_conditioned_one_is_checked_and_said_to_be_so():
    report = check(right.rational, populations=[ILL_CONDITIONED, RUN], rounds=2)
    rows = [(row["well_conditioned"], row["detectable_error"]) for row in report.data["coverage"]]
    assert rows == [(False, 0.05), (True, 0.05)]
    assert "The population 1 is ill conditioned" in " ".join(str(report).split())


def test_so_it_is_under_an_own_law():
    far_out = [[1e9, 1e9 + 1, 1e9 + 3]]
    (row,) = check(standard.roulette, law=np.abs, populations=far_out, rounds=1).data["coverage"]
    assert (row["well_conditioned"], row["detectable_error"]) == (False, 0.16)


def test_a_fault_of_rounding_is_a_caution_there_and_leaves_no_promise():
    def subtracts_first(fitness, count, seed):
        return right.weighted(np.subtract(fitness, min(fitness)), count, 0, seed)

    data = check(subtracts_first, populations=[ILL_CONDITIONED]).data
    assert (data["verdict"], len(data["cautions"])) == ("pass", 1)
    assert data["coverage"][0]["detectable_error"] is None


def test_a_gross_fault_fails_on_an_ill_conditioned_one_too():
    assert not check(wrong.argmin, populations=[[0, 1, 1 + 2**-50, 4, 4]])
    assert not check(standard.uniform, populations=[ILL_CONDITIONED])


def test_a_living_population_also_gets_its_individuals_one_by_one():
    assert not check(wrong.RangeOfTheFounders, population=True, populations=[RUN])


def test_a_living_population_also_loses_a_best_individual():
    class KeepsItsHighest(right.Population):
        highest = -np.inf

        def add(self, value):
            self.highest = max(self.highest, value)
            return super().add(value)

        def ends(self):
            return self.values[0], max(self.values[-1], self.highest)

    assert not check(KeepsItsHighest, population=True, populations=[RUN], rounds=2)


def refuses_negatives(fitness):
    if min(fitness) < 0:
        raise ValueError("a negative weight")
    return [1] * len(fitness)


@pytest.mark.parametrize(
    ("populations", "options", "words"),
    [
        ([], {}, "populations is empty"),
        ("run.csv", {}, "must be a list of populations"),
        ([1, 2, 3], {}, "population 1: fitness must be a sequence"),
        ([RUN, []], {}, "population 2: the population is empty"),
        ([[1, float("nan")]], {}, "position 1 is not a finite number"),
        ([[1, "1e400"]], {}, "too large for a float"),
        ([[1, 1e39]], {"float32": True}, "at position 1 is too large for float32"),
        ([RUN], {"integers": True}, "3.5 at position 0 is not a whole number"),
        ([[-1, 2]], {"selection": "proportionate"}, "outside the domain of proportionate"),
        ([[-1, 2]], {"law": refuses_negatives}, "a negative weight"),
        ([[0, 5]], {"pair": "correlated", "eps": 2}, "and 2.0 does not"),
        ([[-1e-30, 1]], {"pair": "correlated"}, "the number format has none"),
        ([[0, 2**21]], {"pair": "correlated", "eps": 1}, "over 1,048,576 steps"),
        ([range(5_001)], {"pair": "dependent"}, "the limit for pairs is 5,000"),
        ([range(10_001)], {"totals_only": True}, "the limit for --totals-only is 10,000"),
        ([RUN], {"table": True}, "exclude each other"),
    ],
)
def test_what_cannot_be_checked_is_refused_with_the_reason(populations, options, words):
    candidate = partial(fast.select_pairs, scheme=options["pair"]) if "pair" in options else None
    with pytest.raises(FussError, match=words):
        check(candidate or right.weighted, populations=populations, **options)


def test_all_skips_the_parts_that_cannot_take_a_population():
    report = check(fast.Population, all=True, populations=[[0, 0.5, 5]], eps=2, rounds=1)
    assert (report.passed, len(report.data["reports"])) == (True, 4)
    assert [part["part"] for part in report.data["skipped"]] == ["population, correlated"]
    assert str(report).count("population 1: an error up to 0.16 could escape") == 4


def test_by_the_command_with_a_line_that_repeats_it(fuss, tmp_path):
    table = tmp_path / "my $(run).csv"
    table.write_text("id;score\n1;0,1\n2;7\n3;0,1\n", encoding="utf-8-sig")
    other = tmp_path / "other.csv"
    other.write_text("score\n1\n2\n")
    files = ("--file", other, "--file", table, "--column", "score")
    run = partial(fuss, "check", cwd=ROOT)

    passed = json.loads(run("docs/examples/right.py:select", *files, "--json").stdout)
    assert [row["group"] for row in passed["coverage"]] == [f"file {other}", f"file {table}"]
    failed = run("docs/examples/wrong.py:select", *files)
    again = run(*shlex.split(failed.stdout.splitlines()[-1])[3:])
    assert (failed.returncode, again.stdout) == (1, failed.stdout)


@pytest.mark.parametrize(
    ("content", "more", "words"),
    [("1\nnan\n", [], "line 2"), ("-1\n2\n", ["--selection", "proportionate"], "file run.txt: ")],
)
def test_a_bad_file_ends_the_check_with_status_2(fuss, tmp_path, content, more, words):
    (tmp_path / "run.txt").write_text(content)
    target = f"{ROOT}/docs/examples/right.py:select"
    done = fuss("check", target, "--file", "run.txt", *more, cwd=tmp_path)
    assert (done.returncode, done.stdout, words in done.stderr) == (2, "", True), done.stderr
