"""The bounds on a harmonic sum that §5 quotes. H(b) − H(a − 1) is 1/a + … + 1/b."""

from sympy import harmonic, log

from proofs.domains import natural
from proofs.logarithm import midpoint_rule, trapezoid_rule
from proofs.steps import by_induction, less


def test_harmonic_bounds_below() -> None:
    """ln((b + 1)/a) ≤ 1/a + … + 1/b for a ≥ 1, by induction from the empty sum."""
    a, terms = 1 + natural("a"), natural("terms")
    b = a - 1 + terms
    step = less(log((b + 2) / (b + 1)), 1 / (b + 1), since=trapezoid_rule(b + 1, b + 2))
    by_induction(log((b + 1) / a), harmonic(b) - harmonic(a - 1), terms, step=step)

    # With b + 2 in place of b + 1 it is false at a = b = 1.
    less(harmonic(1), log(3), since=midpoint_rule(1, 3))


def test_harmonic_bounds_above() -> None:
    """1/a + … + 1/b ≤ ln(b/(a − 1)) for a ≥ 2, by induction from the empty sum."""
    a, terms = 2 + natural("a"), natural("terms")
    b = a - 1 + terms
    step = less(1 / (b + 1), log((b + 1) / b), since=midpoint_rule(b, b + 1))
    by_induction(harmonic(b) - harmonic(a - 1), log(b / (a - 1)), terms, step=step)
