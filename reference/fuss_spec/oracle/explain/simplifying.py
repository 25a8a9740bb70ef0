"""Scripts that are simpler than a given one, the simplest first. Nothing here asks a candidate."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby
from math import ceil
from typing import NamedTuple

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Integers, Script, Step
from fuss_spec.oracle.plan.fitting import fit_call
from fuss_spec.oracle.task import Task

# Up to so many parts of each length are left out in turn.
MAX_PIECES = 8
# Values are rounded to so many digits after the first digit of their range, in turn.
ROUNDED_DIGITS = (0, 2, 5)
# The best of a plain population has this many times its size as its value.
BEST_VALUE_FACTOR = 3
# A power of ten with an exponent up to this, of either sign, has a reciprocal that floats hold.
MAX_DECIMAL_EXPONENT = 300


class Dimension(NamedTuple):
    """A number in a script, at some value of which fast code may change its method."""

    measure: Callable[[Script], int]
    # Returns the script with a smaller number, and with as little else changed as may be.
    cut_down: Callable[[Script, int, Task], Script]
    # The smallest number to which it can be cut down.
    least: int


def pieces_to_drop(length: int) -> Iterator[range]:
    """Yield parts of a sequence: halves, quarters and so on, a few of each size, the last first."""
    size = length
    while size > 1:
        size = (size + 1) // 2
        starts = range(0, length, size)[::-1]
        stride = ceil(len(starts) / MAX_PIECES)
        for start in starts[::stride]:
            yield range(start, min(start + size, length))


def with_less_history(script: Script, task: Task) -> Iterator[Script]:
    """Yield the script with fewer calls before its last, and then with fewer steps in that one."""
    *earlier, call = script
    for piece in pieces_to_drop(len(earlier)):
        yield (*earlier[: piece.start], *earlier[piece.stop :], call)
    if call.steps:
        yield (*earlier, call.without_history())
        for piece in pieces_to_drop(len(call.steps)):
            yield (*earlier, cut_after(call, piece.start))
    runs = runs_of_draws(call)
    if runs:
        for piece in (range(len(runs)), *pieces_to_drop(len(runs))):
            dropped_runs = runs[piece.start : piece.stop]
            yield (*earlier, drop_draws(call, dropped_runs[0].start, dropped_runs[-1].stop))


def drop_draws(call: Call, start: int, stop: int) -> Call:
    """Return the call without the draws among its steps from `start` to before `stop`."""
    changes = [step for step in call.steps[start:stop] if step[0] != "draw"]
    return replace(call, steps=(*call.steps[:start], *changes, *call.steps[stop:]))


def cut_after(call: Call, steps_kept: int) -> Call:
    """Return the call with only so many of its first steps, and without those born later."""
    later_births = sum(action == "add" for action, _ in call.steps[steps_kept:])
    born = len(call.fitness) - later_births
    return replace(call, fitness=call.fitness[:born], steps=call.steps[:steps_kept])


def with_fewer_individuals(script: Script, task: Task) -> Iterator[Script]:
    """Yield the script with some individuals left out of its last call, or of the one before."""
    sizes = {len(call.fitness) for call in script[-2:]}
    for size in sorted(sizes, reverse=True):
        for piece in pieces_to_drop(size):
            yield drop_from_script(script, size, np.arange(piece.start, piece.stop), task)


def drop_from_script(script: Script, size: int, dropped: Integers, task: Task) -> Script:
    """Return the script without these positions in any of its calls that have this size.

    A stale cache shows only as long as the calls have their size in common.
    """
    calls_of_size = {call for call in script if len(call.fitness) == size}
    smaller = {call: drop_individuals(call, dropped, task) for call in calls_of_size}
    return tuple(smaller.get(call, call) for call in script)


def drop_individuals(call: Call, dropped: Integers, task: Task) -> Call:
    """Return the call as if these individuals had never been born."""
    is_kept = np.ones(len(call.fitness), dtype=bool)
    is_kept[dropped] = False
    new_numbers = is_kept.cumsum() - 1
    steps: list[Step] = []
    for action, individual in call.steps:
        if action == "draw":
            steps.append((action, individual))
        elif is_kept[individual]:
            steps.append((action, int(new_numbers[individual])))
    return with_values(replace(call, steps=tuple(steps)), call.fitness[is_kept], task)


def droppable_individuals(call: Call) -> Integers:
    """Return everyone who is ever born, in order, but for up to three of the living.

    A worst and a best tend to have the largest shares, and so keep an error plain to see. If the
    best has equals, the last of them stays too, which keeps a tie.
    """
    best = np.flatnonzero(call.values == call.values.max())
    spared = call.alive[[call.values.argmin(), best[0], best[-1]]]
    return np.delete(np.arange(len(call.fitness)), spared)


def without_middle_individual(script: Script, task: Task) -> Script:
    """Return a script of a large size without one individual from the middle of its population."""
    droppable = droppable_individuals(script[-1])
    middle = droppable[[len(droppable) // 2]]
    return drop_from_script(script, size_of(script), middle, task)


def size_of(script: Script) -> int:
    """Return how many individuals are ever born in the script's last call."""
    return len(script[-1].fitness)


