"""Arbitrary numbers. Each call gives a new symbol, independent of all others.

A hypothesis is built into the symbols: "n ≥ 3" is `3 + natural("n")`, and "a < b" is
`b = a + positive("gap")`.
"""

from collections.abc import Callable

from sympy import Dummy, Expr


def natural(name: str) -> Expr:
    """Any of 0, 1, 2, …"""
    return Dummy(name, integer=True, nonnegative=True)


def real(name: str) -> Expr:
    """Any real number."""
    return Dummy(name, real=True)


def nonnegative(name: str) -> Expr:
    """Any real number ≥ 0."""
    return Dummy(name, nonnegative=True)


def positive(name: str) -> Expr:
    """Any real number > 0."""
    return Dummy(name, positive=True)


def from_odds(odds: Expr) -> Expr:
    """Any number in (0, 1) if the odds are `positive`, and in [0, 1) if they are `nonnegative`."""
    return odds / (1 + odds)


def domain_of(expression: Expr) -> Callable[[str], Expr] | None:
    """The function above that makes such a symbol, if it is one."""
    if not isinstance(expression, Dummy):
        return None
    return _DOMAINS.get(frozenset(expression.assumptions0.items()))


_DOMAINS = {
    frozenset(domain("any").assumptions0.items()): domain
    for domain in (natural, real, nonnegative, positive)
}
