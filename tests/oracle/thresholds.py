"""Wrong selectors that change their method at a threshold, and are right on its other side.

They are model-written, together with the sweep that is meant to catch them.
"""

import math

import numpy as np

from tests.oracle import right, standard
from tests.oracle.wrong import choose, uniform

# Size.


def loses_one_after_whole_blocks(fitness, count, eps, seed):
    """Leaves the last individual to the loop for the remainder, even if there is no remainder."""
    kept = len(fitness) - 1 if len(fitness) % 512 == 0 else len(fitness)
    return right.weighted(fitness[:kept], count, eps, seed)


def no_branch_for_a_thousand(fitness, count, eps, seed):
    """Has one branch below 1,000 individuals and one above, and falls through between them."""
    if len(fitness) == 1_000:
        return uniform(fitness, 2 * count, seed).reshape(count, 2)
    return right.independent(fitness, count, eps, seed)


def positions_in_int16(fitness, eps):
    probabilities = right.probabilities(fitness, eps)
    positions = np.arange(len(fitness)).astype(np.int16).astype(int)
    return np.bincount(positions % len(fitness), probabilities, len(fitness))


def table_cached_up_to_64(n):
    """Its store of logarithms is one entry short."""
    return right.table(n, log=lambda size: math.log(63 if size == 64 else size))


def one_entrant_at_256(fitness, count, seed):
    entrants = 1 if len(fitness) == 256 else 2
    return standard.tournament(fitness, count, seed, entrants)


# Offset and scale.


def flat_below_a_relative_range(fitness, count, eps, seed):
    if np.ptp(fitness) <= 1e-9 * abs(max(fitness)):
        return uniform(fitness, count, seed)
    return right.weighted(fitness, count, eps, seed)


def converged_if_a_crowd_is_close_and_negative(fitness, count, eps, seed):
    if len(fitness) >= 200 and np.ptp(fitness) <= -3e-10 * max(fitness):
        return uniform(fitness, count, seed)
    return right.weighted(fitness, count, eps, seed)


def int64_a_bit_too_far(fitness, count, eps, seed):
    """Takes whole numbers down to −2⁶⁴ for int64, where they saturate at −2⁶³."""
    if min(fitness) > -(2.0**64) and not np.mod(fitness, 1).any():
        fitness = np.maximum(fitness, -(2.0**63))
    return right.weighted(fitness, count, eps, seed)


def offsets_without_the_subtraction(fitness, count, eps, seed):
    """Keeps values from 2²⁴ to 2²⁵ as 16-bit offsets, and does not subtract the lowest first."""
    if min(fitness) >= 2**24 and max(fitness) < 2**25:
        fitness = np.minimum(fitness, 2**15 - 1)
    return right.weighted(fitness, count, eps, seed)


def flat_below_a_float32_range(fitness, count, eps, seed):
    if np.ptp(fitness) < 3e-14:
        return uniform(fitness, count, seed)
    return right.single_precision(fitness, count, eps, seed)


def own_weights(fitness):
    if min(fitness) <= 0:
        raise ValueError("the weights must be positive")
    return fitness


def roots_of_large_weights(fitness, count, seed):
    """From 10¹⁸ to 10¹⁹ it takes square roots, meaning to keep a sum within int64."""
    weights = np.array(own_weights(fitness))
    if 1e18 <= weights.max() < 1e19:
        weights = np.sqrt(weights)
    return choose(weights, count, seed)


# The length of a call.


def empty_last_chunk_is_drawn_in_full(fitness, count, eps, seed):
    """Draws in chunks of 32,768, and takes a remainder of 0 for one more."""
    extra = 32_768 if count % 32_768 == 0 else 0
    return right.weighted(fitness, count + extra, eps, seed)


# Steps of ε.


def log2_on_a_grid_of_128(fitness, count, eps, seed):
    def table(n):
        return right.table(n, log=np.log2 if n == 128 else np.log)

    return right.correlated(fitness, count, eps, seed, table=table)


def at_most_20_000_bins(fitness, count, eps, seed):
    def to_whole(steps):
        return min(math.ceil(steps - 0.5), 20_000)

    return right.deletion(fitness, count, eps, seed, to_whole)


# A living population.


class FreezesAfterQuietDraws(right.Population):
    """Once it has drawn often enough without a change, a birth no longer clears its levels."""

    patience = 32
    quiet_draws = 0

    def select(self):
        self.quiet_draws += 1
        return super().select()

    def add(self, value):
        levels = self.levels
        name = super().add(value)
        if self.quiet_draws >= self.patience:
            self.levels = levels
        self.quiet_draws = 0
        return name

    def remove(self, name):
        super().remove(name)
        self.quiet_draws = 0


class FreezesAfter3000Draws(FreezesAfterQuietDraws):
    patience = 3_000


class VersionInOneByte(right.Population):
    """Counts its changes in a byte, and so takes 256 of them for none."""

    version = 0
    built_at = None
    built = None

    def add(self, value):
        self.version = (self.version + 1) % 256
        return super().add(value)

    def remove(self, name):
        self.version = (self.version + 1) % 256
        super().remove(name)

    def select(self):
        if self.version == self.built_at:
            self.levels = self.built
        drawn = super().select()
        self.built_at = self.version
        self.built = self.levels
        return drawn


LIVING = {"population": True}
# As in the zoo: what is really wrong, and the options that it takes to fail.
THRESHOLDS = [
    (flat_below_a_relative_range, "shares", {}),
    (int64_a_bit_too_far, "shares", {}),
    (table_cached_up_to_64, "shares", {"table": True}),
    (loses_one_after_whole_blocks, "shares ties", {}),
    (no_branch_for_a_thousand, "shares", {"pair": "independent"}),
    (positions_in_int16, "shares ties", {"probabilities": True}),
    (one_entrant_at_256, "shares", {"selection": "tournament"}),
    (converged_if_a_crowd_is_close_and_negative, "shares", {}),
    (offsets_without_the_subtraction, "shares", {"integers": True}),
    (flat_below_a_float32_range, "shares", {"float32": True}),
    (roots_of_large_weights, "shares", {"law": own_weights}),
    (empty_last_chunk_is_drawn_in_full, "answer", {}),
    (log2_on_a_grid_of_128, "shares", {"pair": "correlated"}),
    (at_most_20_000_bins, "shares", {"deletion": True}),
    (FreezesAfterQuietDraws, "history:added-unseen?+stale-range?", LIVING),
    (FreezesAfter3000Draws, "history:added-unseen?+stale-range?", LIVING),
    (VersionInOneByte, "history:added-unseen?+removed-selected?+stale-range?", LIVING),
]
