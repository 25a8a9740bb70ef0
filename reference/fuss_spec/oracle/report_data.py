"""The facts of a finished check, as the JSON that `docs/checking.md` describes."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, get_args

import numpy as np

from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import Epsilon, exact_text
from fuss_spec.model.pairs import Probability
from fuss_spec.oracle.cases import Case, Group, fits_a_table
from fuss_spec.oracle.diagnosis import Finding
from fuss_spec.oracle.faults import FAULTS, link
from fuss_spec.oracle.laws import exact_law, expected_law
from fuss_spec.oracle.observing import Observation, returned_tolerance
from fuss_spec.oracle.protocol import spelled_out, steps_of
from fuss_spec.oracle.shrinking import STATEFUL, Example
from fuss_spec.oracle.statistics import detectable_error, threshold
from fuss_spec.oracle.task import Task
from fuss_spec.oracle.totals import event_count

VERSION = 1
SETTINGS = ("seed", "strict", "thorough", "float32", "false_alarm", "tolerance", "power")
MAX_ROWS = 16
MAX_EXACT_SIZE = 64


def report_data(
    task: Task,
    reading: Epsilon | None,
    observations: Sequence[Observation],
    examples: Sequence[tuple[Finding, Example]],
    risk: float,
    miss: float,
    repeat: str,
) -> dict[str, Any]:
    """The whole report."""
    eps = task.eps if reading is None else reading
    groups = {g: [o for o in observations if o.case.group == g] for g in get_args(Group)}
    data: dict[str, Any] = spelled_out(
        {
            "version": VERSION,
            "verdict": "fail" if examples else "pass",
            "definition": task.definition,
            "form": task.form,
            "eps": None if eps is None else eps if eps == "auto" else exact_text(eps),
            "eps_inferred": reading is not None,
            "seed_checked": task.takes_seed,
            "settings": {name: getattr(task, name) for name in SETTINGS},
            "cases": len(observations),
            "draws": sum(observation.draws for observation in observations),
            "coverage": [
                {"group": group} | coverage(seen, task, risk, miss)
                for group, seen in groups.items()
                if seen and not examples
            ],
            "findings": [finding_data(finding, example, task) for finding, example in examples],
            "repeat": repeat,
        }
    )
    return data


def coverage(seen: Sequence[Observation], task: Task, risk: float, miss: float) -> dict[str, Any]:
    """A group of passed cases, and the largest error in a probability that could have escaped."""
    errors = [
        detectable_error(
            o.draws, threshold(event_count(o.case, o.observed), risk), miss, task.precision.slack
        )
        if task.sampled
        else returned_tolerance(o.case, task)
        for o in seen
        # With one individual there is no probability to get wrong.
        if o.observed is not None and (len(o.case.fitness) > 1 or not task.sampled)
    ]
    sizes = [len(observation.case.alive) for observation in seen]
    return {
        "cases": len(seen),
        "sizes": [min(sizes), max(sizes)],
        "draws": sum(observation.draws for observation in seen),
        "detectable_error": min(max(errors), 1.0) if errors else None,
    }


def finding_data(finding: Finding, example: Example, task: Task) -> dict[str, Any]:
    """One finding, with its smallest example."""
    observation, problem = example.observation, example.observation.problem
    assert problem, "an example is a failure"
    stateful = STATEFUL & set(finding.faults)
    earlier = dict.fromkeys(observation.earlier[:1] + observation.earlier[-1:] if stateful else ())
    return {
        "kind": problem.kind,
        "seen": problem.seen,
        "faults": [
            {"id": name, "summary": summary, "remedy": remedy, "rule": link(rule)}
            for name in finding.faults
            for rule, summary, remedy in [FAULTS[name]]
        ],
        "failed_cases": len(finding.failures),
        "confirmed": example.confirmed,
        **case_data(observation.case, task),
        "earlier": [case_data(case, task) for case in earlier],
        "draws": observation.draws,
        "outcomes": outcomes(observation, task) if problem.kind == "distribution" else [],
    }


def case_data(case: Case, task: Task) -> dict[str, Any]:
    """An input, as the candidate got it."""
    return {
        "fitness": list(case.fitness[: case.founders]),
        "steps": steps_of(case),
        "eps": case.eps if case.eps == "auto" else float(case.eps),
        "count": case.draws_per_call if task.sampled else None,
    }


def outcomes(observation: Observation, task: Task) -> list[dict[str, Any]]:
    """Expected beside observed: every outcome, or the ones that are furthest off."""
    case, observed = observation.case, np.asarray(observation.observed)
    expected = expected_law(case, task.definition)
    small = len(case.fitness) <= MAX_EXACT_SIZE and fits_a_table(case, task.definition)
    exact = exact_law(case, task.definition) if small else None
    rows = []
    for cell in sorted(np.argsort(-abs(observed - expected), axis=None)[:MAX_ROWS]):
        who = tuple(map(int, np.unravel_index(cell, expected.shape)))
        rows.append(
            {
                "individuals": list(who),
                "fitness": [case.fitness[individual] for individual in who],
                "exact": probability_text(exact.get(who, Fraction(0))) if exact else None,
                "expected": float(expected[who]),
                "observed": float(observed[who]),
            }
        )
    return rows


def probability_text(value: Probability) -> str:
    """An exact value of either kind."""
    return str(value) if isinstance(value, LogValue) else exact_text(value)
