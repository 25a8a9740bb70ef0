"""What a case is made of, and two populations that many cases use."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypedDict, Unpack


class Input(TypedDict, total=False):
    """The "input" of a case. `spec/vectors.md` says which keys each definition takes."""

    fitness: list[float | str]
    eps: float | str
    steps: list[list[str | int]]
    u: float
    selections: int
    selection: dict[str, Any]
    levels: int


class Vector(NamedTuple):
    """A case without its answer."""

    id: str
    definition: str
    input: Input
    # The faults that give a wrong answer here, with spaces between them.
    flags: str = ""


def fuss_input(values: Sequence[float | str], **others: Unpack[Input]) -> Input:
    """Return the input for a definition of FUSS: a population, its ε, and any further keys."""
    return {"fitness": list(values), **others}


def standard_input(name: str, fitness: Sequence[float], **settings: int | str) -> Input:
    """Return the input for the standard scheme of this name."""
    return {"fitness": list(fitness), "selection": {"name": name, **settings}}


# A population in which three individuals share a level.
TIES = [0, 1, 1, 1, 5]
# A population in which no two gaps are alike.
GAPS = [0, 1, 3, 7]
