"""Confidence intervals, runs that hit their budget, and the rule for verdicts."""

from math import inf

import numpy as np
import pytest

from fuss_spec.evolution.estimates import Estimate, Times, exponent, log_means, mean
from fuss_spec.evolution.experiments.findings import Finding, Row

WIDTHS = [1 / 2, 1 / 4, 1 / 8]


def test_students_interval():
    # The tables give t = 4.303 for two degrees of freedom, and the standard error is 1/√3.
    estimate = mean([1, 2, 3])
    assert (estimate.value, estimate.high) == pytest.approx((2, 2 + 4.303 / 3**0.5), abs=1e-3)


def test_one_run_bounds_nothing():
    assert mean([5]) == Estimate(5, -inf, inf)
    assert Times([5], 10).mean().high == inf


def test_an_unfinished_run_leaves_only_a_lower_bound():
    estimate = Times([10] * 99 + [None], 1000).mean()
    assert (estimate.value, estimate.high) == (None, inf)
    assert 0 < estimate.low < 19.9


@pytest.mark.parametrize("runs", [2, 10, 1000])
def test_no_finished_run_claims_no_more_than_the_binomial_bound(runs):
    assert 0 < Times([None] * runs, 100).mean().low <= 100 * 0.025 ** (1 / runs)


def test_exponent_of_an_exact_power():
    samples = [Times([round(3 / width**2)] * 5, 1000) for width in WIDTHS]
    assert exponent(WIDTHS, samples).value == pytest.approx(2)


@pytest.mark.parametrize(
    ("stalled", "open_ends"), [(0, (True, False)), (1, (False, False)), (2, (False, True))]
)
def test_an_unfinished_run_opens_the_end_that_it_could_move(stalled, open_ends):
    samples = [Times([8, 9, None if at == stalled else 10], 10) for at in range(3)]
    fitted = exponent(WIDTHS, samples)
    assert (fitted.low == -inf, fitted.high == inf) == open_ends


def test_ratio_of_means():
    ratio = log_means([(1, Times([50, 50], 99)), (-2, Times([5, 5], 99))]).exp(0.5)
    assert ratio.value == pytest.approx(4)


@pytest.mark.parametrize("budget", [10**6, 100])
def test_intervals_cover_the_truth(budget):
    """At a true coverage of 94%, fewer than 356 hits of 400 has probability below 1e-4."""
    rng, means, slopes = np.random.default_rng(1), 0, 0
    for _ in range(400):
        drawn = [rng.geometric(width**2, 40).tolist() for width in WIDTHS]
        samples = [Times([t if t <= budget else None for t in ts], budget) for ts in drawn]
        last, fitted = samples[-1].mean(), exponent(WIDTHS, samples)
        means += last.low <= 64 <= last.high
        slopes += fitted.low <= 2 <= fitted.high
    assert min(means, slopes) >= 356


@pytest.mark.parametrize(
    ("low", "high", "verdict"),
    [
        (1.6, 2.4, "reproduced"),
        (1.4, 2.0, "inconclusive"),
        (2.0, inf, "inconclusive"),
        (-inf, inf, "inconclusive"),
        (2.6, inf, "not reproduced"),
        (0.0, 1.4, "not reproduced"),
    ],
)
def test_verdict_of_a_row(low, high, verdict):
    assert Row("", Estimate(None, low, high), (1.5, 2.5)).verdict == verdict


def test_the_worst_row_decides():
    good, doubtful, bad = (Row("", Estimate(None, low, low + 2), (0, 3)) for low in (0, 2, 4))
    context = Row("", Estimate.exactly(9))
    assert Finding([context]).verdict is None
    assert Finding([good, context]).verdict == "reproduced"
    assert Finding([good, doubtful]).verdict == "inconclusive"
    assert Finding([doubtful, bad, good]).verdict == "not reproduced"
