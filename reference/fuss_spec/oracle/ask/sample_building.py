"""From the answers to one case to its sample."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuss_spec.oracle.ask.answer import Answer
from fuss_spec.oracle.ask.protocol import Request
from fuss_spec.oracle.ask.sample import Sample
from fuss_spec.oracle.calls import Floats, Integers
from fuss_spec.oracle.task import Task


class Exchange(NamedTuple):
    """A request, and what came of it."""

    request: Request
    answer: Answer


def fill_sample(blank: Sample, exchanges: list[Exchange], task: Task) -> Sample:
    """Return a sample with its draws or probabilities filled in, or else its first failure.

    `exchanges` are those of the whole case, in order. They stop early if the candidate was lost.
    """
    # After the script has run once, its last call takes turns with the one before it, if any.
    first = len(blank.script) - 1
    stride = min(len(blank.script), 2)
    judged = exchanges[first::stride]

    for repeat, (_, answer) in enumerate(judged):
        if answer.status != "result":
            return mark_failed(blank, judged[: repeat + 1], answer.status, answer.reason)
    last_answer = exchanges[-1].answer
    if last_answer.is_lost:
        reason = f"in an earlier call, {last_answer.reason}"
        return mark_failed(blank, judged, last_answer.status, reason)

    results = np.array([answer.content for _, answer in judged])
    sample = replace(blank, repeats=len(judged), changed_input=judged[0].answer.changed_input)
    if not task.is_sampled:
        return fill_probabilities(sample, results[0])
    draws = results.reshape(len(judged), sample.call.count, -1)
    return fill_draws(sample, draws, judged)


def fill_probabilities(sample: Sample, probabilities: Floats) -> Sample:
    """Return a sample that has each outcome once, with its returned probability as its weight."""
    parents = probabilities.ndim
    every_outcome = np.indices(probabilities.shape).reshape(parents, -1).T
    return replace(sample, draws=every_outcome[np.newaxis], weights=probabilities.ravel())


def fill_draws(sample: Sample, draws: Integers, judged: list[Exchange]) -> Sample:
    """Return a sample with these draws, or with a failure if a draw is no living individual.

    The candidate numbers individuals by birth. A sample numbers them by place among the living.
    """
    call = sample.call
    born = len(call.fitness)
    if draws.min() < 0 or draws.max() >= born:
        repeat, index = find_first(draws, where=(draws < 0) | (draws >= born))
        reason = f"it returned the index {index}, out of the range 0 to {born - 1}"
        failed = mark_failed(sample, judged[: repeat + 1], "out-of-range", reason)
        # The draws are kept, since they show whether the candidate merely counts from 1.
        return replace(failed, draws=draws.astype(np.intp))
    if len(call.alive) == born:
        return replace(sample, draws=draws.astype(np.intp, copy=False))

    place_among_living = np.full(born, -1)
    place_among_living[call.alive] = range(len(call.alive))
    places = place_among_living[draws]
    if places.min() < 0:
        repeat, individual = find_first(draws, where=places < 0)
        reason = f"it returned individual {individual}, who had been removed"
        return mark_failed(sample, judged[: repeat + 1], "removed", reason)
    return replace(sample, draws=places)


def find_first(draws: Integers, where: NDArray[np.bool_]) -> tuple[int, int]:
    """Return the repeat of the first draw that is marked, and the individual that it drew."""
    repeat, draw, parent = np.argwhere(where)[0].tolist()
    return repeat, int(draws[repeat, draw, parent])


def mark_failed(sample: Sample, judged: list[Exchange], failure: str, reason: str) -> Sample:
    """Return a sample that ends with a failure, after these exchanges of its last call."""
    *earlier, call = sample.script
    if judged:
        # The failure may depend on the seed, so the call keeps the seed with which it failed.
        call = replace(call, seed=judged[-1].request.get("seed"))
    repeats = max(len(judged), 1)
    return replace(sample, script=(*earlier, call), repeats=repeats, failure=failure, reason=reason)
