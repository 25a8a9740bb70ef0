"""The formulas of the standard schemes (§1), in plain arithmetic.

A scheme that goes by rank is given by its `..._below(k, n)`: the probability of selecting one of
the k worst of n individuals, for 0 ≤ k ≤ n.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, comb


def uniform_below(k: int, n: int) -> Fraction:
    """Return the chance of the k worst if every individual is alike."""
    return Fraction(k) / n


def tournament_below(k: int, n: int, size: int) -> Fraction:
    """Return the chance that all `size` independent entrants are among the k worst."""
    return uniform_below(k, n) ** size


def distinct_tournament_below(k: int, n: int, size: int) -> Fraction:
    """Return the chance that `size` different entrants, or all n, are among the k worst."""
    entrants = min(size, n)
    return Fraction(comb(k, entrants)) / comb(n, entrants)


def ranking_below(k: int, n: int, pressure: Fraction) -> Fraction:
    """Return the chance of the k worst under linear ranking.

    That is a duel of two different individuals with probability pressure − 1, and otherwise a
    uniform draw.
    """
    duels = pressure - 1
    return (1 - duels) * uniform_below(k, n) + duels * distinct_tournament_below(k, n, 2)


def ranks_pressure(n: int) -> Fraction:
    """Return the pressure at which ranking gives the weights 1 to n."""
    return Fraction(2 * n) / (n + 1)


def truncation_size(n: int, fraction: Fraction) -> int:
    """Return how many of n individuals are kept: that fraction, rounded up."""
    return ceil(fraction * n)


def truncation_below(k: int, n: int, kept: int) -> Fraction:
    """Return the chance of the k worst if the `kept` fittest are alike and nobody else counts."""
    return uniform_below(max(k - (n - kept), 0), kept)


def window_weights(merits: Sequence[Fraction]) -> list[Fraction]:
    """Return each individual's distance from the worst."""
    worst = min(merits)
    return [merit - worst for merit in merits]


def proportionate_shares(weights: Sequence[Fraction]) -> list[Fraction]:
    """Return probabilities in proportion to weights ≥ 0, or equal ones if all weights are 0."""
    total = sum(weights)
    if total == 0:
        return [Fraction(1) / len(weights) for _ in weights]
    return [weight / total for weight in weights]
