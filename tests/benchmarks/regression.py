"""Symbolic regression in DEAP, where the loss has no bound: python tests/benchmarks/regression.py

It prints the table of docs/benchmarks.md.
"""

import math
import operator
import random
import warnings
from functools import partial
from statistics import fmean, median

from deap import algorithms, base, creator, gp, tools

from fuss_spec.fast.deap import eaFUSS

SEEDS, SIZE, GENERATIONS, TALLEST = range(10), 300, 40, 17
SAMPLES = {x: x + x**2 + x**3 + x**4 for x in (tenths / 10 for tenths in range(-10, 10))}
SOLVED = 1e-20


def quotient(top, bottom):
    return top / bottom if bottom else 1


LANGUAGE = gp.PrimitiveSet("formula", 1)
for binary in operator.add, operator.sub, operator.mul, quotient:
    LANGUAGE.addPrimitive(binary, 2)
for unary in operator.neg, math.cos, math.sin:
    LANGUAGE.addPrimitive(unary, 1)
LANGUAGE.addEphemeralConstant("constant", partial(random.randint, -1, 1))

creator.create("Loss", base.Fitness, weights=(-1.0,))
creator.create("Score", base.Fitness, weights=(1.0,))
creator.create("ByLoss", gp.PrimitiveTree, fitness=creator.Loss)
creator.create("ByScore", gp.PrimitiveTree, fitness=creator.Score)


def error(tree):
    """The mean squared error, which is infinite where floats give out."""
    formula = gp.compile(tree, LANGUAGE)
    try:
        mean = fmean((formula(x) - y) ** 2 for x, y in SAMPLES.items())
    except (OverflowError, ValueError):
        return math.inf
    return math.inf if math.isnan(mean) else mean


def run(algorithm, bounded, seed):
    """The least error that was seen, the last population's median, and whether FUSS warned."""
    random.seed(seed)
    low_enough = gp.staticLimit(operator.attrgetter("height"), TALLEST)
    branch = partial(gp.genFull, min_=0, max_=2)
    toolbox = base.Toolbox()
    toolbox.evaluate = lambda tree: (1 / (1 + error(tree)) if bounded else error(tree),)
    toolbox.mate = low_enough(gp.cxOnePoint)
    toolbox.mutate = low_enough(partial(gp.mutUniform, expr=branch, pset=LANGUAGE))
    toolbox.select = partial(tools.selTournament, tournsize=3)
    kind = creator.ByScore if bounded else creator.ByLoss
    trees = [kind(gp.genHalfAndHalf(LANGUAGE, 1, 2)) for _ in range(SIZE)]
    best = tools.HallOfFame(1)
    with warnings.catch_warnings(record=True, action="always") as warned:
        algorithm(trees, toolbox, cxpb=0.5, ngen=GENERATIONS, halloffame=best, verbose=False)
    return error(best[0]), median(map(error, trees)), bool(warned)


simple, fuss = partial(algorithms.eaSimple, mutpb=0.1), partial(eaFUSS, eps="auto", invalid="skip")
RIVALS = {
    "`eaSimple` with a tournament of 3, on the error": (simple, False),
    "the same, on 1/(1 + error)": (simple, True),
    "`eaFUSS`, on the error": (fuss, False),
    "`eaFUSS`, on 1/(1 + error)": (fuss, True),
}


def main():
    print("| algorithm | least error | solved | median error at the end | warned |")
    print("|---|---|---|---|---|")
    for name, rival in RIVALS.items():
        least, last, warned = zip(*(run(*rival, seed) for seed in SEEDS), strict=True)
        spread = f"{median(least):.2g} ({min(least):.2g} to {max(least):.2g})"
        solved = sum(each < SOLVED for each in least)
        print(f"| {name} | {spread} | {solved} | {median(last):.2g} | {sum(warned)} |", flush=True)


if __name__ == "__main__":
    main()
