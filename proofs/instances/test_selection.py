"""Shares and individuals."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise, product
from random import Random
from unittest.mock import patch

from fuss_spec import grid, pair_probabilities, probabilities, sample, two_stage_probabilities
from fuss_spec.model.levels import nearest_levels
from proofs.instances.populations import (
    ALL_SCALES,
    FIXED_SCALES,
    FULL_GRIDS,
    GAPPED_GRIDS,
    POPULATIONS,
    shares,
)

SEVERAL_LEVELS = [fitness for fitness in POPULATIONS if min(fitness) < max(fitness)]


def nearest(values: list[Fraction], target: Fraction) -> list[int]:
    """The positions at the least distance, by trying all."""
    distances = [abs(value - target) for value in values]
    least = min(distances)
    return [k for k, distance in enumerate(distances) if distance == least]


def test_selection_normalized() -> None:
    for fitness, eps in ALL_SCALES:
        share = shares(fitness, eps).values()
        assert sum(share) == 1
        assert min(share) > 0


def test_nearest_rule() -> None:
    for fitness in POPULATIONS:
        values = sorted(set(fitness))
        inside = [a + (b - a) * k / 3 for a, b in pairwise(values) for k in (1, Fraction(3, 2), 2)]
        for target in [values[0] - 1, *values, *inside, values[-1] + 1]:
            assert list(nearest_levels(values, target)) == nearest(values, target)


def test_share_is_length() -> None:
    """On a grid the nearest level changes only at half steps, so count pieces that long."""
    for (fitness, step), steps in product(GAPPED_GRIDS[1:13], (0, 3)):
        values, eps = sorted(set(fitness)), steps * step
        pieces = int((values[-1] - values[0] + eps) / step * 2)
        centres = (values[0] - eps / 2 + step * (2 * k + 1) / 4 for k in range(pieces))
        hits = Counter(values[nearest(values, centre)[0]] for centre in centres)
        assert shares(fitness, eps) == {value: Fraction(hits[value], pieces) for value in values}


def test_share_is_length_in_the_sampler() -> None:
    """The uniform variate U = 1/255, 18/255, … is one byte, repeated."""
    for (fitness, eps), byte in product(FIXED_SCALES[:24], range(1, 255, 17)):
        low, high = min(fitness) - eps / 2, max(fitness) + eps / 2
        candidates = nearest(fitness, low + Fraction(byte, 255) * (high - low))
        if len({fitness[individual] for individual in candidates}) == 1:
            rng = Random()
            with (
                patch.object(rng, "getrandbits", return_value=byte),
                patch.object(rng, "choice", list),
            ):
                assert list[object](sample(fitness, 1, eps=eps, rng=rng)) == [candidates]


def test_interval_extends_discrete() -> None:
    for fitness, eps in FULL_GRIDS:
        even = [Fraction(1, len(set(fitness)) * fitness.count(value)) for value in fitness]
        assert probabilities(fitness, eps=eps) == two_stage_probabilities(fitness, eps=eps) == even


def test_no_takeover() -> None:
    for fitness, eps in ALL_SCALES:
        assert max(shares(fitness, eps).values()) <= Fraction(1, 2) or len(set(fitness)) == 1


def test_mean_fitness() -> None:
    for fitness, eps in ALL_SCALES:
        mean = sum(value * share for value, share in shares(fitness, eps).items())
        assert mean == (min(fitness) + max(fitness)) / 2


def test_top_level_bound() -> None:
    for fitness, eps in GAPPED_GRIDS[:12]:
        share = shares(fitness, eps)
        assert min(share.values()) >= 1 / ((max(fitness) - min(fitness)) / eps + 1)
        independent = pair_probabilities(fitness, eps=eps, scheme="independent")
        dependent = pair_probabilities(fitness, eps=eps, scheme="dependent")
        for (i, f), (j, g) in product(enumerate(fitness), repeat=2):
            pairs = fitness.count(f) * fitness.count(g)
            assert independent[i][j] * pairs == share[f] * share[g]
            assert dependent[i][j] * pairs == (share[f] if f == g else 0)


def test_effective_scale() -> None:
    for fitness, eps in GAPPED_GRIDS:
        assert len(grid(fitness, eps=eps)) == (max(fitness) - min(fitness)) / eps + 1
    for fitness in SEVERAL_LEVELS:
        points, gaps = grid(fitness, eps="auto"), [b - a for a, b in pairwise(sorted(fitness))]
        assert (points[0], points[-1], len(points)) == (min(fitness), max(fitness), len(fitness))
        assert {b - a for a, b in pairwise(points)} == {sum(gaps) / len(gaps)}


def test_scale_limit() -> None:
    for fitness in POPULATIONS:
        at_scale, at_zero = shares(fitness, "auto"), shares(fitness, 0)
        assert max(abs(at_scale[f] - at_zero[f]) for f in fitness) <= Fraction(1, 2 * len(fitness))


def test_best_probability() -> None:
    for fitness in POPULATIONS:
        assert shares(fitness, "auto")[max(fitness)] > Fraction(1, 2 * len(fitness))
        assert probabilities(range(len(fitness)), eps="auto")[-1] == Fraction(1, len(fitness))


def test_inverse_occupation() -> None:
    """Doubling a level's individuals halves the probability of each, and changes no other."""
    for fitness, eps in FIXED_SCALES:
        before = probabilities(fitness, eps=eps)
        after = probabilities(fitness + [fitness[0]] * fitness.count(fitness[0]), eps=eps)
        for value, old, new in zip(fitness, before, after, strict=False):
            assert new == (old / 2 if value == fitness[0] else old)
        assert set(after[len(fitness) :]) == {after[0]}


def test_affine_invariance() -> None:
    for (fitness, eps), a in product(FIXED_SCALES, (Fraction(7, 3), Fraction(-1, 5))):
        image = [a * value + 11 for value in fitness]
        assert probabilities(image, eps=abs(a) * eps) == probabilities(fitness, eps=eps)
        assert probabilities(image, eps="auto") == probabilities(fitness, eps="auto")
