"""Which known fault is behind an example. One is named only if it predicts all that was seen."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Floats
from fuss_spec.oracle.explain.example import passes
from fuss_spec.oracle.explain.faults import KNOWN, Fault, other_law_fault
from fuss_spec.oracle.identify import find_likeliest_law
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.frequencies import find_departure
from fuss_spec.oracle.judge.problems import find_suspects
from fuss_spec.oracle.laws import Single
from fuss_spec.oracle.laws.fuss import shares_within
from fuss_spec.oracle.plan import fixed_cases
from fuss_spec.oracle.plan.scripts import ordinary_calls
from fuss_spec.oracle.task import Task

# The panel is about 50 small populations that a fault is held against. Each gets so many draws.
PANEL_DRAWS = 1_000
# The problem must show on this many of them. On fewer, some wrong fault always fits.
SUPPORT = 3
# The margin at which a prediction is dropped. It is lower than any at which a candidate fails.
DOUBT = 9
# For each fault of ties, which of its equals a draw may be.
REACHABLE_ENDS = {"first-tie": ["first"], "last-tie": ["last"], "run-ends": ["first", "last"]}


def sample_panel(asker: Asker, task: Task) -> list[Sample]:
    """Return samples of small ordinary populations of all kinds, as far as they were answered."""
    cases = [Case((replace(call, count=PANEL_DRAWS),)) for call in ordinary_calls(task)]
    return [sample for sample in asker.samples(cases) if not sample.failure]


def find_likely_fault(
    asker: Asker, task: Task, example: Problem, panel: Sequence[Sample]
) -> Fault | None:
    """Return the fault that explains an example and the panel. Often there is none."""
    sample = example.sample
    if task.category(sample.call) != "ordinary":
        return find_fault_of_special_input(asker, task, example)
    if sample.failure == "out-of-range":
        return KNOWN["one-based"] if counts_from_one(asker, task) else None
    if example.kind == "dependence":
        return KNOWN["without-replacement"] if is_without_replacement(sample, task) else None

    if count_showing(example, panel, task) < SUPPORT:
        return None
    if example.broken == "ties":
        return find_fault_of_ties([sample, *panel])
    if is_plain_fuss(task) and draws_target_from_zero([sample, *panel], task):
        return KNOWN["from-zero"]
    if task.law.definition == "single":
        return find_other_law(asker, task, sample, panel)
    return None


def find_fault_of_special_input(asker: Asker, task: Task, example: Problem) -> Fault | None:
    """Return the fault that names the kind of input, for an example that is not ordinary."""
    call = example.sample.call
    category = task.category(call)
    if category == "outside" and example.broken == "ties":
        # Outside a law's domain, ties are tested only where all values are equal.
        return KNOWN["all-equal"] if task.law.requires_even_ties(call) else None
    if category == "all-equal":
        # The single value is to blame only if a second one cures the problem.
        two_values = [7] * len(call.values) + [9]
        mixed = fixed_cases.call_on(two_values, 1, task, call.count)
        return KNOWN["all-equal"] if passes(asker, task, example, mixed) else None
    if category == "bad":
        return KNOWN["no-refusal"]
    return KNOWN[category]


def count_showing(problem: Problem, samples: Sequence[Sample], task: Task) -> int:
    """Return how many of the samples seem to have the same problem."""
    suspects = (each for sample in samples for each in find_suspects(sample, task, SUSPICIOUS))
    return sum(suspect.key == problem.key for suspect in suspects)


def is_plain_fuss(task: Task) -> bool:
    """Return whether the law is FUSS for one individual. The laws of pairs derive from it."""
    return type(task.law) is Single


def fits(shares: Floats, sample: Sample, task: Task) -> bool:
    """Return whether a prediction of the levels' shares agrees with a sample."""
    departure = find_departure(sample, task, np.nan_to_num(shares))
    return departure is None or departure.margin < DOUBT


def follows_law(task: Task, samples: Sequence[Sample]) -> bool:
    """Return whether all the samples agree with the shares of the task's law."""
    return all(fits(task.estimate_shares(sample.call), sample, task) for sample in samples)


def find_fault_of_ties(samples: Sequence[Sample]) -> Fault | None:
    """Return the narrowest fault of ties that allows every draw of the samples, if one does."""
    for name, ends in REACHABLE_ENDS.items():
        if all(draws_only_ends(sample, ends) for sample in samples):
            return KNOWN[name]
    return None


