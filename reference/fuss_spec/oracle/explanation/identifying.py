"""Which law a candidate follows, or comes nearest to. This proposes, and a check confirms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from fuss_spec.oracle.calls import Call, Floats
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.sample import Sample
from fuss_spec.oracle.laws import Single, law_named
from fuss_spec.oracle.search.fixed import literal
from fuss_spec.oracle.task import Task

DRAWS = 20_000
# A plainer law is preferred unless another is more than e^6 times as likely.
PLAINNESS = 6


def standard_settings() -> Iterator[dict[str, Any]]:
    """The settings that are tried, the plainest first."""
    yield from ({"name": "proportionate", "window": window} for window in (False, True))
    for entrants in (*range(2, 65), 100):
        for distinct in (False, True):
            yield {"name": "tournament", "entrants": entrants, "distinct_entrants": distinct}
    yield {"name": "ranking", "pressure": "ranks"}
    parts = {Fraction(k, whole) for whole in (3, 8, 100) for k in range(1, whole + 1)}
    for part in sorted(parts, key=lambda part: (part.denominator, part)):
        yield {"name": "ranking", "pressure": 1 + part}
        yield {"name": "truncation", "fraction": part}


def hypotheses(task: Task) -> list[Task]:
    """Every law of one individual, as a task. Those of the task's own name come first."""
    base = replace(task, eps=None if task.infers_eps else task.eps, infers_eps=False)
    found = replace(base, law=Single()).readings()
    if found[0].infers_eps:
        found.append(replace(found[0], eps=1.0))
    laws = [law_named(name="uniform")]
    for settings in standard_settings():
        for minimize in (False, True) if settings.get("window", True) else (False,):
            laws += law_named(**settings, minimize=minimize).conventions()
    found += [replace(base, law=law, eps=None) for law in laws]
    name = task.law.settings()["name"]
    return sorted(found, key=lambda other: other.law.settings()["name"] != name)


def probes(task: Task) -> Iterator[Call]:
    """Positive values with uneven gaps, in sizes that tell the settings apart."""
    for size in (7, 2, 30, 101, 257):
        rising = 5 + np.cumsum(1 + np.arange(size) ** 2 % 7)
        values = np.random.default_rng(size).permutation(rising)
        yield replace(literal(values.tolist(), 0, task), count=100 if task.totals_only else 5_000)


def shares(task: Task, call: Call) -> Floats:
    return task.law.estimate(call.levels, task.relabelled(call).scale)


def misfit(sample: Sample, predicted: Sequence[Floats]) -> Floats:
    """For each prediction of shares, the logarithm of how much less likely it is than the best."""
    seen, draws = sample.of_classes(sample.call.levels.of)[0].clip(0), sample.size or 10**8
    chances = np.nan_to_num(np.reshape(predicted, (len(predicted), -1))).clip(0) + 1e-6
    likelihood = draws * np.log(chances / chances.sum(axis=1, keepdims=True)) @ seen
    return np.asarray(likelihood.max() - likelihood)


def identified(bench: Bench) -> Task:
    """The plainest law among the likeliest. Close rivals get more draws where they differ most."""
    tasks, calls = hypotheses(bench.task), list(probes(bench.task))
    predicted = [np.array([shares(task, call) for task in tasks]) for call in calls]
    held = [np.array([not task.law.outside(call) for task in tasks]) for call in calls]
    scores = np.zeros(len(tasks))

    def observe(probe: int, draws: int) -> None:
        sample = bench.gather(calls[probe], draws, 2)
        if not sample.failure:
            scores[:] += misfit(sample, list(predicted[probe])) * held[probe]

    for probe in range(len(calls)):
        observe(probe, DRAWS)
    for _ in range(3):
        best, *rivals = np.flatnonzero(scores <= scores.min() + 2 * PLAINNESS)
        gaps = [abs(law[rivals] - law[best]).sum(axis=1).max(initial=0) for law in predicted]
        if max(gaps) > 0.002:
            observe(int(np.argmax(gaps)), 5 * DRAWS)
    return tasks[int((scores <= scores.min() + PLAINNESS).argmax())]
