"""From the replies to one call to a sample."""

from dataclasses import replace

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Integers, Script
from fuss_spec.oracle.candidates.protocol import Message
from fuss_spec.oracle.candidates.results import printable
from fuss_spec.oracle.evidence.sample import Sample
from fuss_spec.oracle.task import Task

FAILURES = ("refused", "error", "malformed", "died", "no-reply", "earlier")


def sample_of(
    replies: list[Message], script: Script, task: Task, past: list[Call], start: int
) -> Sample:
    """The replies to a script's last call, which was first made after `past[:start]`."""
    *earlier, call = script
    draws, weights, failed = read(replies, call, task)
    if not failed:
        changed = bool(replies[0].get("changed"))
        return Sample(script, len(replies), past, start, draws, weights, None, changed)
    at, key, words = failed
    pinned = replace(call, seed=replies[at]["seed"]) if task.takes_seed else call
    start += len(earlier) + at * min(len(script), 2)
    return Sample((*earlier, pinned), at + 1, past, start, draws, None, (key, words))


def read(
    replies: list[Message], call: Call, task: Task
) -> tuple[Integers, Floats | None, tuple[int, str, str] | None]:
    """The draws and weights of a sample; or which reply failed first, how, and in what words."""
    nothing = np.zeros((0, 0, task.law.parents), dtype=np.intp)
    for at, reply in enumerate(replies):
        if "result" not in reply:
            key = next(key for key in FAILURES if key in reply)
            return nothing, None, (at, key, printable(reply[key], 500))
    if not task.sampled:
        law = replies[0]["result"]
        return np.indices(law.shape).reshape(1, law.ndim, -1).transpose(0, 2, 1), law.ravel(), None
    draws = np.array([reply["result"] for reply in replies]).reshape(len(replies), call.count, -1)
    size = len(call.fitness)
    if draws.min() < 0 or draws.max() >= size:
        at, *place = np.argwhere((draws < 0) | (draws >= size))[0]
        seen = f"it returned the index {draws[at, *place]}, out of the range 0 to {size - 1}"
        return draws.astype(np.intp), None, (int(at), "out-of-range", seen)
    draws = draws.astype(np.intp, copy=False)
    if len(call.alive) == size:
        return draws, None, None
    place_among_living = np.full(size, -1)
    place_among_living[call.alive] = range(len(call.alive))
    if (living := place_among_living[draws]).min() < 0:
        at, *place = np.argwhere(living < 0)[0]
        seen = f"it returned individual {draws[at, *place]}, who had been removed"
        return nothing, None, (int(at), "removed", seen)
    return living, None, None
