"""What a sample shows: what a screening suspects, what fails, and which error it refutes."""

from collections.abc import Iterator
from dataclasses import replace
from math import log

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.ask.protocol import LOST
from fuss_spec.oracle.judge.evidence import FAINT, Kind, Problem, surprise_of_calls
from fuss_spec.oracle.judge.frequencies import favoured_unfit, find_departure
from fuss_spec.oracle.judge.independence import PREFIX, classes_of, dependence, prefix_recurs
from fuss_spec.oracle.laws import Category
from fuss_spec.oracle.laws.law import split_evenly
from fuss_spec.oracle.task import Task

# A sample's risk is split among five families of tests and the choice of a reading; and all that
# twice, since `auto` takes samples before the check does.
RISKS = 12
# A call with this many individuals, steps or draws may take long without hanging.
HEAVY = 256
CRASHES = {"refused": "it refused valid input with ", "error": "it failed with "}
KINDS: dict[str, Kind]
KINDS = {"refused": "crash", "error": "crash", "died": "died", "no-reply": "no-reply"}


def failing_margin(number: int, task: Task) -> float:
    """The margin at which sample k fails. It has 1/(k(k + 1)) of the false alarms."""
    return log(RISKS * number * (number + 1) / task.false_alarm)


def find_suspects(sample: Sample, task: Task, margin: float = FAINT) -> list[Problem]:
    """What seems wrong, beside an estimate of the law. This only proposes."""
    return [p for p in find_problems(sample, task, exactly=False) if p.margin >= margin]


def find_failures(sample: Sample, task: Task) -> list[Problem]:
    """What is wrong, beside the exact model. Dependent draws say nothing about frequencies."""
    least = failing_margin(sample.number, task)
    found = [p for p in find_problems(sample, task, exactly=True) if p.margin >= least]
    return [problem for problem in found if problem.broken == "independence"] or found


def find_problems(sample: Sample, task: Task, *, exactly: bool) -> Iterator[Problem]:
    """The worst breach of each property. A new property gets its test here."""
    call, category = sample.call, task.category(sample.call)
    if category == "unsound":
        return
    if sample.failure or category == "bad":
        yield from filter(None, [bad_answer(sample, category)])
        return
    if sample.changed_input:
        yield Problem("answer", "changed-input", "it changed the list that it was given", sample)
    if call.seed is not None and task.takes_seed:  # Its repeats are not independent.
        yield from filter(None, [broken_seed(sample, task)])
        return
    by_call = exactly and task.totals_only and task.is_sampled
    found, counted = [], replace(sample, by_call=True) if by_call else sample
    is_long = exactly or sample.repeats > 1 or sample.size > 2 * PREFIX
    if is_long and sample.size > 1 and not task.totals_only:
        found.append(dependence(sample))
    if by_call and sample.repeats < 2:
        return
    if category == "outside":
        found.append(favoured_unfit(counted, task))
    elif call.span or not task.is_sampled:
        is_tame = category == "ordinary" or (category == "rounding" and not task.law.on_grid)
        shares = (
            task.estimate_shares(call) if is_tame and not exactly else task.law.exact_shares(call)
        )
        found.append(find_departure(counted, task, shares))
    if call.levels.sizes.max() > 1 and (category != "outside" or not call.span):
        found.append(find_departure(counted, task))
    yield from (replace(problem, sample=sample) for problem in found if problem)


def bad_answer(sample: Sample, category: Category) -> Problem | None:
    """No answer where one is due, or one where a refusal is."""
    if sample.failure == "refused" and category in ("bad", "outside"):
        return None
    if category == "bad" and sample.failure not in LOST:
        did = f"crashed with {sample.reason}" if sample.failure == "error" else "answered"
        return Problem("answer", "no-refusal", f"given this bad input, it {did}", sample)
    seen = CRASHES.get(sample.failure, "") + sample.reason
    return Problem("answer", KINDS.get(sample.failure, "malformed"), seen, sample)


def broken_seed(sample: Sample, task: Task) -> Problem | None:
    """The first two repeats had one seed, and a third had the next."""
    seed = sample.call.seed or 0
    if (sample.draws[:2] != sample.draws[0]).any():
        return Problem("seed", "seed", f"two calls with seed {seed} gave different draws", sample)
    if sample.repeats > 2 and not task.totals_only and prefix_recurs(*classes_of(sample)[[2, 0]]):
        seen = f"the draws of seed {seed + 1} are a part of those of seed {seed}"
        return Problem("seed", "seed", seen, sample)
    return None


def refutes(sample: Sample, task: Task, error: float, stage: int) -> bool:
    """Whether a sample rules this error out. Stage k has 1/(k(k + 1)) of the chance to miss."""
    if sample.failure or not task.is_sampled:
        return not sample.failure
    needed = log(stage * (stage + 1) / (1 - task.power))
    levels, sample = sample.call.levels, replace(sample, by_call=task.totals_only)
    shares = task.law.exact_shares(sample.call)
    events = [(sample.class_frequencies(levels.of), shares)]
    if task.law.requires_even_ties(sample.call):
        events.append((sample.outcomes(), split_evenly(shares, levels)))
    excess = np.concatenate([seen - wanted.ravel() for seen, wanted in events], axis=1)
    room = error - abs(excess.mean(axis=0))
    if sample.by_call:
        return bool(surprise_of_calls(room, excess.var(axis=0), sample.repeats).min() >= needed)
    return bool(room.min() >= np.sqrt(needed / (2 * sample.size)))


def may_be_slowness(problem: Problem, task: Task) -> bool:
    """Whether a silence came on a heavy call, from code that was not said to be fast."""
    call = problem.sample.call
    weight = max(task.law.cost(call), len(call.steps), call.count * task.is_sampled)
    return problem.kind == "no-reply" and weight >= HEAVY and not task.thorough


def is_caution(problem: Problem, task: Task) -> bool:
    """Whether a problem leaves the verdict a pass."""
    call, category = problem.sample.call, task.category(problem.sample.call)
    if problem.kind == "changed-input" or may_be_slowness(problem, task):
        return True
    if problem.broken == "ties" and not task.law.requires_even_ties(call):
        return True
    if category == "outside":
        return problem.broken != "ties" and not task.strict
    return category in ("rounding", "extreme") and not (task.strict and task.thorough)
