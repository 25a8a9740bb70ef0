"""Which known law a candidate follows, or comes nearest to. This proposes, and a check confirms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Floats, drawing
from fuss_spec.oracle.laws import Single, law_named
from fuss_spec.oracle.plan.fixed import literal
from fuss_spec.oracle.task import Task

# The draws on each probe, which tell most settings apart. Close rivals get five times as many, up
# to TIE_BREAKS times, on a probe where they differ by more than LEAST_GAP.
DRAWS, TIE_BREAKS, LEAST_GAP = 20_000, 3, 0.002
# A plainer law is preferred unless another is more than e^6 times as likely.
PLAINNESS = 6
# Keeps one stray draw from ruling a law out.
FLOOR = 1e-6
# Returned probabilities weigh as much as this many draws.
WITHOUT_NOISE = 10**8
# A law is near if, on each probe, it is this close on the chance of a fitness up to any value.
NEAR = 0.05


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
    """Every known law of one individual, as a task. Those of the task's own name come first."""
    base = replace(task, eps=None, eps_as_typed=None, infers_eps=False)
    if task.takes_eps or (task.infers_law and task.eps is not None):
        found = [replace(task, law=Single())]
    else:
        found = replace(base, law=Single()).readings()
        found.append(replace(found[0], eps=1.0))
    laws = [law_named(name="uniform")]
    for settings in standard_settings():
        for minimize in (False, True) if settings.get("window", True) else (False,):
            laws += law_named(**settings, minimize=minimize).conventions()
    found += [replace(base, law=law) for law in laws]
    name = task.law.settings()["name"]
    return sorted(found, key=lambda other: other.law.settings()["name"] != name)


def probes(task: Task) -> Iterator[Call]:
    """Positive values with uneven gaps, in sizes that tell the settings apart."""
    for size in (7, 2, 30, 101, 257):
        rising = 5 + np.cumsum(1 + np.arange(size) ** 2 % 7)
        values = np.random.default_rng(size).permutation(rising)
        yield replace(literal(values.tolist(), 0, task), count=100 if task.totals_only else 5_000)


def level_frequencies(sample: Sample) -> Floats:
    return np.asarray(sample.of_classes(sample.call.levels.of)[0])


def misfit(sample: Sample, predicted: Floats) -> Floats:
    """For each prediction of shares, the logarithm of how much less likely it is than the best."""
    chances = np.nan_to_num(predicted).clip(0) + FLOOR
    logarithms = np.log(chances / chances.sum(axis=1, keepdims=True))
    likelihood = (sample.size or WITHOUT_NOISE) * logarithms @ level_frequencies(sample).clip(0)
    return np.asarray(likelihood.max() - likelihood)


def likeliest(asker: Asker, task: Task) -> tuple[Task, list[Sample]]:
    """The plainest law among the likeliest, and the samples that led to it."""
    tasks, calls = hypotheses(task), list(probes(task))
    predicted = [np.array([each.shares(call) for each in tasks]) for call in calls]
    scores, samples = np.zeros(len(tasks)), list[Sample]()

    def observe(probe: int, draws: int) -> None:
        if not (sample := asker.sample(drawing(calls[probe], draws))).failure:
            is_held = [not each.law.outside(sample.call) for each in tasks]
            scores[:] += misfit(sample, predicted[probe]) * is_held
            samples.append(sample)

    for probe in range(len(calls)):
        observe(probe, DRAWS)
    for _ in range(TIE_BREAKS):
        best, *rivals = np.flatnonzero(scores <= scores.min() + 2 * PLAINNESS)
        gaps = [abs(law[rivals] - law[best]).sum(axis=1).max(initial=0) for law in predicted]
        if samples and max(gaps) > LEAST_GAP:
            observe(int(np.argmax(gaps)), 5 * DRAWS)
    chosen = tasks[int((scores <= scores.min() + PLAINNESS).argmax())]
    return chosen, [sample.read_as(chosen) for sample in samples]


def is_near(task: Task, samples: Sequence[Sample]) -> bool:
    """Whether a law is worth naming, though it does not fit."""
    errors = (level_frequencies(sample) - task.shares(sample.call) for sample in samples)
    return all(abs(error.cumsum()).max() <= NEAR for error in errors)


def minimizing(task: Task) -> Task:
    """The counterpart of a law that favours high values. Any other stays."""
    if task.law.direction() < 1:
        return task
    settings: dict[str, Any] = task.law.settings() | {"minimize": True}
    settings["window"] = "window" in settings  # Proportionate selection cannot minimize without.
    return replace(task, law=law_named(**settings))
