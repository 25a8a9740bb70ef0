"""From a failure to an example: the smallest script that fails again in a fresh process."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Script
from fuss_spec.oracle.explain.confirming import find_failure_like, find_matching
from fuss_spec.oracle.explain.shrinking import shrink, shrink_count
from fuss_spec.oracle.explain.simplifying import COUNT
from fuss_spec.oracle.explain.sizing import case_to_show
from fuss_spec.oracle.explain.thresholds import is_at_threshold
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Kind, Problem
from fuss_spec.oracle.judge.problems import HEAVY_CALL_SIZE, failing_margin, find_suspects
from fuss_spec.oracle.plan.fixed_cases import call_on
from fuss_spec.oracle.task import Task

# A bad answer may come only now and then, so a short call is replayed this often.
REPEATS_OF_SHORT_CALL = 50
# The plainest call is asked this many times as often as it took for a bad answer to come at all.
RARITY_FACTOR = 10
# A smaller input says no more about these kinds of problem, or costs a timeout.
NOT_SHRUNK: tuple[Kind, ...] = ("dependence", "seed", "no-refusal", "no-reply")


class Replay(NamedTuple):
    """One way in which a failure might be made to come again."""

    script: Script
    # None stands for as many as the problem needs.
    repeats: int | None = None
    # Whether the last call is made long, in place of being repeated.
    stretch: bool = False


def find_examples(asker: Asker, task: Task, problem: Problem) -> list[Problem]:
    """Return ever smaller failures like this one, or an empty list if it does not come again.

    The problem was seen after many other calls, any of which may have played a part. So it is
    replayed in a fresh process, first alone and then with more and more of its history. The first
    replay that fails is shrunk. The last of the list is the example for the report, and has
    itself failed in a fresh process.
    """
    for replay in propose_replays(problem, task):
        if replay.repeats is None:
            case = case_to_show(asker, problem, replay.script, replay.stretch)
        else:
            case = Case(replay.script, replay.repeats)
        first = reproduce(asker, task, problem, case)
        if first is None:
            continue
        if first.kind in NOT_SHRUNK:
            return [first]
        shrunk = shrink(asker, task, first, replay.stretch)
        examples = keep_reproducible(asker, task, shrunk, replay.stretch)
        return examples + find_examples_at_least_count(asker, task, examples[-1])
    return []


def find_examples_at_least_count(asker: Asker, task: Task, example: Problem) -> list[Problem]:
    """Return ever smaller failures with the count from which the example fails, if it has one.

    Without such a threshold there are none, since a shorter call would only show the fault less.
    """
    shortest = shrink_count(asker, task, example)
    if shortest is None or shortest.sample.call.count == example.sample.call.count:
        return []
    case = case_to_show(asker, shortest, shortest.sample.script)
    failure = reproduce(asker, task, example, case)
    if failure is None:
        return []
    if failure.sample.call.count > 1 and not is_at_threshold(asker, task, failure, COUNT):
        return []
    # Simpler input may have passed before only because its call was too short.
    shrunk = shrink(asker, task, failure, stretch=False)
    return keep_reproducible(asker, task, shrunk, stretch=False)


def keep_reproducible(
    asker: Asker, task: Task, shrunk: list[Problem], stretch: bool
) -> list[Problem]:
    """Return the steps of a shrinking, up to one that really fails in a fresh process.

    Shrinking goes by suspicions, and mostly without restarts, so it may have gone astray. Its last
    step is tried, and then its middle one. Its first step is known to fail.
    """
    first = shrunk[0]
    steps_to_try = {len(shrunk) - 1, len(shrunk) // 2} - {0}
    for step in sorted(steps_to_try, reverse=True):
        suspect = shrunk[step]
        case = case_to_show(asker, suspect, suspect.sample.script, stretch)
        failure = reproduce(asker, task, first, case)
        if failure is not None:
            return [*shrunk[:step], failure]
    return [first]


def propose_replays(problem: Problem, task: Task) -> Iterator[Replay]:
    """Yield the ways to make a problem come again, the plainest first."""
    sample = problem.sample
    if problem.kind == "no-reply":
        yield from replays_of_timeout(sample.call)
    if sample.failure:
        yield from replays_of_bad_answer(sample, task)
    # One long call is the plainer example, since no earlier repeat can play a part in it. But the
    # fault may need the original count, so repeats of the original call are tried after that.
    if problem.kind == "distribution" and task.is_sampled and not task.totals_only:
        for script in scripts_with_more_history(sample):
            yield Replay(script, stretch=True)
    for script in scripts_with_more_history(sample):
        yield Replay(script)


def replays_of_timeout(call: Call) -> Iterator[Replay]:
    """Yield the call with rising counts, since a short call tells a hang from slowness."""
    counts = {1, min(call.count, HEAVY_CALL_SIZE - 1), call.count}
    for count in sorted(counts):
        # The first repeat gets extra time for a slow start, so it takes two.
        yield Replay((replace(call, count=count),), repeats=2)


def replays_of_bad_answer(sample: Sample, task: Task) -> Iterator[Replay]:
    """Yield the call for one draw, the call as it was, and then the plainest call very often."""
    call = sample.call
    yield Replay((replace(call, count=1),), repeats=1)
    yield Replay((call,), repeats=REPEATS_OF_SHORT_CALL if call.count < HEAVY_CALL_SIZE else 2)

    plainest = call_on([0, 1], 1, task, 1)
    calls_until_seen = len(sample.calls_before()) + sample.repeats
    yield Replay((plainest,), repeats=RARITY_FACTOR * calls_until_seen)


def scripts_with_more_history(sample: Sample) -> list[Script]:
    """Return the sample's call alone, then after one earlier call, and at last after them all."""
    call = sample.call
    history = sample.calls_before()
    on_other_input = [earlier for earlier in history if earlier.fitness is not call.fitness]
    latest_other = on_other_input[-1:]
    first_other = on_other_input[:1]
    scripts = [(*earlier, call) for earlier in ([], latest_other, [call], first_other, history)]
    return list(dict.fromkeys(scripts))  # Without duplicates, in order.


def reproduce(asker: Asker, task: Task, problem: Problem, case: Case) -> Problem | None:
    """Return the failure like `problem` that a case shows in a fresh process, or None.

    A case with earlier calls counts only if its last call passes without them. Otherwise the
    report would blame calls that play no part.
    """
    asker.restart()
    sample = asker.sample(case)
    if task.law.workload(sample.call) > task.law.max_workload and not task.totals_only:
        # The exact model is slow on a population this large, and has confirmed the problem once.
        least_margin = failing_margin(sample.number, task)
        failure = find_matching(problem, find_suspects(sample, task, least_margin))
    else:
        failure = find_failure_like(problem, sample, task)
    if failure is None:
        return None
    has_earlier_calls = len(case.script) > 1
    if has_earlier_calls and not passes(asker, task, failure, failure.sample.call):
        return None
    return failure


def passes(asker: Asker, task: Task, problem: Problem, call: Call) -> bool:
    """Return whether a call shows no sign of a problem, in a fresh process and as many repeats."""
    asker.restart()
    sample = asker.sample(Case((call,), problem.sample.repeats))
    if sample.failure:
        return False
    return find_matching(problem, find_suspects(sample, task, SUSPICIOUS)) is None