def draws_only_ends(sample: Sample, ends: Sequence[str]) -> bool:
    """Return whether each draw is at one of these ends, "first" or "last", of its equals."""
    levels = sample.call.levels
    places = {"first": levels.starts, "last": levels.starts + levels.sizes - 1}
    reachable = [levels.order[places[end]] for end in ends]
    drawn = sample.draws
    if sample.weights is not None:  # Returned probabilities list every outcome, even with 0.
        drawn = sample.draws[0, sample.weights > 0]
    return bool(np.isin(drawn, reachable).all())


def is_without_replacement(sample: Sample, task: Task) -> bool:
    """Return whether no call drew anyone twice, where nothing else would account for that.

    Evenly spaced draws repeat nobody either, unless someone is due more than one copy. Where all
    are equally likely, the two methods are the same.
    """
    count = sample.call.count
    chances = task.law.estimate_individuals(sample.call)
    someone_is_due_copies = chances.max() * count >= fixed_cases.COPIES
    all_are_alike = np.allclose(chances, chances.max())
    if count <= 2 or not (someone_is_due_copies or all_are_alike):
        return False
    frequencies_by_call = replace(sample, by_call=True).outcomes()
    most_copies = round(frequencies_by_call.max() * count)
    return bool(most_copies == 1)


def counts_from_one(asker: Asker, task: Task) -> bool:
    """Return whether fresh draws are out of range, and right once 1 is taken from each."""
    # The last individual has a large share, so an index that is too high is sure to come up.
    call = fixed_cases.call_on([20, 3, 0, 9, 40], 1, task)
    sample = asker.sample(Case((call,)))
    if not sample.failure or sample.size == 0:
        return False
    lowered = replace(sample, draws=sample.draws - 1)
    if not np.isin(lowered.draws, range(len(call.values))).all():
        return False
    return follows_law(task, [lowered])


def draws_target_from_zero(samples: Sequence[Sample], task: Task) -> bool:
    """Return whether the samples agree with FUSS whose target runs from 0 to the maximum."""
    for sample in samples:
        call = sample.call
        if call.values.max() == 0:
            continue  # That range is empty, so the fault predicts nothing.
        top = call.levels.values[-1] + call.scale / 2
        if not fits(shares_between(0, top, call), sample, task):
            return False
    return True


def shares_between(one_end: float, other_end: float, call: Call) -> Floats:
    """Return the levels' shares under FUSS, if its target is drawn between these two ends."""
    values = call.levels.values
    low, high = np.sort([one_end, other_end]) - values[0]
    return shares_within(values, low, high)


def find_other_law(
    asker: Asker, task: Task, example: Sample, panel: Sequence[Sample]
) -> Fault | None:
    """Return the fault of following another law, if one fits the example and all in its domain."""
    likeliest, probes = find_likeliest_law(asker, task)
    if not probes:
        return None
    others = [*panel, *probes]
    in_domain = [sample for sample in others if likeliest.category(sample.call) == "ordinary"]
    if not follows_law(likeliest, [example, *in_domain]):
        return None
    return other_law_fault(task, likeliest)


def find_memory_fault(task: Task, samples: Sequence[Sample]) -> Fault | None:
    """Return the fault of memory that predicts every failure of a shrinking, if just one does."""
    fitting = []
    if is_plain_fuss(task) and all(fits_old_range(sample, task) for sample in samples):
        has_earlier_calls = len(samples[-1].script) > 1
        fitting.append("remembered-range" if has_earlier_calls else "stale-range")
    if all(fits_earlier_call(sample, task) for sample in samples):
        fitting.append("stale-cache")
    return KNOWN[fitting[0]] if len(fitting) == 1 else None


def fits_old_range(sample: Sample, task: Task) -> bool:
    """Return whether a sample agrees with FUSS over the first range, or the widest, of its past."""
    first_call = sample.script[0]
    founders = first_call.fitness[: first_call.founders]
    everyone = np.concatenate([call.fitness for call in sample.script])
    half_eps = sample.call.scale / 2
    for values in (founders, everyone):
        shares = shares_between(values.min() - half_eps, values.max() + half_eps, sample.call)
        if fits(shares, sample, task):
            return True
    return False


def fits_earlier_call(sample: Sample, task: Task) -> bool:
    """Return whether a sample agrees with the right answer to an earlier call of the same size."""
    if task.law.parents > 1:
        return False
    call = sample.call
    for earlier in set(sample.script[:-1]):
        if len(earlier.values) != len(call.values) or not task.admits(earlier):
            continue
        old_chances = task.law.estimate_individuals(earlier)
        shares = np.asarray(np.bincount(call.levels.of, old_chances), dtype=float)
        if fits(shares, sample, task):
            return True
    return False
