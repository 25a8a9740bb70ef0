"""The two promises of spec/oracle.md, measured where they are loose enough to see.

Each count of misses is held to the 1 - 1e-6 quantile of the promised rate.
"""

from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import binom, hypergeom

from fuss_spec.oracle import check
from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.independence import dependence
from fuss_spec.oracle.statistics import draws_needed, surprise, threshold
from fuss_spec.oracle.task import FLOAT64
from fuss_spec.oracle.totals import SMALL_CASE_EVENTS, wrong_total
from tests.oracle import right

CASE = Case("", (0.0, 1.0, 1.0, 1.0, 5.0), Fraction(0))
SLACK = FLOAT64.slack
LAW = np.array([1 / 10, 1 / 6, 1 / 6, 1 / 6, 2 / 5])


def most_misses(runs, rate):
    return binom.isf(1e-6, runs, rate)


def totals_fail(law, draws, risk, rng):
    first, second = rng.multinomial(draws // 2, law), rng.multinomial(draws - draws // 2, law)
    return bool(
        wrong_total(CASE, (first + second) / draws, first / first.sum(), LAW, draws, risk, SLACK)
    )


@pytest.mark.parametrize("p", [0.001, 0.1, 0.5, 0.97])
@pytest.mark.parametrize("n", [1, 7, 300])
def test_the_bound_is_above_the_exact_binomial_tail(n, p):
    k = np.arange(n + 1)
    tail = np.where(k >= n * p, binom.sf(k - 1, n, p), binom.cdf(k, n, p))
    assert (tail <= np.exp(-surprise(k / n, n, p)) * (1 + 1e-9) + 1e-300).all()


def test_the_bound_is_above_the_exact_hypergeometric_tail():
    k, law = np.arange(41), hypergeom(100, 30, 40)
    tail = np.where(k >= 12, law.sf(k - 1), law.cdf(k))
    assert (tail <= np.exp(-surprise(k / 40, 40, 0.3)) * (1 + 1e-9)).all()


def test_false_alarms_of_totals():
    rng = np.random.default_rng(0)
    alarms = sum(totals_fail(LAW, 500, 0.05, rng) for _ in range(2_000))
    assert 0 < alarms <= most_misses(2_000, 0.05)


@pytest.mark.parametrize("shape", [(400, 1), (200, 2), (40, 50), (2, 999)])
def test_false_alarms_of_independence(shape):
    rng = np.random.default_rng(0)
    alarms = sum(bool(dependence(CASE, rng.choice(5, shape, p=LAW), 0.1)) for _ in range(200))
    assert alarms <= most_misses(200, 0.1)


@pytest.mark.parametrize("individual", range(4))
@pytest.mark.parametrize("error", [0.05, -0.05])
def test_power_on_one_case(individual, error):
    law, rng = LAW.copy(), np.random.default_rng(0)
    law[[individual, 4]] += error, -error
    draws = draws_needed(0.05, threshold(SMALL_CASE_EVENTS[False], 1e-4), 0.1, SLACK)
    misses = sum(not totals_fail(law, draws, 1e-4, rng) for _ in range(200))
    assert misses <= most_misses(200, 0.1)


def test_false_alarms_of_whole_runs():
    options = {"tolerance": 0.2, "false_alarm": 0.01}
    alarms = sum(not check(right.weighted, seed=seed, **options) for seed in range(6))
    assert alarms <= most_misses(6, 0.01)


def off_on_one_population(error):
    def select(fitness, count, seed):
        law = right.probabilities(fitness, 0)
        if fitness == [0, 1, 1, 1, 5]:
            law[[1, 4]] += error, -error
        return np.random.default_rng(seed).choice(len(law), count, p=law)

    return select


def test_power_of_whole_runs():
    options = {"tolerance": 0.1, "power": 0.99}
    misses = sum(
        check(off_on_one_population(0.1), seed=seed, **options).passed for seed in range(5)
    )
    assert misses <= most_misses(5, 0.01)


def test_the_defaults_catch_one_hundredth_on_one_population():
    (finding,) = check(off_on_one_population(0.01)).data["findings"]
    assert finding["fitness"] == [0, 1, 1, 1, 5]
