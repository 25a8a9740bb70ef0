"""Exact harmonic numbers."""

from fractions import Fraction

from fuss_spec.model.numbers import require_at_most

MAX_HARMONIC_TERMS = 200_000


def harmonic(k: int) -> Fraction:
    """Return H(k) = 1 + 1/2 + … + 1/k, for k ≥ 1."""
    require_at_most(k, MAX_HARMONIC_TERMS, "terms for an exact marginal")
    return _sum_of_reciprocals(1, k)


def _sum_of_reciprocals(first: int, last: int) -> Fraction:
    """Return 1/first + … + 1/last. Summing by halves keeps the long fractions few."""
    if first == last:
        return Fraction(1, last)
    middle = (first + last) // 2
    return _sum_of_reciprocals(first, middle) + _sum_of_reciprocals(middle + 1, last)
