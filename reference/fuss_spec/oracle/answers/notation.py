"""The model's numbers as JSON: exactly, in the notation of `spec/vectors.md`, or as floats."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias, TypedDict

import numpy as np

from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import exact_text


class LogValueJson(TypedDict):
    """The number rational + over_ln / ln(levels)."""

    rational: str
    over_ln: str
    levels: int


# An answer is a list of numbers or, for pairs, a list of such lists.
Answer: TypeAlias = Sequence["Fraction | LogValue | Answer"]
ExactJson: TypeAlias = str | LogValueJson | list["ExactJson"]


def as_exact(value: Fraction | LogValue | Answer) -> ExactJson:
    """Return a number, or each number of an answer, as JSON that loses nothing."""
    if isinstance(value, Sequence):
        return [as_exact(item) for item in value]
    if isinstance(value, LogValue):
        return LogValueJson(
            rational=exact_text(value.rational),
            over_ln=exact_text(value.over_ln),
            levels=value.levels,
        )
    return exact_text(value)


def as_floats(answer: Answer) -> list[float] | list[list[float]]:
    """Return an answer with the nearest float in place of each number."""
    floats: list[float] | list[list[float]] = np.array(answer, dtype=float).tolist()
    return floats
