"""Which symmetry of the law makes a wrong share go away. That is true whatever the fault is."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.sample import Problem
from fuss_spec.oracle.evidence.trials import is_free_of
from fuss_spec.oracle.search.shrinking import changed, order_of, tidy
from fuss_spec.oracle.task import Task


def variants(call: Call, task: Task) -> Iterator[list[tuple[str, Call]]]:
    """For each symmetry, some changes of that kind, each in words that follow "once"."""
    values, low = call.fitness, call.levels.values[0]
    order = -order_of(call.span)
    yield [
        ("the values are in rising order", changed(call, np.sort(values), task)),
        ("the values are in reverse order", changed(call, values[::-1], task)),
    ]
    yield [
        (f"{shift:.15g} is added to every value", changed(call, tidy(values + shift), task))
        for shift in (-low, call.span - low, -low - call.span)
    ]
    scaled = "every value and eps are" if task.varies_eps and call.eps else "every value is"
    yield [
        (f"{scaled} multiplied by {unit:g}", changed(call, tidy(values * unit), task, unit))
        for unit in (10.0**order, 1e3, 1e-3)
    ]
    yield [("every value is negated", changed(call, 0 - values, task))]
    if len(values) > 4:
        yield [("the last individual is left out", changed(call, values[:-1], task))]
    if task.varies_eps:
        yield [("eps is 0", replace(call, eps=0.0))]


def clues(bench: Bench, problem: Problem) -> Iterator[str]:
    """For each symmetry, the first change after which four times the draws show no error."""
    call, task = problem.sample.call, bench.task
    deadline = bench.elapsed() + bench.allowance(3)

    def is_right(other: Call) -> bool:
        is_new = other.eps != call.eps or not np.array_equal(other.fitness, call.fitness)
        is_fair = is_new and task.standing(other) == "ordinary" and bench.elapsed() < deadline
        return is_fair and is_free_of(bench, problem, (other,))

    for changes in variants(call, task) if task.form != "table" else ():
        if words := next((words for words, other in changes if is_right(other)), None):
            yield f"no error shows once {words}"
