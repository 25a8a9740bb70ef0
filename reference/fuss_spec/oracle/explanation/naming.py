"""Name a known fault, but only one that predicts the example and everything else that was seen."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, combinations, islice, repeat
from typing import TypeAlias

import numpy as np

from fuss_spec.oracle.calls import Call, Floats
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.frequencies import wrong_shares
from fuss_spec.oracle.evidence.sample import Problem, Sample
from fuss_spec.oracle.evidence.trials import glimpse, is_free_of, problems
from fuss_spec.oracle.explanation.examples import Example
from fuss_spec.oracle.explanation.faults import KNOWN, SIGNS, WAYS, Fault, Way
from fuss_spec.oracle.explanation.identifying import identified, probes
from fuss_spec.oracle.explanation.in_place import answers_for
from fuss_spec.oracle.laws import LAWS, words
from fuss_spec.oracle.laws.law import by_level
from fuss_spec.oracle.laws.stages import RIGHT
from fuss_spec.oracle.search import fixed
from fuss_spec.oracle.search.scripts import generated
from fuss_spec.oracle.task import Task

# The probabilities of individuals or pairs that an explanation gives on a call.
Prediction: TypeAlias = Callable[[Call], Floats]

PANEL = 150
MAX_SIZE = 64
# A fault must predict failures on this many populations. On fewer, some wrong one always fits.
SUPPORT = 3
# An explanation is dropped on weaker evidence than a candidate is failed on.
DOUBT = 9


def faults_of(bench: Bench, example: Example) -> list[Fault]:
    """The faults that explain an example: often none, and two where it takes both."""
    problem, task = example.shown, bench.task
    standing = task.standing(problem.sample.call)
    if problem.kind == "changed-input":
        return []
    if (
        problem.broken == "ties"
        and standing == "outside"
        and task.law.shares_ties(problem.sample.call)
    ):
        return [KNOWN["all-equal"]]
    if example.by_history and standing in ("ordinary", "all-equal"):
        return history_faults(bench, example)
    if standing != "ordinary":
        holds = standing != "all-equal" or is_only_when_equal(bench, problem)
        return [KNOWN["no-refusal" if standing == "bad" else standing]] if holds else []
    if problem.broken == "answer":
        return [KNOWN["one-based"]] if counts_from_one(bench, problem) else []
    if problem.kind != "distribution":
        return by_sign(problem, [each.sample for each in example.trail], task)
    samples = [problem.sample, *panel(bench)]
    broken = (s for s in samples if any(p.broken == problem.broken for p in problems(s, task)))
    is_thin = task.sampled and len(samples) < PANEL // 5
    if is_thin or len(list(islice(broken, SUPPORT + 1))) <= SUPPORT:
        return []
    if problem.broken == "ties":
        return by_sign(problem, samples, task) or by_law(samples, task, each=True)
    # Where ties may go by position, a fault that moves individuals is open about equals.
    decided = [
        s for s in samples[1:] if task.law.shares_ties(s.call) or s.call.levels.sizes.max() == 1
    ]
    readings = ([s.read_as(t) for s in (samples[0], *decided)] for t in (task, *bench.rivals))
    found = chain(map(by_law, readings, (task, *bench.rivals)), by_other_law(bench, samples))
    return next(filter(None, found), [])


def panel(bench: Bench, *, living: bool = False) -> list[Sample]:
    """Samples of ordinary populations of all kinds, and those taken around the failure."""
    task, time_left = bench.task, bench.timer(4)
    looks = islice(generated(task, "panel", most=12), PANEL)
    plans = [*zip(fixed.small(task), repeat(8_000)), *((look.script[-1], 1_000) for look in looks)]
    fresh = [
        bench.gather(replace(call if living else call.afresh(), count=1_000), draws, 0.1)
        for call, draws in plans
        if time_left() and task.standing(call) == "ordinary"
    ]
    distinct = {
        (s.call.fitness.tobytes(), s.call.eps, s.call.steps): s for s in bench.notes + fresh
    }
    return [
        sample
        for sample in distinct.values()
        if not sample.failure and (living or not sample.call.steps)
        if len(sample.call.values) <= MAX_SIZE and task.law.cost(sample.call) <= 16 * MAX_SIZE
        if task.standing(sample.call) == "ordinary"
    ]


def by_sign(problem: Problem, samples: Sequence[Sample], task: Task) -> list[Fault]:
    """The first fault of this property whose sign every sample has."""
    fitting = (fault for fault, sign in SIGNS[problem.broken].items() if all(map(sign, samples)))
    # Even spacing repeats nobody either, unless someone is due more than one copy.
    law = task.law.individuals(problem.sample.call)
    unclear = law.max() * problem.sample.call.count < 1.1 and np.ptp(law) > 1e-9
    return [f for f in islice(fitting, 1) if not (f.id == "without-replacement" and unclear)]


def fits(predict: Prediction, samples: Sequence[Sample], task: Task, *, each: bool = False) -> bool:
    """Whether a prediction agrees with all the samples: on their levels, or on each individual.

    It may be silent on a few, where such a selector would break down, but not on the first.
    """
    silent = 0
    for sample in samples:
        law = predict(sample.call)
        if not np.isfinite(law).all() or (task.sampled and law.min() < -1e-12):
            silent += 1
            if sample is samples[0] or 4 * silent > len(samples):
                return False
            continue
        call = Call(np.arange(len(law), dtype=float)) if each else sample.call
        problem = wrong_shares(replace(sample, script=(call,)), by_level(law, call.levels), task)
        if problem and problem.margin >= DOUBT:
            return False
    return True


def prediction(task: Task, *wrong: Way) -> Prediction:
    """The task's law with these stages replaced."""
    return partial(
        task.law.individuals, stages=replace(RIGHT, **{w.stage: w.function for w in wrong})
    )


