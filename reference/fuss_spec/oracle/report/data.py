"""The facts of a check, as the JSON that `docs/reports.md` describes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

import numpy as np

from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import exact_text
from fuss_spec.model.pairs import Probability
from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.candidates.protocol import spelled_out, steps_of
from fuss_spec.oracle.evidence.sample import Sample
from fuss_spec.oracle.explanation.inquiry import Finding
from fuss_spec.oracle.laws.law import split_evenly
from fuss_spec.oracle.task import Task

VERSION = 1
GROUPS = ("small", "varied", "large", "many calls", "bad input", "stored")
NUMBERS = ("seed", "false_alarm", "tolerance", "power")
MAX_ROWS = 16
MAX_EXACT_SIZE = 64
MAX_OUTCOMES = 10**6


class Coverage:
    """The populations that were tried, by group."""

    def __init__(self) -> None:
        # The size of each distinct population, under a hash of it.
        self.sizes: dict[str, dict[int, int]] = defaultdict(dict)
        self.draws: dict[str, int] = defaultdict(int)
        # For each small case, the least error that was refuted.
        self.errors: list[float] = []
        # The part of the search that there was time for.
        self.searched = 0.0

    def add(self, group: str, sample: Sample) -> None:
        call = sample.call
        count = call.count if group == "many calls" else None
        identity = hash((call.fitness.tobytes(), call.eps, call.steps, count))
        self.sizes[group][identity] = len(call.values)
        self.draws[group] += sample.size

    def rows(self) -> list[dict[str, Any]]:
        return [
            {
                "group": group,
                "cases": len(sizes),
                "sizes": [min(sizes.values()), max(sizes.values())],
                "draws": self.draws[group],
                "detectable_error": min(max(self.errors), 1)
                if group == "small" and self.errors
                else None,
            }
            for group in GROUPS
            if (sizes := self.sizes.get(group))
        ]


def report_data(
    task: Task, findings: Sequence[Finding], coverage: Coverage, *, finished: bool
) -> dict[str, Any]:
    """The whole report, but for the commands."""
    failures = [finding for finding in findings if not finding.is_caution]
    rows, selection = coverage.rows(), task.law.settings() | task.law.choices()
    broken = {f.broken for f in failures if task.standing(f.example.shown.sample.call) != "outside"}
    fits = not (task.infers_law and broken & {"shares", "ties", "history"})
    data: dict[str, Any] = spelled_out(
        {
            "version": VERSION,
            "verdict": "fail" if failures else "pass" if finished else "none",
            "finished": finished,
            "selection": selection if fits else None,
            "nearest": None if fits else selection,
            "selection_inferred": task.infers_law,
            "definition": task.law.definition,
            "form": task.form,
            "eps": eps_text(task),
            "eps_inferred": task.infers_eps,
            "seed_checked": task.takes_seed,
            "settings": {name: getattr(task, name) for name in NUMBERS} | task.flags(),
            "cases": sum(row["cases"] for row in rows),
            "draws": sum(row["draws"] for row in rows),
            "coverage": [] if failures else rows,
            "searched": round(coverage.searched, 3),
            "findings": [finding_data(finding, task) for finding in failures],
            "cautions": [finding_data(finding, task) for finding in findings if finding.is_caution],
        }
    )
    return data


def eps_text(task: Task) -> str | None:
    """The ε that holds for the whole check, if one does."""
    if task.eps is None or not task.law.usual_eps:
        return None
    return task.eps_as_typed or str(task.eps).removesuffix(".0")


def finding_data(finding: Finding, task: Task) -> dict[str, Any]:
    """One finding, with its smallest example."""
    problem = finding.example.shown
    sample = problem.sample.read_as(task)
    runs = [(call, len(list(run))) for call, run in groupby(problem.sample.script[:-1])]
    return {
        "property": finding.broken,
        "kind": problem.kind,
        "seen": problem.seen,
        "faults": list(map(asdict, finding.faults)),
        "clues": finding.clues,
        "failed_cases": finding.cases,
        "confirmed": bool(finding.example.replay),
        "replayed_in": finding.example.replay,
        **call_data(sample.call, sample.calls, task),
        "earlier": [call_data(task.relabelled(call), calls, task) for call, calls in runs],
        "draws": sample.size,
        "outcomes": list(outcomes(sample, task)) if problem.kind == "distribution" else [],
    }


def call_data(call: Call, calls: int, task: Task) -> dict[str, Any]:
    """An input, as the candidate got it so many times."""
    return {
        "fitness": call.fitness[: call.founders].tolist(),
        "steps": steps_of(call, call.fitness.tolist()),
        "eps": call.eps,
        "count": call.count if task.sampled else None,
        "calls": calls,
        "seed": call.seed,
    }


def outcomes(sample: Sample, task: Task) -> Iterator[dict[str, Any]]:
    """Expected beside observed: every outcome, or the ones that are furthest off."""
    call, law = sample.call, task.law
    if task.standing(call) == "outside" or len(call.values) ** law.parents > MAX_OUTCOMES:
        return
    expected = split_evenly(law.exact_shares(call), call.levels)
    observed, exact = sample.outcomes().reshape(expected.shape), np.full(expected.shape, None)
    if len(call.values) <= MAX_EXACT_SIZE and law.cost(call) <= 16 * MAX_EXACT_SIZE:
        probabilities = np.array(law.probabilities(call.values.tolist(), call.eps), object)
        exact = np.frompyfunc(probability_text, 1, 1)(probabilities)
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


def probability_text(value: Probability) -> str:
    """An exact value of either kind."""
    return str(value) if isinstance(value, LogValue) else exact_text(value)
