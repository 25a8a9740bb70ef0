"""What a sample shows: what is suspected, what fails, what is a caution, and what is ruled out."""

from collections.abc import Iterator
from dataclasses import replace
from math import log

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.ask.answer import LOST
from fuss_spec.oracle.calls import Call, Floats
from fuss_spec.oracle.judge.evidence import FAINT, Kind, Problem, surprise_of_calls
from fuss_spec.oracle.judge.frequencies import (
    find_favoured_unfit,
    find_ties_against_weights,
    find_uneven_ties,
    find_wrong_shares,
)
from fuss_spec.oracle.judge.independence import (
    PREFIX_DRAWS,
    classify_draws,
    find_dependence,
    prefix_recurs,
)
from fuss_spec.oracle.laws import Category
from fuss_spec.oracle.laws.law import split_evenly
from fuss_spec.oracle.task import Task

# A sample's risk of a false alarm is split into this many equal parts. Five families of tests and
# the choice of a reading take six. `--selection auto` takes six more, for its samples before the
# check. An own law needs no reading and no `auto`, so its two further families of ties fit in.
RISKS = 12
# A call with this many individuals, steps or draws may take long without hanging.
HEAVY_CALL_SIZE = 256
# The kind of problem that each failure to answer is. Any other is "malformed".
KIND_OF_FAILURE: dict[str, Kind] = {
    "refused": "crash",
    "error": "crash",
    "unsupported": "crash",
    "died": "died",
    "no-reply": "no-reply",
}
# The words that a report puts before the candidate's own message, for the failures that have one.
PREFIX_OF_FAILURE = {
    "refused": "it refused valid input with ",
    "error": "it failed with ",
    "unsupported": "it answers other such requests, but called this one unsupported: ",
}


def failing_margin(number: int, task: Task) -> float:
    """Return the margin from which a problem of the sample with this number is a failure.

    Sample k gets the part 1/(k(k + 1)) of the false-alarm rate. These parts sum to 1, so the rate
    holds however many samples are taken.
    """
    return log(RISKS * number * (number + 1) / task.false_alarm)


def find_suspects(sample: Sample, task: Task, margin: float = FAINT) -> list[Problem]:
    """Return the problems that a quick screening shows. None of them fails a candidate yet."""
    problems = find_problems(sample, task, exactly=False)
    return [problem for problem in problems if problem.margin >= margin]


def find_failures(sample: Sample, task: Task) -> list[Problem]:
    """Return the problems that the exact law shows, with enough evidence to fail the candidate."""
    least_margin = failing_margin(sample.number, task)
    problems = find_problems(sample, task, exactly=True)
    failures = [problem for problem in problems if problem.margin >= least_margin]
    # Dependent draws say nothing about frequencies.
    dependence = [failure for failure in failures if failure.broken_property == "independence"]
    return dependence or failures


def find_problems(sample: Sample, task: Task, *, exactly: bool) -> Iterator[Problem]:
    """Yield the worst problem with each property, even if faint. A new property is tested here.

    With `exactly`, the exact law is used and every test is made, so the evidence can fail a
    candidate. Without it, this is a quick screening against the law's estimate in floats.
    """
    category = task.category(sample.call)
    if not task.law.is_judged(category):
        return
    if sample.failure or category == "bad":
        found = [find_bad_answer(sample, category)]
    else:
        found = [find_changed_input(sample)]
        if sample.call.seed is not None and task.takes_seed:
            # Repeats with one seed are not independent, so their frequencies say nothing.
            found.append(find_broken_seed(sample, task))
        else:
            if is_tested_for_dependence(sample, task, exactly=exactly):
                found.append(find_dependence(sample))
            found += find_wrong_frequencies(sample, task, exactly=exactly)
    yield from (problem for problem in found if problem is not None)


def is_tested_for_dependence(sample: Sample, task: Task, *, exactly: bool) -> bool:
    """Return whether to test for dependence. To save time, a screening skips one short call."""
    if task.totals_only or sample.draw_count <= 1:
        return False
    return exactly or sample.repeats > 1 or sample.draw_count > 2 * PREFIX_DRAWS


def find_wrong_frequencies(sample: Sample, task: Task, *, exactly: bool) -> list[Problem]:
    """Return the worst problem with the levels' shares and those with ties, if there are any."""
    call = sample.call
    is_outside_domain = task.category(call) == "outside"
    has_several_levels = bool(call.span)

    # If a call's draws may depend on each other, only the differences between calls are evidence.
    counted = sample
    if exactly and task.totals_only and task.is_sampled:
        if sample.repeats < 2:
            return []
        counted = replace(sample, by_call=True)

    found = []
    if is_outside_domain:
        found.append(find_favoured_unfit(counted, task))
    elif has_several_levels or not task.is_sampled:  # Draws cannot miss the only level.
        shares = shares_to_test(call, task, exactly=exactly)
        found.append(find_wrong_shares(counted, task, shares))

    has_ties = call.levels.sizes.max() > 1
    # Outside the domain, ties are tested only if all individuals are equal.
    if has_ties and not (is_outside_domain and has_several_levels):
        found.append(find_uneven_ties(counted, task))
        found.append(find_ties_against_weights(counted, task))
    return [replace(problem, sample=sample) for problem in found if problem is not None]


def shares_to_test(call: Call, task: Task, *, exactly: bool) -> Floats:
    """Return the exact shares or, in a screening, the estimate wherever floats get it right."""
    category = task.category(call)
    # Rounding hardly moves the shares, unless it takes a value across a jump of the grid.
    estimate_is_near = category == "ordinary" or (category == "rounding" and not task.law.on_grid)
    if estimate_is_near and not exactly:
        return task.estimate_shares(call)
    return task.law.exact_shares(call)