def ways_for(task: Task) -> list[Way]:
    """The faults that the law has a stage for, but none that cannot be told from something else."""
    doubles = {"eps-ignored", "eps-is-auto"} if task.infers_eps else set()
    if not task.law.usual_eps:
        doubles.add("level-index")
    return [way for way in WAYS if way.stage in task.law.stages and way.fault.id not in doubles]


def by_law(samples: Sequence[Sample], task: Task, *, each: bool = False) -> list[Fault]:
    """The one fault, or else the one couple of faults, whose law fits all the samples."""
    if len(samples[0].call.values) > MAX_SIZE:
        return []
    for number in (1,) if each else (1, 2):
        fitting = {
            tuple(way.fault for way in wrong)
            for wrong in combinations(ways_for(task), number)
            if len({way.stage for way in wrong}) == number
            if fits(prediction(task, *wrong), samples, task, each=each)
        }
        if fitting:
            return list(*fitting) if len(fitting) == 1 else []
    return []


def by_other_law(bench: Bench, samples: Sequence[Sample]) -> Iterator[list[Fault]]:
    """The right law of something else, if one fits all the samples in its domain."""
    task = bench.task
    if task.law.parents == 2:
        for name in ("independent", "dependent"):
            if fits(LAWS[name]().individuals, samples, task):
                yield [KNOWN[f"{name}-parents"]]
    elif task.law.definition == "single" and not task.infers_law:
        other = identified(bench)
        samples = [*samples, *(bench.gather(call, 20_000) for call in probes(task))]
        within = [
            samples[0],
            *(s for s in samples if not s.failure and other.standing(s.call) == "ordinary"),
        ]
        if fits(lambda call: other.law.individuals(other.relabelled(call)), within, task):
            yield [other_law(task, other)]


