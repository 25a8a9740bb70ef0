"""The known faults. One is named only if it predicts the example and all else that was seen."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Floats
from fuss_spec.oracle.explain.example import passes
from fuss_spec.oracle.identify import find_likeliest_law
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.frequencies import find_departure
from fuss_spec.oracle.judge.problems import find_suspects
from fuss_spec.oracle.laws import Single, wording
from fuss_spec.oracle.laws.fuss import shares_within
from fuss_spec.oracle.plan import fixed_cases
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


class Fault(NamedTuple):
    """`rule` is a place in `spec/`. Without one, it is the rule of the law that is checked."""

    id: str
    summary: str
    remedy: str
    rule: str = ""


TIES = "Collect all the individuals of the chosen fitness, and pick one uniformly."
PRESENT = "Take min and max from the present population, each time."
RESCALE = "First scale the input by a power of two that brings the largest value near 1."
REFUSE = 'Check the input first; raise ValueError, or reply with "refused".'
FRESH, ROUNDING = "spec/selection.md#draws", "spec/oracle.md#rounding"

# fmt: off
KNOWN = {fault.id: fault for fault in [
    Fault("first-tie", "the first of equal individuals always wins", TIES),
    Fault("last-tie", "the last of equal individuals always wins", TIES),
    Fault("run-ends", "only the ends of a sorted run of equals are reachable", TIES),
    Fault("all-equal", "a population with a single fitness value is not handled",
          "See what the code does when all are equal. It should pick an individual uniformly."),
    Fault("from-zero", "the target is drawn from 0, not from the minimum",
          "Draw it from [min - eps/2, max + eps/2].", "spec/selection.md#interval"),
    Fault("one-based", "indices count from 1", "Count from 0.", "spec/selection.md#population"),
    Fault("without-replacement", "draws are without replacement",
          "Make each draw on its own, from the whole population.", FRESH),
    Fault("stale-cache", "it answers for the population or the eps of an earlier call",
          "Key the cache on all of the input, its order included, or drop it.", FRESH),
    Fault("remembered-range", "the range is remembered from earlier calls", PRESENT, FRESH),
    Fault("stale-range", "the range is stale after an add or a remove", PRESENT,
          "spec/population.md#living-population"),
    # These say only on which kind of input it fails.
    Fault("overflow", "it goes wrong on values so large that a sum overflows", RESCALE, ROUNDING),
    Fault("subnormals", "it goes wrong on subnormal values", RESCALE, ROUNDING),
    Fault("extreme", "it goes wrong where a square may overflow or underflow", RESCALE, ROUNDING),
    Fault("rounding", "it goes wrong on values that rounding can confuse",
          "Compare and group the values as they are given, before any arithmetic on them. Where a "
          "result is rounded to a whole number, work it out exactly.", ROUNDING),
    Fault("no-refusal", "bad input is not refused", REFUSE, "spec/selection.md#refusals"),
    Fault("outside", "input outside the law's domain is not refused", REFUSE),
]}
# fmt: on


def other_law(task: Task, other: Task) -> Fault:
    """It is right, but for another selection."""
    asked, found = task.law.settings(), other.law.settings()
    summary, options = (
        f"this is {wording.title(found)}",
        " ".join(wording.flags(wording.keywords(found))),
    )
    if other.infers_eps:
        summary, options = f"{summary} with eps = {other.eps_text}", f"--eps {other.eps_text}"
    elif asked.get("minimize") and other.law.direction() > 0:
        summary += ", and it maximizes"
    return Fault("other-law", summary, f"If that is meant, say {options}.")


def panel(asker: Asker, task: Task) -> list[Sample]:
    """Samples of small ordinary populations of all kinds."""
    samples = asker.samples([Case((replace(c, count=PANEL_DRAWS),)) for c in ordinary_calls(task)])
    return [sample for sample in samples if not sample.failure]


def likely_fault(asker: Asker, task: Task, problem: Problem, others: list[Sample]) -> Fault | None:
    """The fault that explains an example and the other samples. Often there is none."""
    sample, call, category = problem.sample, problem.sample.call, task.category(problem.sample.call)
    if problem.broken == "ties" and category == "outside":
        return KNOWN["all-equal"] if task.law.requires_even_ties(call) else None
    if category == "all-equal":
        mixed = fixed_cases.call_on([7] * len(call.values) + [9], 1, task, call.count)
        return KNOWN["all-equal"] if passes(asker, task, problem, mixed) else None
    if category != "ordinary":
        return KNOWN["no-refusal" if category == "bad" else category]
    if sample.failure == "out-of-range":
        return KNOWN["one-based"] if counts_from_one(asker, task) else None
    if problem.kind == "dependence":
        return KNOWN["without-replacement"] if is_without_replacement(sample, task) else None
    if (
        sum(p.key == problem.key for s in others for p in find_suspects(s, task, SUSPICIOUS))
        < SUPPORT
    ):
        return None
    samples = [sample, *others]
    if problem.broken == "ties":
        fitting = (name for name in ENDS if all(only_ends(s, ENDS[name]) for s in samples))
        return KNOWN.get(next(fitting, ""))
    # Where the greatest value is 0, a range from 0 is empty.
    from_zero = (fits(in_range_of(None, s.call), s, task) for s in samples if s.call.values.max())
    if type(task.law) is Single and all(from_zero):
        return KNOWN["from-zero"]
    return another_law(asker, task, samples) if task.law.definition == "single" else None


def fits(shares: Any, sample: Sample, task: Task) -> bool:
    """Whether a prediction of the levels' shares agrees with a sample."""
    problem = find_departure(sample, task, np.nan_to_num(shares))
    return not problem or problem.margin < DOUBT


