"""FUSS with NumPy: a uniform target, the nearest value, then any individual that has it."""

import numpy as np


def select(fitness, count, eps=0.0, seed=None):
    rng = np.random.default_rng(seed)
    order = np.argsort(fitness)
    values, starts, sizes = np.unique(
        np.take(fitness, order), return_index=True, return_counts=True
    )
    offsets = values - values[0]  # After grouping, since this can round two values to one.
    targets = rng.uniform(-eps / 2, offsets[-1] + eps / 2, count)
    levels = np.searchsorted((offsets[:-1] + offsets[1:]) / 2, targets)
    return order[starts[levels] + rng.integers(sizes[levels])]
