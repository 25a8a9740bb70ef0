"""A failure made small, and replayed where no earlier call can matter."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from math import floor, log10
from typing import Literal, TypeAlias

from fuss_spec.oracle.calls import Call, Script
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.independence import never_repeats
from fuss_spec.oracle.evidence.sample import Problem
from fuss_spec.oracle.evidence.trials import calls_to_show, glimpse, is_free_of, problems, trial
from fuss_spec.oracle.explanation.in_place import history_in_place
from fuss_spec.oracle.search.scripts import MAX_CELLS, generated
from fuss_spec.oracle.search.shrinking import shrunk

# Where the example failed again.
Replay: TypeAlias = Literal["fresh process", "same process"] | None
Test: TypeAlias = Callable[[Bench, Problem, Script], Problem | None]

SECONDS_TO_SHRINK = 8
DRAWS_TO_SHRINK = 3 * 10**6
LARGE_ERROR = 0.25
# A bad answer may come only now and then. It gets this many chances to come alone.
CHANCES = 200


@dataclass(frozen=True)
class Example:
    """The failures that were seen on the way, of which the last is shown."""

    trail: list[Problem]
    replay: Replay = None
    # Whether the last call was seen to pass without the calls or steps before it.
    by_history: bool = False

    @property
    def shown(self) -> Problem:
        return self.trail[-1]


def afresh(bench: Bench, like: Problem, script: Script, least_calls: int = 1) -> Problem | None:
    """A trial in a fresh process, if there can be one."""
    bench.restart()
    found = trial(bench, like, script, least_calls)
    return found if found and found.key == like.key else None


def example_of(bench: Bench, problem: Problem) -> Example:
    """The smallest example, and whether it needs earlier calls."""
    alone = problem.sample.script[-1:]
    if not bench.candidate.restarts and (script := history_in_place(bench, problem)):
        return Example(
            [replace(problem, sample=replace(problem.sample, script=script))], None, True
        )
    # Shrinking where the candidate stands is quick, and sound unless earlier calls matter.
    if problem.kind != "no-reply" and (first := glimpse(bench, problem, alone)):
        trail = simplified(bench, [first, *grosser(bench, first)], glimpse, 300)
        small = trail[-1].sample.script
        if shown := afresh(bench, trail[-1], small):
            return stateless(bench, [*trail, shown])
        twice = (afresh(bench, trail[-1], script) for script in (small * 2, small, small * 2))
        if bench.candidate.restarts and (again := next(twice)) and not next(twice) and next(twice):
            return Example([again], "fresh process", True)
    if shown := afresh(bench, problem, alone, CHANCES if problem.sample.failure else 1):
        return stateless(bench, simplified(bench, [shown], afresh, 30))
    return Example([problem]) if bench.undecided else with_history(bench, problem)


def example_beside_history(bench: Bench, problem: Problem) -> Example | None:
    """Once earlier calls are known to matter: an example that fails as the very first call."""
    shown = afresh(bench, problem, (lengthened(bench, problem),))
    if shown and (shown.sample.calls == 1 or shown.kind in ("dependence", "seed")):
        return stateless(bench, simplified(bench, [shown], afresh, 30))
    return None


def lengthened(bench: Bench, problem: Problem) -> Call:
    """The call, long enough to show the problem at one asking, if its count may be changed."""
    call, task = problem.sample.call, bench.task
    if problem.kind in ("dependence", "seed") or bench.one_draw or task.totals_only:
        return call
    draws = max(calls_to_show(problem, 1, 40, task), 256)
    unit = 10 ** floor(log10(draws))
    return bench.bearable(call, min(-(-draws // unit) * unit, MAX_CELLS // len(call.fitness)))


def grosser(bench: Bench, problem: Problem) -> Iterator[Problem]:
    """Where the error is small, the same problem on tiny populations with ever larger errors."""
    time_left, count = bench.timer(1), problem.sample.call.count
    standing = bench.task.standing(problem.sample.call)
    for look in islice(generated(bench.task, "grosser", most=6), 300):
        if problem.error >= 0.08 or not time_left():
            return
        call = replace(look.script[-1], count=min(count, 2_000))
        if bench.task.standing(call) == standing and not call.steps:
            sample = bench.sample((call,), min(2_000 // call.count, 50))
            for found in problems(sample, bench.task, margin=12):
                is_grosser = found.key == problem.key and found.error > 1.5 * problem.error
                if is_grosser and fails_all_readings(bench, found):
                    yield (problem := found)


def stateless(bench: Bench, trail: list[Problem]) -> Example:
    """The example of a failure that needs no earlier call, though it may need its own steps."""
    shown, call = trail[-1], trail[-1].sample.call
    if shown.kind in ("crash", "malformed", "changed-input"):
        counts = sorted({1, 2, 3, len(call.values), len(call.values) + 1, 10, 100})
        shorter = ((replace(call, count=k),) for k in counts if k < call.count)
        short = next((s for s in shorter if all(glimpse(bench, shown, s) for _ in range(8))), None)
        trail = [*trail, (short and afresh(bench, shown, short)) or shown]
    by_steps = bool(call.steps) and is_free_of(bench, shown, (call.afresh(),))
    return Example(trail, "fresh process" if bench.candidate.restarts else "same process", by_steps)


def with_history(bench: Bench, problem: Problem) -> Example:
    """The fewest earlier calls after which a call fails that passes alone."""
    sample, past = problem.sample, problem.sample.calls_before()
    others = [call for call in past if call.fitness is not sample.call.fitness]

    def passes_alone(shown: Problem) -> bool:
        bench.restart()
        return is_free_of(bench, shown, shown.sample.script[-1:])

    if not bench.candidate.restarts or problem.kind == "no-reply" or not passes_alone(problem):
        return Example([problem])
    for earlier in dict.fromkeys(map(tuple, (others[-1:], others[:1], others[-8:], past))):
        if bench.allowance(8) > 1 and (shown := afresh(bench, problem, (*earlier, sample.call), 3)):
            trail = simplified(bench, [shown], afresh, 40)
            return Example(trail if passes_alone(trail[-1]) else [shown], "fresh process", True)
    # A crash may be rare and random. Two laws for one call cannot be.
    if problem.kind != "distribution":
        return Example([problem])
    seen = replace(sample, script=(*others[-2:], sample.call))
    return Example([replace(problem, sample=seen)], None, True)


def fails_all_readings(bench: Bench, problem: Problem) -> bool:
    """Where no reading fits, an example must not be right under the one that may be meant."""
    found = (problems(problem.sample.read_as(task), task) for task in bench.rivals)
    return problem.broken != "shares" or all(any(p.key == problem.key for p in ps) for ps in found)


def simplified(bench: Bench, trail: list[Problem], test: Test, attempts: int) -> list[Problem]:
    """The trail, continued by ever simpler failures whose error stays large."""
    if trail[-1].kind in ("no-reply", "no-refusal"):
        return trail
    trail = list(trail)
    attempts = min(attempts, DRAWS_TO_SHRINK // calls_to_show(trail[-1], 1, 15, bench.task) + 2)
    time_left = bench.timer(SECONDS_TO_SHRINK)

    def fails(script: Script) -> bool:
        nonlocal attempts
        attempts -= 1
        found = test(bench, trail[-1], script)
        least = 0.6 * min(max(each.error for each in trail), LARGE_ERROR)
        if found and found.error >= least and fails_all_readings(bench, found):
            trail.append(found)
        return trail[-1] is found

    def may_go_on() -> bool:
        return time_left() > 0 and attempts > 0

    def lengthen() -> None:
        *earlier, call = trail[-1].sample.script
        if (long := lengthened(bench, trail[-1])) is not call and bench.task.sampled:
            fails((*earlier, long))

    lengthen()
    # Fewer individuals could leave a selector without replacement nobody to draw.
    if trail[-1].kind != "dependence" or not never_repeats(trail[-1].sample):
        shrunk(trail[-1].sample.script, bench.task, fails, may_go_on)
    lengthen()
    return trail
