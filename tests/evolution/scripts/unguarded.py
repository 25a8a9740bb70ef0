"""A script with no guard, as a notebook is. It must run only once."""

import operator
import random
from functools import partial

import numpy as np
from deap import base, creator, gp, tools

from fuss_spec.evolution import run_trials

creator.create("Cost", base.Fitness, weights=(-1.0,))
creator.create("Genes", list, fitness=creator.Cost)
toolbox = base.Toolbox()
toolbox.register("genes", tools.initRepeat, creator.Genes, random.random, 3)
primitives = gp.PrimitiveSet("main", 0)
primitives.addPrimitive(operator.add, 2)
primitives.addEphemeralConstant("constant", partial(random.uniform, 0, 1))
WEIGHTS = np.zeros(4)
LAYER = WEIGHTS[2:]
print("started")


def trial(seed):
    random.seed(seed)
    tree = gp.PrimitiveTree(gp.genFull(primitives, 1, 1))
    WEIGHTS[:] = random.random()
    return seed, toolbox.genes(), creator.Genes().fitness.weights, tree, LAYER.sum()


(there,) = run_trials(trial, 1, seed=0)
print(there == trial(there[0]))
