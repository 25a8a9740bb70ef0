"""The example of a failure, by one test: does this script fail in a fresh process?"""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from fuss_spec.oracle.ask import Asker
from fuss_spec.oracle.calls import Call, Case, Script
from fuss_spec.oracle.explain.shrinking import shrunk
from fuss_spec.oracle.explain.trial import case_to_show, same
from fuss_spec.oracle.judge import SUSPICIOUS, Problem, failures, suspects
from fuss_spec.oracle.judge.problems import HEAVY
from fuss_spec.oracle.plan.fixed import call_on
from fuss_spec.oracle.task import Task

# A bad answer may come only now and then. So a short call is asked this often,
CHANCES = 50
# and the plainest call this many times as often as it took for the bad answer to come at all.
RARITY = 10
# The attempts at shrinking. One costs 1 more for so many draws, for so many calls, or a restart.
BUDGET, COSTLY_DRAWS, COSTLY_CALLS = 150, 20_000, 200
# A smaller example must keep this part of the largest error, or of a large one, to stay plain.
KEPT_ERROR, LARGE_ERROR = 0.6, 0.25
# A smaller input says no more about these, or costs a timeout.
NOT_SHRUNK = ("dependence", "seed", "no-refusal", "no-reply")


def examples(asker: Asker, task: Task, problem: Problem) -> list[Problem]:
    """The first replay that fails again, and ever smaller ones. Empty if there is none."""
    for script, askings, stretch in replays(problem, task):
        case = Case(script, askings) if askings else case_to_show(asker, problem, script, stretch)
        if first := fails_afresh(asker, task, problem, case):
            break
    else:
        return []
    trail = [first] if first.kind in NOT_SHRUNK else shrinks(asker, task, first, stretch)
    # Shrinking only screens, and mostly in a warm process, so its result must fail afresh too.
    for at in sorted({len(trail) - 1, len(trail) // 2} - {0}, reverse=True):
        case = case_to_show(asker, trail[at], trail[at].sample.script, stretch)
        if last := fails_afresh(asker, task, first, case):
            return [*trail[:at], last]
    return [first]


def replays(problem: Problem, task: Task) -> Iterator[tuple[Script, int, bool]]:
    """The ways to fail again, the plainest first: a script, its askings if set, and the stretch."""
    call, past = problem.sample.call, problem.sample.calls_before()
    if problem.kind == "no-reply":
        # A short call tells a hang from slowness. The second asking is past a slow start.
        for count in sorted({min(call.count, most) for most in (1, HEAVY - 1, call.count)}):
            yield (replace(call, count=count),), 2, False
    if problem.sample.failure:
        yield (replace(call, count=1),), 1, False
        yield (call,), CHANCES if call.count < HEAVY else 2, False
        yield (call_on([0, 1], 1, task, 1),), RARITY * (len(past) + problem.sample.askings), False
    others = [each for each in past if each.fitness is not call.fitness]
    # One long call shows a law without the help of earlier askings. But the count may matter.
    may_stretch = problem.kind == "distribution" and task.sampled and not task.totals_only
    for stretch in (True, False) if may_stretch else (False,):
        for earlier in dict.fromkeys(map(tuple, ([], others[-1:], [call], others[:1], past))):
            yield (*earlier, call), 0, stretch


def fails_afresh(asker: Asker, task: Task, like: Problem, case: Case) -> Problem | None:
    """The same failure in a fresh process, if there can be one, with no needless earlier call."""
    asker.restart()
    found = same(like, failures(asker.sample(case), task))
    is_needless = found and case.script[:-1] and not passes(asker, task, found, found.sample.call)
    return None if is_needless else found


def passes(asker: Asker, task: Task, like: Problem, call: Call) -> bool:
    """Whether a call, in a fresh process and as often as it failed, shows no sign of a problem."""
    asker.restart()
    sample = asker.sample(Case((call,), like.sample.askings))
    return not sample.failure and not same(like, suspects(sample, task, SUSPICIOUS))


def shrinks(asker: Asker, task: Task, first: Problem, stretch: bool) -> list[Problem]:
    """Ever simpler failures. Each attempt gets a fresh process if earlier calls matter."""
    trail, budget, restarts = [first], float(BUDGET), len(first.sample.script) > 1

    def attempt(script: Script) -> Script | None:
        nonlocal budget
        if budget <= 0:
            return None
        if restarts:
            asker.restart()
        sample = asker.sample(case := case_to_show(asker, trail[-1], script, stretch))
        cost = 1 + sample.size / COSTLY_DRAWS + (len(script) + case.askings) / COSTLY_CALLS
        budget -= inf if sample.failure == "no-reply" else cost + restarts
        found = same(first, suspects(sample, task, SUSPICIOUS))
        if not found or found.error < KEPT_ERROR * min(max(p.error for p in trail), LARGE_ERROR):
            return None
        trail.append(found)
        return found.sample.script

    shrunk(first.sample.script, task, attempt)
    return trail
