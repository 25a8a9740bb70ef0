"""The inputs of the test vectors, by file, and the faults that each of them catches.

A published file keeps its version and its cases, so new cases go into a new file.
"""

from typing import NamedTuple

from fuss_spec.oracle.answers.cases import basic, large, nearest, rounding
from fuss_spec.oracle.answers.cases.vector import Vector


class VectorFile(NamedTuple):
    """The cases of a file, and the oldest version of the format that covers them."""

    version: int
    vectors: list[Vector]


FILES = {
    "single.json": VectorFile(1, basic.SINGLE),
    "pairs.json": VectorFile(1, basic.PAIRS),
    "levels.json": VectorFile(1, basic.GRID_TABLES),
    "population.json": VectorFile(1, basic.POPULATION),
    "standard.json": VectorFile(2, basic.STANDARD),
    "refusals.json": VectorFile(1, basic.REFUSALS),
    "large.json": VectorFile(1, large.LARGE),
    "nearest.json": VectorFile(3, nearest.NEAREST),
    "rounding.json": VectorFile(3, rounding.ROUNDING),
}
