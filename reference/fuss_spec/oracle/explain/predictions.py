"""What each known fault predicts, as tests of one sample. Nothing here asks a candidate."""

from dataclasses import replace

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Call, Floats
from fuss_spec.oracle.judge.frequencies import find_wrong_shares
from fuss_spec.oracle.laws.fuss import shares_within
from fuss_spec.oracle.plan import fixed_cases
from fuss_spec.oracle.task import Task

# The margin at which a prediction is dropped. It is lower than any at which a candidate fails.
REJECTING_MARGIN = 9
# For each fault of ties, which of its equals a draw may be.
REACHABLE_ENDS = {"first-tie": ["first"], "last-tie": ["last"], "run-ends": ["first", "last"]}


def fits(shares: Floats, sample: Sample, task: Task) -> bool:
    """Return whether a prediction of the levels' shares agrees with a sample."""
    problem = find_wrong_shares(sample, task, np.nan_to_num(shares))
    return problem is None or problem.margin < REJECTING_MARGIN


def follows_law(sample: Sample, task: Task) -> bool:
    """Return whether a sample agrees with the shares of the task's law."""
    return fits(task.estimate_shares(sample.call), sample, task)


def has_right_totals(sample: Sample, task: Task) -> bool:
    """Return whether a sample agrees with the law's shares, if only whole calls are independent."""
    return follows_law(replace(sample, by_call=True), task)


def draws_only_ends(sample: Sample, fault_id: str) -> bool:
    """Return whether each draw is at an end of its equals that this fault of ties can reach."""
    levels = sample.call.levels
    places = {"first": levels.starts, "last": levels.starts + levels.sizes - 1}
    reachable = [levels.order[places[end]] for end in REACHABLE_ENDS[fault_id]]
    drawn = sample.draws
    if sample.weights is not None:  # Returned probabilities list every outcome, even with 0.
        drawn = sample.draws[0, sample.weights > 0]
    return bool(np.isin(drawn, reachable).all())


def is_one_too_high(sample: Sample) -> bool:
    """Return whether the indices of a sample are all in range once 1 is taken from each."""
    if sample.failure != "out-of-range":
        return False
    return bool(sample.draws.min() >= 1 and sample.draws.max() <= len(sample.call.fitness))


def is_without_replacement(sample: Sample, task: Task) -> bool:
    """Return whether no call drew anyone twice, where nothing else would account for that.

    Evenly spaced draws repeat nobody either, unless an individual should come up more than once in
    a call. Where all are equally likely, the two methods are the same.
    """
    count = sample.call.count
    chances = task.law.estimate_individuals(sample.call)
    someone_is_due_copies = chances.max() * count >= fixed_cases.COPIES
    all_are_alike = np.allclose(chances, chances.max())
    if count <= 2 or not (someone_is_due_copies or all_are_alike):
        return False
    frequencies_by_call = replace(sample, by_call=True).outcome_frequencies()
    most_copies = round(frequencies_by_call.max() * count)
    return bool(most_copies == 1)


def fits_target_from_zero(sample: Sample, task: Task) -> bool:
    """Return whether a sample agrees with FUSS whose target runs from 0 to the maximum."""
    call = sample.call
    top = call.levels.values[-1] + call.scale / 2
    if top == 0:  # The target is then always 0, which is the best value.
        is_best = call.levels.values == call.values.max()
        return fits(is_best.astype(float), sample, task)
    return fits(shares_between(0, top, call), sample, task)


def fits_old_range(sample: Sample, task: Task) -> bool:
    """Return whether a sample agrees with FUSS over its script's first range, or its widest."""
    first_call = sample.script[0]
    founders = first_call.fitness[: first_call.founders]
    everyone = np.concatenate([call.fitness for call in sample.script])
    half_eps = sample.call.scale / 2
    for values in (founders, everyone):
        shares = shares_between(values.min() - half_eps, values.max() + half_eps, sample.call)
        if fits(shares, sample, task):
            return True
    return False


def shares_between(one_end: float, other_end: float, call: Call) -> Floats:
    """Return the levels' shares under FUSS, if its target is drawn between these two ends."""
    values = call.levels.values
    low, high = np.sort([one_end, other_end]) - values[0]
    return shares_within(values, low, high)


def fits_earlier_call(sample: Sample, task: Task) -> bool:
    """Return whether a sample agrees with the right answer to an earlier call of the same size."""
    if task.law.parents > 1:
        return False
    call = sample.call
    for earlier in set(sample.script[:-1]):
        if len(earlier.values) != len(call.values) or not task.admits(earlier):
            continue
        old_chances = task.law.estimate_individuals(earlier)
        shares = np.asarray(np.bincount(call.levels.of, old_chances), dtype=float)
        if fits(shares, sample, task):
            return True
    return False
