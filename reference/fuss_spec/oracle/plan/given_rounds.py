"""The rounds of a check on the user's own populations.

They are numbered as those of any check, and rule out the same errors. But every round asks about
the same populations, so the later ones only add draws.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fuss_spec.oracle.calls import Call, Case, Step, case_with_draws
from fuss_spec.oracle.given_populations import GivenPopulation
from fuss_spec.oracle.plan.fixed_cases import seed_cases
from fuss_spec.oracle.plan.given_calls import calls_on_population
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.rounds import case_to_rule_out, error_ruled_out
from fuss_spec.oracle.plan.scripts import MAX_CELLS
from fuss_spec.oracle.task import Task

# The most draws in one call on a population that is no larger than those of the search.
USUAL_DRAWS_PER_CALL = 10_000
# The draws in one call on a larger one. Sending it costs so much that the calls have to be few.
DRAWS_PER_HUGE_CALL = 250_000
# A round that rules out no smaller error makes two draws for each individual, within these bounds.
LEAST_FURTHER_DRAWS = 20_000
MOST_FURTHER_DRAWS = 500_000
# The round that tries short calls, seeds, and a population that changes.
OTHER_USES_ROUND = 2
# The most individuals that a living population gets one by one.
MOST_ADDED = 5_000


def plan_given_round(
    populations: Sequence[GivenPopulation], task: Task, number: int
) -> Iterator[list[Case]]:
    """Yield the cases of a round on the given populations, with a batch for each call.

    Raises `FussError` before the first batch if any population cannot be checked.
    """
    if number > 1 and not task.is_sampled:
        return  # Returned probabilities are compared exactly, so once is enough.
    calls_by_name = {each.name: calls_on_population(each, task) for each in populations}
    rng = Rng(f"given {number} {task.seed}")
    for name, calls in calls_by_name.items():
        for call in calls:
            cases = [main_case(call, task, number)]
            if number == OTHER_USES_ROUND:
                cases += cases_of_other_uses(call, task, rng)
            yield [case._replace(group=name) for case in cases]


def main_case(call: Call, task: Task, number: int) -> Case:
    """Return the case that rules out this round's error or, if that is done, adds more draws."""
    size = len(call.values)
    is_beyond_search = size > task.law.max_workload
    # Many selectors build an array with a cell for each draw and individual.
    longest_call = (
        DRAWS_PER_HUGE_CALL if is_beyond_search else min(USUAL_DRAWS_PER_CALL, MAX_CELLS // size)
    )

    error = error_ruled_out(task, number)
    if error < error_ruled_out(task, number - 1):
        return case_to_rule_out(error, replace(call, count=longest_call), task)

    draws = min(max(2 * size, LEAST_FURTHER_DRAWS), MOST_FURTHER_DRAWS)
    return as_follow_up(case_with_draws(replace(call, count=min(longest_call, draws)), draws))


def cases_of_other_uses(call: Call, task: Task, rng: Rng) -> list[Case]:
    """Return cases that use a population as a run would: for one draw, with a seed, or changing."""
    cases = [Case((replace(call, count=1),)), *seed_cases(call, task, rng)]
    if task.form == "population" and len(call.values) > 1:
        long_call = replace(call, count=USUAL_DRAWS_PER_CALL)
        for changing in (with_later_half_added(long_call), with_passing_best(long_call, task)):
            if task.category(changing) == task.category(call):
                cases.append(case_with_draws(changing, LEAST_FURTHER_DRAWS))
    return [as_follow_up(case) for case in cases]


def with_later_half_added(call: Call) -> Call:
    """Return a call whose population starts without its last individuals, and then adds them."""
    size = len(call.values)
    first_added = max(size // 2, size - MOST_ADDED)
    steps: list[Step] = [("add", individual) for individual in range(first_added, size)]
    return replace(call, steps=tuple(steps))


def with_passing_best(call: Call, task: Task) -> Call:
    """Return a call whose population gets a new best individual, and then loses it again."""
    newcomer = len(call.values)
    best = call.values.max() + call.span
    fitness = task.precision.round_to_format(np.append(call.values, best))
    return replace(call, fitness=fitness, steps=(("add", newcomer), ("remove", newcomer)))


def as_follow_up(case: Case) -> Case:
    """Return the case, marked so that the report does not count its population a second time."""
    return case._replace(is_follow_up=True)
