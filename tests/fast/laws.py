"""Populations that are hard for floats, and a test of draws against the model."""

import math
import sys
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st
from scipy.stats import binom

# For each call of `assert_follows`. There are under 1,000 of them, so under 1e-6 in all.
FALSE_ALARM = 1e-9

TINY, HUGE = math.ulp(0), sys.float_info.max

# Each has an ε that divides its range, so that all three pair schemes are defined.
HARD = {
    "overflow": ([-1e308, 0.0, 1e308], 1e308),
    "largest floats": ([-HUGE, HUGE, HUGE / 2, 1.0], HUGE),
    "subnormals": ([0.0, TINY, 3 * TINY, 4 * TINY], TINY),
    "subnormal beside huge": ([-1e308, -TINY, TINY, 1e308], 1e308),
    "adjacent floats": ([2.0**60 + 256 * k for k in (3, 0, 1, 6)], 256),
    "signed zeros": ([-0.0, -1.0, 0.0, 0.0, 3.0], 1),
    "cluster": ([0.0, 0.5 + 2**-52, 0.5, 0.5 + 2**-53, 1.0], 0.25),
    "tie on the grid": ([0, 2, 2], 1),
    "eps that is no float": ([0.0, 1.0, 1.0, 5.0], "1/3"),
    "tie that floats miss": ([0.0, 0.25, 0.75, 0.75, 1.0, 1.0, 1.0], "1/6"),
    "decimals as floats": ([0.0, 0.1, 0.1 + 0.2, 0.5, 0.7, 1.0], "0.1"),
    "text": (["0.1", "0.3", "0.3", "0.6"], "0.1"),
    "fractions beside floats": ([Fraction(1, 3), 1 / 3, 0, 0.5, Fraction(1, 2), 1], "1/6"),
    "big integers": ([2**53 + k for k in (1, 0, 3, 7)], 1),
    "big integers beside floats": ([2**53 + 1, 2.0**53, 2.0**53 + 4, 2**53], 1),
    "past all floats": ([10**400, 0.5, -(10**400), 0], 10**400),
    "int64": (np.array([2**63 - 1 - k for k in (0, 1, 4)]), 1),
    "uint64": (np.array([2**64 - 1 - k for k in (0, 1, 4)], np.uint64), 1),
    "int8": (np.array([-128, 127, 0, 0], np.int8), 85),
    "float32": (np.array([-3e38, 3e38, 1, 1], np.float32), np.float32(3e38)),
    "long double": (1 + np.array([0, 1, 4], np.longdouble) * np.finfo(np.longdouble).eps, "auto"),
    "all equal": ([7.0, 7.0, 7.0], 0),
    "alone": ([-3], "auto"),
}

finite = st.floats(allow_nan=False, allow_infinity=False)
populations = st.one_of(
    st.lists(values, min_size=1, max_size=12)
    for values in (
        finite,
        st.integers(-6, 6).map(float),
        st.integers(-9, 9).map(lambda k: k / 10),
        st.integers(-9, 9).map(lambda k: k * TINY),
        st.integers(0, 9).map(lambda k: 2.0**60 + 256 * k),
        st.sampled_from([-HUGE, -1.0, -TINY, -0.0, 0.0, TINY, 1e-30, 1.0, HUGE]),
    )
)


def assert_follows(drawn, probabilities):
    """Each outcome's count is inside its exact binomial bounds. Outcomes may be pairs."""
    expected = np.array(probabilities, dtype=float)
    drawn = np.reshape(drawn, (len(drawn), expected.ndim))
    counts = np.bincount(np.ravel_multi_index(drawn.T, expected.shape), minlength=expected.size)
    # Below this, SciPy's tails can overflow, and no outcome would be seen anyway.
    chance = np.where(expected < 1e-100, 0, expected).ravel()
    tail = np.minimum(
        binom.cdf(counts, len(drawn), chance), binom.sf(counts - 1, len(drawn), chance)
    )
    assert tail.min() > FALSE_ALARM / (2 * expected.size), (counts / len(drawn), chance)
