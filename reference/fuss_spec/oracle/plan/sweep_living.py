"""The sweep's two dimensions for a living population: draws in a row, and changes in a row.

Such code builds a cache once it has drawn often enough, or puts off work until enough has
changed. Each call here ends on other shares than it began with, so anything stale shows.

*Quiet draws* are draws in a row, with no birth or death between them.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from fuss_spec.oracle.calls import Call, Case, Floats, Step
from fuss_spec.oracle.plan.ladders import Limits, rungs_of_round
from fuss_spec.oracle.plan.plain import DRAWS, is_plain, plain_call, small_size
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.scripts import most_individuals
from fuss_spec.oracle.task import Task

DRAW: Step = ("draw", 0)
# Draws before a change, in a small population.
QUIET_LIMITS: Limits = {3: 129, 4: 1_025, 5: 4_097, 7: 16_385}
# Past this many draws, a power plus 1 is tried, but not the power itself or the power less 1.
MAX_DENSE_QUIET = 1_025
# Some code keeps a cache only for many individuals. So this round has one such population,
LARGE_ROUND = 6
LARGE_SIZE = 300
# with these numbers of draws before the change.
LARGE_QUIET_DRAWS = (33, 257, 2_049)
# Births in a row, or deaths in a row. The population is as large.
RUN_LIMITS: Limits = {3: 17, 4: 65, 5: 257, 6: 1_025, 7: 4_097}
# Births and deaths in turn. The population stays small.
TURNOVER_LIMITS: Limits = {3: 129, 4: 1_025, 5: 4_097, 7: 16_385}
# Any two whole numbers are a whole number of steps of this ε apart, as correlated pairs need.
EPS = 1


def quiet_draws(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases with a number of draws and then a change, for each number and kind of change."""
    if round_number == LARGE_ROUND:
        size = max(LARGE_SIZE, small_size(task))
        numbers = list(LARGE_QUIET_DRAWS)
    else:
        size = small_size(task)
        rungs = rungs_of_round(QUIET_LIMITS, round_number)
        numbers = [rung for rung in rungs if rung <= MAX_DENSE_QUIET or rung + 1 not in rungs]
    plain = plain_call(task, rng, size, EPS) if numbers else None
    if plain is None:
        return
    for number in numbers:
        for fitness, change in single_changes(plain.fitness):
            call = Call(fitness, plain.eps, DRAWS, steps=(DRAW,) * number + change)
            if is_plain_throughout(call, task):
                yield Case((call,))


def single_changes(values: Floats) -> Iterator[tuple[Floats, tuple[Step, ...]]]:
    """Yield each kind of change to a plain population: everyone who ever lives, and the steps."""
    last = len(values) - 1
    newcomer = len(values)
    # The best is born, or dies.
    yield values, (("add", last),)
    yield values, (("remove", last),)
    # The best gets an equal, which leaves the levels as they were.
    yield np.append(values, values[last]), (("add", newcomer),)
    # An inner individual gives way to one just below the best. The size and the range stay.
    least_gap = np.diff(np.unique(values)).min()
    below_best = values[last] - least_gap
    yield np.append(values, below_best), (("remove", 1), ("add", newcomer))


def changes_between_draws(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases with one draw and then a number of changes: births, deaths, or both in turn."""
    stayers = small_size(task)
    calls = []
    for changes in rungs_of_round(RUN_LIMITS, round_number):
        if stayers + changes <= most_individuals(task):
            plain = plain_call(task, rng, stayers + changes, EPS)
            if plain is not None:
                calls += runs_of_changes(plain, changes)
    for changes in rungs_of_round(TURNOVER_LIMITS, round_number):
        births = (changes + 1) // 2
        plain = plain_call(task, rng, stayers + births, EPS)
        if plain is not None:
            calls.append(turnover(plain, changes))
    for call in calls:
        if is_plain_throughout(call, task):
            yield Case((call,))


def runs_of_changes(plain: Call, changes: int) -> list[Call]:
    """Return a call in which so many of these individuals are born, and one in which they die.

    The first of them is the worst and the last is the best, so neither can be lost unseen.
    """
    size = len(plain.fitness)
    changing = range(size - changes, size)
    worst, *others = plain.fitness
    fitness = np.insert(others, changing.start, worst)
    births: list[Step] = [("add", individual) for individual in changing]
    deaths: list[Step] = [("remove", individual) for individual in changing]
    return [after_one_draw(plain, fitness, births), after_one_draw(plain, fitness, deaths)]


def turnover(plain: Call, changes: int) -> Call:
    """Return a call with so many changes, in which one is born and the oldest dies, in turn."""
    size = len(plain.fitness)
    births = (changes + 1) // 2
    steps: list[Step] = []
    for oldest, newcomer in enumerate(range(size - births, size)):
        steps += [("add", newcomer), ("remove", oldest)]
    return after_one_draw(plain, plain.fitness, steps[:changes])


def after_one_draw(plain: Call, fitness: Floats, steps: Sequence[Step]) -> Call:
    """Return a call like `plain` on these individuals, with a draw and then these steps."""
    return Call(fitness, plain.eps, DRAWS, steps=(DRAW, *steps))


def is_plain_throughout(call: Call, task: Task) -> bool:
    """Return whether a call is plain both at its first draws, before any change, and at its end."""
    founders = Call(call.fitness[: call.founders], call.eps)
    return is_plain(founders, task) and is_plain(call, task)
