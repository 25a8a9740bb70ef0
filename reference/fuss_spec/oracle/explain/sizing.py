"""How many draws and calls it takes to see a known problem again."""

from dataclasses import replace
from math import ceil, inf, log

from fuss_spec.oracle.ask import Asker
from fuss_spec.oracle.calls import DEFAULT_DRAWS_PER_CALL, Call, Case, Script
from fuss_spec.oracle.judge.evidence import Problem
from fuss_spec.oracle.judge.problems import failing_margin
from fuss_spec.oracle.plan.scripts import MAX_CELLS

# A problem's strength is an estimate, so a case gets this many times the draws that it suggests.
SAFETY_FACTOR = 3
# The most draws of one case, which bounds its memory.
MAX_DRAWS = 2**22
# The most repeats of one case, which bounds its time.
MAX_REPEATS = 20_000
# The most draws that a stretched call asks for.
MAX_STRETCHED_DRAWS = 20_000
# Under `totals_only` only whole calls are evidence. It takes about this many times margin/error.
CALLS_FOR_TOTALS = 5


def case_to_show(asker: Asker, problem: Problem, script: Script, stretch: bool = False) -> Case:
    """Return the script with enough repeats to fail, if it has a problem as strong as this one.

    With `stretch`, the last call is made longer, so that few repeats or none are needed.
    """
    if problem.surprise == inf:  # It needs no statistics.
        return Case(script, repeats_for_certain_problem(problem))

    task = asker.task
    call = script[-1]
    margin = failing_margin(asker.samples_taken + 1, task)
    needed_surprise = margin + log(2 * problem.events)
    draws = max(SAFETY_FACTOR * needed_surprise / problem.strength, DEFAULT_DRAWS_PER_CALL)
    if stretch:
        call = stretch_call(call, draws)

    repeats = round(draws / call.count)
    numbers_per_call = call.count
    if task.totals_only:
        repeats = max(repeats, ceil(CALLS_FOR_TOTALS * margin / problem.error))
        # Each call is then counted on its own, with a number for each individual.
        numbers_per_call = max(call.count, len(call.values))
    repeats = min(repeats, MAX_DRAWS // numbers_per_call, MAX_REPEATS)
    return Case((*script[:-1], call), max(repeats, 1))


def repeats_for_certain_problem(problem: Problem) -> int:
    """Return how often to ask for a problem that a single answer can prove, such as a crash."""
    repeats = problem.sample.repeats
    if problem.broken_property == "answer" and repeats > 1:
        # The bad answer came only after some good ones, and may take more repeats the next time.
        return SAFETY_FACTOR * repeats
    return repeats


def stretch_call(call: Call, draws: float) -> Call:
    """Return the call with a round count near `draws`, or with the most that a call may have."""
    rounded_to_two_digits = float(f"{draws:.1e}")
    # The candidate has already borne the call's own count, however large the population is.
    bearable = max(MAX_CELLS // len(call.fitness), call.count)
    return replace(call, count=int(min(rounded_to_two_digits, bearable, MAX_STRETCHED_DRAWS)))
