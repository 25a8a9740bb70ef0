"""What was measured, for a candidate whose fault has no name or whose law is unknown."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import ceil

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Floats, Integers
from fuss_spec.oracle.explain.comparing import (
    chances_by_law,
    input_text,
    measure_differences,
    noise_of,
    observed_frequencies,
    take_sample,
)
from fuss_spec.oracle.explain.diagnosis import DRAWS_IN_SHORT_CALL, sample_panel, sample_short_calls
from fuss_spec.oracle.explain.vetting import AllOrNone, Clue, Measurement, vet_clues
from fuss_spec.oracle.identify import probe_calls
from fuss_spec.oracle.judge.drift import find_drift
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem, Property
from fuss_spec.oracle.judge.problems import find_suspects
from fuss_spec.oracle.laws import build_law
from fuss_spec.oracle.laws.law import sum_by_level
from fuss_spec.oracle.plan.populations import HANDFUL
from fuss_spec.oracle.task import Task

# The groups that a mistake at a boundary tends to leave out, and the positions of their members.
EXTREMES: dict[str, Callable[[Floats], Integers]] = {
    "the highest fitness": lambda values: np.flatnonzero(values == values.max()),
    "the lowest fitness": lambda values: np.flatnonzero(values == values.min()),
    "the first position": lambda values: np.array([0]),
    "the last position": lambda values: np.array([len(values) - 1]),
}
# The population on which a selector is described, if it answers there.
PLAIN_VALUES = [2.0, 1.0, 4.0]
# The draw at which a law changes is sought in so many draws,
DRIFT_DRAWS = 100_000
# or in so many calls if those have fewer.
DRIFT_REPEATS = 200


def measure_clues(
    asker: Asker, task: Task, example: Problem, panel: Sequence[Sample]
) -> Iterator[Clue]:
    """Yield clues to an example of a wrong distribution, each measured on other samples.

    `panel` has samples of about 50 small, ordinary populations of all kinds.
    """
    role = "for the first parent, " if task.law.parents > 1 else ""
    for extreme in find_all_or_none(panel, task):
        yield extreme._replace(text=role + extreme.text)

    call = example.sample.call.without_history()
    # Beyond the sizes of the search, each comparison is slow and a level's share is too small.
    if task.form == "table" or task.law.workload(call) > task.law.max_workload:
        return
    base = take_sample(asker, call)
    if base.failure:
        return
    if may_drift(asker, task, example, base):
        drift = measure_drift(asker, call, example.broken_property)
        if drift is not None:
            yield drift._replace(text=role + drift.text)
    if example.broken_property != "shares":
        return
    for change, difference in measure_differences(asker, task, base).items():
        if difference is not None:
            yield Measurement(f"{role}{change} matters, but not to the law: {difference}", base)


def may_drift(asker: Asker, task: Task, example: Problem, base: Sample) -> bool:
    """Return whether a cheap look suggests that late draws of a call differ from early ones."""
    if not task.is_sampled or base.call.count <= DRAWS_IN_SHORT_CALL:
        return False
    if find_drift(base) is not None:
        return True
    # If only a call's first few draws are right, `base` hides that. But short calls then pass.
    short_calls = sample_short_calls(asker, example)
    return not find_suspects(short_calls, task, SUSPICIOUS)


def measure_drift(asker: Asker, call: Call, broken: Property) -> Measurement | None:
    """Return a clue on how the late draws of a call differ from its early ones, if they do."""
    # It takes many calls to tell at just which draw the change comes.
    repeats = min(ceil(DRIFT_DRAWS / call.count), DRIFT_REPEATS)
    sample = asker.sample(Case((call,), repeats))
    drift = None if sample.failure else find_drift(sample)
    if drift is None or not drift.within_calls:
        return None
    early = replace(sample, draws=sample.draws[:, : drift.early])
    late = replace(sample, draws=sample.draws[:, drift.early :])

    before = observed_frequencies(early)
    after = observed_frequencies(late)
    levels = sample.call.levels
    if broken == "shares":
        before = sum_by_level(before, levels)
        after = sum_by_level(after, levels)
    place = abs(before - after).argmax()
    who = f"the fitness {levels.values[place]:.15g}" if broken == "shares" else f"position {place}"
    text = (
        f"early and late draws differ: {who} gets {before[place]:.1%} of the first "
        f"{drift.early:,} draws of a call, but {after[place]:.1%} of the later ones"
    )
    return Measurement(text, sample)


def find_all_or_none(panel: Sequence[Sample], task: Task) -> Iterator[AllOrNone]:
    """Yield a clue for each extreme group that got all of the panel's draws, or none.

    A clue is given only if the group's errors in probability, over the panel, add up to 1 or more.
    """
    where = f"in {len(panel)} small populations"
    for group, find_members in EXTREMES.items():
        seen = np.zeros(len(panel))
        due = np.zeros(len(panel))
        for row, sample in enumerate(panel):
            members = find_members(sample.call.values)
            seen[row] = observed_frequencies(sample)[members].sum()
            due[row] = chances_by_law(sample.call, task)[members].sum()
        if np.allclose(seen, 1) and (1 - due).sum() >= 1:
            yield AllOrNone(f"only {group} was ever drawn, {where}", find_members, gets_all=True)
            return  # That says all about the other groups.
        if not seen.any() and due.sum() >= 1:
            yield AllOrNone(f"{group} was never drawn, {where}", find_members, gets_all=False)


def describe_selector(
    asker: Asker, shown: Sequence[Sample] = ()
) -> tuple[Sample | None, tuple[str, ...]]:
    """Return a sample of a selector that follows no known law, and sentences on what it does.

    The selector is held against uniform selection, which no change of the values affects.
    So each change is tried. A selector that answers no input gets no sample and no sentence.

    The sentences agree with that sample, and with those in `shown`, which the report has too.
    """
    uniform_task = replace(asker.task, law=build_law(name="uniform"), eps=None)
    base = sample_first_answered(asker, uniform_task)
    if base is None:
        return None, ()

    sentences = list(describe_shares(base, uniform_task))
    noise = noise_of(base, uniform_task)
    for change, difference in measure_differences(asker, uniform_task, base).items():
        if difference is None:
            sentences.append(f"{change} changes nothing there, to within {noise:.2g}")
        else:
            sentences.append(f"{change} matters: {difference}")
    extremes = find_all_or_none(sample_panel(asker, uniform_task), uniform_task)
    sentences += vet_clues(extremes, [base, *shown], uniform_task)
    return base, tuple(sentences)


def sample_first_answered(asker: Asker, task: Task) -> Sample | None:
    """Return a sample of the plainest population that the candidate answers, or None."""
    probes = list(probe_calls(task))
    plainest = replace(probes[0], fitness=np.array(PLAIN_VALUES))
    for call in (plainest, *probes):
        sample = take_sample(asker, call)
        if not sample.failure:
            return sample
    return None


def describe_shares(sample: Sample, task: Task) -> Iterator[str]:
    """Yield a sentence on what each individual gets, and one on which end is favoured, if any."""
    frequencies = observed_frequencies(sample)
    shares = ", ".join(f"{share:.1%}" for share in frequencies[:HANDFUL])
    yield f"in {input_text(sample.call)}, the individuals get {shares}"

    values = sample.call.values
    lead_of_highest = frequencies[values.argmax()] - frequencies[values.argmin()]
    if abs(lead_of_highest) <= 2 * noise_of(sample, task):
        return
    if lead_of_highest < 0:
        yield "lower values are favoured there"
    elif task.minimize:
        yield "higher values are favoured there, though lower ones were said to be fitter"
    else:
        yield "higher values are favoured there"