def find_bad_answer(sample: Sample, category: Category) -> Problem | None:
    """Return the problem with a call that got no valid answer, or that should have been refused."""
    if sample.failure == "refused" and category in ("bad", "outside"):
        return None
    if category == "bad" and sample.failure not in LOST:
        deed = f"crashed with {sample.reason}" if sample.failure == "error" else "answered"
        return Problem("answer", "no-refusal", f"given this bad input, it {deed}", sample)
    kind = KIND_OF_FAILURE.get(sample.failure, "malformed")
    prefix = PREFIX_OF_FAILURE.get(sample.failure, "")
    return Problem("answer", kind, prefix + sample.reason, sample)


def find_changed_input(sample: Sample) -> Problem | None:
    """Return a problem if the candidate changed the fitness values that it was given."""
    if not sample.changed_input:
        return None
    return Problem("answer", "changed-input", "it changed the list that it was given", sample)


def find_broken_seed(sample: Sample, task: Task) -> Problem | None:
    """Return a problem if one seed gives different draws, or the next seed gives the same ones.

    The first two repeats had the call's seed. A third, if there is one, had that seed plus 1.
    """
    seed = sample.call.seed or 0
    with_same_seed = sample.draws[:2]
    if (with_same_seed != with_same_seed[0]).any():
        return Problem("seed", "seed", f"two calls with seed {seed} gave different draws", sample)
    if sample.repeats < 3 or task.totals_only:
        return None
    with_seed, _, with_next_seed = classify_draws(sample)[:3]
    if prefix_recurs(with_next_seed, with_seed):
        prefix = f"the first {PREFIX_DRAWS:,} draws of seed {seed + 1}"
        seen = f"{prefix} come again in those of seed {seed}"
        return Problem("seed", "seed", seen, sample)
    return None


def rules_out_error(sample: Sample, task: Task, error: float, stage: int) -> bool:
    """Return whether the sample rules out that any probability is off by `error` or more.

    True is good news for the candidate: every frequency is so near to the right one that a
    candidate with such an error would hardly ever come as near. False only calls for more draws.

    `stage` is 1 for a case's first sample, 2 for its second, and so on. In all, such an error may
    be missed with the probability 1 − power. Stage k gets the part 1/(k(k + 1)) of that, and these
    parts sum to 1.
    """
    if sample.failure:
        return False
    if not task.is_sampled:  # Returned probabilities have been compared directly.
        return True
    surprise_needed = log(stage * (stage + 1) / (1 - task.power))

    # `seen_errors` has a column for each event. It has one row or, if only whole calls are
    # independent, a row for each call.
    counted = replace(sample, by_call=task.totals_only)
    seen_errors = errors_covered_by_tolerance(counted, task)
    # How much further each frequency would have to be off to reach `error`.
    room = error - abs(seen_errors.mean(axis=0))
    if task.totals_only:
        surprises = surprise_of_calls(room, seen_errors.var(axis=0), sample.repeats)
        return bool(surprises.min() >= surprise_needed)
    # By Hoeffding's inequality, to stray by r in n draws has the surprise 2·n·r².
    room_needed = np.sqrt(surprise_needed / (2 * sample.draw_count))
    return bool(room.min() >= room_needed)


def errors_covered_by_tolerance(sample: Sample, task: Task) -> Floats:
    """Return frequency less probability, with a column for each event that the tolerance covers.

    The tolerance covers each level, and each individual or ordered pair whose error would be a
    failure. An error that is only a caution does not end the check, so a case that had to rule it
    out would be asked again without end.
    """
    call = sample.call
    # The estimate is far nearer to the law than any tolerance, and much quicker on many levels.
    shares = shares_to_test(call, task, exactly=False)
    of_levels = sample.class_frequencies(call.levels.of) - shares.ravel()
    if not task.law.requires_even_ties(call):
        return of_levels
    of_individuals = sample.outcome_frequencies() - split_evenly(shares, call.levels).ravel()
    is_told_apart = task.law.tells_apart(call)[call.levels.of]
    of_individuals = np.delete(of_individuals, np.flatnonzero(is_told_apart), axis=1)
    return np.concatenate([of_levels, of_individuals], axis=1)


def may_be_slowness(problem: Problem, task: Task) -> bool:
    """Return whether the problem is a timeout on a call so large that the code may just be slow."""
    if problem.kind != "no-reply" or task.thorough:
        return False
    call = problem.sample.call
    draws = call.count if task.is_sampled else 0
    return max(task.law.workload(call), len(call.steps), draws) >= HEAVY_CALL_SIZE


def is_caution(problem: Problem, task: Task) -> bool:
    """Return whether a confirmed problem is only a caution, which leaves the verdict a pass.

    A caution is for what a sound implementation may do too: change its input, be slow, break ties
    by position where that is the custom, order equals otherwise than an own law does, or go wrong
    outside the law's domain or where floats round or overflow. Under `strict`, a fault outside the
    domain is a failure. Under `strict` and `thorough` together, so is a fault of floats.
    """
    call = problem.sample.call
    if problem.kind == "changed-input" or problem.by_weight or may_be_slowness(problem, task):
        return True
    if problem.broken_property == "ties" and not task.law.requires_even_ties(call):
        return True
    category = task.category(call)
    if category == "outside":
        # Ties are tested there only if all individuals are equal, and then none may be favoured.
        return problem.broken_property != "ties" and not task.strict
    if category in ("rounding", "extreme"):
        return not (task.strict and task.thorough)
    return False
