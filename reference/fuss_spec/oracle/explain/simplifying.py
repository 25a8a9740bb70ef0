"""Scripts that are simpler than a given one, the boldest first. Nothing here asks a candidate."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Script, Step
from fuss_spec.oracle.plan.fitting import fit_call
from fuss_spec.oracle.task import Task

# Up to so many parts of each length are left out in turn.
MAX_PIECES = 8
# Values are rounded to so many digits after the first digit of their range, in turn.
ROUNDED_DIGITS = (0, 2, 5)
# A power of ten with an exponent up to this, of either sign, has a reciprocal that floats hold.
MAX_DECIMAL_EXPONENT = 300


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


def cut_after(call: Call, steps_kept: int) -> Call:
    """Return the call with only so many of its first steps, and without those born later."""
    later_births = sum(action == "add" for action, _ in call.steps[steps_kept:])
    born = len(call.fitness) - later_births
    return replace(call, fitness=call.fitness[:born], steps=call.steps[:steps_kept])


def with_fewer_individuals(script: Script, task: Task) -> Iterator[Script]:
    """Yield the script with some individuals left out of its last call, or of the one before.

    The same positions go from all calls of that size. A stale cache shows only as long as the
    calls have their size in common.
    """
    sizes = {len(call.fitness) for call in script[-2:]}
    for size in sorted(sizes, reverse=True):
        calls_of_size = {call for call in script if len(call.fitness) == size}
        for piece in pieces_to_drop(size):
            smaller = {call: drop_individuals(call, piece, task) for call in calls_of_size}
            yield tuple(smaller.get(call, call) for call in script)


def drop_individuals(call: Call, dropped: range, task: Task) -> Call:
    """Return the call as if these individuals had never been born."""
    steps: list[Step] = []
    for action, individual in call.steps:
        if action != "draw" and individual in dropped:
            continue
        if individual >= dropped.stop:
            individual -= len(dropped)
        steps.append((action, individual))
    values = np.delete(call.fitness, dropped)
    return with_values(replace(call, steps=tuple(steps)), values, task)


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
