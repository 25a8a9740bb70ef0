"""Exact values of the form a + b / ln n, which the pair probabilities of §5 take."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from functools import lru_cache, total_ordering
from itertools import count
from typing import TypeAlias

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import exact_text

Rational: TypeAlias = Fraction | int


@lru_cache
def ln_bounds(n: int, digits: int) -> tuple[Fraction, Fraction]:
    """Rationals on either side of ln n: the neighbours of its correctly rounded value."""
    context = Context(prec=digits)
    rounded = context.ln(n)
    return Fraction(context.next_minus(rounded)), Fraction(context.next_plus(rounded))


@total_ordering
@dataclass(frozen=True, eq=False, slots=True)
class LogValue:
    """`rational + over_ln / ln(levels)`. It adds, scales by a rational and compares exactly."""

    rational: Fraction
    over_ln: Fraction
    levels: int

    def __post_init__(self) -> None:
        if self.levels == 1 and self.over_ln != 0:
            raise FussError("1 / ln 1 is undefined")

    def __add__(self, other: LogValue | Rational) -> LogValue:
        if not isinstance(other, LogValue):
            if not isinstance(other, Rational):
                return NotImplemented
            return LogValue(self.rational + other, self.over_ln, self.levels)
        levels = self.levels
        if other.levels != levels and other.over_ln != 0:
            if self.over_ln != 0:
                raise FussError(f"values over ln {levels} and ln {other.levels} do not combine")
            levels = other.levels
        return LogValue(self.rational + other.rational, self.over_ln + other.over_ln, levels)

    def __mul__(self, factor: Rational) -> LogValue:
        if not isinstance(factor, Rational):
            return NotImplemented
        return LogValue(self.rational * factor, self.over_ln * factor, self.levels)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: Rational) -> LogValue:
        return self * (Fraction(1) / divisor)

    def __neg__(self) -> LogValue:
        return self * -1

    def __abs__(self) -> LogValue:
        return max(self, -self)

    def __sub__(self, other: LogValue | Rational) -> LogValue:
        return self + -other

    def __rsub__(self, other: Rational) -> LogValue:
        return -self + other

    def __bool__(self) -> bool:
        # ln n is irrational, so the two parts never cancel.
        return self.rational != 0 or self.over_ln != 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LogValue | Rational):
            return NotImplemented
        return not self - other

    def __hash__(self) -> int:
        return hash((self.rational, self.over_ln, self.levels) if self.over_ln else self.rational)

    def __lt__(self, other: LogValue | Rational) -> bool:
        if not isinstance(other, LogValue | Rational):
            return NotImplemented
        # The first bracket that lies on one side of 0 gives the sign of the difference.
        brackets = (self - other)._brackets()
        return next(a < 0 for a, b in brackets if (a < 0) == (b < 0))

    def __float__(self) -> float:
        return next(float(a) for a, b in self._brackets() if float(a) == float(b))

    def __str__(self) -> str:
        if not self.over_ln:
            return exact_text(self.rational)
        term = f"({exact_text(abs(self.over_ln))})/ln {self.levels}"
        if not self.rational:
            return term if self.over_ln > 0 else f"-{term}"
        return f"{exact_text(self.rational)} {'+' if self.over_ln > 0 else '-'} {term}"

    def _brackets(self) -> Iterator[tuple[Fraction, Fraction]]:
        """Ever closer pairs of rationals with the value between them."""
        if not self.over_ln:
            yield self.rational, self.rational
        for doublings in count():
            low, high = ln_bounds(self.levels, 32 << doublings)
            yield self.rational + self.over_ln / low, self.rational + self.over_ln / high
