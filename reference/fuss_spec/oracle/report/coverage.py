"""What a check covered: its cases by group, and the error that could have escaped on each."""

from collections.abc import Iterable

from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.given_populations import GivenPopulation
from fuss_spec.oracle.judge.frequencies import returned_tolerance
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.outcome import WELL_CONDITIONED, Outcome
from fuss_spec.oracle.plan.fixed_cases import small_calls
from fuss_spec.oracle.plan.given_calls import calls_on_population
from fuss_spec.oracle.plan.rounds import error_ruled_out
from fuss_spec.oracle.report.schema import CoverageData

# The groups of generated cases, in the order of a pass's table.
GROUPS = ["small", "varied", "large", "sweep", "many calls", "bad input"]


def list_coverage(options: Options, outcome: Outcome) -> list[CoverageData]:
    """Return a row for each group from which a case was asked."""
    asked = {group for group, _size in outcome.cases}
    if options.populations:
        by_name = {population.name: population for population in options.populations}
        return [describe_population(by_name[name], outcome) for name in by_name if name in asked]

    groups = GROUPS if options.replay is None else ["stored"]
    rows = [count_group(group, outcome) for group in groups if group in asked]
    for row in rows:
        if row["group"] == "small":
            row["detectable_error"] = largest_escaping_error(small_calls(outcome.task), outcome)
    return rows


def count_group(group: str, outcome: Outcome) -> CoverageData:
    """Return the row of a group, with its counts but with no error that is ruled out."""
    cases_by_size = {
        size: cases for (its_group, size), cases in outcome.cases.items() if its_group == group
    }
    return CoverageData(
        group=group,
        cases=sum(cases_by_size.values()),
        sizes=[min(cases_by_size), max(cases_by_size)],
        draws=outcome.draws[group],
        detectable_error=None,
    )


def describe_population(population: GivenPopulation, outcome: Outcome) -> CoverageData:
    """Return the row of one of the user's own populations."""
    task = outcome.task
    calls = calls_on_population(population, task)
    row = count_group(population.name, outcome)
    if not any(map(outcome.is_excused_on, calls)):
        row["detectable_error"] = largest_escaping_error(calls, outcome)
    row["well_conditioned"] = all(task.category(call) in WELL_CONDITIONED for call in calls)
    return row


def largest_escaping_error(calls: Iterable[Call], outcome: Outcome) -> float:
    """Return the largest error in a probability that could have escaped on these calls."""
    task = outcome.task
    if outcome.rounds == 0:
        return 1
    if task.is_sampled:
        return error_ruled_out(task, outcome.rounds)
    return max(returned_tolerance(call, task) for call in calls)
