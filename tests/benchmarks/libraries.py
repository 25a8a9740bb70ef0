"""FUSS beside the defaults of DEAP and pymoo: python tests/benchmarks/libraries.py

It prints the table of docs/benchmarks.md. Each run has 300 generations of 100 individuals.
"""

import random
from functools import partial
from statistics import median

import numpy as np
from deap import algorithms, base, creator, tools
from pymoo.algorithms.soo.nonconvex.ga import BGA
from pymoo.optimize import minimize
from pymoo.problems.functional import FunctionalProblem

from fuss_spec.fast.deap import eaFUSS, selFUSS
from fuss_spec.fast.pymoo import FitnessUniformSelection, FitnessUniformSurvival

SEEDS, SIZE, GENERATIONS = range(10), 100, 300

creator.create("Score", base.Fitness, weights=(1.0,))
creator.create("Bits", list, fitness=creator.Score)


def trap(bits):
    """Every 1 helps, yet all 0s is best."""
    return sum(bits) or len(bits) + 1


def small_traps(bits):
    return sum(trap(bits[at : at + 4]) for at in range(0, len(bits), 4))


# The function, the number of bits and the optimum.
PROBLEMS = {
    "OneMax, 100 bits": (sum, 100, 100),
    "one trap of 30 bits": (trap, 30, 31),
    "ten traps of 4 bits": (small_traps, 40, 50),
}


def in_deap(algorithm, select, function, length, seed):
    random.seed(seed)
    toolbox = base.Toolbox()
    toolbox.register("evaluate", lambda bits: (function(bits),))
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("mutate", tools.mutFlipBit, indpb=1 / length)
    toolbox.register("select", select)
    start = [creator.Bits(random.choices((0, 1), k=length)) for _ in range(SIZE)]
    best = tools.HallOfFame(1)
    algorithm(start, toolbox, cxpb=0.5, ngen=GENERATIONS, halloffame=best, verbose=False)
    return function(best[0])


def in_pymoo(operators, function, length, seed):
    problem = FunctionalProblem(length, lambda bits: -function(bits.tolist()), xl=0, xu=1)
    result = minimize(problem, BGA(pop_size=SIZE, **operators), ("n_gen", GENERATIONS), seed=seed)
    return function(np.atleast_2d(result.X)[0].tolist())


simple = partial(algorithms.eaSimple, mutpb=0.2)
selection = {"selection": FitnessUniformSelection(eps=1)}
RIVALS = {
    "DEAP, `eaSimple` with a tournament of 3": partial(
        in_deap, simple, partial(tools.selTournament, tournsize=3)
    ),
    "DEAP, `eaSimple` with `selFUSS`": partial(in_deap, simple, partial(selFUSS, eps=1)),
    "DEAP, `eaFUSS`": partial(in_deap, partial(eaFUSS, eps=1), selFUSS),
    "pymoo, `BGA`": partial(in_pymoo, {}),
    "pymoo, FUSS's selection alone": partial(in_pymoo, selection),
    "pymoo, its selection and survival": partial(
        in_pymoo, selection | {"survival": FitnessUniformSurvival(eps=1)}
    ),
}


def cell(run, function, length, optimum):
    found = [run(function, length, seed) for seed in SEEDS]
    return f"{median(found):g} ({min(found)} to {max(found)}), {found.count(optimum)} solved"


def main():
    print(f"| algorithm | {' | '.join(PROBLEMS)} |\n|---{'|---' * len(PROBLEMS)}|")
    for name, run in RIVALS.items():
        cells = (cell(run, *problem) for problem in PROBLEMS.values())
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
