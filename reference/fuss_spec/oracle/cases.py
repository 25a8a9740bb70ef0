"""One input for a candidate, and the test of whether it is fair to floating point."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import isfinite
from typing import Literal, TypeAlias

from fuss_spec.model.levels import scale_of
from fuss_spec.model.numbers import Epsilon
from fuss_spec.model.pairs import MAX_TABLE_GRID
from fuss_spec.oracle.task import Definition, Precision, Task

# What happens, and to whom. A "draw" is made and thrown away, to fill the candidate's caches.
Step: TypeAlias = tuple[Literal["add", "remove", "draw"], int]
Group: TypeAlias = Literal["small", "varied", "large", "many calls", "bad input"]

MAX_GRID_STEPS = 2**20


@dataclass(frozen=True)
class Case:
    """A population, its ε, and how hard to look at it."""

    # Reports show it for bad input alone. Elsewhere it tells a reader what the case is for.
    name: str
    # With steps, this lists everyone who ever lives, in order of birth.
    fitness: tuple[float, ...]
    eps: Epsilon | float
    steps: tuple[Step, ...] = ()
    group: Group = "small"
    draws_per_call: int = 2_000
    # The part of a small case's number of draws that this case gets, and its fewest calls.
    effort: float = 1
    calls: int = 0

    @cached_property
    def founders(self) -> int:
        """How many individuals there are before the first step."""
        return len(self.fitness) - sum(action == "add" for action, _ in self.steps)

    @cached_property
    def alive(self) -> list[int]:
        """The individuals that are left after the last step."""
        removed = {individual for action, individual in self.steps if action == "remove"}
        return [individual for individual in range(len(self.fitness)) if individual not in removed]

    @cached_property
    def values(self) -> list[float]:
        """The fitness of those alive."""
        return [self.fitness[individual] for individual in self.alive]

    @cached_property
    def span(self) -> Fraction:
        """max − min."""
        return Fraction(max(self.values)) - Fraction(min(self.values))

    @cached_property
    def scale(self) -> Fraction:
        """ε as a number."""
        eps = self.eps if self.eps == "auto" else Fraction(self.eps)
        return scale_of(eps, Fraction(0), self.span, len(self.values))


def quantum(numbers: Iterable[Fraction | float]) -> Fraction:
    """The largest power of two that divides all these binary fractions."""
    ratios = (number.as_integer_ratio() for number in numbers if number)
    exponents = ((top & -top).bit_length() - bottom.bit_length() for top, bottom in ratios)
    return Fraction(2) ** min(exponents, default=0)


def is_held(number: Fraction, precision: Precision) -> bool:
    """Whether the format holds this number exactly."""
    unit, largest = quantum([number]), Fraction(2) ** precision.max_exponent
    smallest = 4 / largest / 2**precision.bits
    binary = number.denominator.bit_count() == 1
    return binary and unit >= smallest and abs(number) < min(unit * 2**precision.bits, 2 * largest)


def fits_a_table(case: Case, definition: Definition) -> bool:
    """Whether the grid, if one matters, is small enough for a table of p."""
    return definition != "correlated" or case.span <= (MAX_TABLE_GRID - 1) * case.scale


def is_defined(case: Case, task: Task) -> bool:
    """Whether the definition has an answer here that the candidate can be told all about."""
    if not case.alive or not all(map(isfinite, case.fitness)):
        return False
    if task.float32 and array("f", case.fitness).tolist() != list(case.fitness):
        return False
    if task.form == "table":
        return case.fitness == tuple(range(len(case.fitness)))
    if not task.on_grid or not case.span:
        return True
    if not case.scale:
        return task.definition == "deletion"
    steps = case.span / case.scale
    whole = task.definition == "deletion" or steps.denominator == 1
    in_reach = fits_a_table(case, task.definition) or (task.thorough and task.sampled)
    return whole and in_reach and steps <= MAX_GRID_STEPS and is_held(case.scale, task.precision)


def rounding_error(case: Case, precision: Precision) -> float:
    """How far rounding can move one end of a level's cell, as a part of the whole interval."""
    if not case.span:
        return 0.0
    magnitude = Fraction(max(map(abs, case.values))) + case.scale
    return float(magnitude / (case.span + case.scale) / 2 ** (precision.bits - 2))


def is_fair(case: Case, task: Task) -> bool:
    """Whether any sound floating-point implementation is right here, up to the slack."""
    if not is_defined(case, task):
        return False
    precision, levels = task.precision, set(case.values)
    unit = quantum([*levels, case.scale] if task.on_grid and case.span else levels)
    magnitude = Fraction(max(map(abs, levels))) + case.scale
    # Even squares stay in range, and sums, differences and midpoints are exact with bits to spare.
    reach = Fraction(2) ** (precision.max_exponent * 2 // 5)
    return (
        1 / reach <= unit
        and magnitude <= min(reach, unit * 2 ** (precision.bits - 6))
        and len(levels) * rounding_error(case, precision) <= precision.slack
    )
