"""Identify: from a candidate whose ε, rounding or law is open, to one law before the check.

`settle_reading` chooses among the few readings of a law that was named. `find_likeliest_law`
searches all known laws, for `--selection auto` and to explain a failure.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import compress
from math import ceil
from typing import Any

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import DEFAULT_DRAWS_PER_CALL, Call, Case, Floats, case_with_draws
from fuss_spec.oracle.judge.drift import find_drift
from fuss_spec.oracle.judge.evidence import surprise
from fuss_spec.oracle.judge.problems import failing_margin, find_failures
from fuss_spec.oracle.laws import Law, Single, build_law
from fuss_spec.oracle.plan.fixed_cases import call_on, literal_call
from fuss_spec.oracle.task import Task

# Under every definition, ε = 0 and ε̂ differ by more than 0.15 on these values.
TELLING_VALUES = [7, 0, 3, 1]
# The length of a call where only its first draws can be trusted, or where each call counts once.
DRAWS_IN_SHORT_CALL = 8
# Readings that differ by less than so many slacks cannot be told apart by draws.
LEAST_SLACKS = 4

# The numbers of entrants of the tournaments that are tried.
TOURNAMENT_SIZES = (*range(2, 65), 100)
# The fractions of a truncation, and the pressures of a ranking, are tried in these parts of 1.
DENOMINATORS = (3, 8, 100)

# A probe is a population on which all known laws are compared. These sizes tell the settings apart.
PROBE_SIZES = (7, 2, 30, 101, 257)
# The length of a call on a probe.
DRAWS_IN_PROBE_CALL = 5_000
# The same, where only whole calls are independent.
DRAWS_IN_PROBE_CALL_FOR_TOTALS = 100
# The draws on each probe in all, which tell most settings apart.
PROBE_DRAWS = 20_000
# Close rivals get up to so many more samples.
TIE_BREAKS = 3
# The draws of each of those.
TIE_BREAK_DRAWS = 100_000
# Rivals whose shares differ by no more than this in all are not worth such a sample.
LEAST_GAP = 0.002

# A law's misfit is the logarithm of how much less likely it is than the best.
# Up to this misfit, a plainer law is preferred.
PLAINNESS = 6
# Up to this one, a law is a close rival.
CLOSE_RIVAL = 2 * PLAINNESS
# Above this one, a law is dropped.
RULED_OUT = 50
# Is added to each share, which keeps one stray draw from ruling a law out.
SHARE_FLOOR = 1e-6
# Returned probabilities weigh as much as this many draws.
DRAWS_FOR_PROBABILITIES = 10**8


def settle_reading(asker: Asker) -> Task:
    """Return the task's first reading, unless the candidate follows another one."""
    chosen, *rivals = asker.task.readings()
    for rival in rivals:
        call = find_telling_call(chosen, rival)
        if call is not None and follows_rival(asker, call, rival, chosen):
            chosen = rival
    return chosen


def find_telling_call(first: Task, second: Task) -> Call | None:
    """Return an ordinary call on which two readings differ, or None if they never do."""
    populations: Iterable[Sequence[int]]
    if first.eps != second.eps:
        populations = [TELLING_VALUES]
    else:
        populations = (range(size) for size in first.law.sizes_that_differ(second.law))
    for values in populations:
        call = call_on(values, 1, first, DEFAULT_DRAWS_PER_CALL)
        if first.category(call) != "ordinary":
            continue
        if (first.estimate_shares(call) != second.estimate_shares(call)).any():
            return call
    return None


