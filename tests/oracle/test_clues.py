"""A clue is something that was seen, and `auto` describes a selector that follows no known law."""

import math
import shlex
from pathlib import Path

import numpy as np
import pytest

from fuss_spec.oracle import check
from tests.oracle import awkward, right, standard, wrong
from tests.oracle.test_own_law import drawing, softmax

ROOT = Path(__file__).parents[2]


def last_never_enters(fitness, count, seed):
    return standard.tournament(fitness[:-1] or fitness, count, seed, 2)


def keeps_two(fitness, count, seed):
    return standard.truncation(fitness, count, seed, lambda n: max(2, math.ceil(n / 5)))


def clues(candidate, **options):
    findings = check(candidate, rounds=4, **options).data["findings"]
    return [clue for each in findings if each["property"] == "shares" for clue in each["clues"]]


@pytest.mark.parametrize(
    ("candidate", "options", "starts"),
    [
        (
            last_never_enters,
            {"selection": "tournament"},
            ["the last position was never", "the order"],
        ),
        (
            drawing(lambda f: np.argsort(f) + 1),
            {"selection": "ranking", "pressure": "ranks"},
            ["the order"],
        ),
        (wrong.ceiling, {}, ["the lowest fitness was never", "a mirroring"]),
        (awkward.adds_a_floor_to_each_weight, {}, ["a scale", "a rising map"]),
        (keeps_two, {"selection": "truncation", "fraction": 0.2}, []),
        (wrong.gaps_ignored, {}, []),
    ],
)
def test_each_clue_is_a_real_difference(candidate, options, starts):
    found = clues(candidate, **options)
    assert len(found) == len(starts), found
    assert all(map(str.startswith, found, starts)), found


def test_a_clue_about_pairs_says_that_it_is_about_the_first_parent():
    def elite(fitness, count, seed):
        drawn = right.weighted(fitness, count, 0, seed)
        return [(fitness.index(max(fitness)), second) for second in drawn]

    assert clues(elite, pair="independent")[0].startswith("for the first parent, only the highest")


def test_auto_names_no_law_without_an_answer():
    report = check(lambda fitness, count: 1 / 0, selection="auto")
    assert (report.passed, report.data["selection"], report.data["nearest"]) == (False, None, None)


def test_a_difference_shows_both_inputs():
    assert clues(last_never_enters, selection="tournament")[1].endswith(
        "the fitness 0 gets 100.0% in [0, 1], but 0 gets 0.0% in [1, 0]"
    )


def best_only(fitness):
    return np.equal(fitness, max(fitness))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("weights", "facts"),
    [
        (
            softmax,
            [
                "higher values",
                "the order changes nothing",
                "a shift changes nothing",
                "a scale matters",
            ],
        ),
        (best_only, ["[2, 1, 4], the individuals get 0.0%, 0.0%, 100.0%", "only the highest"]),
        (lambda f: np.sign(f) * np.square(f), ["a shift matters", "a scale changes nothing"]),
        (
            lambda f: 1 / (1 + standard.ranks(f)) ** 2,
            ["lower values", "a rising map changes nothing"],
        ),
    ],
)
def test_auto_describes_what_fits_no_law_and_names_none_that_is_far(weights, facts):
    report = check(drawing(weights), selection="auto")
    data, described = report.data, "\n".join(report.data["description"])
    assert (data["verdict"], data["selection"], data["nearest"], data["pin"]) == (
        "fail",
        None,
        None,
        None,
    )
    assert [fact for fact in facts if fact not in described] == []
    assert [(f["property"], len(f["fitness"])) for f in data["findings"]] == [("shares", 3)]
    assert str(report).startswith("FAIL  No known law fits.\n")
    assert not check(drawing(weights), replay=report)


def test_a_law_that_is_only_near_has_no_say_in_the_domain():
    def select(fitness, count, seed):
        return keeps_two(fitness, count, seed) if min(fitness) >= 0 else 1 / 0

    data = check(select, selection="auto").data
    assert (data["nearest"]["fraction"], bool(data["description"])) == ("1/5", True)
    assert [finding["property"] for finding in data["findings"] + data["cautions"]] == ["shares"]


@pytest.mark.parametrize("candidate", [standard.roulette, standard.tournament, drawing(softmax)])
def test_auto_with_minimize_fails_one_that_maximizes_and_says_so(candidate):
    report = check(candidate, selection="auto", minimize=True)
    assert not report.passed
    assert "though lower ones were said to be fitter" in " ".join(str(report).split())
    assert "--minimize" in report.data["repeat"]
    assert not check(candidate, replay=report)


def test_auto_with_minimize_passes_one_that_minimizes():
    assert check(standard.tournament_of_costs, selection="auto", minimize=True, rounds=1)


@pytest.mark.slow
def test_the_pinned_command_is_the_check_that_passed(fuss):
    target = "docs/examples/deap_operators.py:best"
    *found, pin = fuss(
        "check", target, "--selection", "auto", "--rounds", 1, cwd=ROOT
    ).stdout.split("Pin it: ")
    pinned = fuss(*shlex.split(pin.splitlines()[0])[1:], cwd=ROOT).stdout
    assert pinned.split("Repeat: ")[0] == found[0]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_an_overflow_is_not_blamed_on_rounding_nor_mended_as_in_fuss():
    report = check(
        drawing(lambda f: np.sqrt(np.square(f)) * np.sign(f)), selection="proportionate", rounds=3
    )
    faults = [fault for caution in report.data["cautions"] for fault in caution["faults"]]
    assert [fault["id"] for fault in faults] == ["extreme"]
    assert "eps" not in faults[0]["remedy"]
