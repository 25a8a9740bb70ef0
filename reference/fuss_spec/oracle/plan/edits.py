"""Edits: what an evolutionary run does to its population between two selections.

Each takes the values and their spacing, and returns the new values without changing the old. The
weights and the lists of numbers only vary the search, and nothing depends on their exact values.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from fuss_spec.oracle.calls import Floats
from fuss_spec.oracle.plan.accidents import any_accident, outlier, tie
from fuss_spec.oracle.plan.randomness import Rng

Edit: TypeAlias = Callable[[Rng, Floats, float], Floats]

# No population grows past this size in one edit.
MAX_GROWN_SIZE = 600


def newcomer(rng: Rng, values: Floats, spacing: float) -> float:
    """Return the fitness of a new individual: an accident, or some value within the range."""
    low = float(values.min())
    high = float(values.max())
    if spacing:
        steps_in_range = int((high - low) / spacing)
        within_range = low + spacing * rng.randint(0, steps_in_range)
    else:
        within_range = rng.uniform(low, high)
    accident = rng.choice([outlier, outlier, tie, any_accident, None])
    if accident is None:
        return within_range
    return accident(rng, values, spacing)


def replace_one(rng: Rng, values: Floats, spacing: float) -> Floats:
    """Return the values with a newcomer in the place of one of them."""
    value = newcomer(rng, values, spacing)
    edited = values.copy()
    edited[rng.randrange(len(values))] = value
    return edited


def add_one(rng: Rng, values: Floats, spacing: float) -> Floats:
    """Return the values with a newcomer at the end."""
    return np.append(values, newcomer(rng, values, spacing))


def remove_one(rng: Rng, values: Floats, spacing: float) -> Floats:
    """Return the values without one, often the lowest or the highest. The last one left stays."""
    anyone = rng.position_in(values)
    position = rng.choice([int(values.argmin()), int(values.argmax()), anyone])
    return np.delete(values, position) if len(values) > 1 else values


def remove_band(rng: Rng, values: Floats, spacing: float) -> Floats:
    """Return the values without a whole band of fitness, unless that would leave nobody."""
    ends = [values[rng.randrange(len(values))] for _ in range(2)]
    is_spared = (values < min(ends)) | (values > max(ends))
    return values[is_spared] if is_spared.any() else values


def grow_or_shrink(rng: Rng, values: Floats, spacing: float) -> Floats:
    """Return the values after many have died, or many were born as copies and mutants."""
    old_size = len(values)
    new_size = int(old_size * rng.log_uniform(0.1, 20)) + 1
    new_size = min(new_size, max(old_size, MAX_GROWN_SIZE))
    if new_size <= old_size:
        survivors = rng.arrays.permutation(old_size)[:new_size]
        return values[np.sort(survivors)]
    births = new_size - old_size
    parents = values[rng.arrays.integers(old_size, size=births)]
    mutation_step = spacing or np.ptp(values) / 64
    children = parents + mutation_step * rng.whole_numbers(-2, 2, births)
    return np.append(values, children)


def shuffle(rng: Rng, values: Floats, spacing: float) -> Floats:
    """Return the same values in another order."""
    return rng.arrays.permutation(values)


def transfer_fitness(rng: Rng, values: Floats, spacing: float) -> Floats:
    """Return the values with two moved towards each other, so that the size and the sum stay."""
    taker = rng.randrange(len(values))
    giver = rng.randrange(len(values))
    amount = (values[giver] - values[taker]) * rng.choice([0.25, 0.5, 1])
    edited = values.copy()
    edited[[taker, giver]] += [amount, -amount]
    return edited


def replace_everyone(rng: Rng, values: Floats, spacing: float) -> Floats:
    """Return a new generation of the same size."""
    low = values.min()
    high = values.max()
    moved_on = values + (high - low)
    halved = values / 2
    closed_in = (values + high) / 2
    mirrored = low + high - values
    resampled = values[rng.arrays.integers(len(values), size=len(values))]
    return np.asarray(rng.choice([moved_on, halved, closed_in, mirrored, resampled]))


# Each edit, with its weight in the search.
EDITS: dict[Edit, int] = {
    replace_one: 6,
    add_one: 3,
    remove_one: 3,
    remove_band: 1,
    grow_or_shrink: 2,
    shuffle: 1,
    transfer_fitness: 1,
    replace_everyone: 2,
}


def apply_any_edit(rng: Rng, values: Floats, spacing: float) -> Floats:
    """Return the values after an edit that is chosen at random."""
    edit = rng.weighted_choice(EDITS)
    return edit(rng, values, spacing)
