"""From a suspicion to a failure, by fresh draws on the same input."""

from collections.abc import Iterable
from dataclasses import replace
from math import ceil, inf, log

from fuss_spec.oracle.ask import Asker, is_past
from fuss_spec.oracle.calls import Call, Case, Script
from fuss_spec.oracle.judge import SUSPICIOUS, Problem, failures, limit, suspects
from fuss_spec.oracle.plan.scripts import MAX_CELLS
from fuss_spec.oracle.task import Task

# A problem's strength is an estimate, so a case gets this many times the draws that it suggests.
SAFETY = 3
# These bound the memory and the time of one case.
MAX_DRAWS, MAX_ASKINGS, MAX_COUNT = 2**22, 20_000, 20_000
# Each of so many trials has up to GROWTH times the askings of the last. None has fewer than that,
# since a law that is drawn anew for each call could otherwise pass for a wrong law.
TRIALS, GROWTH = 3, 16
# The bound for totals counts calls, however long. It takes about this many times margin/error of
# them, so calls of this length are tried first.
CALLS_FOR_TOTALS, COUNT_FOR_TOTALS = 5, 23


def same(like: Problem, problems: Iterable[Problem]) -> Problem | None:
    return next((problem for problem in problems if problem.key == like.key), None)


def case_to_show(asker: Asker, like: Problem, script: Script, stretch: bool = False) -> Case:
    """The script with the askings to make a problem a failure, or with its last call stretched."""
    if like.surprise == inf:
        # A bad answer that did not come at once may take longer the next time.
        is_rare = like.broken == "answer" and like.sample.askings > 1
        return Case(script, like.sample.askings * (SAFETY if is_rare else 1))
    call, margin = script[-1], limit(asker.samples_taken + 1, asker.task)
    draws = max(SAFETY * (margin + log(2 * like.events)) / like.strength, Call.count)
    if stretch:
        most = min(MAX_COUNT, MAX_CELLS // len(call.fitness))
        call = replace(call, count=int(min(float(f"{draws:.1e}"), most)))
    askings = round(draws / call.count)
    if asker.task.totals_only:
        askings = max(askings, ceil(CALLS_FOR_TOTALS * margin / like.error))
    room = MAX_DRAWS // max(call.count, len(call.values) * asker.task.totals_only)
    return Case((*script[:-1], call), max(min(askings, room, MAX_ASKINGS), 1))


def confirmed(asker: Asker, task: Task, suspect: Problem, deadline: float) -> Problem | None:
    """The suspected problem as a failure, or the dependence that mimics it."""
    sample, call = suspect.sample, suspect.sample.call
    if suspect.surprise < inf:
        # A fault of memory may last for one call only, so the one before is repeated too.
        before = [replace(c, count=1, seed=None) for c in sample.calls_before()[-1:]]
        is_long = task.totals_only and call.count > COUNT_FOR_TOTALS
        for each in [replace(call, count=COUNT_FOR_TOTALS), call] if is_long else [call]:
            if problem := tried(asker, task, suspect, (*before, each), deadline):
                return problem
    if is_past(deadline) or suspect.margin < limit(sample.number, task):
        return None
    return same(suspect, failures(sample, task))


def tried(asker: Asker, task: Task, like: Problem, script: Script, end: float) -> Problem | None:
    """Ever more draws, until they fail or look innocent, or time is up."""
    for _ in range(TRIALS):
        askings = min(case_to_show(asker, like, script).askings, GROWTH * like.sample.askings)
        samples = asker.samples([Case(script, max(askings, GROWTH))], end)
        seen = [problem for sample in samples for problem in suspects(sample, task, SUSPICIOUS)]
        if not (again := next((p for p in seen if p.kind == "dependence"), same(like, seen))):
            return None
        if failure := same(like := again, failures(again.sample, task)):
            return failure
    return None
