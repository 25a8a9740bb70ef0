"""Estimates with 95% confidence intervals, from runs of which some may have hit their budget."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, inf, log, sqrt
from statistics import fmean, stdev
from typing import Self

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Estimate:
    """A value and its interval. The value is None where the runs only bound it."""

    value: float | None
    low: float
    high: float

    @classmethod
    def exactly(cls, value: float) -> Self:
        """Return the estimate of a value that was computed and not sampled."""
        return cls(value, value, value)

    def exp(self, divisor: float = 1) -> "Estimate":
        """Return the estimate of e^x / divisor, where this one is of x."""
        value = None if self.value is None else exp(self.value) / divisor
        return Estimate(value, exp(self.low) / divisor, exp(self.high) / divisor)


@dataclass(frozen=True)
class Times:
    """The search times of independent runs: None for each that hit the budget."""

    times: Sequence[int | None]
    budget: int

    @property
    def unfinished(self) -> int:
        """The number of runs that hit the budget."""
        return self.times.count(None)

    @property
    def spent(self) -> list[int]:
        """min(T, budget) for each run. Its mean is a lower bound on the mean of T."""
        return [self.budget if time is None else time for time in self.times]

    def relative_error(self) -> float:
        """Return the standard error of the logarithm of the mean."""
        spent = self.spent
        n = len(spent)
        error = stdev(spent) / fmean(spent) / sqrt(n) if n > 1 else inf
        # n runs that all hit the budget show no spread, yet 3.7/n of all runs might end at once.
        return max(error, 2 / n) if self.unfinished else error

    def mean(self) -> Estimate:
        """Return the estimate of E[T]."""
        return log_means([(1, self)]).exp()


def margin(error: float, runs: int) -> float:
    """Return half the width of Student's interval."""
    # Loaded late, since worker processes import this module and never get here.
    from scipy.special import stdtrit

    return float(stdtrit(runs - 1, (1 + CONFIDENCE) / 2)) * error if runs > 1 else inf


def mean(values: Sequence[float]) -> Estimate:
    """Return the mean of values that are all known, with its interval."""
    n = len(values)
    centre = fmean(values)
    half = margin(stdev(values) / sqrt(n), n) if n > 1 else inf
    return Estimate(centre, centre - half, centre + half)


def log_means(terms: Sequence[tuple[float, Times]]) -> Estimate:
    """Return Σ weight · ln E[T], over independent samples, by the delta method.

    A sample with an unfinished run may have any mean above that of min(T, budget). So it opens the
    interval upward if its weight is positive, and downward if it is negative.
    """
    centre = sum(weight * log(fmean(sample.spent)) for weight, sample in terms)
    error = sqrt(sum((weight * sample.relative_error()) ** 2 for weight, sample in terms))
    half = margin(error, min(len(sample.times) for _, sample in terms))
    opened = [weight for weight, sample in terms if sample.unfinished]
    return Estimate(
        None if opened else centre,
        -inf if any(weight < 0 for weight in opened) else centre - half,
        inf if any(weight > 0 for weight in opened) else centre + half,
    )


def exponent(widths: Sequence[float], samples: Sequence[Times]) -> Estimate:
    """Return k in T ~ 1/Δ^k: the least-squares slope of ln E[T] against ln(1/Δ)."""
    positions = [-log(width) for width in widths]
    offsets = [position - fmean(positions) for position in positions]
    spread = sum(offset**2 for offset in offsets)
    terms = [(offset / spread, sample) for offset, sample in zip(offsets, samples, strict=True)]
    # A point in the very middle has no say in the slope, finished or not.
    return log_means([(weight, sample) for weight, sample in terms if abs(weight) > 1e-9])
