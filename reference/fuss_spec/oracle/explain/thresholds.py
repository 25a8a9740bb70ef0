"""Whether an example sits at a threshold: it fails, and the same with one less passes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Script
from fuss_spec.oracle.explain.confirming import find_matching
from fuss_spec.oracle.explain.shrinking import LARGE, is_fair_step
from fuss_spec.oracle.explain.simplifying import (
    COUNT,
    QUIET_DRAWS,
    SIZE,
    Dimension,
    without_middle_individual,
)
from fuss_spec.oracle.explain.sizing import case_to_show
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.problems import find_suspects
from fuss_spec.oracle.task import Task

# A bad answer that comes by chance would seem to have a threshold somewhere. So it must come in
# each of so many more tries,
TRIES_THAT_FAIL = 4
# and one less must pass with this many times the repeats. Chance does both once in 800 at most.
TRIES_THAT_PASS = 6
HINT = "Look for code that changes its method at that number"


class Threshold(NamedTuple):
    """A clue that a script fails, and the same with one less passes."""

    text: str
    script: Script


def measure_thresholds(asker: Asker, task: Task, example: Problem) -> Iterator[Threshold]:
    """Yield a clue if the example passes with one individual, quiet draw or draw per call less."""
    script = example.sample.script
    for dimension in (SIZE, QUIET_DRAWS, COUNT):
        if dimension.measure(script) >= LARGE and is_at_threshold(asker, task, example, dimension):
            one_less = dimension.cut_down(script, dimension.measure(script) - 1, task)
            yield Threshold(f"{describe_threshold(dimension, script, one_less)}. {HINT}", script)


def describe_threshold(dimension: Dimension, failing: Script, passing: Script) -> str:
    """Return the sentence on a script that fails, and one with one less that passes."""
    number = dimension.measure(failing)
    less = number - 1
    if dimension is COUNT:
        return f"it fails with a count of {number:,}, and passes with {less:,}"
    if dimension is QUIET_DRAWS:
        return f"it fails after {number:,} draws in a row, and passes after {less:,}"

    call = failing[-1]
    changes = count_changes(call)
    fewer_changes = count_changes(passing[-1])
    if fewer_changes < changes:
        return (
            f"it fails after {changes:,} adds and removes that leave {len(call.values):,} "
            f"individuals, and passes after {fewer_changes:,} that leave "
            f"{len(passing[-1].values):,}"
        )
    when = " at the start" if call.steps else ""
    founders = call.founders
    return f"it fails with {founders:,} individuals{when}, and passes with {founders - 1:,}"


def count_changes(call: Call) -> int:
    """Return how many of a call's steps add or remove an individual."""
    return sum(action != "draw" for action, _ in call.steps)


def is_at_threshold(asker: Asker, task: Task, example: Problem, dimension: Dimension) -> bool:
    """Return whether an example fails under any seed, and with one less shows no sign of that."""
    if dimension is COUNT and not task.is_sampled:
        return False
    *earlier, call = example.sample.script
    script = (*earlier, replace(call, seed=None))
    for smaller in scripts_with_one_less(script, dimension, task):
        # To fit a law's domain, a population may have been filled up again.
        is_one_less = dimension.measure(smaller) == dimension.measure(script) - 1
        if not is_one_less or not is_fair_step(script, smaller, task):
            return False
        if not clearly_passes(asker, task, example, smaller):
            return False
    return not example.sample.failure or always_fails(asker, task, example, script)


def scripts_with_one_less(script: Script, dimension: Dimension, task: Task) -> Iterator[Script]:
    """Yield the ways in which one is taken from a number of the script."""
    number = dimension.measure(script)
    yield dimension.cut_down(script, number - 1, task)
    if dimension is SIZE:
        # It might be the value of the last individual that matters, and not the size.
        yield without_middle_individual(script, task)


def clearly_passes(asker: Asker, task: Task, example: Problem, script: Script) -> bool:
    """Return whether a script raises no suspicion like the example, with draws to spare."""
    repeats = max(case_to_show(asker, example, script).repeats, example.sample.repeats)
    if example.sample.failure:
        repeats *= TRIES_THAT_PASS
    sample = sample_in_fresh_state(asker, Case(script, repeats))
    if sample.failure:
        return False
    return find_matching(example, find_suspects(sample, task, SUSPICIOUS)) is None


def always_fails(asker: Asker, task: Task, example: Problem, script: Script) -> bool:
    """Return whether a script gets the example's bad answer in each of a few tries."""
    case = case_to_show(asker, example, script)
    for _ in range(TRIES_THAT_FAIL):
        sample = sample_in_fresh_state(asker, case)
        if find_matching(example, find_suspects(sample, task)) is None:
            return False
    return True


def sample_in_fresh_state(asker: Asker, case: Case) -> Sample:
    """Return a sample of the case, from a fresh process if its earlier calls matter."""
    if len(case.script) > 1:
        asker.restart()
    return asker.sample(case)
