"""The one gate for explanations: a fault or a clue is told only if it agrees with the example.

Faults and clues are found on other samples than the one that a report shows. Those may have had
other input, another count or another history, and the candidate may have done something else there.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias, assert_never

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Call, Floats, Integers
from fuss_spec.oracle.explain import predictions
from fuss_spec.oracle.explain.comparing import noise_of, observed_frequencies
from fuss_spec.oracle.explain.diagnosis import Diagnosis
from fuss_spec.oracle.explain.faults import Fault
from fuss_spec.oracle.explain.thresholds import Threshold
from fuss_spec.oracle.judge.drift import find_drift
from fuss_spec.oracle.judge.evidence import Problem
from fuss_spec.oracle.judge.independence import SAME_DRAWS
from fuss_spec.oracle.task import Task


class AllOrNone(NamedTuple):
    """A clue that some group of individuals gets all of the draws, or none."""

    text: str
    # Returns the positions of the group's members among some values.
    find_members: Callable[[Floats], Integers]
    gets_all: bool


class Measurement(NamedTuple):
    """A clue that quotes another sample of the example's population."""

    text: str
    sample: Sample


class TotalsAdvice(NamedTuple):
    """The advice to check only the totals of calls."""

    text: str
    # The totals must be right under one of these. There is none if the law is yet to be found.
    readings: Sequence[Task]


Clue: TypeAlias = AllOrNone | Measurement | TotalsAdvice | Threshold


def vet_fault(
    diagnosis: Diagnosis | None, example: Problem, task: Task, *, by_history: bool
) -> Fault | None:
    """Return the proposed fault if the example is what it predicts, and otherwise None.

    `by_history` says that the example passes without its earlier calls or steps.
    """
    if diagnosis is None:
        return None
    if not fits_history(diagnosis.fault.id, example.sample, by_history=by_history):
        return None
    return diagnosis.fault if predicts(diagnosis, example, task) else None


def fits_history(fault_id: str, sample: Sample, *, by_history: bool) -> bool:
    """Return whether a fault agrees with the part that earlier calls or steps play."""
    match fault_id:
        case "stale-cache" | "remembered-range" | "stale-range":
            return by_history
        case "overflow" | "subnormals" | "extreme" | "rounding" | "no-refusal" | "outside":
            # These are about the input. That includes its steps, but no earlier call.
            return len(sample.script) == 1
        case _:
            return not by_history


def predicts(diagnosis: Diagnosis, example: Problem, task: Task) -> bool:
    """Return whether a fault accounts for what the example shows, and its remedy applies there."""
    sample = example.sample
    call = sample.call
    match diagnosis.fault.id:
        case "first-tie" | "last-tie" | "run-ends":
            is_at_ends = predictions.draws_only_ends(sample, diagnosis.fault.id)
            return is_at_ends and treats_equals_alike(call, task)
        case "all-equal":
            return call.span == 0 and is_due_even_split(call, task)
        case "from-zero":
            return predictions.fits_target_from_zero(sample, task)
        case "other-law":
            followed = diagnosis.followed
            return followed is not None and predictions.follows_law(sample, followed)
        case "one-based":
            return predictions.is_one_too_high(sample)
        case "without-replacement":
            # The few draws of a constant seed may all differ too.
            return example.seen != SAME_DRAWS and predictions.is_without_replacement(sample, task)
        case "stale-cache":
            return predictions.fits_earlier_call(sample, task)
        case "remembered-range" | "stale-range":
            return predictions.fits_old_range(sample, task)
        case "overflow" | "subnormals" | "extreme" | "rounding":
            # These two kinds are not shrunk, so they were never tried on plainer values.
            was_tried_plainer = example.kind not in ("dependence", "seed")
            return task.category(call) == diagnosis.fault.id and was_tried_plainer
        case "no-refusal":
            return task.category(call) == "bad" and sample.failure != "refused"
        case "outside":
            is_about_the_answer = example.kind not in ("dependence", "seed", "changed-input")
            is_unrefused = is_about_the_answer and sample.failure != "refused"
            return task.category(call) == "outside" and is_unrefused
        case _:
            return False  # A new fault is not told until it has a case here.


def treats_equals_alike(call: Call, task: Task) -> bool:
    """Return whether the law gives equals the same probability here. An own law need not."""
    return not task.law.tells_apart(call).any()


def is_due_even_split(call: Call, task: Task) -> bool:
    """Return whether to pick uniformly is the right answer to a population of equals."""
    if task.category(call) == "outside":
        return task.law.requires_even_ties(call)
    return treats_equals_alike(call, task)


def vet_clues(clues: Iterable[Clue], shown: Sequence[Sample], task: Task) -> tuple[str, ...]:
    """Return the text of each clue that agrees with all the samples that it will stand beside."""
    agreeing = (clue for clue in clues if all(agrees(clue, sample, task) for sample in shown))
    return tuple(clue.text for clue in agreeing)


def agrees(clue: Clue, sample: Sample, task: Task) -> bool:
    """Return whether a clue is true of the sample of an example."""
    match clue:
        case AllOrNone():
            members = clue.find_members(sample.call.values)
            part = observed_frequencies(sample)[members].sum()
            return bool(np.isclose(part, 1) if clue.gets_all else part == 0)
        case Measurement():
            return have_like_frequencies(clue.sample, sample, task)
        case TotalsAdvice():
            return may_pass_by_totals(sample, clue.readings)
        case Threshold():
            return clue.script == sample.script
        case _:
            assert_never(clue)


def have_like_frequencies(one: Sample, other: Sample, task: Task) -> bool:
    """Return whether two samples of one population agree on each individual and each level."""
    gaps = observed_frequencies(one) - observed_frequencies(other)
    gaps_of_levels = np.bincount(one.call.levels.of, gaps)
    noise = max(noise_of(one, task), noise_of(other, task))
    return bool(abs(gaps).max() <= noise and abs(gaps_of_levels).max() <= noise)


def may_pass_by_totals(sample: Sample, readings: Sequence[Task]) -> bool:
    """Return whether dependent draws might pass if only the totals of their calls were checked."""
    if find_drift(sample) is not None:
        return False
    if not readings:
        return True
    return any(predictions.has_right_totals(sample, reading) for reading in readings)
