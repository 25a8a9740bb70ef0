"""From a suspicion to a failure, and on to the smallest script that fails in a fresh process."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import ceil, inf, log

from fuss_spec.oracle.ask import Asker, is_past
from fuss_spec.oracle.calls import Call, Case, Script
from fuss_spec.oracle.explain.shrinking import shrink
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.problems import HEAVY, failing_margin, find_failures, find_suspects
from fuss_spec.oracle.plan.fixed_cases import call_on
from fuss_spec.oracle.plan.scripts import MAX_CELLS
from fuss_spec.oracle.task import Task

# A problem's strength is an estimate, so a case gets this many times the draws that it suggests.
SAFETY = 3
# These bound the memory and the time of one case.
MAX_DRAWS, MAX_REPEATS, MAX_COUNT = 2**22, 20_000, 20_000
# Each of so many trials has up to GROWTH times the repeats of the last. None has under FEWEST,
# since a law that is drawn anew for each call could otherwise pass for a wrong law.
TRIALS, GROWTH, FEWEST = 5, 4, 16
# The bound for totals counts calls, however long. It takes about this many times margin/error of
# them, so calls of this length are tried first.
CALLS_FOR_TOTALS, COUNT_FOR_TOTALS = 5, 23
# A bad answer may come only now and then. So a short call is asked this often,
CHANCES = 50
# and the plainest call this many times as often as it took for the bad answer to come at all.
RARITY = 10
# The attempts at shrinking. One costs 1 more for so many draws, for so many calls, or a restart.
BUDGET, COSTLY_DRAWS, COSTLY_CALLS = 150, 20_000, 100
# A smaller example must keep this part of the largest error, or of a large one, to stay plain.
KEPT_ERROR, LARGE_ERROR = 0.6, 0.25
# A smaller input says no more about these, or costs a timeout.
NOT_SHRUNK = ("dependence", "seed", "no-refusal", "no-reply")


def same(like: Problem, problems: Iterable[Problem]) -> Problem | None:
    return next((problem for problem in problems if problem.key == like.key), None)


def case_to_show(asker: Asker, like: Problem, script: Script, stretch: bool = False) -> Case:
    """The script with the repeats to make a problem a failure, or with its last call stretched."""
    if like.surprise == inf:
        # A bad answer that did not come at once may take longer the next time.
        is_rare = like.broken == "answer" and like.sample.repeats > 1
        return Case(script, like.sample.repeats * (SAFETY if is_rare else 1))
    call, margin = script[-1], failing_margin(asker.samples_taken + 1, asker.task)
    draws = max(SAFETY * (margin + log(2 * like.events)) / like.strength, Call.count)
    if stretch:
        most = min(MAX_COUNT, MAX_CELLS // len(call.fitness))
        call = replace(call, count=int(min(float(f"{draws:.1e}"), most)))
    repeats = round(draws / call.count)
    if asker.task.totals_only:
        repeats = max(repeats, ceil(CALLS_FOR_TOTALS * margin / like.error))
    room = MAX_DRAWS // max(call.count, len(call.values) * asker.task.totals_only)
    return Case((*script[:-1], call), max(min(repeats, room, MAX_REPEATS), 1))


def confirm(asker: Asker, task: Task, suspect: Problem, deadline: float) -> Problem | None:
    """The suspected problem as a failure, or the dependence that mimics it."""
    sample, call = suspect.sample, suspect.sample.call
    if suspect.surprise < inf:
        # A fault of memory may last for one call only, so the one before is repeated too.
        before = [replace(c, count=1, seed=None) for c in sample.calls_before()[-1:]]
        is_long = task.totals_only and call.count > COUNT_FOR_TOTALS
        for each in [replace(call, count=COUNT_FOR_TOTALS), call] if is_long else [call]:
            if problem := tried(asker, task, suspect, (*before, each), deadline):
                return problem
    if is_past(deadline) or suspect.margin < failing_margin(sample.number, task):
        return None
    return same(suspect, find_failures(sample, task))


def tried(asker: Asker, task: Task, like: Problem, script: Script, end: float) -> Problem | None:
    """Ever more draws, until they fail or look innocent, or time is up."""
    fewest = min(FEWEST, ceil(MAX_DRAWS / script[-1].count))
    for _ in range(TRIALS):
        repeats = min(case_to_show(asker, like, script).repeats, GROWTH * like.sample.repeats)
        samples = asker.samples([Case(script, max(repeats, fewest))], end)
        seen = [
            problem for sample in samples for problem in find_suspects(sample, task, SUSPICIOUS)
        ]
        if not (again := next((p for p in seen if p.kind == "dependence"), same(like, seen))):
            return None
        if failure := same(like := again, find_failures(again.sample, task)):
            return failure
    return None


def examples(asker: Asker, task: Task, problem: Problem) -> list[Problem]:
    """The first replay that fails again, and ever smaller ones. Empty if there is none."""
    for script, repeats, stretch in replays(problem, task):
        case = Case(script, repeats) if repeats else case_to_show(asker, problem, script, stretch)
        if first := fails_afresh(asker, task, problem, case):
            break
    else:
        return []
    failing = [first] if first.kind in NOT_SHRUNK else shrinks(asker, task, first, stretch)
    # Shrinking only screens, and mostly in a warm process, so its result must fail afresh too.
    for at in sorted({len(failing) - 1, len(failing) // 2} - {0}, reverse=True):
        case = case_to_show(asker, failing[at], failing[at].sample.script, stretch)
        if last := fails_afresh(asker, task, first, case):
            return [*failing[:at], last]
    return [first]


def replays(problem: Problem, task: Task) -> Iterator[tuple[Script, int, bool]]:
    """The plainest first: a script, its repeats (0 for enough), and whether it is one long call."""
    call, past = problem.sample.call, problem.sample.calls_before()
    if problem.kind == "no-reply":
        # A short call tells a hang from slowness. The second repeat is past a slow start.
        for count in sorted({min(call.count, most) for most in (1, HEAVY - 1, call.count)}):
            yield (replace(call, count=count),), 2, False
    if problem.sample.failure:
        yield (replace(call, count=1),), 1, False
        yield (call,), CHANCES if call.count < HEAVY else 2, False
        yield (call_on([0, 1], 1, task, 1),), RARITY * (len(past) + problem.sample.repeats), False
    others = [each for each in past if each.fitness is not call.fitness]
    # One long call shows a law without the help of earlier repeats. But the count may matter.
    may_stretch = problem.kind == "distribution" and task.is_sampled and not task.totals_only
    for stretch in (True, False) if may_stretch else (False,):
        for earlier in dict.fromkeys(map(tuple, ([], others[-1:], [call], others[:1], past))):
            yield (*earlier, call), 0, stretch


def fails_afresh(asker: Asker, task: Task, like: Problem, case: Case) -> Problem | None:
    """The same failure in a fresh process, if there can be one, with no needless earlier call."""
    asker.restart()
    found = same(like, find_failures(asker.sample(case), task))
    is_needless = found and case.script[:-1] and not passes(asker, task, found, found.sample.call)
    return None if is_needless else found


def passes(asker: Asker, task: Task, like: Problem, call: Call) -> bool:
    """Whether a call, in a fresh process and as often as it failed, shows no sign of a problem."""
    asker.restart()
    sample = asker.sample(Case((call,), like.sample.repeats))
    return not sample.failure and not same(like, find_suspects(sample, task, SUSPICIOUS))


def shrinks(asker: Asker, task: Task, first: Problem, stretch: bool) -> list[Problem]:
    """Ever simpler failures. Each attempt gets a fresh process if earlier calls matter."""
    failing, budget, restarts = [first], float(BUDGET), len(first.sample.script) > 1

    def attempt(script: Script) -> Script | None:
        nonlocal budget
        if budget <= 0:
            return None
        if restarts:
            asker.restart()
        sample = asker.sample(case := case_to_show(asker, failing[-1], script, stretch))
        cost = 1 + sample.size / COSTLY_DRAWS + (len(script) + case.repeats) / COSTLY_CALLS
        budget -= inf if sample.failure == "no-reply" else cost + restarts
        found = same(first, find_suspects(sample, task, SUSPICIOUS))
        if not found or found.error < KEPT_ERROR * min(max(p.error for p in failing), LARGE_ERROR):
            return None
        failing.append(found)
        return found.sample.script

    shrink(first.sample.script, task, attempt)
    return failing
