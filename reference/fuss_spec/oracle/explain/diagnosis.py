"""Which known fault may be behind an example, by what the candidate does on other input.

The result is only a proposal. `vetting` holds it against the example itself.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Case
from fuss_spec.oracle.explain import predictions
from fuss_spec.oracle.explain.example import passes
from fuss_spec.oracle.explain.faults import KNOWN, Fault, other_law_fault
from fuss_spec.oracle.explain.sizing import case_to_show
from fuss_spec.oracle.identify import find_likeliest_law
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.problems import find_suspects
from fuss_spec.oracle.laws import Single
from fuss_spec.oracle.plan import fixed_cases
from fuss_spec.oracle.plan.scripts import ordinary_calls
from fuss_spec.oracle.task import Task

# The panel is about 50 small populations that a fault is held against. Each gets so many draws.
PANEL_DRAWS = 1_000
# The problem must show on this many of them. On fewer, some wrong fault always fits.
LEAST_SHOWING = 3
# The panel's calls are long, so the example is also asked for so few draws at a time,
DRAWS_IN_SHORT_CALL = 4
# in up to so many calls,
MOST_SHORT_CALLS = 500
# with about so many individuals in all.
MOST_SHORT_CALL_INDIVIDUALS = 10_000


class Diagnosis(NamedTuple):
    """A fault that is proposed."""

    fault: Fault
    # If the fault is to follow another law: that law, as a task.
    followed: Task | None = None


def known(fault_id: str) -> Diagnosis:
    """Return the proposal of the known fault with this id."""
    return Diagnosis(KNOWN[fault_id])


def sample_panel(asker: Asker, task: Task) -> list[Sample]:
    """Return samples of small ordinary populations of all kinds, as far as they were answered."""
    cases = [Case((replace(call, count=PANEL_DRAWS),)) for call in ordinary_calls(task)]
    return [sample for sample in asker.samples(cases) if not sample.failure]


def sample_short_calls(asker: Asker, example: Problem) -> Sample:
    """Return a sample of short calls on the example's population, about as telling as its own."""
    call = replace(example.sample.call.without_history(), count=DRAWS_IN_SHORT_CALL)
    repeats = case_to_show(asker, example, (call,)).repeats
    most_repeats = min(MOST_SHORT_CALLS, ceil(MOST_SHORT_CALL_INDIVIDUALS / len(call.fitness)))
    return asker.sample(Case((call,), min(repeats, most_repeats)))


def diagnose(
    asker: Asker, task: Task, example: Problem, panel: Sequence[Sample]
) -> Diagnosis | None:
    """Return the known fault that goes with this kind of example, or None, as is often the case.

    A fault of shares or ties must also fit the `panel`: samples of many small populations.
    """
    category = task.category(example.sample.call)
    if category == "all-equal" or (category == "outside" and example.broken_property == "ties"):
        return known("all-equal") if fails_on_any_equals(asker, task, example) else None
    if category != "ordinary":
        return known("no-refusal" if category == "bad" else category)
    if example.sample.failure == "out-of-range":
        return known("one-based") if counts_from_one(asker, task) else None
    if example.kind == "dependence":
        return known("without-replacement")

    if count_showing(example, panel, task) < LEAST_SHOWING:
        return None
    # The faults below say what always happens. That is false if only long calls go wrong.
    short_calls = sample_short_calls(asker, example)
    samples = list(panel)
    if not short_calls.failure:
        samples.append(short_calls)
    if example.broken_property == "ties":
        # An even split of two equals also draws only the ends, so the problem itself must show.
        if not short_calls.failure and count_showing(example, [short_calls], task) == 0:
            return None
        return diagnose_ties(samples)
    if is_plain_fuss(task) and draws_target_from_zero(samples, task):
        return known("from-zero")
    if task.law.definition == "single":
        return diagnose_other_law(asker, task, samples)
    return None


def fails_on_any_equals(asker: Asker, task: Task, example: Problem) -> bool:
    """Return whether an example of equal values fails because they are equal.

    It might also be their value, such as 0, or their number, such as 1. So one more individual,
    all on another value, must fail too, and must pass once a single one of them differs.
    """
    call = example.sample.call
    size = len(call.values) + 1
    mixed = fixed_cases.call_on([7] * (size - 1) + [9], 1, task, call.count)
    if not passes(asker, task, example, mixed):
        return False
    if example.kind == "no-reply":  # It is not worth another timeout.
        return True
    equal = fixed_cases.call_on([7] * size, 1, task, call.count)
    return not passes(asker, task, example, equal)


def count_showing(problem: Problem, samples: Sequence[Sample], task: Task) -> int:
    """Return how many of the samples seem to have the same problem."""
    suspects = (each for sample in samples for each in find_suspects(sample, task, SUSPICIOUS))
    return sum(suspect.key == problem.key for suspect in suspects)


def is_plain_fuss(task: Task) -> bool:
    """Return whether the law is FUSS for one individual. The laws of pairs derive from it."""
    return type(task.law) is Single


def diagnose_ties(panel: Sequence[Sample]) -> Diagnosis | None:
    """Return the narrowest fault of ties that allows every draw of the panel, if one does."""
    for fault_id in predictions.REACHABLE_ENDS:
        if all(predictions.draws_only_ends(sample, fault_id) for sample in panel):
            return known(fault_id)
    return None


def counts_from_one(asker: Asker, task: Task) -> bool:
    """Return whether fresh draws are out of range, and right once 1 is taken from each."""
    # The last individual has a large share, so an index that is too high is sure to come up.
    call = fixed_cases.call_on([20, 3, 0, 9, 40], 1, task)
    sample = asker.sample(Case((call,)))
    if not predictions.is_one_too_high(sample):
        return False
    return predictions.follows_law(replace(sample, draws=sample.draws - 1), task)


def draws_target_from_zero(panel: Sequence[Sample], task: Task) -> bool:
    """Return whether the panel agrees with FUSS whose target runs from 0 to the maximum."""
    # Where the maximum is 0, that range is empty, and code may do anything.
    with_range = (sample for sample in panel if sample.call.values.max() != 0)
    return all(predictions.fits_target_from_zero(sample, task) for sample in with_range)


def diagnose_other_law(asker: Asker, task: Task, panel: Sequence[Sample]) -> Diagnosis | None:
    """Return the fault of following another law, if one fits all samples in its domain."""
    likeliest, probes = find_likeliest_law(asker, task)
    if not probes:
        return None
    for sample in (*panel, *probes):
        is_in_domain = likeliest.category(sample.call) == "ordinary"
        if is_in_domain and not predictions.follows_law(sample, likeliest):
            return None
    return Diagnosis(other_law_fault(task, likeliest), likeliest)


def diagnose_memory(task: Task, samples: Sequence[Sample]) -> Diagnosis | None:
    """Return the kind of stale state that predicts all these failing samples, if just one does."""
    fitting = []
    if is_plain_fuss(task) and all(predictions.fits_old_range(each, task) for each in samples):
        has_earlier_calls = len(samples[-1].script) > 1
        fitting.append("remembered-range" if has_earlier_calls else "stale-range")
    if all(predictions.fits_earlier_call(each, task) for each in samples):
        fitting.append("stale-cache")
    return known(fitting[0]) if len(fitting) == 1 else None
