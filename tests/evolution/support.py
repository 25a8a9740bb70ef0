"""What the tests of the evolutionary algorithm share."""

from collections import Counter

from scipy.stats import binomtest

# Each call of `assert_drawn_from` fails a right sampler with at most this probability.
FALSE_ALARM = 1e-7


def assert_drawn_from(draws, probabilities):
    """An exact binomial test for each outcome, with the false alarms shared among them."""
    seen = Counter(draws)
    assert set(seen) <= {outcome for outcome, chance in probabilities.items() if chance}
    for outcome, chance in probabilities.items():
        tail = binomtest(seen[outcome], len(draws), float(chance)).pvalue
        assert tail > FALSE_ALARM / len(probabilities), (outcome, seen[outcome], chance)
