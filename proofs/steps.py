"""The kinds of step. Each holds for all values of its symbols, or raises `Unproved`.

A step that proves an inequality returns a fact: the larger side minus the smaller, marked with its
sign. A later step cites it as `since=`, alone or in a sum with non-negative weights.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from itertools import pairwise
from typing import TypeAlias

import pytest
from sympy import Expr, Function, diff, sympify

from proofs.algebra import has_sign, is_defined, is_natural, is_zero
from proofs.domains import natural, nonnegative, positive

Fact: TypeAlias = Expr

_AT_LEAST_ZERO = Function("at_least_zero", nonnegative=True)
_ABOVE_ZERO = Function("above_zero", positive=True)


class Unproved(AssertionError):
    """A step is false, or could not be decided."""


def equal(first: Expr, second: Expr, *more: Expr) -> None:
    """first = second = …"""
    for left, right in pairwise(map(_checked, (first, second, *more))):
        _require(is_zero(left - right), "{} = {}", left, right)


def at_most(small: Expr, large: Expr, since: Fact = 0) -> Fact:
    """small ≤ large: the difference is `since` plus something that is plainly ≥ 0."""
    _compare(small, large, since, "{} <= {}")
    return _AT_LEAST_ZERO(_checked(large - small))


def less(small: Expr, large: Expr, since: Fact = 0) -> Fact:
    """small < large: as `at_most`, and one of the two parts is > 0."""
    parts = _compare(small, large, since, "{} < {}")
    _require(any(has_sign(part, strict=True) for part in parts), "{} < {}", small, large)
    return _ABOVE_ZERO(_checked(large - small))


def by_induction(small: Expr, large: Expr, k: Expr, base: Fact = 0, step: Fact = 0) -> Fact:
    """small ≤ large for k = 0, 1, …: it holds at 0, and no step in k narrows the difference."""
    _require(k.assumptions0 == natural("k").assumptions0, "{} is any of 0, 1, 2, ...", k)
    gap = _checked(large) - _checked(small)
    at_most(0, gap.subs(k, 0), since=base)
    at_most(gap, gap.subs(k, k + 1), since=step)
    return _AT_LEAST_ZERO(gap)


def by_derivative(small: Expr, large: Expr, x: Expr) -> Fact:
    """small < large for x > 0: they agree at 0, and the difference has a positive derivative."""
    _require(x.assumptions0 == positive("x").assumptions0, "{} is any real > 0", x)
    gap = _checked(large) - _checked(small)
    _checked(gap.subs(x, nonnegative("x")))
    equal(gap.subs(x, 0), 0)
    less(0, diff(gap, x))
    return _ABOVE_ZERO(gap)


def instance(fact: Fact, values: dict[Expr, Expr]) -> Fact:
    """A fact with values for some of its symbols. Each value must be in its symbol's domain."""
    values = {symbol: _checked(value) for symbol, value in values.items()}
    for symbol, value in values.items():
        signed = not symbol.is_nonnegative or has_sign(value, strict=bool(symbol.is_positive))
        whole = not symbol.is_integer or value.is_integer
        _require(symbol.is_Symbol and signed and whole, "{} may be {}", symbol, value)
    return fact.xreplace(values)


def total(term: Callable[[Expr], Expr], count: Expr, partial: Callable[[Expr], Expr]) -> Expr:
    """term(0) + … + term(count − 1), by telescoping: `partial(m)` is the sum of m terms."""
    _require(is_natural(_checked(count)), "{} counts terms", count)
    k = natural("k")
    equal(partial(sympify(0)), 0)
    equal(partial(k + 1) - partial(k), term(k))
    return partial(sympify(count))


def rejected() -> AbstractContextManager[object]:
    """The step inside is a false neighbour of one just proved, and must fail."""
    return pytest.raises(Unproved)


def _compare(small: Expr, large: Expr, since: Fact, statement: str) -> tuple[Expr, Expr]:
    """Split large − small into `since` and the rest, and show that both are ≥ 0."""
    parts = sympify(since), _checked(large) - _checked(small) - _checked(since)
    _require(all(has_sign(part, strict=False) for part in parts), statement, small, large)
    return parts


def _checked(value: Expr) -> Expr:
    """The value without the marks of facts, once it is known to be exact and defined."""
    expression = sympify(value, strict=True)
    for mark in (_AT_LEAST_ZERO, _ABOVE_ZERO):
        expression = expression.replace(mark, lambda inside: inside)
    _require(is_defined(expression), "{} is exact and defined everywhere", expression)
    return expression


def _require(shown: bool, statement: str, *parts: Expr) -> None:
    if not shown:
        raise Unproved(f"not shown: {statement.format(*parts)}")
