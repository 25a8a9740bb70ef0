"""From a script that fails to a simpler one that fails too."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import product
from math import floor
from typing import Any

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Script, Step
from fuss_spec.oracle.search.fitting import fitted
from fuss_spec.oracle.search.fixed import case
from fuss_spec.oracle.task import Task

PLAINEST = [[0, 1], [1, 0], [1, 2], [-1, 1], [0, 1, 1], [0, 0, 1], [0, 1, 2], [0, 1, 3]]
MAX_PIECES = 12
# Values are changed only in a script of so few distinct calls.
FEW_CALLS = 4
# A report shows more individuals than this by their runs of equal values.
CROWD = 24


def shrunk(
    script: Script, task: Task, fails: Callable[[Script], bool], may_go_on: Callable[[], bool]
) -> Script:
    """Take each kind of move as far as it goes, and all of them again until none helps."""
    standing, tried, before = task.standing(script[-1]), set(), None
    # A crash in `add` may come from a moment when all were equal.
    allowed = {standing, "all-equal"} if script[-1].steps else {standing}

    def is_better(simpler: Script) -> bool:
        key = tuple((c.fitness.tobytes(), c.eps, c.steps) for c in simpler)
        if key in tried or not may_go_on() or complexity(simpler) >= complexity(script):
            return False
        tried.add(key)
        changed = set(simpler) - set(script)
        return (
            task.standing(simpler[-1]) in allowed
            and all(is_legal(call, task) for call in changed)
            and fails(simpler)
        )

    while before is not script:
        before = script
        for moves in MOVES:
            while found := next(filter(is_better, moves(script, task)), None):
                script = found
    return script


def complexity(script: Script) -> tuple[float, ...]:
    """Fewer calls, individuals, steps and runs; then fewer digits, values nearer 1, and order."""
    calls, last = list(dict.fromkeys(script)), script[-1].fitness
    sizes = sum(len(c.fitness) for c in calls), sum(len(c.steps) for c in calls)
    runs = int(np.count_nonzero(np.diff(last))) if len(last) > CROWD else 0
    numbers = np.concatenate(
        [[*c.fitness[:100], c.scale * (c.eps != "auto")] for c in calls[-FEW_CALLS:]]
    )
    written = [np.format_float_scientific(number, trim="-") for number in numbers if number]
    digits = sum(len(number.partition("e")[0]) for number in written)
    reach = sum(abs(np.log(abs(number))) + 2 * (abs(number) < 1) for number in numbers if number)
    return len(script), *sizes, runs, digits, reach, bool((np.diff(last) < 0).any())


def order_of(number: float) -> int:
    """The power of ten, kept to where its reciprocal is a float too."""
    return floor(float(np.clip(np.log10(abs(number) or 1), -300, 300)))


def tidy(numbers: Any) -> Floats:
    """Without the unclean last digits of a product or sum, where that leaves a short number."""
    short = np.array([float(f"{number:.8g}") for number in np.ravel(numbers).tolist()])
    return np.where(np.isclose(short, numbers, rtol=1e-14, atol=0), short, numbers)


def is_legal(call: Call, task: Task) -> bool:
    """Whether a candidate must answer this call, and every draw in its life story."""
    if (
        not call.founders
        or task.standing(call) == "bad"
        or task.law.cost(call) > task.law.most_cost
    ):
        return False
    moments = (until(call, at) for at, step in enumerate(call.steps) if step[0] == "draw")
    return all(task.standing(moment) not in ("bad", "outside", "all-equal") for moment in moments)


def until(call: Call, moment: int) -> Call:
    """The call with its first steps alone."""
    unborn = sum(action == "add" for action, _ in call.steps[moment:])
    return replace(
        call, fitness=call.fitness[: len(call.fitness) - unborn], steps=call.steps[:moment]
    )


def pieces(length: int) -> Iterator[slice]:
    """Parts to leave out: all, then halves, quarters and so on, a few of each size."""
    size = length
    while size:
        starts = range(0, length, size)
        stride = max(len(starts) // MAX_PIECES, 1)
        yield from (slice(at, at + size) for at in dict.fromkeys([*starts[::stride], starts[-1]]))
        size = (size + 1) // 2 if size > 1 else 0


def fewer_calls(script: Script, task: Task) -> Iterator[Script]:
    *earlier, last = script
    distinct = list({(c.fitness.tobytes(), c.eps): c for c in earlier}.values())
    yield from ((*kept, last) for kept in (distinct[-1:], distinct[:1], distinct))
    # It may be just the number of calls that matters.
    yield from ((*[call] * len(earlier), last) for call in (last, *distinct[-1:], *distinct[:1]))


def shorter_past(script: Script, task: Task) -> Iterator[Script]:
    *earlier, last = script
    for piece in pieces(len(earlier)):
        yield *earlier[: piece.start], *earlier[piece.stop :], last


def plainest(script: Script, task: Task) -> Iterator[Script]:
    if len(set(script)) == 1:
        for values, eps in product(PLAINEST, (0, 1)):
            call = replace(case(values, eps, task, script[0].count), seed=script[0].seed)
            yield (call,) * len(script)
    if len(script) == 1 and (size := len(script[0].fitness)) > CROWD:
        for loner in (size - 1, 0, size // 2):
            yield (changed(script[0], (np.arange(size) == loner) * 1.0, task, 0),)


def fewer_steps(script: Script, task: Task) -> Iterator[Script]:
    *earlier, call = script
    if call.steps:
        yield *earlier, call.afresh()
    for piece in pieces(len(call.steps)):
        yield *earlier, until(call, piece.start)
        # Whoever was born in the piece is a founder instead, and whoever died there lives on.
        steps = call.steps[: piece.start] + call.steps[piece.stop :]
        if all(action != "add" for action, _ in call.steps[piece]) or not piece.start:
            yield *earlier, replace(call, steps=steps)


def fewer_individuals(script: Script, task: Task) -> Iterator[Script]:
    for size in sorted({len(call.fitness) for call in script[-FEW_CALLS:]}, reverse=True):
        for piece in pieces(size):
            if piece.stop - piece.start < size:
                smaller = cache(partial(without, piece=piece, task=task))
                yield tuple(smaller(c) if len(c.fitness) == size else c for c in script)


def fewer_runs(script: Script, task: Task) -> Iterator[Script]:
    """Where it takes a crowd, let whole stretches of it have one value."""
    *earlier, call = script
    if (size := len(call.fitness)) > CROWD and not earlier:
        for piece in pieces(size - 1):
            values = call.fitness.copy()
            values[:-1][piece] = values[max(piece.start - 1, 0)]
            yield (changed(call, values, task),)


def without(call: Call, piece: slice, task: Task) -> Call:
    """The call as if these individuals had never been born."""
    gone = range(len(call.fitness))[piece]
    steps: list[Step] = [
        (action, k - len(gone) if k >= gone.stop and action != "draw" else k)
        for action, k in call.steps
        if action == "draw" or k not in gone
    ]
    # A count that follows the size goes on doing so.
    count = call.count - len(gone) * (
        abs(call.count - len(call.fitness)) <= 1 < call.count - len(gone)
    )
    return changed(
        replace(call, steps=tuple(steps), count=count), np.delete(call.fitness, piece), task
    )


def changed(call: Call, values: Floats, task: Task, unit: float = 1) -> Call:
    """The call with other values, and with its ε in this unit if that is free."""
    eps = float(tidy(call.scale * unit)[0])
    refitted = fitted(values, eps, task)
    if call.steps:
        return replace(call, fitness=task.precision.held(values), eps=refitted.eps)
    stays = task.standing(call) == "outside"
    return replace(call, fitness=values if stays else refitted.fitness, eps=refitted.eps)


def remapping(script: Script, task: Task) -> tuple[Floats, int, Callable[..., Script]]:
    """A script's distinct values, the order of their range, and what puts others in their place.

    All calls change alike, so that what they have in common stays.
    """
    distinct = np.unique(np.concatenate([call.fitness for call in set(script)]))

    def mapped(new: Floats, unit: float = 1) -> Script:
        values = {
            call: tidy(new)[distinct.searchsorted(call.fitness)] + 0.0 for call in set(script)
        }
        calls = {call: changed(call, values[call], task, unit) for call in values}
        return tuple(calls[call] for call in script)

    return distinct, order_of(np.ptp(distinct) or distinct[0]), mapped


def whole_numbers(script: Script, task: Task) -> Iterator[Script]:
    if len(set(script)) <= FEW_CALLS:
        distinct, order, mapped = remapping(script, task)
        for unit in (10.0**-order, 10.0 ** (2 - order)):
            yield mapped(np.round((distinct - distinct[0]) * unit), unit)


def rounder(script: Script, task: Task) -> Iterator[Script]:
    if len(set(script)) > FEW_CALLS:
        return
    distinct, order, mapped = remapping(script, task)
    eps, ranks = script[-1].scale or 1, np.arange(len(distinct), dtype=float)
    yield from (mapped(distinct, unit) for unit in (0, 1 / eps, float(f"{eps:.0e}") / eps))
    for offset in (0, 10.0 ** order_of(abs(distinct).max()) * np.sign(distinct[0])):
        for values in (ranks, ranks * 10.0**order, distinct - distinct[0]):
            yield mapped(values + offset)
    for unit in (
        10.0**-order,
        10.0 ** (-order // 2),
        10.0 ** (-order // 8),
        1 / eps,
        10,
        0.1,
        0.5,
        -1,
    ):
        yield mapped(distinct * unit, abs(unit))
    for digits in (0, 1, 2, 4, 8):
        yield mapped(np.array([round(value, digits - order) for value in distinct.tolist()]))
    if len(script) == 1 and not script[0].steps:
        yield (changed(script[0], np.sort(script[0].fitness), task),)
    for at, value in enumerate(distinct[:MAX_PIECES].tolist()):
        for plainer in (0, 1, float(f"{value:.0e}"), round(value, 0), distinct[at - 1]):
            yield mapped(np.where(ranks == at, plainer, distinct))


MOVES = (
    fewer_calls,
    plainest,
    shorter_past,
    whole_numbers,
    fewer_steps,
    fewer_individuals,
    fewer_runs,
    rounder,
)
