"""The pair samplers make the choices that proofs/test_pair_samplers.py assumes."""

from fractions import Fraction
from itertools import product
from unittest.mock import Mock, patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest

from fuss_spec import fast, p_corrected
from fuss_spec.model import level_pair_sampler
from tests.claims.populations import quick


def one_round(n, choices, dart_hits):
    """The result, or "again"; the sizes of the uniform choices; and the darts thrown."""
    rng = Mock(**{"randrange.side_effect": choices})
    with patch.object(level_pair_sampler, "_under_curve", return_value=dart_hits) as dart:
        try:
            result = level_pair_sampler.draw_distance(n, rng)
        except StopIteration:
            result = "again"
    sizes = [call.args[0] for call in rng.randrange.call_args_list]
    return result, sizes, [call.args[:2] for call in dart.call_args_list]


@quick
@given(st.integers(2, 10**30), st.data())
def test_dart_round(n, data):
    boxes = next(b for b in range(200) if 2**b >= n)
    box = data.draw(st.integers(0, boxes - 1))
    s = 2**box
    d = data.draw(st.integers(s + 1, 2 * s) | st.just(min(n, 2 * s)))
    aim = [box, d - s - 1]
    if d > n:
        assert one_round(n, aim, True) == ("again", [boxes, s, boxes], [])
        return
    for low in (0, s - 1):
        assert one_round(n, [*aim, low], True) == (d - 1, [boxes, s, d], [])
    for high in (s, d - 1):
        assert one_round(n, [*aim, high], True) == (0, [boxes, s, d], [(s, d)])
        assert one_round(n, [*aim, high], False) == ("again", [boxes, s, d, boxes], [(s, d)])


@quick
@given(st.integers(0, 5), st.data(), st.binary(max_size=3), st.binary(max_size=3))
def test_dart_is_under_the_curve(box, data, across, up):
    s = 2**box
    d = data.draw(st.integers(s + 1, 2 * s))
    # Unlike tails keep the point off the curve, where no number of bytes would decide.
    across, up = (across + b"a point of the box")[:16], (up + b"and how high it is")[:16]
    u, v = (Fraction(int.from_bytes(digits), 256**16) for digits in (across, up))
    x, y = d - 1 + u, Fraction(1, d) + (Fraction(1, s) - Fraction(1, d)) * v
    in_turn = [byte for pair in zip(across, up, strict=True) for byte in pair]
    rng = Mock(**{"getrandbits.side_effect": in_turn})
    assert level_pair_sampler._under_curve(s, d, rng) == (x * y < 1)


@pytest.mark.parametrize("n", [2, 3, 6])
def test_step_off_the_grid_goes_to_the_diagonal(n):
    for i, sign, distance in product(range(n), (-1, 1), range(n)):
        rng = Mock(**{"randrange.return_value": i, "choice.return_value": sign})
        with patch.object(level_pair_sampler, "draw_distance", return_value=distance):
            pair = level_pair_sampler.draw_level_pair(n, rng)
        j = i + sign * distance
        assert pair == (i, j if j in range(n) else i)
        rng.randrange.assert_called_once_with(n)
        rng.choice.assert_called_once_with((-1, 1))


@pytest.mark.parametrize("n", [2, 3, 7])
def test_power_sampler_draws_p(n):
    """62 exact binomial tests at 1e-8 each: a false alarm has probability under 1e-6."""
    draws = 400_000
    pairs = fast.select_pairs(np.arange(n), draws, eps=1, scheme="correlated", seed=n)
    counts = np.bincount(pairs[:, 0] * n + pairs[:, 1], minlength=n * n).reshape(n, n)
    for (i, j), count in np.ndenumerate(counts):
        assert binomtest(count, draws, float(p_corrected(n, i, j))).pvalue > 1e-8
