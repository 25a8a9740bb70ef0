"""The library operators, and eps="auto", in the form that the oracle calls."""

import random

import numpy as np
from deap import base
from pymoo.core.population import Population

from fuss_spec import fast
from fuss_spec.fast.deap import selFUSS
from fuss_spec.fast.pymoo import FitnessUniformSelection


def select_auto(fitness, count, seed):
    return fast.select(fitness, count, eps="auto", seed=seed)


def select_pairs_auto(fitness, count, scheme, seed):
    return fast.select_pairs(fitness, count, eps="auto", scheme=scheme, seed=seed)


class Cost(base.Fitness):
    weights = (-1.0,)


class Individual:
    def __init__(self, position, fitness):
        self.position, self.fitness = position, fitness


def deap_select(fitness, count, eps, seed, scheme="independent"):
    random.seed(seed)
    individuals = [Individual(at, Cost((value,))) for at, value in enumerate(fitness)]
    return [chosen.position for chosen in selFUSS(individuals, count, eps=eps, scheme=scheme)]


def deap_pairs(fitness, count, eps, seed, scheme):
    return np.reshape(deap_select(fitness, 2 * count, eps, seed, scheme), (count, 2))


def pymoo_matings(fitness, count, eps, seed, scheme, parents):
    population = Population.new(F=np.reshape(fitness, (len(fitness), 1)))
    selection = FitnessUniformSelection(eps=eps, scheme=scheme)
    rng = np.random.default_rng(seed)
    return selection.do(None, population, count, parents, to_pop=False, random_state=rng)


def pymoo_select(fitness, count, eps, seed):
    return pymoo_matings(fitness, count, eps, seed, "independent", 1)[:, 0]


def pymoo_pairs(fitness, count, eps, seed, scheme):
    return pymoo_matings(fitness, count, eps, seed, scheme, 2)
