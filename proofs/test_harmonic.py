"""The bounds on a harmonic sum that §5 quotes. H(b) − H(a − 1) is 1/a + … + 1/b."""

from sympy import S, harmonic, log

from proofs.domains import natural
from proofs.logarithm import midpoint_rule, trapezoid_rule
from proofs.steps import at_most, by_induction, equal, less, rejected


def test_harmonic_lower_bound() -> None:
    """ln((b + 1)/a) ≤ 1/a + … + 1/b for a ≥ 1, by induction from the empty sum."""
    a, terms = 1 + natural("a"), natural("terms")
    b = a - 1 + terms
    step = less(log((b + 2) / (b + 1)), 1 / (b + 1), since=trapezoid_rule(b + 1, b + 2))
    by_induction(log((b + 1) / a), harmonic(b) - harmonic(a - 1), terms, step=step)

    # With b + 2 in place of b + 1 it fails at a = b = 1.
    less(harmonic(1), log(3), since=midpoint_rule(1, 3))
    with rejected():
        by_induction(log((b + 2) / a), harmonic(b) - harmonic(a - 1), terms, step=step)


def test_harmonic_upper_bound() -> None:
    """1/a + … + 1/b ≤ ln(b/(a − 1)) for a ≥ 2, by induction from the empty sum."""
    a, terms = 2 + natural("a"), natural("terms")
    b = a - 1 + terms
    step = less(1 / (b + 1), log((b + 1) / b), since=midpoint_rule(b, b + 1))
    by_induction(harmonic(b) - harmonic(a - 1), log(b / (a - 1)), terms, step=step)
    with rejected():
        by_induction(harmonic(b) - harmonic(a - 1), log(b / a), terms, step=step)


def test_harmonic_at_one_refuted() -> None:
    """At a = 1 the upper bound divides by 0. Split off the first term: H(b) ≤ 1 + ln b."""
    a, terms = S.One, natural("terms")
    b = 1 + terms
    equal(a - 1, 0)
    with rejected():
        at_most(harmonic(b), log(b / (a - 1)))
    by_induction(harmonic(b), 1 + log(b), terms, step=midpoint_rule(b, b + 1))
