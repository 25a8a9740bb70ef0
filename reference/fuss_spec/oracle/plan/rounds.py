"""The rounds of a check. Each has larger populations than the last, and refutes a smaller error."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, cycle, islice, pairwise
from math import ceil, log, sqrt
from typing import NamedTuple

from fuss_spec.oracle.calls import Call, Case, case_with_draws
from fuss_spec.oracle.plan import fixed_cases
from fuss_spec.oracle.plan.populations import Rng, size
from fuss_spec.oracle.plan.scripts import generate_script, most_individuals
from fuss_spec.oracle.task import Task


class Round(NamedTuple):
    """So many scripts, from populations of these sizes, with up to so many draws for a case."""

    least: float
    most: int
    scripts: int
    draws: int
    # The error to refute on the small cases, unless the tolerance is larger.
    error: float = 0


# The first is tiny, so that the slowest code gets a verdict. The sixth is the last that code of
# O(n) a draw can bear, so it meets crowds with few draws; the seventh does so with many.
ROUNDS = [
    Round(1.7, 9, scripts=20, draws=500, error=0.16),
    Round(1.7, 13, scripts=60, draws=1_024, error=0.05),
    Round(1.7, 24, scripts=300, draws=20_000, error=0.05),
    Round(4, 70, scripts=170, draws=20_000, error=0.025),
    Round(32, 300, scripts=120, draws=20_000),
    Round(300, 1_300, scripts=40, draws=2_000),
    Round(500, 5_000, scripts=40, draws=20_000),
    Round(3_000, 33_000, scripts=10, draws=10_000),
]
# Rounds past the last go through these again, with other cases: so many times, if thorough.
AGAIN, THOROUGH = ROUNDS[2:], 3
# The lengths of calls on one population, and how many of each, by round. A steady-state run asks
# for one or two, and 70,001 is past 16 bits.
COUNTS = {1: {1: 200, 256: 8}, 2: {1: 500, 2: 200, 16: 100}, 3: {200: 100}, 4: {70_001: 1}}
# Traps and vast sizes come early, but after enough ordinary input to explain most failures there.
TRAPS_ROUND, VAST_ROUND = 2, 3
# Enough for an error of a few hundredths.
VAST_DRAWS = 40_000
# A round's scripts come in so many batches of rising size, so that slow code slows gradually.
BATCHES = 10
# A table has a single input for each size, and needs only this part of the scripts.
TABLE_PART = 0.05
# A right candidate needs a second stage if it is this many times 1/√N off: 3.2 standard deviations.
NOISE = 1.6
# Where calls count and not draws, each is shorter by this times the error, which its noise allows.
SHORTER = 2_000


def planned_rounds(task: Task) -> int:
    """How many rounds a complete check has."""
    return len(ROUNDS) + THOROUGH * len(AGAIN) * task.thorough


def refuted_error(task: Task, rounds: int) -> float:
    """The error that so many rounds refute on the small cases."""
    return max(task.tolerance, ROUNDS[min(rounds, len(ROUNDS)) - 1].error) if rounds else 1


def plan_round(task: Task, number: int) -> Iterator[list[Case]]:
    """The cases of a round, in lists that are asked at once. A failure ends it with its list."""
    rng, error = Rng(f"round {number} {task.seed}"), refuted_error(task, number)
    is_due = error < refuted_error(task, number - 1) if task.is_sampled else number == 1
    first = (
        [small_case(call, task, error) for call in fixed_cases.small_calls(task)] if is_due else []
    )
    first += fixed_cases.many_calls(task, rng, COUNTS.get(number, {}))
    plan = next(islice(chain(ROUNDS, cycle(AGAIN)), number - 1, None))
    searched = generated(task, plan, rng)
    if number == 1:  # As one batch, so that all gross faults are told at once.
        yield [*first, *chain(*searched)]
        return
    yield first
    yield from searched
    if number == TRAPS_ROUND:
        yield [fixed_cases.first_contact_case(task), *fixed_cases.trap_cases(task)]
    if number == VAST_ROUND and task.thorough and task.is_sampled:
        yield from (
            [case_with_draws(call, max(2 * call.count, VAST_DRAWS))]
            for call in fixed_cases.vast_calls(task)
        )


def generated(task: Task, plan: Round, rng: Rng) -> Iterator[list[Case]]:
    """The scripts of a round, in batches."""
    most = min(plan.most, most_individuals(task))
    least = min(plan.least, most / 4)
    ends = [least * (most / least) ** (part / BATCHES) for part in range(BATCHES + 1)]
    scripts = ceil(plan.scripts / BATCHES * (TABLE_PART if task.form == "table" else 1))
    for low, high in pairwise(ends):
        sizes = [size(rng, low, high, most) for _ in range(scripts)]
        yield [case for n in sizes for case in generate_script(task, rng, n, plan.draws)]


def small_case(call: Call, task: Task, error: float) -> Case:
    """A small case, with the draws that mostly refute this error for a right candidate."""
    miss = 1 - task.power  # The first stage has half of it; for totals, each of five bets a tenth.
    draws = ceil(((sqrt(log(2 / miss) / 2) + NOISE) / error) ** 2)
    count = ceil(call.count / (SHORTER * error)) if task.totals_only else min(call.count, draws)
    repeats = NOISE * log(10 / miss) / error if task.totals_only else draws / count
    return Case((replace(call, count=count),), ceil(repeats), error, group="small")
