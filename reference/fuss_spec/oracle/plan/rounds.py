"""The rounds of a check. Later ones have larger populations, and rule out smaller errors."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise
from math import ceil, log, sqrt
from typing import NamedTuple

from fuss_spec.oracle.calls import Call, Case
from fuss_spec.oracle.plan.fixed_cases import opening_case, repeated_call_cases, small_calls
from fuss_spec.oracle.plan.populations import random_size
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.scripts import generate_script, most_individuals
from fuss_spec.oracle.plan.sweep import sweep_batches
from fuss_spec.oracle.plan.traps import thorough_cases, trap_cases
from fuss_spec.oracle.task import Task


class Round(NamedTuple):
    """The extent of one round."""

    # Its scripts start from populations between these two sizes. A size is rounded down.
    least_size: float
    most_size: int
    scripts: int
    # The most draws for one case of a script.
    draws: int
    # The error to rule out on the small cases, unless the tolerance is larger.
    error: float = 0


# The first round is tiny, so that the slowest code gets a verdict. Code that takes O(n) for a draw
# gets no further than the sixth, so that round has large populations with few draws. The seventh
# has them with many.
ROUNDS = [
    Round(1.7, 9, scripts=20, draws=500, error=0.16),
    Round(1.7, 13, scripts=60, draws=1_024, error=0.05),
    Round(1.7, 24, scripts=300, draws=20_000, error=0.05),
    Round(4, 70, scripts=170, draws=20_000, error=0.025),
    Round(32, 300, scripts=120, draws=20_000),
    Round(300, 1_300, scripts=40, draws=2_000),
    Round(500, 5_000, scripts=40, draws=20_000),
    Round(3_000, 33_000, scripts=5, draws=10_000),
]
# Rounds past the last go through these again, with new scripts.
RECURRING_ROUNDS = ROUNDS[2:]
# A thorough check goes through them this many more times.
THOROUGH_CYCLES = 3
# The calls that each round repeats on one population, as {round: {draws in a call: repeats}}.
REPEATED_CALLS = {
    1: {1: 200, 256: 8},
    2: {1: 500, 2: 200, 16: 100},  # A steady-state run asks for one or two.
    3: {200: 100},
    4: {70_001: 1},  # This is past 16 bits.
}
# The traps come early, but after enough ordinary input to explain most failures on them.
TRAPS_ROUND = 2
# The cases that `strict` adds are among the traps.
STRICT_ROUND = TRAPS_ROUND
# The very large cases that `thorough` adds come early too.
THOROUGH_ROUND = 3
# The most batches for a round's scripts. The populations grow from each batch to the next.
BATCHES = 10
# A table has a single input for each size, and needs only this part of the scripts.
TABLE_PART = 0.05
# A small case leaves room for a frequency that is off by this many times 1/√N in N draws. That is
# at least 3.2 standard deviations, so a right candidate seldom needs a second stage.
NOISE = 1.6
# Under `totals_only`, the draws in a small case's call are divided by this times the error. Shorter
# calls are noisier, which matters less if the error to rule out is large.
SHORTENING = 2_000


def planned_rounds(task: Task) -> int:
    """Return how many rounds a complete check has."""
    if task.thorough:
        return len(ROUNDS) + THOROUGH_CYCLES * len(RECURRING_ROUNDS)
    return len(ROUNDS)


def error_ruled_out(task: Task, rounds: int) -> float:
    """Return the error in a probability that this many rounds rule out on the small cases."""
    if rounds == 0:
        return 1
    last_round = ROUNDS[:rounds][-1]
    return max(task.tolerance, last_round.error)


def plan_round(task: Task, number: int) -> Iterator[list[Case]]:
    """Yield the cases of a round in batches. The first round has the number 1.

    A batch is asked at once, and a check ends with the batch in which it finds a failure.
    """
    rng = Rng(f"round {number} {task.seed}")
    fixed = small_cases(task, number)
    fixed += repeated_call_cases(task, rng, REPEATED_CALLS.get(number, {}))
    searched = search_batches(task, extent_of_round(number), rng)
    if number == 1:
        # It is a single batch, so that all gross faults are told at once.
        yield [*fixed, *chain.from_iterable(searched)]
        return
    yield fixed
    yield from searched
    yield from sweep_batches(task, number)
    if number == TRAPS_ROUND:
        yield [opening_case(task), *trap_cases(task)]
    if number == THOROUGH_ROUND and task.thorough and task.is_sampled:
        for case in thorough_cases(task):
            yield [case]


def extent_of_round(number: int) -> Round:
    """Return the row of `ROUNDS` that the round with this number follows."""
    if number <= len(ROUNDS):
        return ROUNDS[number - 1]
    past_the_last = number - len(ROUNDS) - 1
    return RECURRING_ROUNDS[past_the_last % len(RECURRING_ROUNDS)]


def search_batches(task: Task, extent: Round, rng: Rng) -> Iterator[list[Case]]:
    """Yield the cases of a round's random scripts, in batches of rising size."""
    largest = min(extent.most_size, most_individuals(task))
    smallest = min(extent.least_size, largest / 4)
    batches = min(BATCHES, extent.scripts)
    # The sizes grow by the same factor from each batch to the next.
    growth = largest / smallest
    size_bounds = [smallest * growth ** (batch / batches) for batch in range(batches + 1)]
    scripts_per_batch = extent.scripts / batches
    if task.form == "table":
        scripts_per_batch *= TABLE_PART
    for low, high in pairwise(size_bounds):
        sizes = [random_size(rng, low, high, largest) for _ in range(ceil(scripts_per_batch))]
        cases: list[Case] = []
        for size in sizes:
            cases += generate_script(task, rng, size, extent.draws)
        yield cases


def small_cases(task: Task, number: int) -> list[Case]:
    """Return the small cases for this round, or none if it would learn nothing new from them."""
    error = error_ruled_out(task, number)
    # More draws rule out a smaller error. Returned probabilities need only be compared once.
    is_due = error < error_ruled_out(task, number - 1) if task.is_sampled else number == 1
    if not is_due:
        return []
    return [case_to_rule_out(error, call, task) for call in small_calls(task)]


def case_to_rule_out(error: float, call: Call, task: Task) -> Case:
    """Return a case whose draws are mostly enough to rule out that a probability is off by `error`.

    If they are not, the engine asks again with twice as many. The numbers follow from the bounds
    that `rules_out_error` tests, which "Power" in spec/oracle.md derives.
    """
    # The case's first sample may miss an error with half of this probability.
    miss_chance = 1 - task.power
    if task.totals_only:
        count = ceil(call.count / (SHORTENING * error))
        # `surprise_of_calls` splits that half among five stakes, which leaves a tenth for each.
        repeats = ceil(NOISE * log(10 / miss_chance) / error)
    else:
        # Hoeffding's bound needs this much room, in units of 1/√N like NOISE. The room and the
        # noise together must fit within the error.
        room = sqrt(log(2 / miss_chance) / 2)
        draws = ceil(((room + NOISE) / error) ** 2)
        count = min(call.count, draws)
        repeats = ceil(draws / count)
    return Case((replace(call, count=count),), repeats, error, group="small")
