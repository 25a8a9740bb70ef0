"""From a failure to the plainest one of its kind: gross, small, in round numbers, at one asking."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from math import floor, log10
from typing import TypeAlias

from fuss_spec.oracle.calls import Call, Script
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.independence import never_repeats
from fuss_spec.oracle.evidence.sample import Problem
from fuss_spec.oracle.evidence.trials import calls_to_show, problems
from fuss_spec.oracle.search.scripts import MAX_CELLS, generated
from fuss_spec.oracle.search.shrinking import shrunk

Test: TypeAlias = Callable[[Bench, Problem, Script], Problem | None]

SECONDS_TO_SHRINK = 8
DRAWS_TO_SHRINK = 3 * 10**6
LARGE_ERROR = 0.25
# The counts to try for a bad answer, with those just past the sizes of chunks and buffers.
COUNTS = {1, 2, 3, 10, 100, 1_001, 10_001, *(2**power + 1 for power in range(7, 17))}


def simplified(bench: Bench, trail: list[Problem], test: Test, attempts: int) -> list[Problem]:
    """The trail, continued by ever simpler failures whose error stays large."""
    if trail[-1].kind == "no-refusal":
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

    def lengthen() -> None:
        *earlier, call = trail[-1].sample.script
        if (long := lengthened(bench, trail[-1])) is not call and bench.task.sampled:
            fails((*earlier, long))

    lengthen()
    # Fewer individuals could leave a selector without replacement nobody to draw.
    if trail[-1].kind != "dependence" or not never_repeats(trail[-1].sample):
        shrunk(trail[-1].sample.script, bench.task, fails, lambda: min(time_left(), attempts) > 0)
    if trail[-1].broken == "answer":
        return [*trail, shortened(bench, trail[-1], test)]
    lengthen()
    return trail


def lengthened(bench: Bench, problem: Problem) -> Call:
    """The call, long enough to show the problem at one asking, if its count may be changed."""
    call, task = problem.sample.call, bench.task
    if problem.kind in ("dependence", "seed") or bench.one_draw or task.totals_only:
        return call
    draws = max(calls_to_show(problem, 1, 40, task), 256)
    unit = 10 ** floor(log10(draws))
    return bench.bearable(call, min(-(-draws // unit) * unit, MAX_CELLS // len(call.fitness)))


def shortened(bench: Bench, problem: Problem, test: Test) -> Problem:
    """The same bad answer to the shortest call that gets it every time."""
    *earlier, call = problem.sample.script
    times = 2 if problem.kind in ("died", "no-reply") else 8  # Those two cost a restart.
    for count in sorted(COUNTS | {len(call.values), len(call.values) + 1}):
        script = (*earlier, replace(call, count=count))
        found = count < call.count and bench.task.sampled and test(bench, problem, script)
        if found and all(test(bench, problem, script) for _ in range(times - 1)):
            return found
    return problem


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


def fails_all_readings(bench: Bench, problem: Problem) -> bool:
    """Where no reading fits, an example must not be right under the one that may be meant."""
    found = (problems(problem.sample.read_as(task), task) for task in bench.rivals)
    return problem.broken != "shares" or all(any(p.key == problem.key for p in ps) for ps in found)
