"""Each sampler against its distribution: exactly where it can be scripted, else statistically.

Each statistical comparison has a fixed seed and a false-alarm rate below 1e-9.
"""

from fractions import Fraction
from functools import partial
from hashlib import sha256
from itertools import product
from math import log
from random import Random
from unittest.mock import Mock

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fuss_spec import grow, sample, sample_deletions, sample_pairs, sample_two_stage
from fuss_spec.model import level_pair_sampler, pairs
from fuss_spec.model.selection import draw_level
from fuss_spec.strategies import populations
from tests.model import derivations
from tests.model.derivations import full_grids, nearest, scales, with_grids
from tests.model.generators import (
    IntegersOnly,
    Scripted,
    assert_frequencies,
    digits_of_target,
    exact_law,
)

PAIR_SAMPLERS = [
    partial(sample_pairs, scheme=scheme) for scheme in ("independent", "dependent", "correlated")
]


@st.composite
def two_targets(draw):
    """A population, ε, two targets that may lie very close to a midpoint, and their bytes."""
    fitness, eps = draw(populations(max_size=6)), draw(scales)
    low, high = derivations.interval(fitness, eps)
    targets = []
    for _ in range(2):
        middle = (draw(st.sampled_from(fitness)) + draw(st.sampled_from(fitness))) / 2
        towards = draw(st.sampled_from([low, high]))
        targets.append(middle + (towards - middle) / draw(st.sampled_from([3, 101, 3**50])))
        assume(len({fitness[k] for k in nearest(fitness, targets[-1])}) == 1)
    return fitness, eps, targets, [digits_of_target(fitness, eps, target) for target in targets]


def as_float(parts, n):
    rational, over_ln = parts
    return rational + (over_ln / log(n) if over_ln else 0)


@given(two_targets())
def test_a_draw_is_among_the_nearest_to_its_target_and_uses_no_spare_byte(case):
    fitness, eps, targets, (first_bytes, second_bytes) = case
    first, second = (nearest(fitness, target) for target in targets)

    rng = Scripted(first_bytes + second_bytes)
    assert sample(fitness, 2, eps=eps, rng=rng) == [first[0], second[0]]
    assert (rng.pools, rng.digits) == ([first, second], [])

    for scheme, count, pools in [
        ("independent", 1, [first, second]),
        ("dependent", 2, [first, first, second, second]),
    ]:
        rng = Scripted(first_bytes + second_bytes)
        drawn = sample_pairs(fitness, count, eps=eps, scheme=scheme, rng=rng)
        assert [parent for pair in drawn for parent in pair] == [pool[0] for pool in pools]
        assert (rng.pools, rng.digits) == (pools, [])


@pytest.mark.parametrize("eps", [0, "auto"])
def test_every_path_of_two_bytes_stays_within_the_distribution(eps):
    fitness = [5, 1, 0, 1]
    law = exact_law(lambda rng: sample(fitness, 1, eps=eps, rng=rng)[0], max_bytes=2)
    assert all(law[k] <= chance for k, chance in enumerate(derivations.single(fitness, eps)))
    # Each of the two edges touches at most two brackets.
    assert sum(law.values()) >= 1 - Fraction(4, 256**2)


def test_two_draws_have_exactly_the_product_law():
    law = exact_law(lambda rng: tuple(sample([5, 1, 0, 1], 2, eps=1, rng=rng)), cells=12)
    assert law == derivations.independent([5, 1, 0, 1], 1)


@pytest.mark.parametrize("scheme", ["independent", "dependent"])
def test_the_exact_law_of_a_pair(scheme):
    fitness = [5, 1, 0, 1]
    sampler = partial(sample_pairs, fitness, 1, eps=1, scheme=scheme)
    law = exact_law(lambda rng: sampler(rng=rng)[0], cells=12)
    expected = getattr(derivations, scheme)(fitness, 1)
    assert law == {pair: chance for pair, chance in expected.items() if chance}


@settings(max_examples=30)
@given(full_grids())
def test_the_exact_law_of_two_stage_selection(case):
    fitness, eps = case
    law = exact_law(lambda rng: sample_two_stage(fitness, 1, eps=eps, rng=rng)[0])
    assert law == dict(enumerate(derivations.single(fitness, eps)))


