"""From a script that fails to a simpler one that fails too."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Script, Step
from fuss_spec.oracle.plan.fitting import fit_call
from fuss_spec.oracle.task import Task

# Up to so many parts of each length are left out in turn.
MAX_PIECES = 8


def shrink(script: Script, task: Task, attempt: Callable[[Script], Script | None]) -> None:
    """Remove what can go, and then round what is left. An attempt gives the script if it fails."""

    def first(simpler: Iterator[Script]) -> Script | None:
        # Special input may turn out not to be needed.
        allowed = task.category(script[-1]), "ordinary"
        legal = (s for s in simpler if all(is_legal(call, task) for call in set(s) - set(script)))
        results = (attempt(s) for s in legal if task.category(s[-1]) in allowed)
        return next(filter(None, results), None)

    for _ in range(2):
        for removals in (less_history, fewer_individuals):
            while shorter := first(removals(script, task)):
                script = shorter
        script = first(rounder(script, task)) or script


def is_legal(call: Call, task: Task) -> bool:
    """Whether a candidate must answer this call, and every draw in its life story."""
    if not call.founders or not task.admits(call) or task.law.cost(call) > task.law.most_cost:
        return False
    moments = (until(call, at) for at, step in enumerate(call.steps) if step[0] == "draw")
    return all(task.category(moment) == "ordinary" for moment in moments)


def until(call: Call, moment: int) -> Call:
    """The call with its first steps alone."""
    born = len(call.fitness) - sum(action == "add" for action, _ in call.steps[moment:])
    return replace(call, fitness=call.fitness[:born], steps=call.steps[:moment])


def pieces(length: int) -> Iterator[range]:
    """Parts to leave out: halves, quarters and so on, a few of each size and the last first."""
    size = length
    while size > 1:
        size = (size + 1) // 2
        starts = range(0, length, size)[::-1]
        stride = -(-len(starts) // MAX_PIECES)
        yield from (range(length)[at : at + size] for at in starts[::stride])


def less_history(script: Script, task: Task) -> Iterator[Script]:
    """Fewer calls before the last, and then fewer steps in its life story."""
    *earlier, call = script
    for piece in pieces(len(earlier)):
        yield *earlier[: piece.start], *earlier[piece.stop :], call
    if call.steps:
        yield *earlier, call.without_history()
        yield from ((*earlier, until(call, piece.start)) for piece in pieces(len(call.steps)))


def fewer_individuals(script: Script, task: Task) -> Iterator[Script]:
    """The same positions go from all calls of one size, so that what they have in common stays."""
    for size in sorted({len(call.fitness) for call in script[-2:]}, reverse=True):
        for piece in pieces(size):
            smaller = {c: without(c, piece, task) for c in set(script) if len(c.fitness) == size}
            yield tuple(smaller.get(call, call) for call in script)


def without(call: Call, gone: range, task: Task) -> Call:
    """The call as if these individuals had never been born."""
    steps: list[Step] = [
        (action, k - len(gone) if k >= gone.stop else k)
        for action, k in call.steps
        if action == "draw" or k not in gone
    ]
    return changed(replace(call, steps=tuple(steps)), np.delete(call.fitness, gone), task)


def rounder(script: Script, task: Task) -> Iterator[Script]:
    """The values as their ranks, as small whole numbers, or at least with fewer digits."""
    if len(script) > 2:
        return
    distinct = np.unique(np.concatenate([call.fitness for call in script]))
    unit, ranks = power_of_ten(np.ptp(distinct)), np.arange(len(distinct), dtype=float)
    options = [(ranks, 1 / unit), (ranks * unit, 1.0)]
    for values, scale in product((distinct - distinct[0], distinct), (1 / unit, 100 / unit)):
        options.append((np.round(values * scale), scale))
    options += [(np.round(distinct / unit, digits) * unit, 1.0) for digits in (0, 2, 5)]
    for new, scale in options:
        new = tidy(new)
        yield tuple(changed(c, new[distinct.searchsorted(c.fitness)], task, scale) for c in script)


def changed(call: Call, values: Floats, task: Task, scale: float = 1) -> Call:
    """The call with other values. If its ε is free, that is scaled too."""
    refitted = fit_call(values, float(f"{call.scale * scale:.3g}"), task)
    stays = call.steps or task.category(call) == "outside"
    fitness = task.precision.round_to_format(values) if stays else refitted.fitness
    return replace(call, fitness=fitness, eps=refitted.eps)


def power_of_ten(number: float) -> float:
    """The greatest that is not above the number, within the range where its reciprocal fits too."""
    return float(10 ** np.floor(np.log10(number or 1)).clip(-300, 300))


def tidy(numbers: Floats) -> Floats:
    """Without the unclean last digits of a product or a sum."""
    return np.array([float(f"{number:.15g}") + 0.0 for number in numbers.tolist()])
