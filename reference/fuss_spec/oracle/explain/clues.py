"""What was seen: inputs that the law treats alike and the candidate not, and who is left out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import ceil, sqrt
from typing import Any

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Floats, Integers
from fuss_spec.oracle.explain.faults import panel
from fuss_spec.oracle.explain.shrinking import power_of_ten, tidy
from fuss_spec.oracle.identify import probe_calls
from fuss_spec.oracle.judge.evidence import Problem
from fuss_spec.oracle.judge.frequencies import returned_tolerance
from fuss_spec.oracle.laws import build_law
from fuss_spec.oracle.laws.rounding import FLOAT64
from fuss_spec.oracle.plan.populations import HANDFUL
from fuss_spec.oracle.task import Task

# Each input gets so many draws, in at most so many calls. That shows a difference of about 0.04.
DRAWS, REPEATS = 10_000, 500
# Two samples of one law differ by √(SURPRISE/N) with probability at most 2e^−SURPRISE.
SURPRISE = 18
WHO: dict[str, Callable[[Floats], Any]] = {
    "the highest fitness": lambda values: values == values.max(),
    "the lowest fitness": lambda values: values == values.min(),
    "the first position": lambda values: 0,
    "the last position": lambda values: -1,
}


def changes(call: Call, task: Task) -> Iterator[tuple[str, Call, Integers]]:
    """What is changed, the other input, and which individual is at each of its positions."""
    values, places, unit = call.fitness, np.arange(len(call.fitness)), power_of_ten(call.span)
    for origin in (places[::-1], np.roll(places, 1)):
        yield "the order", replace(call, fitness=values[origin]), origin
    for shift in (10 * unit, -values.min()):
        yield "a shift", replace(call, fitness=tidy(values + shift)), places
    for factor in (10, 1 / unit):
        eps = call.scale * factor if task.varies_eps else call.eps
        yield "a scale", replace(call, fitness=tidy(values * factor), eps=eps), places
    yield "a rising map", replace(call, fitness=(call.levels.of + 1.0) ** 3), places
    yield "a mirroring", replace(call, fitness=tidy(values.min() + values.max() - values)), places


def differences(asker: Asker, task: Task, base: Sample) -> dict[str, str]:
    """For each kind of change that the law is blind to, what differs; or "" if nothing shows."""
    call, of, found = base.call, base.call.levels.of, dict[str, str]()
    due, was = np.bincount(of, chances(call, task)), np.bincount(of, frequencies(base))
    for kind, other, origin in changes(call, task):
        is_held = np.array_equal(task.precision.round_to_format(other.fitness), other.fitness)
        is_new = is_held and not np.array_equal(other.fitness, call.fitness) and not found.get(kind)
        if not is_new or task.category(other) != "ordinary":
            continue
        is_alike = abs(np.bincount(of[origin], chances(other, task)) - due).max() < FLOAT64.accuracy
        if not is_alike or (sample := sampled(asker, other)).failure:
            continue
        now, form = (
            np.bincount(of[origin], frequencies(sample)),
            ".1%" if task.is_sampled else ".10g",
        )
        level = abs(was - now).argmax()
        old, new = call.levels.values[level], other.fitness[of[origin] == level][0]
        found[kind] = (
            f"the fitness {old:.15g} gets {was[level]:{form}} in {listed(call)}, but "
            f"{new:.15g} gets {now[level]:{form}} in {listed(other)}"
        ) * bool(abs(was - now)[level] > noise(base, task))
    return found


def sampled(asker: Asker, call: Call) -> Sample:
    repeats = REPEATS if asker.task.totals_only else min(ceil(DRAWS / call.count), REPEATS)
    return asker.sample(Case((call,), repeats))


def frequencies(sample: Sample) -> Any:
    """Of each individual; as the first parent, where there are two."""
    return sample.frequencies(sample.draws[..., 0], len(sample.call.values))[0]


def chances(call: Call, task: Task) -> Any:
    """The same under the law."""
    return task.law.estimate_individuals(call).reshape(len(call.values), -1).sum(axis=1)


def noise(sample: Sample, task: Task) -> float:
    """Two frequencies that are further apart than this really differ."""
    if not task.is_sampled:
        return 2 * len(sample.call.values) * returned_tolerance(sample.call, task)
    independent = sample.repeats if task.totals_only else sample.size
    return sqrt(SURPRISE / independent) + 2 * task.precision.slack


def listed(call: Call) -> str:
    shown = ", ".join(f"{value:.15g}" for value in call.values[:HANDFUL])
    eps = f" with eps = {call.scale:.15g}" if call.eps not in (0, "auto") else ""
    return f"[{shown}{', ...' * (len(call.values) > HANDFUL)}]{eps}"


def left_out(samples: Sequence[Sample], task: Task) -> Iterator[str]:
    """Who was never drawn, or alone, where that misplaces a whole population's worth of draws."""
    for who, mark in WHO.items():
        seen = np.array([frequencies(s)[mark(s.call.values)].sum() for s in samples])
        due = np.array([chances(s.call, task)[mark(s.call.values)].sum() for s in samples])
        if np.allclose(seen, 1) and (1 - due).sum() >= 1:
            yield f"only {who} was ever drawn, in {len(samples)} small populations"
            return
        if not seen.any() and due.sum() >= 1:
            yield f"{who} was never drawn, in {len(samples)} small populations"


def clues(asker: Asker, task: Task, problem: Problem, others: Sequence[Sample]) -> Iterator[str]:
    """The clues to an example of a wrong distribution. Each is true, whatever the fault is."""
    call, role = (
        problem.sample.call.without_history(),
        "for the first parent, " * (task.law.parents - 1),
    )
    yield from (role + clue for clue in left_out(others, task))
    if problem.broken == "shares" and task.form != "table":
        found = {} if (base := sampled(asker, call)).failure else differences(asker, task, base)
        yield from (f"{role}{k} matters, but not to the law: {x}" for k, x in found.items() if x)


def describe_selector(asker: Asker) -> tuple[Sample | None, tuple[str, ...]]:
    """A sample of a selector that follows no known law, and what the same tests say of it."""
    blind = replace(asker.task, law=build_law(name="uniform"), eps=None)
    calls = list(probe_calls(blind))
    calls.insert(0, replace(calls[0], fitness=np.array([2.0, 1, 4])))
    if not (base := next((s for call in calls if not (s := sampled(asker, call)).failure), None)):
        return None, ()
    seen, values, within = frequencies(base), base.call.values, noise(base, blind)
    shares = ", ".join(f"{share:.1%}" for share in seen[:HANDFUL])
    told = [f"in {listed(base.call)}, the individuals get {shares}"]
    if abs(lead := seen[values.argmax()] - seen[values.argmin()]) > 2 * within:
        wrongly = ", though lower ones were said to be fitter" * bool(blind.minimize and lead > 0)
        told.append(f"{'higher' if lead > 0 else 'lower'} values are favoured there{wrongly}")
    for kind, difference in differences(asker, blind, base).items():
        same = f"changes nothing there, to within {within:.2g}"
        told.append(f"{kind} matters: {difference}" if difference else f"{kind} {same}")
    return base, (*told, *left_out(panel(asker, blind), blind))
