"""From a suspicion to a failure, or to nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import ceil, inf

from fuss_spec.oracle.ask import Asker, Sample, is_past
from fuss_spec.oracle.calls import Case, Script, case_with_draws
from fuss_spec.oracle.explain.simplifying import with_size
from fuss_spec.oracle.explain.sizing import MAX_DRAWS, case_to_show
from fuss_spec.oracle.judge.drift import find_drift
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.problems import (
    failing_margin,
    find_failures,
    find_problems,
    find_suspects,
)
from fuss_spec.oracle.task import Task

# A suspicion gets up to so many trials, each with fresh draws.
TRIALS = 5
# A trial has at most this many times the repeats of the one before it.
GROWTH = 4
# With fewer repeats than this, a law that is drawn anew for each call could pass for a wrong law.
FEWEST_REPEATS = 16
# Under `totals_only` a short call is as much evidence as a long one, so this length is tried first.
DRAWS_PER_CALL_FOR_TOTALS = 23
# Of a population beyond the sizes of the search, so many individuals are tried first.
SIZE_TO_TRY_FIRST = 1_000
# A call that is this many times as long has mostly late draws.
LONGER_CALL_FACTOR = 4
# The draws in which the early or the late part of a call must fail.
DRIFT_DRAWS = 50_000


def confirm(asker: Asker, task: Task, suspect: Problem, deadline: float) -> Problem | None:
    """Return the failure behind a suspicion, or None if there is none or time is up.

    That may be another problem than was suspected, since two of them mimic each other. Dependent
    draws can show any wrong frequency, and draws whose shares turn wrong on the way seem dependent.
    """
    failure = put_to_trial(asker, task, suspect, deadline)
    if failure is None or failure.kind != "dependence":
        return failure
    return find_wrong_law_behind(asker, task, failure) or failure


def put_to_trial(asker: Asker, task: Task, suspect: Problem, deadline: float) -> Problem | None:
    """Return the suspect as a failure, or a dependence that shows on the way, or else None.

    A search of thousands of cases raises some suspicions by chance, so a statistical one is put
    to trial on fresh draws. If no trial fails, the suspect's own sample still counts, provided
    that it fails against the exact model. That is how a crash is confirmed, and a fault that does
    not come again.
    """
    needs_statistics = suspect.surprise < inf
    if needs_statistics:
        for script in scripts_for_trial(suspect.sample, task):
            failure = run_trials(asker, task, suspect, script, deadline)
            if failure is not None:
                return failure

    if is_past(deadline):
        return None
    if suspect.margin < failing_margin(suspect.sample.number, task):
        return None
    return find_matching(suspect, find_failures(suspect.sample, task))


def scripts_for_trial(sample: Sample, task: Task) -> Iterator[Script]:
    """Yield the scripts on which a suspicion about this sample is tried, the cheapest first."""
    call = sample.call
    if len(call.fitness) > task.law.max_workload:
        # The exact model is slow on so many individuals, and most faults show on a part of them.
        (part,) = with_size((call,), SIZE_TO_TRY_FIRST, task)
        if task.category(part) in ("ordinary", task.category(call)):
            yield (part,)

    # A stale cache may spoil only the next call, so the call before this one is repeated too.
    before = [replace(earlier, count=1, seed=None) for earlier in sample.calls_before()[-1:]]
    if task.totals_only and call.count > DRAWS_PER_CALL_FOR_TOTALS:
        yield (*before, replace(call, count=DRAWS_PER_CALL_FOR_TOTALS))
    yield (*before, call)


def run_trials(
    asker: Asker, task: Task, suspect: Problem, script: Script, deadline: float
) -> Problem | None:
    """Return the failure that ever larger samples of a script show, or None if they show none.

    Each trial is sized by what the last one saw. The first that looks innocent ends them all.
    """
    fewest_repeats = min(FEWEST_REPEATS, ceil(MAX_DRAWS / script[-1].count))
    for _ in range(TRIALS):
        enough_repeats = case_to_show(asker, suspect, script).repeats
        repeats = min(enough_repeats, GROWTH * suspect.sample.repeats)
        samples = asker.samples([Case(script, max(repeats, fewest_repeats))], deadline)
        if not samples:  # Time is up.
            return None
        seen_again = renew_suspicion(suspect, samples[0], task)
        if seen_again is None:
            return None
        suspect = seen_again
        if not task.totals_only and suspect.margin < failing_margin(suspect.sample.number, task):
            continue  # The exact model would say the same, and is slow on a large population.
        failure = find_matching(suspect, find_failures(suspect.sample, task))
        if failure is not None:
            return failure
    return None


def renew_suspicion(suspect: Problem, sample: Sample, task: Task) -> Problem | None:
    """Return the suspect as a new sample shows it. If that shows a dependence, return that."""
    problems = find_suspects(sample, task, SUSPICIOUS)
    for problem in problems:
        if problem.kind == "dependence":
            return problem
    return find_matching(suspect, problems)


def find_wrong_law_behind(asker: Asker, task: Task, dependence: Problem) -> Problem | None:
    """Return the wrong shares or ties that only look like this dependence, or None.

    Two things must hold: the early draws differ from the late ones, and the frequencies fail. The
    wrong draws may be too few to spoil the frequencies of the whole sample. So two more calls are
    tried: a short one that has only early draws, and a long one that has mostly late draws.
    """
    if task.infers_law:  # There is no law yet to hold the totals against.
        return None
    sample = dependence.sample
    drift = find_drift(sample)
    if drift is None:
        return None
    failures = find_failures_but_dependence(sample, task)
    if failures:
        return failures[0]

    if drift.within_calls:
        longer = min(LONGER_CALL_FACTOR * sample.call.count, MAX_DRAWS)
        for count in (drift.early, longer):
            case = case_with_draws(replace(sample.call, count=count), DRIFT_DRAWS)
            failures = find_failures_but_dependence(asker.sample(case), task)
            if failures:
                return failures[0]
    return None


def find_failures_but_dependence(sample: Sample, task: Task) -> list[Problem]:
    """Return the wrong shares and ties that fail a sample, even if its draws seem dependent."""
    least_margin = failing_margin(sample.number, task)
    problems = find_problems(sample, task, exactly=True)
    return [p for p in problems if p.kind == "distribution" and p.margin >= least_margin]


def find_failure_like(wanted: Problem, sample: Sample, task: Task) -> Problem | None:
    """Return the sample's failure that is like `wanted`, or None.

    A dependence usually hides wrong frequencies. It does not if it comes only from a drifting law.
    """
    failures = find_failures(sample, task)
    is_hidden = wanted.kind == "distribution" and any(p.kind == "dependence" for p in failures)
    if is_hidden and find_drift(sample) is not None:
        failures = find_failures_but_dependence(sample, task)
    return find_matching(wanted, failures)


def find_matching(wanted: Problem, problems: Iterable[Problem]) -> Problem | None:
    """Return the first of the problems that breaks the same property in the same way, or None."""
    return next((problem for problem in problems if problem.key == wanted.key), None)
