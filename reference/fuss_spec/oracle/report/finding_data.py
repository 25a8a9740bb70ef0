"""From a finding to its JSON: the example, the evidence, and the table of outcomes."""

from fractions import Fraction
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuss_spec.model.numbers import exact_text
from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.ask.protocol import write_steps
from fuss_spec.oracle.calls import Call, Floats
from fuss_spec.oracle.explain.finding import Finding
from fuss_spec.oracle.laws import Law, wording
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.report.schema import CallData, FaultData, FindingData, OutcomeData
from fuss_spec.oracle.task import Task

# A table shows every outcome up to this many, and otherwise half as many.
MAX_ROWS = 16
# With more outcomes than this, there is no table.
MAX_OUTCOMES = 10**6
# Exact fractions are worked out up to this many individuals, and up to this workload of a call.
MAX_EXACT_SIZE = 64
MAX_EXACT_WORKLOAD = 1_024
# The section of spec/floats.md that shows how to avoid a fault of rounding, by definition.
SECTIONS_ON_FLOATS = {"correlated": "grid", "deletion": "deletion"}


def build_finding_data(finding: Finding, outcome: Outcome) -> FindingData:
    """Return the JSON of one failure or caution."""
    task = outcome.task
    problem = finding.problem
    sample = problem.sample
    earlier = [
        build_call_data(call, len(list(same_calls)), task)
        for call, same_calls in groupby(sample.script[:-1])
    ]
    has_table = problem.kind == "distribution" and outcome.has_law
    return {
        "property": finding.broken_property,
        "kind": problem.kind,
        "seen": problem.seen,
        "faults": list_faults(finding, task),
        "clues": list(finding.clues),
        "failed_cases": finding.cases,
        "confirmed": finding.replayed_in is not None,
        "replayed_in": finding.replayed_in,
        **build_call_data(sample.call, sample.repeats, task),
        "earlier": earlier,
        "draws": sample.draw_count,
        "outcomes": tabulate_outcomes(sample, task) if has_table else [],
    }


def list_faults(finding: Finding, task: Task) -> list[FaultData]:
    """Return the finding's likely fault, if it has one, with the rule that it breaks."""
    fault = finding.fault
    if fault is None:
        return []
    selection = task.law.settings()
    rule = fault.rule or wording.cite_rule(selection, finding.problem.broken_property)
    if fault.id == "rounding" and selection["name"] == "fuss":
        section = SECTIONS_ON_FLOATS.get(task.law.definition, "nearest")
        rule = f"spec/floats.md#{section}"
    return [FaultData(id=fault.id, summary=fault.summary, remedy=fault.remedy, rule=rule)]


def build_call_data(call: Call, times: int, task: Task) -> CallData:
    """Return the JSON of an input that the candidate got so many times in a row."""
    return CallData(
        fitness=call.fitness[: call.founders].tolist(),
        steps=write_steps(call, call.fitness.tolist()),
        eps=call.eps,
        count=call.count if task.is_sampled else None,
        calls=times,
        seed=call.seed,
    )


def tabulate_outcomes(sample: Sample, task: Task) -> list[OutcomeData]:
    """Return each outcome's probability beside its frequency. Of many, only the worst are given.

    An outcome is an individual or, where two parents are drawn, an ordered pair.
    """
    call = sample.call
    law = task.law
    if task.category(call) == "outside" or len(call.values) ** law.parents > MAX_OUTCOMES:
        return []

    # These three have an axis for each parent.
    expected = law.exact_individuals(call)
    observed = sample.outcome_frequencies().reshape(expected.shape)
    exact = find_exact_probabilities(call, law)

    rows = []
    for cell in choose_cells(abs(observed - expected)):
        parents = np.unravel_index(cell, expected.shape)
        row = OutcomeData(
            individuals=call.alive[list(parents)].tolist(),
            fitness=call.values[list(parents)].tolist(),
            exact=None if exact is None else write_exact(exact[parents]),
            expected=float(expected[parents]),
            observed=float(observed[parents]),
        )
        rows.append(row)
    return rows


def choose_cells(errors: Floats) -> list[int]:
    """Return the flat positions to show, in order: all, or of many those with the worst errors."""
    if errors.size <= MAX_ROWS:
        return list(range(errors.size))
    shown = min(MAX_ROWS // 2, np.count_nonzero(errors))
    worst_first = np.argsort(-errors, axis=None, kind="stable")
    return sorted(worst_first[:shown].tolist())


def find_exact_probabilities(call: Call, law: Law) -> NDArray[Any] | None:
    """Return the model's probabilities, or None if they take long or it does not have this law."""
    if len(call.values) > MAX_EXACT_SIZE or law.workload(call) > MAX_EXACT_WORKLOAD:
        return None
    probabilities = law.probabilities(call.values.tolist(), call.eps)
    return np.array(probabilities, dtype=object) if probabilities else None


def write_exact(probability: object) -> str:
    """Return a fraction, or an exact value with a logarithm, as text."""
    return exact_text(probability) if isinstance(probability, Fraction) else str(probability)