def follows_rival(asker: Asker, call: Call, rival: Task, chosen: Task) -> bool:
    """Return whether fresh draws are nearer to `rival` than to `chosen`, and do not reject `rival`.

    The levels to which the rival gives more make up one event. Each reading has a probability for
    it, and the draws decide by the side of the midpoint on which they fall.
    """
    rival_shares = rival.estimate_shares(call).ravel()
    gains = (rival_shares - chosen.estimate_shares(call).ravel()).clip(0)
    gap = gains.sum()
    if rival.is_sampled and gap < LEAST_SLACKS * rival.precision.slack:
        return False
    favoured = gains > 0
    midpoint = rival_shares[favoured].sum() - gap / 2

    case = case_to_decide(asker, rival, call, midpoint, gap)
    sample = asker.sample(case)
    if sample.failure:  # A timeout may only have been a pause of the machine.
        sample = asker.sample(case)
    if sample.failure:
        return False

    frequency = sample.class_frequencies(call.levels.of)[0, favoured].sum()
    is_nearer = bool(frequency >= midpoint)
    is_rejected = is_nearer and has_wrong_shares(sample, rival)
    may_drift = is_rejected or find_drift(sample) is not None
    if may_drift and sample.draw_count > 0 and sample.call.count > DRAWS_IN_SHORT_CALL:
        # If the candidate's shares turn wrong within a call, its first draws show what was meant.
        return follows_rival(asker, replace(call, count=DRAWS_IN_SHORT_CALL), rival, chosen)
    return is_nearer and not is_rejected


def has_wrong_shares(sample: Sample, reading: Task) -> bool:
    """Return whether a sample fails the shares of a reading."""
    failures = find_failures(relabel_sample(sample, reading), reading)
    return any(failure.broken_property == "shares" for failure in failures)


def case_to_decide(asker: Asker, task: Task, call: Call, midpoint: float, gap: float) -> Case:
    """Return the call with enough repeats to tell apart two probabilities that are `gap` apart.

    A right candidate's frequency then falls on the wrong side of their midpoint with no more than
    the risk of one family of tests.
    """
    if task.totals_only:
        call = replace(call, count=DRAWS_IN_SHORT_CALL)
    if not task.is_sampled:
        return Case((call,))
    distance = gap / 2 - task.precision.slack
    probabilities = np.array([midpoint - distance, midpoint + distance])
    surprise_per_draw = surprise(np.array(midpoint), 1, probabilities).min()
    # The sample may have to be taken twice, and the second has the higher margin.
    draws = failing_margin(asker.samples_taken + 2, task) / surprise_per_draw
    independent_draws_per_call = 1 if task.totals_only else call.count
    return Case((call,), ceil(draws / independent_draws_per_call))


def relabel_sample(sample: Sample, task: Task) -> Sample:
    """Return a sample of one call that was made under another reading, as this task reads it."""
    return replace(sample, script=(task.relabel(sample.call),))


def standard_settings() -> Iterator[dict[str, Any]]:
    """Yield the standard schemes that are tried, as keywords of `build_law`, the plainest first."""
    for window in (False, True):
        yield {"name": "proportionate", "window": window}
    for entrants in TOURNAMENT_SIZES:
        for distinct in (False, True):
            yield {"name": "tournament", "entrants": entrants, "distinct_entrants": distinct}
    yield {"name": "ranking", "pressure": "ranks"}
    fractions = {
        Fraction(numerator, denominator)
        for denominator in DENOMINATORS
        for numerator in range(1, denominator + 1)
    }
    for fraction in sorted(fractions, key=lambda each: (each.denominator, each)):
        yield {"name": "ranking", "pressure": 1 + fraction}
        yield {"name": "truncation", "fraction": fraction}


def standard_laws() -> Iterator[Law]:
    """Yield each standard scheme that is tried, in both directions and under each convention."""
    yield build_law(name="uniform")
    for settings in standard_settings():
        yield from build_law(**settings, minimize=False).conventions()
        # Proportionate selection cannot minimize without a window.
        if settings["name"] != "proportionate" or settings["window"]:
            yield from build_law(**settings, minimize=True).conventions()


def list_hypotheses(task: Task) -> list[Task]:
    """Return every known law of one individual as a task, those of the task's own name first."""
    without_eps = replace(task, eps=None, eps_as_typed=None, infers_eps=False)
    is_eps_known = task.takes_eps or (task.infers_law and task.eps is not None)
    if is_eps_known:
        hypotheses = [replace(task, law=Single())]
    else:
        usual_readings = replace(without_eps, law=Single()).readings()
        with_unit_eps = replace(usual_readings[0], eps=1.0)
        hypotheses = [*usual_readings, with_unit_eps]
    hypotheses += [replace(without_eps, law=law) for law in standard_laws()]
    own_name = task.law.settings()["name"]
    return sorted(hypotheses, key=lambda other: other.law.settings()["name"] != own_name)


