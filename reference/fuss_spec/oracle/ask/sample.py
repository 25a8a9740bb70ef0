"""From whatever a candidate returned to a sample: arrays, or the reason why there are none."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief, exact
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle.ask.protocol import LOST, Message
from fuss_spec.oracle.calls import Call, Floats, Integers, Script
from fuss_spec.oracle.task import Task

FAILURES = ("refused", "error", "malformed", *LOST)


@dataclass(frozen=True, eq=False)
class Sample:
    """The answers to the last call of a script."""

    script: Script
    # Samples are numbered from 1, which decides their shares of the false alarms.
    number: int
    # The first `start` calls of the transcript came before the script.
    transcript: list[Call]
    start: int
    repeats: int = 1
    # Places among the living, by repeat, draw and parent. Returned probabilities are every outcome
    # once, with a weight.
    draws: Integers = field(default_factory=lambda: np.zeros((0, 0, 1), np.intp))
    weights: Floats | None = None
    # How the last repeat failed, if it did, and in what words.
    failure: str = ""
    reason: str = ""
    changed_input: bool = False
    # Whether frequencies have a row for each call, as they need where only calls are independent.
    by_call: bool = False

    @property
    def call(self) -> Call:
        return self.script[-1]

    @property
    def size(self) -> int:
        """How many draws there are."""
        return 0 if self.weights is not None else self.draws.shape[0] * self.draws.shape[1]

    def calls_before(self) -> list[Call]:
        """Everything that the candidate was asked from its start until this call."""
        return [*self.transcript[: self.start], *self.script[:-1]]

    def frequencies(self, keys: Integers, width: int) -> Floats:
        """How the draws, each with a key below `width`, fall."""
        rows = len(keys) if self.by_call else 1
        cells = keys + width * np.arange(rows)[:, None] if self.by_call else keys
        counts = np.bincount(cells.ravel(), self.weights, rows * width).reshape(rows, width)
        return np.asarray(counts * (rows / (self.size or 1)), dtype=float)

    def outcomes(self) -> Floats:
        """The frequencies of individuals, or of ordered pairs in the order of a table's cells."""
        return self.class_frequencies(np.arange(len(self.call.values)))

    def class_frequencies(self, class_of: Integers) -> Floats:
        """The same for classes of individuals, numbered from 0."""
        width, keys = int(class_of.max()) + 1, class_of[self.draws]
        if keys.shape[2] == 1:
            return self.frequencies(keys[..., 0], width)
        return self.frequencies(keys[..., 0] * width + keys[..., 1], width**2)


def sample_of(blank: Sample, exchanges: list[tuple[Message, Message]], task: Task) -> Sample:
    """The sample, filled from the requests of its case and their replies."""
    *earlier, call = blank.script
    stride = min(len(blank.script), 2)
    own = exchanges[len(earlier) :: stride]

    def failed(at: int, failure: str, reason: str) -> Sample:
        # The failure may hang on the seed, so the call keeps it.
        script = (*earlier, replace(call, seed=own[at][0].get("seed")) if own else call)
        return replace(blank, script=script, repeats=at + 1, failure=failure, reason=reason)

    for at, (_, reply) in enumerate(own):
        if "result" not in reply:
            key = next(key for key in FAILURES if key in reply)
            return failed(at, key, printable(reply[key], 500))
    for key in LOST & exchanges[-1][1].keys():
        return failed(max(len(own) - 1, 0), key, f"in an earlier call, {exchanges[-1][1][key]}")
    results = np.array([reply["result"] for _, reply in own])
    sample = replace(blank, repeats=len(own), changed_input=bool(own[0][1].get("changed")))
    if not task.is_sampled:
        outcomes = np.indices(results.shape[1:]).reshape(1, results.ndim - 1, -1).transpose(0, 2, 1)
        return replace(sample, draws=outcomes, weights=results.ravel())
    draws, size = results.reshape(len(own), call.count, -1), len(call.fitness)
    if draws.min() < 0 or draws.max() >= size:
        at, *place = np.argwhere((draws < 0) | (draws >= size))[0].tolist()
        reason = f"it returned the index {draws[at, *place]}, out of the range 0 to {size - 1}"
        return replace(failed(at, "out-of-range", reason), draws=draws.astype(np.intp))
    if len(call.alive) == size:
        return replace(sample, draws=draws.astype(np.intp, copy=False))
    place_among_living = np.full(size, -1)
    place_among_living[call.alive] = range(len(call.alive))
    if (living := place_among_living[draws]).min() < 0:
        at, *place = np.argwhere(living < 0)[0].tolist()
        reason = f"it returned individual {draws[at, *place]}, who had been removed"
        return failed(at, "removed", reason)
    return replace(sample, draws=living)


def read_result(result: Any, request: Message) -> Message:
    """The reply that holds a copy of this result, with the shape and type that were asked for."""
    paired = request.get("definition", "correlated") in SCHEMES
    try:
        if "count" in request:
            return {"result": as_indices(result, (request["count"], *[2] * paired))}
        size = request["levels"] if "levels" in request else len(request["fitness"])
        return {"result": as_probabilities(result, (size,) * (1 + paired))}
    except FussError as error:
        return {"malformed": printable(error)}
    except Exception as error:  # Reading an object runs its own code.
        kind = type(result).__name__
        return {"malformed": printable(f"it returned a {kind} that cannot be read: {error!r}")}


def as_array(result: Any, shape: tuple[int, ...], things: str) -> Any:
    """A result as an array, if it has this shape."""
    if hasattr(result, "tolist") and (type(result) is not np.ndarray or result.dtype == object):
        result = result.tolist()
    try:
        array = np.array(result)
    except (ValueError, TypeError):
        array = np.array(None)
    if array.shape == shape:
        return array
    wanted = f"{shape[0]:,} {'index' if (shape[0], things) == (1, 'indices') else things}"
    if array.ndim and (array.shape[1:] == shape[1:] or not len(array)):
        raise FussError(f"it returned a sequence of {len(array):,} in place of {wanted}")
    raise FussError(f"it returned {brief(result)} in place of {wanted}")


def as_indices(result: Any, shape: tuple[int, ...]) -> Any:
    """A result as integers."""
    array = as_array(result, shape, "pairs of indices" if len(shape) == 2 else "indices")
    if array.dtype.kind not in "iu":
        items = np.array(result, dtype=object).ravel()
        odd = next((x for x in items if type(x) is not int or abs(x) >= 2**63), items[0])
        raise FussError(f"it returned {brief(odd)}, which is not an index")
    return array


def as_probabilities(result: Any, shape: tuple[int, ...]) -> Any:
    """A result as finite floats."""
    array = as_array(result, shape, "rows of probabilities" if len(shape) == 2 else "probabilities")
    if array.dtype.kind in "fiu" and np.isfinite(array).all():
        return array.astype(float)
    name = "one of its probabilities"
    numbers = [x if hasattr(x, "over_ln") else exact(x, name) for x in array.ravel().tolist()]
    return np.array(numbers, dtype=float).reshape(shape)


def printable(text: object, limit: int = 300) -> str:
    """A candidate's words on one line, with control characters written as escapes."""
    line = " ".join(str(text).split())
    line = line if len(line) <= limit else f"{line[: limit - 3]}..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
