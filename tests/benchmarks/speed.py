"""The speed targets, as ratios within one run: python tests/benchmarks/speed.py

It prints the table of docs/benchmarks.md, and exits with 1 if a target is missed.
"""

import random
import sys
import tracemalloc
from array import array
from functools import partial
from time import perf_counter

import numpy as np
from deap import base, tools
from pymoo.core.population import Population as PymooPopulation

from fuss_spec import probabilities
from fuss_spec.fast import Population, select, select_pairs
from fuss_spec.fast.deap import selFUSS
from fuss_spec.fast.pymoo import FitnessUniformSelection
from fuss_spec.fast.runaway import RunawayWatch

SIZES = {"10⁵": 10**5, "10⁶": 10**6}


def seconds(*works, rounds=9):
    """The best time of each. They take turns, so that a slow spell of the machine hits all."""

    def once(work):
        start = perf_counter()
        work()
        return perf_counter() - start

    return np.min([[once(work) for work in works] for _ in range(rounds)], axis=0)


def distinct(n):
    return np.random.default_rng(0).normal(size=n)


def four_levels(n):
    return np.random.default_rng(0).integers(4, size=n).astype(float)


def batches():
    for name, n in SIZES.items():
        values, tied = distinct(n), four_levels(n)
        argsort, single, crowded, pairs = seconds(
            partial(np.argsort, values),
            partial(select, values, n, eps="auto", seed=1),
            partial(select, tied, n, eps="auto", seed=1),
            partial(select_pairs, values, n, eps="auto", scheme="correlated", seed=1),
        )
        yield f"{name} draws from as many distinct values", single, "`np.argsort`", argsort, 3
        yield f"{name} draws on 4 levels", crowded, "distinct values", single, 1
        yield f"{name} correlated pairs", pairs, "single draws", single, 4


def containers():
    n = 10**5
    values = np.random.default_rng(0).permutation(n)
    kinds = {
        "an object array": values.astype(object),
        "a `range`": range(n),
        "an `array.array`": array("d", values),
        "`dict.values()`": dict(enumerate(values.tolist())).values(),
        "a Boolean array": values % 2 == 0,
    }
    draws = (partial(select, each, n, eps=1, seed=1) for each in (values * 1.0, *kinds.values()))
    floats, *others = seconds(*draws)
    for name, cost in zip(kinds, others, strict=True):
        yield f"10⁵ draws from {name}", cost, "a float array", floats, 3


def fuss_steps(values, eps=0.01, child=random.Random.gauss, visitor=0.0):
    """Select a parent, add a child and remove the oldest, so that the size stays."""
    population, rng = Population([visitor, *values], eps=eps, seed=1), random.Random(1)
    population.remove(0)

    def step():
        population.select()
        population.remove(population.add(child(rng)) - len(values))

    return step


class Individual:
    class Fitness(base.Fitness):
        weights = (1.0,)

    def __init__(self, value):
        self.fitness = self.Fitness((value,))


def tournament_steps(values):
    individuals, rng = list(map(Individual, values.tolist())), random.Random(1)

    def step():
        tools.selTournament(individuals, 1, tournsize=2)
        individuals[rng.randrange(len(individuals))] = Individual(rng.gauss())

    return step


def scan_steps(values):
    rng = random.Random(1)

    def step():
        abs(values - rng.uniform(values.min(), values.max())).argmin()
        values[rng.randrange(len(values))] = rng.gauss()

    return step


def repeated(step, times):
    for _ in range(times):
        step()


def living():
    tied_steps = partial(fuss_steps, eps=1, child=lambda rng: rng.getrandbits(2))
    for name, steps, values, times, most in (
        ("`Population`, distinct values", fuss_steps, distinct, 20_000, 3),
        ("`Population`, 4 levels", tied_steps, four_levels, 20_000, 3),
        ("DEAP's `selTournament`", tournament_steps, distinct, 20_000, None),
        ("a linear scan in NumPy", scan_steps, distinct, 50, None),
    ):
        runs = (partial(repeated, steps(values(n)), times) for n in (10**6, 10**3))
        large, small = seconds(*runs) / times
        yield f"A step at 10⁶: {name}", large, "10³", small, most
    runs = (partial(repeated, fuss_steps(distinct(10**3), visitor=v), 20_000) for v in ("1/3", 0.0))
    after, plain = seconds(*runs) / 20_000
    yield "A step at 10³, after a `Fraction` has left", after, "none came", plain, 1.5


def runaways():
    n = 10**5
    values = distinct(n)
    individuals = list(map(Individual, values.tolist()))
    population = PymooPopulation.new(F=values.reshape(n, 1))
    selection = FitnessUniformSelection(eps="auto")
    look, in_deap, in_pymoo = seconds(
        partial(RunawayWatch().look, values, minimize=False, stacklevel=1),
        partial(selFUSS, individuals, n, eps="auto"),
        partial(selection.do, None, population, n // 2, 2),
    )
    work = "Looking for a runaway among 10⁵"
    yield work, look, "all of `selFUSS`", in_deap, 0.1
    yield work, look, "all of pymoo's selection", in_pymoo, 0.1


def model():
    big, little = (partial(probabilities, distinct(n).tolist(), eps="auto") for n in (10**5, 10**4))
    # Ten at a time: the best of short runs would be luckier than the best of long ones.
    large, small = seconds(big, partial(repeated, little, 10), rounds=5) / (1, 10)
    yield "Exact probabilities of 10⁵ individuals", large, "10⁴", small, 15


def memory():
    n = 10**6
    for name, values, draw in (
        ("draws", distinct(n), select),
        ("draws on 4 levels", four_levels(n), select),
        ("correlated pairs", distinct(n), partial(select_pairs, scheme="correlated")),
    ):
        tracemalloc.start()
        draw(values, n, eps="auto", seed=1)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield f"Peak memory of 10⁶ {name}", peak, "the input", values.nbytes, 10


def duration(time):
    if time >= 1:
        return f"{time:.3g} s"
    if time >= 1e-3:
        return f"{time * 1e3:.3g} ms"
    return f"{time * 1e6:.3g} µs"


def main():
    missed = False
    print("| work | cost | against | ratio | target |\n|---|---|---|---|---|")
    for benchmark in (batches, containers, living, runaways, memory, model):
        show = (lambda size: f"{size / 1e6:.0f} MB") if benchmark is memory else duration
        for work, cost, baseline, base_cost, most in benchmark():
            ratio = float(cost / base_cost)
            miss = most is not None and ratio > most
            target = f"≤ {most}" if most else "none"
            if miss:
                target += ", missed"
            cells = work, show(cost), f"{baseline}: {show(base_cost)}", f"{ratio:.2f}", target
            print(f"| {' | '.join(cells)} |", flush=True)
            missed |= miss
    sys.exit(missed)


if __name__ == "__main__":
    main()
