"""From a suspicion to a failure, or to nothing."""

from collections.abc import Iterable
from dataclasses import replace
from math import ceil, inf

from fuss_spec.oracle.ask import Asker, Sample, is_past
from fuss_spec.oracle.calls import Case, Script
from fuss_spec.oracle.explain.sizing import MAX_DRAWS, case_to_show
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.problems import failing_margin, find_failures, find_suspects
from fuss_spec.oracle.task import Task

# A suspicion gets up to so many trials, each with fresh draws.
TRIALS = 5
# A trial has at most this many times the repeats of the one before it.
GROWTH = 4
# With fewer repeats than this, a law that is drawn anew for each call could pass for a wrong law.
FEWEST_REPEATS = 16
# The bound for totals counts calls, however long, so calls of this length are tried first.
COUNT_FOR_TOTALS = 23


def confirm(asker: Asker, task: Task, suspect: Problem, deadline: float) -> Problem | None:
    """Return the failure behind a suspicion, or None if there is none or time is up.

    A search of thousands of cases raises some suspicions by chance, so a statistical one is put
    to trial on fresh draws. The trial may find that the draws depend on each other, which can
    mimic any wrong frequency. Then the dependence is returned in the suspect's place.

    If no trial fails, the suspect's own sample still counts, provided that it fails against the
    exact model. That is how a crash is confirmed, and a fault that does not come again.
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


def scripts_for_trial(sample: Sample, task: Task) -> list[Script]:
    """Return the scripts on which a suspicion about this sample is tried, the cheapest first."""
    # A fault of memory may last for one call only, so the call before is repeated too.
    before = [replace(call, count=1, seed=None) for call in sample.calls_before()[-1:]]
    as_seen = (*before, sample.call)
    if task.totals_only and sample.call.count > COUNT_FOR_TOTALS:
        shortened = (*before, replace(sample.call, count=COUNT_FOR_TOTALS))
        return [shortened, as_seen]
    return [as_seen]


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


def find_matching(wanted: Problem, problems: Iterable[Problem]) -> Problem | None:
    """Return the first of the problems that breaks the same property in the same way, or None."""
    return next((problem for problem in problems if problem.key == wanted.key), None)
