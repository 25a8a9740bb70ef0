"""Shrinking ends at the number from which a selector goes wrong, and a clue names just that."""

import random
from math import inf

import numpy as np
import pytest

from fuss_spec.oracle import check
from fuss_spec.oracle.ask import connect
from fuss_spec.oracle.calls import Call, Case
from fuss_spec.oracle.explain.confirming import confirm
from fuss_spec.oracle.explain.finding import explain
from fuss_spec.oracle.judge.evidence import SUSPICIOUS
from fuss_spec.oracle.judge.problems import find_suspects
from fuss_spec.oracle.task import Task
from tests.oracle import switching, wrong
from tests.oracle.switching import crash, first_tie, from_count, from_size, fuss

METHODS = [crash, wrong.uniform, first_tie]


def explain_call(selector, call, form="draws"):
    """The finding for a selector that fails on this call."""
    with connect(selector, Task(eps=0.0, form=form)) as asker:
        suspects = find_suspects(asker.sample(Case((call,))), asker.task, SUSPICIOUS)
        return explain(asker, asker.task, confirm(asker, asker.task, suspects[0], inf))


def crowd(size):
    return np.random.default_rng(0).normal(size=size).round(1)


def thresholds(finding):
    return [clue.partition(". ")[0] for clue in finding.clues if clue.startswith("it fails")]


@pytest.mark.parametrize("method", METHODS)
def test_a_size_is_found(method):
    finding = explain_call(from_size(300, method), Call(crowd(1_025), count=2_000))
    assert len(finding.problem.sample.call.fitness) == 300
    assert thresholds(finding) == ["it fails with 300 individuals, and passes with 299"]


@pytest.mark.parametrize("method", METHODS)
def test_a_count_is_found_and_no_fault_is_said_to_hold_always(method):
    call = Call(np.array([3.0, 0, 3, 20, 1, 20, 7]), count=4_097)
    finding = explain_call(from_count(700, method), call)
    assert finding.problem.sample.call.count == 700
    assert len(finding.problem.sample.call.fitness) <= 4
    assert thresholds(finding) == ["it fails with a count of 700, and passes with 699"]
    assert finding.fault is None


@pytest.mark.parametrize(
    "build", [switching.keeps_its_range_after, switching.crashes_on_a_change_after]
)
def test_a_number_of_quiet_draws_is_found(build):
    steps = (*[("draw", 0)] * 257, ("add", 4))
    call = Call(np.array([0.0, 1, 3, 7, 20]), count=1_000, steps=steps)
    finding = explain_call(build(100), call, "population")
    assert thresholds(finding) == ["it fails after 100 draws in a row, and passes after 99"]


def test_a_number_of_changes_is_found():
    visits = [(action, born) for born in range(3, 203) for action in ("add", "remove")]
    call = Call(np.arange(203.0), steps=(("draw", 0), *visits))
    finding = explain_call(switching.crashes_after_changes(150), call, "population")
    (clue,) = thresholds(finding)
    assert clue.startswith("it fails after 150 adds and removes")


def test_a_whole_check_names_the_size_at_which_an_index_wraps():
    findings = check(wrong.one_byte_indices, rounds=8).data["findings"]
    clues = [clue for finding in findings for clue in finding["clues"]]
    assert any(clue.startswith("it fails with 257 individuals") for clue in clues)


@pytest.mark.parametrize("seeded", [True, False])
def test_a_crash_that_any_draw_may_bring_has_no_threshold(seeded):
    own = random.Random(0)

    def select(fitness, count, seed):
        chance = random.Random(seed).random() if seeded else own.random()
        return (crash if chance > 0.995**count else fuss)(fitness, count, seed)

    assert thresholds(explain_call(select, Call(crowd(5), count=4_000))) == []


def test_an_error_that_grows_with_the_size_has_no_threshold():
    def select(fitness, count, seed):
        is_uniform = np.random.default_rng([seed, 1]).random(count) < len(fitness) / 400
        return np.where(is_uniform, wrong.uniform(fitness, count, seed), fuss(fitness, count, seed))

    finding = explain_call(select, Call(crowd(400), count=2_000))
    assert len(finding.problem.sample.call.fitness) > 16
    assert thresholds(finding) == []


@pytest.mark.parametrize("outlier", [5.0, -1e30, 1e200])
def test_shrinking_starts_from_more_than_the_search_would_try(outlier):
    sent = []

    def select(fitness, count, seed):
        sent.append(len(fitness))
        return first_tie(fitness, count, seed)

    values = crowd(40_000)
    values[[7, 11]] = outlier
    finding = explain_call(select, Call(values, count=2_000))
    assert (len(finding.problem.sample.call.fitness), finding.is_caution) == (3, False)
    assert sum(size > 1_000 for size in sent) == 1


def test_two_values_that_matter_are_found_in_a_crowd():
    def select(fitness, count, seed):
        return (crash if {0.123, 0.456} <= set(fitness) else fuss)(fitness, count, seed)

    values = crowd(5_000)
    values[[1_700, 4_000]] = 0.123, 0.456
    finding = explain_call(select, Call(values))
    assert finding.problem.sample.call.fitness.tolist() == [0.123, 0.456]
