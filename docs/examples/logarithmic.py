"""A variant of FUSS, with its target uniform on a logarithmic scale."""

import math

import numpy as np

from fuss_spec import fast, probabilities


def law(fitness):
    return probabilities([math.log(value) for value in fitness], eps=0)


def select(fitness, count, seed):
    return fast.select(np.log(fitness), count, eps=0, seed=seed)
