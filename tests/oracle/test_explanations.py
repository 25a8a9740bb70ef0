"""No fault, clue or advice is told that the example beside it contradicts."""

import random

import numpy as np
import pytest
from scipy.stats import binom

from fuss_spec.oracle import check
from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.explain.diagnosis import known
from fuss_spec.oracle.explain.faults import KNOWN
from fuss_spec.oracle.explain.vetting import Measurement, vet_clues, vet_fault
from fuss_spec.oracle.judge.drift import Drift, find_drift
from fuss_spec.oracle.judge.evidence import Problem
from fuss_spec.oracle.task import Task
from tests.oracle import right, standard, switching, wrong
from tests.oracle.switching import first_tie, fuss, within_a_call
from tests.oracle.truth import told

FITNESS = [0.0, 1, 1, 1, 5]


def findings_of(selector, rounds=4, **options):
    data = check(selector, rounds=rounds, **options).data
    return data["findings"] + data["cautions"]


def sample_of(selector, repeats, count, fitness=FITNESS):
    draws = np.array([selector(fitness, count, seed) for seed in range(repeats)])
    return Sample((Call(np.array(fitness), 0.0, count),), 1, [], 0, repeats, draws[..., None])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("selector", "options", "broken"),
    [
        (within_a_call(32), {}, "shares"),
        (within_a_call(1_000), {}, "shares"),
        (within_a_call(32, late=first_tie), {}, "ties"),
        (within_a_call(32, early=right.bisecting), {}, "shares"),
        (within_a_call(32, early=wrong.uniform, late=fuss), {}, "shares"),
        (switching.fading, {}, "shares"),
        (switching.narrows_after(32), {"population": True}, "shares"),
        (switching.narrows_after(1_000), {"population": True}, "shares"),
    ],
)
def test_shares_that_change_within_a_call_are_no_dependence(selector, options, broken):
    report = check(selector, rounds=5, **options)
    faults = told(report.data["findings"])
    assert "independence" not in faults
    assert faults[broken] == set(), str(report)
    assert "--totals-only" not in str(report)
    assert "early and late draws differ" in " ".join(str(report).split())
    assert not check(selector, replay=report)


def test_the_clue_says_at_which_draw_the_shares_change():
    (finding,) = findings_of(within_a_call(32, late=wrong.ceiling), eps=0)
    assert "of the first 32 draws of a call" in finding["clues"][0]


def test_shares_that_change_from_one_call_on_are_no_dependence():
    drawn = []

    def select(fitness, count, seed):
        drawn.append(count)
        return (fuss if sum(drawn[:200]) < 300 else wrong.ceiling)(fitness, count, seed)

    assert set(told(findings_of(select, eps=0))) == {"shares"}


def by_the_clock(fitness, count, seed):
    return fuss(fitness, count, seed // 70)


def sticky(fitness, count, seed):
    return fuss(fitness, count, seed // 12)


@pytest.mark.parametrize(
    ("selector", "count"),
    [
        (lambda f, count, seed: wrong.sorted_draws(f, count, 0, seed), 64),
        (lambda f, count, seed: wrong.one_draw(f, count, 0, seed), 64),
        (lambda f, count, seed: wrong.runs_out(f, count, 0, seed), 5),
        (standard.universal, 64),
        (by_the_clock, 64),
        (sticky, 1),
    ],
)
def test_dependent_draws_are_no_drift(selector, count):
    assert find_drift(sample_of(selector, 600, count)) is None


def test_right_draws_seldom_seem_to_drift():
    def drifts(run):
        def select(fitness, count, seed):
            return fuss(fitness, count, [run, seed])

        return find_drift(sample_of(select, 8, 200)) is not None

    assert sum(map(drifts, range(100))) <= binom.isf(1e-6, 100, 2 * np.exp(-9))
    assert find_drift(sample_of(within_a_call(40, late=wrong.ceiling), 200, 64)) == Drift(True, 40)


def test_totals_only_is_not_advised_where_the_totals_are_wrong():
    (finding,) = findings_of(wrong.runs_out)
    assert (finding["property"], finding["clues"]) == ("independence", [])
    assert findings_of(wrong.sorted_draws)[0]["clues"][0].endswith("add --totals-only")


class LosesItsLastLevel(right.Population):
    """Right on equals, unless they are what is left after a remove."""

    def remove(self, name):
        super().remove(name)
        assert len(set(self.fitness.values())) > 1


def test_an_example_that_passes_when_built_afresh_is_not_blamed_on_equal_values():
    assert told(findings_of(LosesItsLastLevel, 2, population=True)) == {"history": set()}


@pytest.mark.parametrize(
    "is_trouble", [lambda fitness: len(fitness) == 1, lambda fitness: not any(fitness)]
)
def test_one_individual_or_all_zeros_are_not_called_equal_values(is_trouble):
    def select(fitness, count, seed):
        return (switching.crash if is_trouble(fitness) else fuss)(fitness, count, seed)

    assert told(findings_of(select)) == {"answer": set()}


def test_never_drawn_does_not_stand_under_a_table_in_which_it_was():
    def select(fitness, count, seed):
        # The panel's calls have 1,000 draws, and no example has.
        if count == 1_000:
            return wrong.ceiling(fitness, count, seed)
        return wrong.gaps_ignored(fitness, count, seed)

    (finding,) = findings_of(select, 1, eps=0)
    lowest = min(finding["outcomes"], key=lambda outcome: outcome["fitness"])
    assert lowest["observed"] > 0
    assert not any("never" in clue for clue in finding["clues"])


def test_a_measurement_must_agree_with_the_example():
    example = sample_of(wrong.uniform, 1, 2_000)
    clues = [
        Measurement("like", sample_of(wrong.uniform, 3, 2_000)),
        Measurement("unlike", sample_of(fuss, 3, 2_000)),
    ]
    assert vet_clues(clues, [example], Task(eps=0.0)) == ("like",)


@pytest.mark.parametrize("fault_id", sorted(KNOWN))
@pytest.mark.parametrize("by_history", [False, True])
def test_no_known_fault_is_told_beside_right_draws(fault_id, by_history):
    sample = sample_of(fuss, 2, 2_000, [10.0, 11, 11, 11, 15])
    other = Call(np.array([40.0, 0, 1, 2, 3]))
    script = (other, sample.call) if by_history else sample.script
    sample = Sample(script, 1, [], 0, sample.repeats, sample.draws)
    example = Problem("shares", "distribution", "", sample)
    assert vet_fault(known(fault_id), example, Task(eps=0.0), by_history=by_history) is None


def weights(fitness):
    if min(fitness) < 0:
        raise ValueError
    return fitness


def later_count_more(fitness):
    """An individual has twice the weight if an equal stands before it."""
    return [
        2 * value if value in fitness[:k] else value for k, value in enumerate(weights(fitness))
    ]


def first_of_equals(law):
    def select(fitness, count, seed):
        drawn = random.Random(seed).choices(fitness, law(fitness), k=count)
        return [fitness.index(value) for value in drawn]

    return select


@pytest.mark.parametrize(("law", "faults"), [(weights, {"first-tie"}), (later_count_more, set())])
def test_to_pick_uniformly_is_advised_only_if_the_law_treats_equals_alike(law, faults):
    findings = findings_of(first_of_equals(law), 1, law=law)
    assert told(findings) == {"ties": faults}
