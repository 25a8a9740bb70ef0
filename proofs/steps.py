"""The kinds of step. Each holds for all values of its symbols, or raises `Unproved`.

A step that proves an inequality returns a `Fact`, which a later step cites as `since=`. Steps take
expressions and never Python functions, whose branches would go by a symbol's form, not its value.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from sympy import Expr, S, SympifyError, diff, sympify

from proofs.algebra import has_sign, is_defined, is_natural, is_zero
from proofs.domains import domain_of, natural, nonnegative, positive, real


class Unproved(AssertionError):
    """A step is false, or could not be decided."""


class Fact:
    """That `gap` ≥ 0, or > 0 if `strict`. Facts add, and take weights that are plainly ≥ 0."""

    gap: Expr
    strict: bool

    def __setattr__(self, name: str, value: object) -> None:
        raise Unproved("only a step makes a fact")

    def __add__(self, other: Fact) -> Fact:
        _require(type(other) is Fact, "{} is a fact", other)
        return _fact(self.gap + other.gap, self.strict or other.strict)

    def __rmul__(self, weight: Expr) -> Fact:
        weight = at_most(0, weight).gap
        return _fact(weight * self.gap, self.strict and has_sign(weight, strict=True))

    def __truediv__(self, divisor: Expr) -> Fact:
        return _fact(self.gap / less(0, divisor).gap, self.strict)


def equal(first: Expr, second: Expr, *more: Expr) -> None:
    """first = second = …"""
    for left, right in pairwise(map(_defined, (first, second, *more))):
        _require(is_zero(left - right), "{} = {}", left, right)


def at_most(small: Expr, large: Expr, since: Fact | None = None) -> Fact:
    """small ≤ large: the difference is `since` plus a rest that is plainly ≥ 0."""
    gap, rest = _gap_and_rest(small, large, since)
    _require(has_sign(rest, strict=False), "{} <= {}", small, large)
    return _fact(gap, strict=False)


def less(small: Expr, large: Expr, since: Fact | None = None) -> Fact:
    """small < large: as `at_most`, and `since` or the rest is > 0."""
    gap, rest = _gap_and_rest(small, large, since)
    _require(has_sign(rest, strict=not (since and since.strict)), "{} < {}", small, large)
    return _fact(gap, strict=True)


def by_induction(
    small: Expr, large: Expr, k: Expr, base: Fact | None = None, step: Fact | None = None
) -> Fact:
    """small ≤ large for k = 0, 1, …: it holds at 0, and no step in k narrows the difference."""
    _require(domain_of(k) is natural, "{} is any of 0, 1, 2, ...", k)
    gap = _defined(large) - _defined(small)
    at_most(0, gap.xreplace({k: S.Zero}), since=base)
    at_most(gap, gap.xreplace({k: k + 1}), since=step)
    return _fact(gap, strict=False)


def by_derivative(small: Expr, large: Expr, x: Expr) -> Fact:
    """small < large for x > 0: they agree at 0, and the difference has a positive derivative."""
    _require(domain_of(x) is positive, "{} is any real > 0", x)
    gap = _defined(large) - _defined(small)
    _defined(gap.xreplace({x: nonnegative("x")}))
    equal(gap.xreplace({x: S.Zero}), 0)
    less(0, diff(gap, x))
    return _fact(gap, strict=True)


def instance(fact: Fact, values: dict[Expr, Expr]) -> Fact:
    """A fact with values for some of its symbols. Each value must be in its symbol's domain."""
    _require(type(fact) is Fact, "{} is a fact", fact)
    values = {symbol: _defined(value) for symbol, value in values.items()}
    for symbol, value in values.items():
        _require(_is_in(domain_of(symbol), value), "{} may be {}", symbol, value)
    return _fact(fact.gap.xreplace(values), fact.strict)


def total(term: Expr, k: Expr, count: Expr, *, partial: Expr) -> Expr:
    """The sum of `term` over k = 0, …, count − 1, where `partial` is the sum of the first k."""
    _require(domain_of(k) is natural, "{} is any of 0, 1, 2, ...", k)
    count, partial = _defined(count), _defined(partial)
    _require(is_natural(count), "{} counts terms", count)
    equal(partial.xreplace({k: S.Zero}), 0)
    equal(partial.xreplace({k: k + 1}) - partial, term)
    return partial.xreplace({k: count})


def _is_in(domain: Callable[[str], Expr] | None, value: Expr) -> bool:
    if domain in (nonnegative, positive):
        return has_sign(value, strict=domain is positive)
    return is_natural(value) if domain is natural else domain is real


def _gap_and_rest(small: Expr, large: Expr, since: Fact | None) -> tuple[Expr, Expr]:
    _require(since is None or type(since) is Fact, "{} is a fact", since)
    gap = _defined(large) - _defined(small)
    return gap, gap - _defined(since.gap if since else 0)


def _fact(gap: Expr, strict: bool) -> Fact:
    fact = Fact()
    vars(fact).update(gap=gap, strict=strict)
    return fact


def _defined(value: object) -> Expr:
    """The value as an expression, once it is known to be exact and defined."""
    try:
        expression = sympify(value, strict=True)
    except SympifyError:
        expression = S.NaN
    _require(is_defined(expression), "{} is exact and defined everywhere", value)
    return expression


def _require(shown: bool, statement: str, *parts: object) -> None:
    if not shown:
        raise Unproved(f"not shown: {statement.format(*parts)}")