def with_size(script: Script, size: int, task: Task) -> Script:
    """Return the script cut down to a size of at least 3, from the end of its population."""
    surplus = size_of(script) - size
    dropped = droppable_individuals(script[-1])[::-1][:surplus]
    return drop_from_script(script, size_of(script), dropped, task)


def runs_of_draws(call: Call) -> list[range]:
    """Return the places of each run of draws among the call's steps."""
    runs = []
    start = 0
    for action, steps in groupby(action for action, _ in call.steps):
        stop = start + len(list(steps))
        if action == "draw":
            runs.append(range(start, stop))
        start = stop
    return runs


def longest_run_of_draws(call: Call) -> range:
    """Return the places of the longest run of draws among the steps. It may be empty."""
    return max(runs_of_draws(call), key=len, default=range(0))


def quiet_draws_of(script: Script) -> int:
    """Return the most draws in a row among the steps of the script's last call."""
    return len(longest_run_of_draws(script[-1]))


def with_quiet_draws(script: Script, draws: int, task: Task) -> Script:
    """Return the script with the longest run of draws among its steps cut down to so many."""
    *earlier, call = script
    run = longest_run_of_draws(call)
    steps = call.steps[: run.start + draws] + call.steps[run.stop :]
    return (*earlier, replace(call, steps=steps))


def count_of(script: Script) -> int:
    """Return how many draws the script's last call asks for."""
    return script[-1].count


def with_count(script: Script, count: int, task: Task) -> Script:
    """Return the script with another count in its last call."""
    *earlier, call = script
    return (*earlier, replace(call, count=count))


SIZE = Dimension(size_of, with_size, least=3)
QUIET_DRAWS = Dimension(quiet_draws_of, with_quiet_draws, least=0)
COUNT = Dimension(count_of, with_count, least=1)


def with_plain_values(script: Script, task: Task) -> Iterator[Script]:
    """Yield the script on the values 0, 1, 2 and so on, but with two equals far above the rest.

    Nothing is yielded for a script with earlier calls or steps.

    If only the size matters, this is easy to read. The two equals are the second and the last, so
    an error at the last position is large, both in the shares and in the ties.
    """
    *earlier, call = script
    if earlier or call.steps:
        return
    values = np.arange(len(call.fitness), dtype=float)
    values[[1, -1]] = BEST_VALUE_FACTOR * len(values)
    scale = values[-1] / call.span if call.span else 1
    yield (with_values(call, values, task, scale),)


def with_rounder_values(script: Script, task: Task) -> Iterator[Script]:
    """Yield a script of one or two calls with rounder values. Equal values stay equal."""
    if len(script) > 2:
        return
    distinct = np.unique(np.concatenate([call.fitness for call in script]))
    for rounded, scale in roundings_of(distinct):
        substitutes = tidy(rounded)
        yield tuple(
            with_values(call, substitutes[distinct.searchsorted(call.fitness)], task, scale)
            for call in script
        )


def roundings_of(distinct: Floats) -> Iterator[tuple[Floats, float]]:
    """Yield rounder stand-ins for rising values, each with the factor that it scales them by."""
    unit = power_of_ten(np.ptp(distinct))

    # Their ranks.
    ranks = np.arange(len(distinct), dtype=float)
    yield ranks, 1 / unit
    yield ranks * unit, 1.0

    # Small whole numbers, first from 0 and then with the offset that the values have.
    for values in (distinct - distinct[0], distinct):
        for scale in (1 / unit, 100 / unit):
            yield np.round(values * scale), scale

    # The same values with fewer digits.
    for digits in ROUNDED_DIGITS:
        yield np.round(distinct / unit, digits) * unit, 1.0


def with_values(call: Call, values: Floats, task: Task, scale: float = 1) -> Call:
    """Return the call with other values. If the task leaves ε open, that is scaled and rounded."""
    rounded_eps = float(f"{call.scale * scale:.3g}")
    fitted = fit_call(values, rounded_eps, task)
    # Fitting moves values into the law's domain, and may add individuals. That would spoil the
    # steps of a living population, and an example that is about being outside the domain.
    if call.steps or task.category(call) == "outside":
        fitness = task.precision.round_to_format(values)
    else:
        fitness = fitted.fitness
    return replace(call, fitness=fitness, eps=fitted.eps)


def power_of_ten(number: float) -> float:
    """Return the greatest power of ten that is not above a positive number, or 1 for 0."""
    exponent = np.floor(np.log10(number or 1))
    return float(10 ** exponent.clip(-MAX_DECIMAL_EXPONENT, MAX_DECIMAL_EXPONENT))


def tidy(numbers: Floats) -> Floats:
    """Return the numbers without the unclean last digits of a product or a sum, and without −0."""
    return np.array([float(f"{number:.15g}") + 0.0 for number in numbers.tolist()])
