"""What the paper's one-sentence summary suggests. It is not FUSS; `fuss check` says why."""

import numpy as np


def select(fitness, count, seed=None):
    fitness = np.asarray(fitness)
    targets = np.random.default_rng(seed).uniform(fitness.min(), fitness.max(), count)
    return np.abs(fitness - targets[:, None]).argmin(axis=1)
