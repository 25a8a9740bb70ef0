"""Which symmetry of the law makes a wrong share go away. That is true whatever the fault is."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.sample import Problem
from fuss_spec.oracle.evidence.trials import is_free_of
from fuss_spec.oracle.search.shrinking import order_of, tidy
from fuss_spec.oracle.task import Task


def variants(call: Call, task: Task) -> Iterator[list[tuple[str, Call]]]:
    """For each symmetry, some changes of that kind, each in words that follow "once"."""
    values, low = call.fitness, call.levels.values[0]
    yield [
        ("the values are in rising order", replace(call, fitness=np.sort(values))),
        ("the values are in reverse order", replace(call, fitness=values[::-1])),
    ]
    yield [
        (f"{shift:.15g} is added to every value", replace(call, fitness=tidy(values + shift)))
        for shift in (-low, call.span - low, -low - call.span)
    ]
    with_eps = task.varies_eps and call.eps != 0
    yield [
        (
            f"every value {'and eps are' if with_eps else 'is'} multiplied by {unit:g}",
            replace(
                call,
                fitness=tidy(values * unit),
                eps=float(tidy(call.scale * unit)[0]) if with_eps else call.eps,
            ),
        )
        for unit in (10.0 ** -order_of(call.span), 1e3, 1e-3)
    ]
    yield [("every value is negated", replace(call, fitness=0 - values))]
    if len(values) > 4:
        yield [("the last individual is left out", replace(call, fitness=values[:-1]))]
    if task.varies_eps:
        yield [("eps is 0", replace(call, eps=0.0))]


def clues(bench: Bench, problem: Problem) -> Iterator[str]:
    """For each symmetry, the first change after which many more draws show no error."""
    call, task = problem.sample.call, bench.task
    # An error that has only become smaller should still show.
    effort = max(4, min(20_000 // (problem.sample.size or 1), call.count // 8))
    time_left = bench.timer(3)

    def is_right(other: Call) -> bool:
        is_new = other.eps != call.eps or not np.array_equal(other.fitness, call.fitness)
        is_held = np.array_equal(task.precision.held(other.fitness), other.fitness)
        is_fair = is_new and is_held and task.standing(other) == "ordinary" and time_left() > 0
        return is_fair and is_free_of(bench, problem, (other,), effort)

    for changes in variants(call, task) if task.form != "table" and not call.steps else ():
        if words := next((words for words, other in changes if is_right(other)), None):
            yield f"no error shows once {words}"
