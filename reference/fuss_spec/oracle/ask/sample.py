"""A sample: what a candidate answered to one case, and the frequencies in it."""

from dataclasses import dataclass, field

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Integers, Script


@dataclass(frozen=True, eq=False)
class Sample:
    """The answers to the last call of a script, over all its repeats."""

    script: Script
    # The samples of a check are numbered from 1. A later one needs more evidence to fail.
    number: int
    # The calls since the candidate started, of which the first `start` came before the script.
    transcript: list[Call]
    start: int
    # How many times the last call was made.
    repeats: int = 1
    # Who was drawn, as a position among the living. The axes are the repeat, the draw within that
    # call, and the parent within that draw.
    draws: Integers = field(default_factory=lambda: np.zeros((0, 0, 1), np.intp))
    # Returned probabilities are held as if each outcome had been drawn once, with this weight.
    weights: Floats | None = None
    # Why the last repeat gave no valid answer, if so: a `Status`, "out-of-range" or "removed".
    failure: str = ""
    # That failure in words.
    reason: str = ""
    changed_input: bool = False
    # Whether `frequencies` gives a row for each call. That is needed if only calls are independent.
    by_call: bool = False

    @property
    def call(self) -> Call:
        """The call whose answers these are."""
        return self.script[-1]

    @property
    def draw_count(self) -> int:
        """How many draws there are, over all repeats. Returned probabilities count as none."""
        if self.weights is not None:
            return 0
        repeats, count, _parents = self.draws.shape
        return int(repeats * count)

    def calls_before(self) -> list[Call]:
        """Return everything that the candidate was asked from its start until this call."""
        return [*self.transcript[: self.start], *self.script[:-1]]

    def frequencies(self, keys: Integers, width: int) -> Floats:
        """Return the part of the draws that has each key from 0 to `width` − 1.

        `keys` has the key of each draw, by repeat and draw. The result has one row or, if
        `by_call` is set, a row for each repeat. Each row sums to 1.
        """
        rows = 1
        if self.by_call:
            # Each repeat gets its own range of keys, so that one count serves all rows.
            rows = len(keys)
            keys = keys + width * np.arange(rows)[:, None]
        counts = np.bincount(keys.ravel(), self.weights, minlength=rows * width)
        one_draw = rows / (self.draw_count or 1)
        return np.asarray(counts.reshape(rows, width) * one_draw, dtype=float)

    def class_frequencies(self, class_of: Integers) -> Floats:
        """Return the frequency of each class of individuals, such as each level.

        `class_of` has each individual's class, counted from 0. Where a draw is two parents, the
        result is for each ordered pair of classes, in the order of a table's cells.
        """
        classes = int(class_of.max()) + 1
        drawn = class_of[self.draws]
        first = drawn[..., 0]
        if drawn.shape[2] == 1:
            return self.frequencies(first, classes)
        second = drawn[..., 1]
        return self.frequencies(first * classes + second, classes**2)

    def outcome_frequencies(self) -> Floats:
        """Return the frequency of each individual, or of each ordered pair of them."""
        return self.class_frequencies(np.arange(len(self.call.values)))