@given(with_grids(), st.data())
def test_correlated_parents_come_from_the_pools_of_their_grid_points(case, data):
    fitness, eps = case
    points, rng = derivations.grid_points(fitness, eps), Scripted()
    i, j = data.draw(st.tuples(*[st.integers(0, len(points) - 1)] * 2))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pairs, "draw_level_pair", lambda *given: {(len(points), rng): (i, j)}[given])
        ((first, second),) = sample_pairs(fitness, 1, eps=eps, scheme="correlated", rng=rng)
    assert rng.pools == [nearest(fitness, points[i]), nearest(fitness, points[j])]
    assert (first in rng.pools[0], second in rng.pools[1]) == (True, True)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 8, 9])
def test_a_distance_of_the_right_law_gives_exactly_p(n, monkeypatch):
    # p is linear in 1 / ln n, so another number can stand in for ln n: here n.
    options = [d - 1 for d in range(2, n + 1) for _ in range(2520 // d)]
    options += [0] * (2520 * n - len(options))
    law = dict.fromkeys(product(range(n), repeat=2), 0)
    for distance in set(options):
        monkeypatch.setattr(level_pair_sampler, "draw_distance", lambda *_, fixed=distance: fixed)
        for pair, chance in exact_law(partial(level_pair_sampler.draw_level_pair, n)).items():
            law[pair] += chance * Fraction(options.count(distance), len(options))
    expected = {pair: derivations.p_parts(n, *pair) for pair in law}
    assert law == {pair: a + b / n for pair, (a, b) in expected.items()}


@pytest.mark.parametrize(("n", "boxes"), [(2, 1), (3, 2), (4, 2), (5, 3), (8, 3), (9, 4), (21, 5)])
def test_one_dart_hits_each_rectangle_in_proportion_to_its_area(n, boxes):
    law = exact_law(partial(level_pair_sampler.draw_distance, n), max_bytes=0, max_answers=3)
    assert law == {d - 1: Fraction(1, d * boxes) for d in range(2, n + 1)}


@given(
    st.integers(2, 70),
    st.integers(1, 1008),
    st.sampled_from([-1, 1]),
    st.sampled_from([2, 3, 101, 3**30]),
)
def test_a_dart_above_its_rectangle_counts_if_it_is_under_the_curve(d, across, side, closeness):
    s = max(2**k for k in range(7) if 2**k < d)
    across = Fraction(across, 1009)
    curve = (1 / (d - 1 + across) - Fraction(1, d)) / (Fraction(1, s) - Fraction(1, d))
    up = curve + ((side > 0) - curve) / closeness
    digits = [int(part * 256**place) % 256 for place in range(1, 20) for part in (across, up)]
    assert level_pair_sampler._under_curve(s, d, Scripted(digits)) == (side < 0)


@pytest.mark.parametrize("d", [2, 3, 4, 7])
def test_a_dart_is_settled_just_when_its_square_is_on_one_side_of_the_curve(d):
    s = {2: 1, 3: 2, 4: 2, 7: 4}[d]

    def under(across, up):
        height = Fraction(1, d) + (Fraction(1, s) - Fraction(1, d)) * Fraction(up, 256)
        return (d - 1 + Fraction(across, 256)) * height < 1

    for across, up in product(range(0, 256, 32), range(256)):
        rng = Scripted([across, up] + [85] * 40)
        level_pair_sampler._under_curve(s, d, rng)
        assert (len(rng.digits) == 40) == (under(across, up) == under(across + 1, up + 1))


# For n = 3, the answers to `randrange` and the bytes that make a dart end in this way.
MISSES = {"beyond n": ([1, 1], []), "over the curve": ([1, 0, 2], [255, 255])}
HITS = {1: ([0, 0, 0], []), 2: ([1, 0, 1], []), 0: ([1, 0, 2], [0, 0])}


@pytest.mark.parametrize("distance", HITS)
@pytest.mark.parametrize("miss", MISSES)
def test_a_dart_is_thrown_again_after_hundreds_of_misses(miss, distance):
    darts = [MISSES[miss]] * 700 + [HITS[distance]]
    answers = [answer for dart_answers, _ in darts for answer in dart_answers]
    rng = Scripted(byte for _, dart_bytes in darts for byte in dart_bytes)
    rng.randrange = Mock(side_effect=answers)
    assert level_pair_sampler.draw_distance(3, rng) == distance
    assert (rng.randrange.call_count, rng.digits) == (len(answers), [])


@pytest.mark.parametrize("last", [0, 255])
def test_a_dart_on_the_curve_is_followed_for_hundreds_of_bytes(last):
    # x = 3/2 and y = 2/3 are 1/2 and 1/3 of the way through [1, 2] × [1/2, 1].
    rng = Scripted([128, 85] + [0, 85] * 300 + [0, last])
    assert level_pair_sampler._under_curve(1, 2, rng) == (last == 0)
    assert rng.digits == []


@pytest.mark.parametrize(("last", "level"), [(0, 0), (255, 1)])
def test_a_target_on_an_edge_is_followed_for_hundreds_of_bytes(last, level):
    # The edge between 0 and 2 is a third of the way from 0 to 3, and 1/3 has the digits 85, 85, …
    values, digits = [Fraction(0), Fraction(2), Fraction(3)], [85] * 300 + [last]
    rng = Scripted(digits * 2)
    assert draw_level(values, Fraction(0), rng) == level
    assert sample(values, 1, eps=0, rng=rng) == [level]
    assert rng.digits == []


@pytest.mark.parametrize("n", [2, 3, 7])
def test_level_pairs_follow_p(n):
    rng = IntegersOnly(n)
    draws = [level_pair_sampler.draw_level_pair(n, rng) for _ in range(30_000)]
    every = product(range(n), repeat=2)
    assert_frequencies(draws, {pair: as_float(derivations.p_parts(n, *pair), n) for pair in every})


def test_correlated_pairs_follow_their_table():
    fitness = [2, 0, 2, 3]
    draws = sample_pairs(fitness, 30_000, eps=1, scheme="correlated", rng=IntegersOnly(0))
    table = derivations.correlated(fitness, 1)
    assert_frequencies(draws, {pair: as_float(parts, 4) for pair, parts in table.items()})


def test_single_draws_follow_their_distribution():
    fitness = [10**40 + value for value in (5, 1, 0, 1, 1)]
    draws = sample(fitness, 30_000, eps="auto", rng=IntegersOnly(0))
    assert_frequencies(draws, dict(enumerate(derivations.single(fitness, "auto"))))


def test_a_correlated_pair_needs_no_table():
    draws = sample_pairs([0, 10**100], 50, eps=1, scheme="correlated", rng=IntegersOnly(0))
    # Each has a chance above 0.49, so one is missing with a chance below 1e-14.
    assert {(0, 0), (1, 1)} <= set(draws)


@pytest.mark.parametrize(
    "sampler", [sample, sample_two_stage, sample_deletions, grow, *PAIR_SAMPLERS]
)
@pytest.mark.parametrize("fitness", [[4], [4, 4], [2, 0, 1, 1]])
@pytest.mark.parametrize("count", [0, 1, 40])
def test_a_seed_repeats_its_draws_from_integers_alone(sampler, fitness, count):
    given = fitness.copy()
    draws = sampler(given, count, eps=1, rng=IntegersOnly(5))
    assert len(draws) == count + (len(fitness) if sampler is grow else 0)
    assert draws == sampler(iter(fitness), count, eps=1, rng=IntegersOnly(5))
    assert given == fitness


@pytest.mark.parametrize(
    ("sampler", "fitness", "digest"),
    [
        (sample, [5, 1, 0, 1, 9, 3], "b5a71be11e65"),
        (sample_two_stage, [2, 0, 1, 1], "470ba35871af"),
        (sample_deletions, [5, 1, 0, 1, 9, 3], "f4a144c9440c"),
        (grow, [5, 1, 0, 1, 9, 3], "b455d7ac85e6"),
        (PAIR_SAMPLERS[0], [5, 1, 0, 1, 9, 3], "69920ea3c00d"),
        (PAIR_SAMPLERS[1], [5, 1, 0, 1, 9, 3], "1d35dea33101"),
        (PAIR_SAMPLERS[2], [5, 1, 0, 1, 9, 3], "2a5787940ea6"),
    ],
)
def test_a_seed_gives_the_draws_of_the_first_release(sampler, fitness, digest):
    """The digests were made with release 90478e5, and cover the generator's state afterwards."""
    rng = Random(7)
    draws = sampler(fitness, 2000, eps=1, rng=rng)
    assert sha256(repr((draws, rng.getrandbits(32))).encode()).hexdigest()[:12] == digest