def follows(task: Task, samples: Sequence[Sample]) -> bool:
    return all(fits(task.estimate_shares(sample.call), sample, task) for sample in samples)


def only_ends(sample: Sample, ends: list[int]) -> bool:
    levels = sample.call.levels
    reachable = [levels.order[levels.starts + end * (levels.sizes - 1)] for end in ends]
    drawn = sample.draws if sample.weights is None else sample.draws[0, sample.weights > 0]
    return bool(np.isin(drawn, reachable).all())


def is_without_replacement(sample: Sample, task: Task) -> bool:
    """Even spacing repeats nobody either, unless someone is due more than one copy."""
    law, count = task.law.estimate_individuals(sample.call), sample.call.count
    is_telling = count > 2 and (
        law.max() * count >= fixed_cases.COPIES or np.allclose(law, law.max())
    )
    return bool(is_telling) and round(replace(sample, by_call=True).outcomes().max() * count) == 1


def counts_from_one(asker: Asker, task: Task) -> bool:
    """Whether the draws are right once 1 is taken from each."""
    sample = asker.sample(Case((fixed_cases.call_on([20, 3, 0, 9, 40], 1, task),)))
    lowered = replace(sample, draws=sample.draws - 1)
    in_range = np.isin(lowered.draws, range(len(sample.call.values))).all()
    return bool(sample.failure and sample.size and in_range) and follows(task, [lowered])


def another_law(asker: Asker, task: Task, samples: Sequence[Sample]) -> Fault | None:
    """The right law of something else, if one fits the example and all samples in its domain."""
    other, probed = find_likeliest_law(asker, task)
    within = (s for s in [*samples[1:], *probed] if other.category(s.call) == "ordinary")
    return other_law(task, other) if probed and follows(other, [samples[0], *within]) else None


def in_range_of(known: Floats | None, call: Call) -> Floats:
    """FUSS with its target in the range of other values or, without any, from 0."""
    half, values = call.scale / 2, call.levels.values
    ends = [0, values[-1] + half] if known is None else [known.min() - half, known.max() + half]
    return shares_within(values, *(np.sort(ends) - values[0]))


def memory_fault(task: Task, samples: Sequence[Sample]) -> Fault | None:
    """The one fault of memory that predicts every failure on the way to the example."""
    range_fault = "remembered-range" if len(samples[-1].script) > 1 else "stale-range"
    fitting, is_fuss = {"stale-cache", range_fault}, type(task.law) is Single
    for sample in samples:
        first, call = sample.script[0], sample.call
        ranges = first.fitness[: first.founders], np.concatenate([c.fitness for c in sample.script])
        if not (is_fuss and any(fits(in_range_of(x, call), sample, task) for x in ranges)):
            fitting -= {range_fault}
        earlier = {c for c in sample.script[:-1] if len(c.values) == len(call.values)}
        laws = (task.law.estimate_individuals(c) for c in earlier if task.admits(c))
        if not any(fits(np.bincount(call.levels.of, x), sample, task) for x in laws if x.ndim == 1):
            fitting -= {"stale-cache"}
    return KNOWN[fitting.pop()] if len(fitting) == 1 else None
