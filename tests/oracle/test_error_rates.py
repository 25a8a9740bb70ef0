"""The two promises of spec/oracle.md, measured where they are loose enough to see.

Each count of misses is held to the 1 - 1e-6 quantile of the promised rate.
"""

import numpy as np
import pytest
from scipy.stats import binom, hypergeom

from fuss_spec.oracle import check
from fuss_spec.oracle.ask.sample import Sample
from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.judge.evidence import surprise, surprise_of_calls
from fuss_spec.oracle.judge.problems import find_problems, rules_out_error
from fuss_spec.oracle.laws.own import OwnLaw
from fuss_spec.oracle.laws.rounding import FLOAT64
from fuss_spec.oracle.task import Task
from tests.oracle import right

FITNESS = np.array([0.0, 1, 1, 1, 5])
LAW = np.array([1 / 10, 1 / 6, 1 / 6, 1 / 6, 2 / 5])


def as_sample(draws, fitness=FITNESS):
    return Sample((Call(fitness, 0.0, draws.shape[1]),), 1, [], 0, len(draws), draws[..., None])


def alarms(samples, margin, task):
    return sum(
        any(p.margin >= margin for p in find_problems(sample, task, exactly=True))
        for sample in samples
    )


def most_misses(runs, rate):
    return binom.isf(1e-6, runs, rate)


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


@pytest.mark.parametrize("p", [0.02, 0.5, 0.9])
@pytest.mark.parametrize("calls", [3, 40, 1_000])
def test_the_bound_on_calls_is_above_the_tail_of_calls_that_repeat_one_draw(calls, p):
    seen = np.arange(calls + 1) / calls
    chances = binom.pmf(range(calls + 1), calls, p)
    scores = surprise_of_calls(seen - p, seen * (1 - seen), calls)
    assert all(chances[scores >= score].sum() <= np.exp(-max(score, 0)) + 1e-12 for score in scores)


@pytest.mark.parametrize("shape", [(400, 1), (200, 2), (40, 50), (2, 999)])
def test_false_alarms_of_a_trial(shape):
    rng = np.random.default_rng(0)
    samples = (as_sample(rng.choice(5, shape, p=LAW)) for _ in range(400))
    # Three families are at work here, of which that for independence is silent below a margin of 6.
    assert 0 < alarms(samples, 2, Task()) <= most_misses(400, 2 * np.exp(-2) + np.exp(-6))


def test_false_alarms_in_a_crowd():
    rng = np.random.default_rng(0)
    fitness = rng.integers(60, size=200) ** 2.0
    law = right.probabilities(fitness, 0)
    samples = (as_sample(rng.choice(200, (2, 900), p=law), fitness) for _ in range(100))
    assert alarms(samples, 4, Task()) <= most_misses(100, 5 * np.exp(-4))


def test_false_alarms_of_totals_under_the_strongest_dependence():
    rng = np.random.default_rng(0)
    samples = [as_sample(rng.choice(5, (200, 1), p=LAW).repeat(50, 1)) for _ in range(200)]
    assert alarms(samples, 4, Task(totals_only=True)) <= most_misses(200, 2 * np.exp(-4))
    assert alarms(samples, 4, Task()) == 200


@pytest.mark.parametrize("totals_only", [False, True])
@pytest.mark.parametrize("individual", range(4))
@pytest.mark.parametrize("error", [0.05, -0.05])
def test_an_error_that_is_there_is_seldom_refuted(individual, error, totals_only):
    # The first stage has half of the chance to miss.
    law, rng, task = LAW.copy(), np.random.default_rng(0), Task(totals_only=totals_only, power=0.9)
    law[[individual, 4]] += error, -error
    samples = (as_sample(rng.choice(5, (300, 10), p=law)) for _ in range(100))
    misses = sum(rules_out_error(sample, task, 0.05, 1) for sample in samples)
    assert misses <= most_misses(100, 0.05)
    assert rules_out_error(as_sample(rng.choice(5, (900, 30), p=LAW)), task, 0.05, 1)


def own_task(weights, **options):
    return Task(OwnLaw(lambda fitness: weights, "law", FLOAT64, FLOAT64.slack / 2), **options)


@pytest.mark.parametrize("totals_only", [False, True])
def test_false_alarms_where_a_law_tells_some_equals_apart(totals_only):
    rng = np.random.default_rng(0)
    fitness = rng.integers(12, size=60).astype(float)
    # On the odd levels the weights go by position, and some of them are 0.
    weights = np.where(fitness % 2, np.arange(60) % 4, 1)
    draws = rng.choice(60, (200, 20, 50), p=weights / weights.sum())
    if totals_only:
        draws = draws[..., :1].repeat(50, 2)
    samples = (as_sample(each, fitness) for each in draws)
    task = own_task(weights, totals_only=totals_only)
    assert alarms(samples, 4, task) <= most_misses(200, 5 * np.exp(-4) + np.exp(-6))


@pytest.mark.parametrize("totals_only", [False, True])
def test_the_tolerance_covers_the_equals_that_an_own_law_treats_alike(totals_only):
    rng, fitness = np.random.default_rng(0), np.array([1.0, 1, 2, 2])
    task = own_task([1, 3, 3, 3], totals_only=totals_only)

    def is_refuted(law):
        return rules_out_error(as_sample(rng.choice(4, (900, 30), p=law), fitness), task, 0.05, 1)

    assert is_refuted([0.1, 0.3, 0.3, 0.3])
    assert not is_refuted([0.1, 0.3, 0.25, 0.35])
    assert not is_refuted([0.1, 0.2, 0.35, 0.35])
    # This earns only a caution, so its case must come to an end.
    assert is_refuted([0.2, 0.2, 0.3, 0.3])


def test_false_alarms_of_whole_runs():
    options = {"rounds": 2, "false_alarm": 0.01}
    failed = sum(not check(right.weighted, seed=seed, **options) for seed in range(6))
    assert failed <= most_misses(6, 0.01)


def off_on_one_population(error):
    def select(fitness, count, seed):
        law = right.probabilities(fitness, 0)
        if fitness == [0, 1, 1, 1, 5]:
            law[[1, 4]] += error, -error
        return np.random.default_rng(seed).choice(len(law), count, p=law)

    return select


def test_power_of_whole_runs():
    options = {"tolerance": 0.1, "power": 0.99, "rounds": 2}
    misses = sum(
        check(off_on_one_population(0.1), seed=seed, **options).passed for seed in range(5)
    )
    assert misses <= most_misses(5, 0.01)


def test_the_defaults_catch_one_hundredth_on_one_population():
    findings = check(off_on_one_population(0.01), rounds=8).data["findings"]
    assert {tuple(finding["fitness"]) for finding in findings} == {(0, 1, 1, 1, 5)}
