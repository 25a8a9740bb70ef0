"""An operator that always returns as many draws as there are individuals, and its adapter."""

import numpy as np


def resample(weights, rng):
    """Systematic resampling: n evenly spaced points on the wheel."""
    edges = np.cumsum(weights)
    points = (rng.random() + np.arange(len(edges))) / len(edges) * edges[-1]
    return np.searchsorted(edges[:-1], points, side="right")


def select(fitness, count, seed):
    rng = np.random.default_rng(seed)
    runs = [resample(fitness, rng) for _ in range(-(-count // len(fitness)))]
    # Without the shuffle, the cut would always drop the last positions.
    return rng.permutation(np.concatenate(runs))[:count]
