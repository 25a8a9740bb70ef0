"""The bounds on a harmonic sum that §5 quotes."""

from unittest.mock import DEFAULT, patch

from sympy import Expr, harmonic, log

from fuss_spec.model import harmonic as model
from proofs.domains import natural
from proofs.logarithm import midpoint_rule, trapezoid_rule
from proofs.steps import at_most, by_induction, equal, less


def quotient(numerator: Expr, denominator: Expr) -> Expr:
    """Return what `Fraction` would, if it took symbols."""
    return numerator / denominator


def reciprocals(first: Expr, last: Expr) -> Expr:
    """Return 1/first + … + 1/last."""
    return harmonic(last) - harmonic(first - 1)


def sum_by_the_model(first: Expr, last: Expr) -> Expr:
    """Return the model's 1/first + … + 1/last, given that it gets every shorter sum right."""

    def shorter_sum(start: Expr, end: Expr) -> Expr:
        at_most(1, start)
        at_most(start, end)
        less(end - start, last - first)
        return reciprocals(start, end)

    one_step = model._sum_of_reciprocals
    with patch.multiple(model, Fraction=quotient, _sum_of_reciprocals=shorter_sum):
        return one_step(first, last)


def test_harmonic_bounds_are_about_the_model() -> None:
    """The model's `harmonic` is H, by induction on the number of terms: one, even, or odd."""
    first = 1 + natural("first")
    pairs = 1 + natural("pairs")
    for terms in (1, 2 * pairs, 2 * pairs + 1):
        last = first + terms - 1
        equal(sum_by_the_model(first, last), reciprocals(first, last))

    k = 1 + natural("k")
    with patch.multiple(model, require_at_most=DEFAULT, _sum_of_reciprocals=reciprocals):
        equal(model.harmonic(k), harmonic(k))


def test_harmonic_bounds_below() -> None:
    """ln((b + 1)/a) ≤ 1/a + … + 1/b for a ≥ 1, by induction from the empty sum."""
    a, terms = 1 + natural("a"), natural("terms")
    b = a - 1 + terms
    step = less(log((b + 2) / (b + 1)), 1 / (b + 1), since=trapezoid_rule(b + 1, b + 2))
    by_induction(log((b + 1) / a), reciprocals(a, b), terms, step=step)

    # With b + 2 in place of b + 1 it is false at a = b = 1.
    less(harmonic(1), log(3), since=midpoint_rule(1, 3))


def test_harmonic_bounds_above() -> None:
    """1/a + … + 1/b ≤ ln(b/(a − 1)) for a ≥ 2, by induction from the empty sum."""
    a, terms = 2 + natural("a"), natural("terms")
    b = a - 1 + terms
    step = less(1 / (b + 1), log((b + 1) / b), since=midpoint_rule(b, b + 1))
    by_induction(reciprocals(a, b), log(b / (a - 1)), terms, step=step)
