"""Name a known fault, but only one that predicts the example and everything else that was seen."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Floats
from fuss_spec.oracle.explain.example import passes
from fuss_spec.oracle.explain.faults import KNOWN, Fault, other_law
from fuss_spec.oracle.identify.selection import likeliest
from fuss_spec.oracle.judge import SUSPICIOUS, Problem, suspects
from fuss_spec.oracle.judge.frequencies import wrong_shares
from fuss_spec.oracle.laws import LAWS, Single
from fuss_spec.oracle.laws.fuss import shares_within
from fuss_spec.oracle.laws.law import by_level
from fuss_spec.oracle.plan import fixed
from fuss_spec.oracle.plan.scripts import ordinary_calls
from fuss_spec.oracle.task import Task

# A fault is held against about 50 small populations, with so many draws on each.
PANEL_DRAWS = 1_000
# It must predict failures on this many of them. On fewer, some wrong one always fits.
SUPPORT = 3
# An explanation is dropped on weaker evidence than a candidate is failed on.
DOUBT = 9
# Which of its equals a draw may be: the first (0) or the last (1).
ENDS = {"first-tie": [0], "last-tie": [1], "run-ends": [0, 1]}


def panel(asker: Asker, task: Task) -> list[Sample]:
    """Samples of small ordinary populations of all kinds."""
    samples = asker.samples([Case((replace(c, count=PANEL_DRAWS),)) for c in ordinary_calls(task)])
    return [sample for sample in samples if not sample.failure]


def likely_fault(asker: Asker, task: Task, problem: Problem, others: list[Sample]) -> Fault | None:
    """The fault that explains an example and the other samples. Often there is none."""
    sample, call, category = problem.sample, problem.sample.call, task.category(problem.sample.call)
    if problem.broken == "ties" and category == "outside":
        return KNOWN["all-equal"] if task.law.shares_ties(call) else None
    if category == "all-equal":
        mixed = fixed.call_on([7] * len(call.values) + [9], 1, task, call.count)
        return KNOWN["all-equal"] if passes(asker, task, problem, mixed) else None
    if category != "ordinary":
        return KNOWN["no-refusal" if category == "bad" else category]
    if sample.failure == "out-of-range":
        return KNOWN["one-based"] if counts_from_one(asker, task) else None
    if problem.kind == "dependence":
        return KNOWN["without-replacement"] if is_without_replacement(sample, task) else None
    if sum(p.key == problem.key for s in others for p in suspects(s, task, SUSPICIOUS)) < SUPPORT:
        return None
    samples = [sample, *others]
    if problem.broken == "ties":
        fitting = (name for name in ENDS if all(only_ends(s, ENDS[name]) for s in samples))
        return KNOWN.get(next(fitting, ""))
    # Where the greatest value is 0, a range from 0 is empty.
    if type(task.law) is Single and fits(
        from_zero, [s for s in samples if s.call.values.max()], task
    ):
        return KNOWN["from-zero"]
    return another_law(asker, task, samples)


def fits(predict: Callable[[Call], Floats], samples: Sequence[Sample], task: Task) -> bool:
    """Whether a prediction of the levels' shares agrees with all the samples."""
    found = (wrong_shares(s, np.nan_to_num(predict(s.call)), task) for s in samples)
    return all(problem.margin < DOUBT for problem in found if problem)


def only_ends(sample: Sample, ends: list[int]) -> bool:
    levels = sample.call.levels
    reachable = [levels.order[levels.starts + end * (levels.sizes - 1)] for end in ends]
    drawn = sample.draws if sample.weights is None else sample.draws[0, sample.weights > 0]
    return bool(np.isin(drawn, reachable).all())


def is_without_replacement(sample: Sample, task: Task) -> bool:
    """Even spacing repeats nobody either, unless someone is due more than one copy."""
    law, count = task.law.individuals(sample.call), sample.call.count
    is_telling = count > 2 and (law.max() * count > 1.1 or np.allclose(law, law.max()))
    return bool(is_telling and sample.outcomes(by_call=True).max() * count < 1.5)


def counts_from_one(asker: Asker, task: Task) -> bool:
    """Whether the draws are right once 1 is taken from each."""
    sample = asker.sample(Case((fixed.call_on([20, 3, 0, 9, 40], 1, task),)))
    lowered = replace(sample, draws=sample.draws - 1)
    in_range = np.isin(lowered.draws, range(len(sample.call.values))).all()
    return bool(sample.failure and sample.size and in_range) and fits(task.shares, [lowered], task)


def another_law(asker: Asker, task: Task, samples: Sequence[Sample]) -> Fault | None:
    """The right law of something else, if one fits the example and all samples in its domain."""
    others = [replace(task, law=LAWS[name]()) for name in ("independent", "dependent")]
    if task.law.definition == "single":
        other, probed = likeliest(asker, task)
        within = (s for s in [*samples[1:], *probed] if other.category(s.call) == "ordinary")
        others, samples = [other] if probed else [], [samples[0], *within]
    alike = (other for other in others if other.law.parents == task.law.parents)
    return next((other_law(task, o) for o in alike if fits(o.shares, samples, task)), None)


def from_zero(call: Call) -> Floats:
    low, high = np.sort([0, call.values.max() + call.scale / 2]) - call.values.min()
    return shares_within(call.levels.values, low, high)


def in_range_of(known: Floats, call: Call) -> Floats:
    """FUSS with its target in the range of other values."""
    low, high = known.min() - call.values.min(), known.max() - call.values.min()
    return shares_within(call.levels.values, low - call.scale / 2, high + call.scale / 2)


def memory_fault(task: Task, samples: Sequence[Sample]) -> Fault | None:
    """The one fault of memory that predicts every failure on the way to the example."""

    def has_stale_range(sample: Sample) -> bool:
        first, everyone = sample.script[0], np.concatenate([c.fitness for c in sample.script])
        ranges = (
            partial(in_range_of, known) for known in (first.fitness[: first.founders], everyone)
        )
        return type(task.law) is Single and any(fits(each, [sample], task) for each in ranges)

    def has_stale_cache(sample: Sample) -> bool:
        earlier = {c for c in sample.script[:-1] if len(c.values) == len(sample.call.values)}
        laws = (task.law.individuals(c) for c in earlier if task.admits(c))
        shares = (by_level(law, sample.call.levels) for law in laws)
        return any(fits(lambda _: each, [sample], task) for each in shares)  # noqa: B023

    range_fault = "remembered-range" if len(samples[-1].script) > 1 else "stale-range"
    tests = {range_fault: has_stale_range, "stale-cache": has_stale_cache}
    fitting = [KNOWN[name] for name, test in tests.items() if all(map(test, samples))]
    return fitting[0] if len(fitting) == 1 else None
