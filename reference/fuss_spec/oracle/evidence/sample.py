"""A candidate's answers to one call, and a problem that they show."""

from dataclasses import dataclass, replace
from math import inf, log
from typing import Literal, TypeAlias

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Integers, Script
from fuss_spec.oracle.task import Task

Property: TypeAlias = Literal["answer", "history", "shares", "ties", "independence", "seed"]
# How a problem showed. These are the report's words.
Kind: TypeAlias = Literal[
    "distribution", "dependence", "seed", "malformed", "crash", "died", "no-reply", "no-refusal",
    "changed-input", "slowing",
]  # fmt: skip
# Problems with one key make one finding.
Key: TypeAlias = tuple[Property, Kind, str]

# A look proposes a problem from this margin on, which a right candidate reaches once in 400.
SUSPICIOUS = 6
# From this margin on, a second look is worth its draws.
FAINT = 2


@dataclass(frozen=True, eq=False)
class Sample:
    """The answers to the last call of a script, which was asked `calls` times."""

    script: Script
    calls: int
    # The first `start` calls of the transcript came before these.
    transcript: list[Call]
    start: int
    # Places among the living, by call, draw and parent. Returned probabilities are every outcome
    # once, with a weight.
    draws: Integers
    weights: Floats | None = None
    # The key and the text of the reply that ended the asking, if one did.
    failure: tuple[str, str] | None = None
    changed_input: bool = False

    @property
    def call(self) -> Call:
        return self.script[-1]

    @property
    def size(self) -> int:
        """How many draws there are."""
        return 0 if self.weights is not None else self.draws.shape[0] * self.draws.shape[1]

    def failure_is(self, key: str) -> bool:
        return bool(self.failure and self.failure[0] == key)

    def read_as(self, task: Task) -> "Sample":
        """The same answers, to the calls as another reading has them."""
        return replace(self, script=tuple(map(task.relabelled, self.script)))

    def calls_before(self) -> list[Call]:
        """Everything that the candidate had been asked since it started."""
        return [*self.transcript[: self.start], *(() if self.failure else self.script[:-1])]

    def frequencies(self, keys: Integers, width: int, by_call: bool = False) -> Floats:
        """How the draws, each with a key below `width`, fall: in one row, or one a call."""
        rows = len(keys) if by_call else 1
        cells = keys + width * np.arange(rows)[:, None] if by_call else keys
        counts = np.bincount(cells.ravel(), self.weights, rows * width).reshape(rows, width)
        return np.asarray(counts * (rows / (self.size or 1)), dtype=float)

    def outcomes(self, by_call: bool = False) -> Floats:
        """The frequencies of individuals, or of ordered pairs in the order of a table's cells."""
        return self.of_classes(np.arange(len(self.call.values)), by_call)

    def of_classes(self, class_of: Integers, by_call: bool = False) -> Floats:
        """The same for classes of individuals, numbered from 0."""
        width, keys = int(class_of.max()) + 1, class_of[self.draws]
        if keys.shape[2] == 1:
            return self.frequencies(keys[..., 0], width, by_call)
        return self.frequencies(keys[..., 0] * width + keys[..., 1], width**2, by_call)


@dataclass(frozen=True, eq=False)
class Problem:
    """A property that a sample breaks, or seems to."""

    broken: Property
    kind: Kind
    seen: str
    sample: Sample
    # For statistical evidence: the greatest surprise among so many events, and that event's error.
    surprise: float = inf
    events: int = 1
    error: float = 1
    # Tells one crash from another.
    variety: str = ""

    def after(self, script: Script) -> "Problem":
        """The same problem, as the outcome of this script."""
        return replace(self, sample=replace(self.sample, script=script))

    @property
    def key(self) -> Key:
        return self.broken, self.kind, self.variety

    @property
    def margin(self) -> float:
        """A right candidate reaches this with probability at most e^−margin."""
        return float(self.surprise) - log(2 * self.events)

    @property
    def strength(self) -> float:
        """The surprise for each draw."""
        return self.surprise / (self.sample.size or 1)