def probe_calls(task: Task) -> Iterator[Call]:
    """Yield a call on each probe: positive values with uneven gaps, in a fixed shuffled order."""
    count = DRAWS_IN_PROBE_CALL_FOR_TOTALS if task.totals_only else DRAWS_IN_PROBE_CALL
    for size in PROBE_SIZES:
        gaps = 1 + np.arange(size) ** 2 % 7
        rising = 5 + np.cumsum(gaps)
        values = np.random.default_rng(size).permutation(rising)
        yield replace(literal_call(values.tolist(), 0, task), count=count)


def measure_misfits(sample: Sample, hypotheses: Sequence[Task]) -> Floats:
    """Return each hypothesis's misfit: the log of how much less likely it makes the sample.

    That is measured from the best hypothesis. It is 0 for a law whose domain lacks the sample.
    """
    call = sample.call
    shares = np.nan_to_num([hypothesis.estimate_shares(call) for hypothesis in hypotheses])
    floored = shares.clip(0) + SHARE_FLOOR
    log_shares = np.log(floored / floored.sum(axis=1, keepdims=True))
    frequencies = sample.class_frequencies(call.levels.of)[0].clip(0)
    draws = sample.draw_count or DRAWS_FOR_PROBABILITIES
    log_likelihoods = (draws * log_shares) @ frequencies
    is_outside = [hypothesis.law.is_outside_domain(call) for hypothesis in hypotheses]
    return np.where(is_outside, 0, log_likelihoods.max() - log_likelihoods)


def find_likeliest_law(asker: Asker, task: Task) -> tuple[Task, list[Sample]]:
    """Return the plainest of the likeliest laws, and the samples that led to it, smallest first.

    The known laws are compared on a few fixed populations, the probes. Each probe is sampled, the
    largest first, and laws that are ruled out are dropped on the way. While close rivals remain,
    the probe on which they differ most is sampled again. The result is only the best of the known
    laws. It may still fit badly, which the caller must test.
    """
    hypotheses = list_hypotheses(task)
    misfits = np.zeros(len(hypotheses))
    probes = list(probe_calls(task))
    pending = [case_with_draws(probe, PROBE_DRAWS) for probe in reversed(probes)]
    samples: list[Sample] = []
    while pending:
        sample = asker.sample(pending.pop(0))
        if sample.failure:
            continue
        samples.append(sample)
        misfits += measure_misfits(sample, hypotheses)
        hypotheses = select_within(RULED_OUT, hypotheses, misfits)
        misfits = misfits[misfits <= misfits.min() + RULED_OUT]
        if not pending and len(samples) < len(probes) + TIE_BREAKS:
            rivals = select_within(CLOSE_RIVAL, hypotheses, misfits)
            pending = plan_tie_break(rivals, probes)

    plainest = select_within(PLAINNESS, hypotheses, misfits)[0]
    samples.sort(key=lambda sample: len(sample.call.values))
    return plainest, [relabel_sample(sample, plainest) for sample in samples]


def select_within(limit: float, hypotheses: Sequence[Task], misfits: Floats) -> list[Task]:
    """Return, in their order, the hypotheses whose misfit is within `limit` of the least."""
    return list(compress(hypotheses, misfits <= misfits.min() + limit))


def plan_tie_break(rivals: Sequence[Task], probes: Sequence[Call]) -> list[Case]:
    """Return a case on the probe where the rivals differ most, or no case if they hardly do."""
    gaps = []
    for probe in probes:
        shares_by_rival = [rival.estimate_shares(probe) for rival in rivals]
        gaps.append(np.ptp(shares_by_rival, axis=0).sum())
    if max(gaps) > LEAST_GAP:
        best_probe = probes[int(np.argmax(gaps))]
        return [case_with_draws(best_probe, TIE_BREAK_DRAWS)]
    return []


def minimizing_counterpart(task: Task) -> Task:
    """Return the task with its law turned to favour low values, if it now favours high ones."""
    if task.law.favoured_direction() < 1:
        return task
    settings: dict[str, Any] = task.law.settings() | {"minimize": True}
    # Proportionate selection, which alone has this setting, cannot minimize without it.
    settings["window"] = "window" in settings
    return replace(task, law=build_law(**settings))
