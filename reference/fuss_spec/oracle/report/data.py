"""The facts of a check, as the JSON that `docs/reports.md` describes."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import Any

import numpy as np

from fuss_spec.model.numbers import exact_text
from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.ask.protocol import write_steps
from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.explain.finding import Finding
from fuss_spec.oracle.judge.frequencies import returned_tolerance
from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.laws.law import split_evenly
from fuss_spec.oracle.laws.standard import TruncationLaw
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.plan import fixed_cases
from fuss_spec.oracle.plan.rounds import TRAPS_ROUND, VAST_ROUND, planned_rounds, refuted_error
from fuss_spec.oracle.task import Task

VERSION = 1
GROUPS = ["small", "varied", "large", "many calls", "bad input"]
NUMBERS = ("seed", "timeout", "false_alarm", "tolerance", "power")
# A table shows every outcome up to this many, and otherwise half as many.
MAX_ROWS = 16
# Fractions are worked out up to this size and cost, and any table up to so many cells.
MAX_EXACT_SIZE, MAX_EXACT_COST, MAX_OUTCOMES = 64, 1_024, 10**6


def report_data(asked: Task, outcome: Outcome, *, finished: bool, replay: bool) -> dict[str, Any]:
    """The whole report, but for the commands."""
    task, planned = outcome.task, planned_rounds(asked)
    rows = list(coverage(outcome, ["stored"] if replay else GROUPS))
    selection, failed = task.law.settings(), bool(outcome.failures)
    if isinstance(task.law, TruncationLaw):
        selection["rounding"] = task.law.rounding
    # The round that shows a failure counts, though it ends there.
    rounds = 0 if replay else outcome.rounds + failed
    return {
        "version": VERSION,
        "verdict": "fail" if failed else "pass" if finished else "none",
        "finished": finished,
        "replay": replay,
        "rounds": rounds,
        "planned_rounds": planned,
        "complete": finished and (failed or rounds >= planned),
        "selection": selection if outcome.fit == "fits" else None,
        "nearest": selection if outcome.fit == "near" else None,
        "selection_inferred": asked.infers_law,
        "description": list(outcome.description),
        "definition": task.law.definition,
        "form": task.form,
        "eps": None if outcome.fit == "none" else task.eps_text,
        "eps_inferred": task.infers_eps,
        "seed_checked": task.takes_seed,
        "settings": {name: getattr(task, name) for name in NUMBERS} | task.flags(),
        "no_effect": list(without_effect(asked, outcome, replay=replay)),
        "cases": sum(row["cases"] for row in rows),
        "draws": sum(row["draws"] for row in rows),
        "coverage": [] if failed else rows,
        "searched": round(min(rounds / planned, 1), 3),
        "findings": [finding_data(f, outcome) for f in outcome.failures],
        "cautions": [finding_data(f, outcome) for f in outcome.findings if f.is_caution],
    }


def coverage(outcome: Outcome, groups: list[str]) -> Iterator[dict[str, Any]]:
    """A row for each group of cases."""
    task, small = outcome.task, fixed_cases.small_calls(outcome.task) if outcome.rounds else ()
    exactly = (returned_tolerance(call, task) for call in small)
    error = refuted_error(task, outcome.rounds) if task.is_sampled else max(exactly, default=1)
    for group in groups:
        if cases := {size: n for (name, size), n in outcome.cases.items() if name == group}:
            yield {
                "group": group,
                "cases": sum(cases.values()),
                "sizes": [min(cases), max(cases)],
                "draws": outcome.draws[group],
                "detectable_error": error if group == "small" else None,
            }


def without_effect(asked: Task, outcome: Outcome, *, replay: bool) -> Iterator[str]:
    """Each option that was given and could change nothing, with the reason."""
    law, defaults = outcome.task.law, Task()
    reasons = {}
    if outcome.fit != "none" and not law.direction():
        reasons["minimize"] = f"{wording.title(law.settings())} is alike in both directions"
    if outcome.fit != "none" and not law.usual_eps and asked.form != "table":
        reasons["eps"] = "it belongs to FUSS"
    if replay:
        reasons |= dict.fromkeys(("tolerance", "power"), "a replay makes no promise")
    if not asked.is_sampled:
        about_draws = "totals_only", "false_alarm", "tolerance", "power"
        reasons |= dict.fromkeys(about_draws, "nothing is drawn")
    for name, due in {"strict": TRAPS_ROUND, "thorough": VAST_ROUND}.items():
        if outcome.rounds < due and not (replay or outcome.failures):
            reasons[name] = f"its cases come in round {due}"
    if asked.form == "table":
        reasons["strict"] = "a table has no fitness values"
    for name, reason in reasons.items():
        if getattr(asked, name) != getattr(defaults, name):
            yield f"--{name.replace('_', '-')} has no effect: {reason}"


def finding_data(finding: Finding, outcome: Outcome) -> dict[str, Any]:
    """One finding, with its smallest example."""
    problem, fault, task = finding.problem, finding.fault, outcome.task
    sample, rule = problem.sample, wording.rule(task.law.settings(), problem.broken)
    runs = [(call, len(list(run))) for call, run in groupby(sample.script[:-1])]
    has_table = problem.kind == "distribution" and outcome.fit != "none"
    return {
        "property": finding.broken,
        "kind": problem.kind,
        "seen": problem.seen,
        "faults": [fault._asdict() | {"rule": fault.rule or rule}] if fault else [],
        "clues": list(finding.clues),
        "failed_cases": finding.cases,
        "confirmed": bool(finding.replayed_in),
        "replayed_in": finding.replayed_in,
        **call_data(sample.call, sample.repeats, task),
        "earlier": [call_data(call, calls, task) for call, calls in runs],
        "draws": sample.size,
        "outcomes": list(outcomes(sample, task)) if has_table else [],
    }


def call_data(call: Call, calls: int, task: Task) -> dict[str, Any]:
    """An input, as the candidate got it so many times."""
    return {
        "fitness": call.fitness[: call.founders].tolist(),
        "steps": write_steps(call, call.fitness.tolist()),
        "eps": call.eps,
        "count": call.count if task.is_sampled else None,
        "calls": calls,
        "seed": call.seed,
    }


def outcomes(sample: Sample, task: Task) -> Iterator[dict[str, Any]]:
    """Expected beside observed: every outcome, or the ones that are furthest off."""
    call, law = sample.call, task.law
    if task.category(call) == "outside" or len(call.values) ** law.parents > MAX_OUTCOMES:
        return
    expected = split_evenly(law.exact_shares(call), call.levels)
    observed, exact = sample.outcomes().reshape(expected.shape), np.full(expected.shape, None)
    is_small = len(call.values) <= MAX_EXACT_SIZE and law.cost(call) <= MAX_EXACT_COST
    if is_small and (probabilities := law.probabilities(call.values.tolist(), call.eps)):
        as_text = np.frompyfunc(lambda x: exact_text(x) if type(x) is Fraction else str(x), 1, 1)
        exact = as_text(np.array(probabilities, object))
    errors = abs(observed - expected)
    most = MAX_ROWS if errors.size <= MAX_ROWS else min(MAX_ROWS // 2, np.count_nonzero(errors))
    for cell in sorted(np.argsort(-errors, axis=None, kind="stable")[:most]):
        who = np.unravel_index(cell, expected.shape)
        yield {
            "individuals": call.alive[[*who]].tolist(),
            "fitness": call.values[[*who]].tolist(),
            "exact": exact[who],
            "expected": float(expected[who]),
            "observed": float(observed[who]),
        }
