"""What was measured, for a candidate whose fault has no name or whose law is unknown."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Floats, Integers
from fuss_spec.oracle.explain.comparing import (
    chances_by_law,
    input_text,
    measure_differences,
    noise_of,
    observed_frequencies,
    take_sample,
)
from fuss_spec.oracle.explain.diagnosis import sample_panel
from fuss_spec.oracle.identify import probe_calls
from fuss_spec.oracle.judge.evidence import Problem
from fuss_spec.oracle.laws import build_law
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


def measure_clues(
    asker: Asker, task: Task, example: Problem, panel: Sequence[Sample]
) -> Iterator[str]:
    """Yield clues to an example of a wrong distribution. Each is true, whatever the fault is."""
    role = "for the first parent, " if task.law.parents > 1 else ""
    for clue in describe_extremes(panel, task):
        yield role + clue

    if example.broken != "shares" or task.form == "table":
        return
    base = take_sample(asker, example.sample.call.without_history())
    if base.failure:
        return
    for change, difference in measure_differences(asker, task, base).items():
        if difference is not None:
            yield f"{role}{change} matters, but not to the law: {difference}"


def describe_extremes(panel: Sequence[Sample], task: Task) -> Iterator[str]:
    """Yield a sentence for each extreme group that got all of the panel's draws, or none.

    That is told only if it misplaces at least one whole population's worth of draws.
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
            yield f"only {group} was ever drawn, {where}"
            return  # That says all about the other groups.
        if not seen.any() and due.sum() >= 1:
            yield f"{group} was never drawn, {where}"


def describe_selector(asker: Asker) -> tuple[Sample | None, tuple[str, ...]]:
    """Return a sample of a selector that follows no known law, and sentences on what it does.

    The selector is held against uniform selection, which is blind to every change of the values.
    So each change is tried. A selector that answers no input gets no sample and no sentence.
    """
    blind = replace(asker.task, law=build_law(name="uniform"), eps=None)
    base = sample_first_answered(asker, blind)
    if base is None:
        return None, ()

    sentences = list(describe_shares(base, blind))
    noise = noise_of(base, blind)
    for change, difference in measure_differences(asker, blind, base).items():
        if difference is None:
            sentences.append(f"{change} changes nothing there, to within {noise:.2g}")
        else:
            sentences.append(f"{change} matters: {difference}")
    sentences += describe_extremes(sample_panel(asker, blind), blind)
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