def other_law(task: Task, other: Task) -> Fault:
    """It is right, but for another selection."""
    asked, found = task.law.settings(), other.law.settings()
    differing = {key for key in asked | found if asked.get(key) != found.get(key)}
    summary = f"this is {words.title(found)}"
    if differing == {"minimize"}:
        summary = "this minimizes" if found["minimize"] else "this maximizes"
    elif differing == {"entrants"}:
        summary += f", not {asked['entrants']}"
    elif asked.get("minimize") and found.get("minimize") is False:
        summary += ", and it maximizes"
    options = words.options(found) + ["--eps", str(other.eps)] * other.infers_eps
    remedy = f"If that is meant, say {' '.join(options)}."
    return Fault("other-law", summary, remedy, words.rule(asked))


def is_only_when_equal(bench: Bench, problem: Problem) -> bool:
    """Whether it fails on equals of another value too, and no more beside one who differs."""
    call = problem.sample.call.afresh()
    others = fixed.case([7] * len(call.values), 1, bench.task, call.count)
    mixed = fixed.case([7] * len(call.values) + [9], 1, bench.task, call.count)
    again = problem.kind == "no-reply" or glimpse(bench, problem, (others,))  # A hang is too dear.
    return bool(again) and is_free_of(bench, problem, (mixed,))


def counts_from_one(bench: Bench, problem: Problem) -> bool:
    """Whether the draws are right once 1 is taken from each."""
    if not problem.sample.failure_is("out-of-range"):
        return False
    sample = bench.gather(fixed.case([20, 3, 0, 9, 4], 1, bench.task), 2_000)
    lowered = replace(sample, draws=sample.draws - 1, failure=None)
    in_range = sample.draws.size and set(lowered.draws.ravel()) <= set(
        range(len(sample.call.values))
    )
    return bool(in_range and sample.failure) and fits(
        bench.task.law.individuals, [lowered], bench.task
    )


def history_faults(bench: Bench, example: Example) -> list[Fault]:
    """The one fault of memory that predicts every failure on the way to the example."""
    task, samples = bench.task, [problem.sample for problem in reversed(example.trail)]
    if example.shown.kind != "distribution":
        return [KNOWN["removed-selected"]] if example.shown.sample.failure_is("removed") else []
    samples = [s for s in samples if len(s.call.values) ** task.law.parents <= 10**5]
    has_range = "interval" in task.law.stages

    if example.shown.sample.call.steps:
        samples += panel(bench, living=True)
        ranges = (lambda call: call.fitness, lambda call: call.fitness[: call.founders])
        tests = {
            "added-unseen": fits(partial(among_founders, task), samples, task),
            "stale-range": has_range
            and any(fits(partial(with_range, task, known), samples, task) for known in ranges),
        }
    else:

        def remembers(sample: Sample, calls: slice) -> bool:
            seen = [call.fitness for call in [*sample.calls_before(), sample.call][calls]]
            return fits(partial(with_range, task, lambda _: np.concatenate(seen)), [sample], task)

        tests = {
            "stale-cache": all(
                any(answers_for(s, c, task) for c in set(s.script[:-1])) for s in samples
            ),
            "remembered-range": has_range
            and any(all(remembers(s, calls) for s in samples) for calls in (slice(1), slice(None))),
        }
    fitting = [KNOWN[name] for name in tests if tests[name]]
    return fitting if len(fitting) == 1 and samples else []


def with_range(task: Task, known: Callable[[Call], Floats], call: Call) -> Floats:
    """The task's law, with its target drawn from the range of other values than the living."""
    low, high = known(call).min(), known(call).max()

    def interval(values: Floats, eps: float) -> tuple[float, float]:
        return low - values[0] - eps / 2, high - values[0] + eps / 2

    return task.law.individuals(call, replace(RIGHT, interval=interval))


def among_founders(task: Task, call: Call) -> Floats:
    """The task's law on those of the living who were there from the start."""
    law = np.zeros((len(call.values),) * task.law.parents)
    if not (size := (call.alive < call.founders).sum()):
        return law * np.nan
    law[(slice(size),) * law.ndim] = task.law.individuals(Call(call.values[:size], call.eps))
    return law
