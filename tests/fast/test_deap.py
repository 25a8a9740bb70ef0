"""`selFUSS` in DEAP's own algorithms."""

import random

import pytest
from deap import algorithms, base, tools

import fuss_spec as model
from fuss_spec.fast.deap import selFUSS
from tests.fast.laws import assert_follows
from tests.fast.wrappers import Cost, Individual

BITS = 20


class Bits(list):
    def __init__(self, bits):
        super().__init__(bits)
        self.fitness = Cost()


def minimize_ones(seed, scheme):
    """The best string, and the last generation, of a run of `eaMuPlusLambda`."""
    random.seed(seed)
    toolbox = base.Toolbox()
    toolbox.register("evaluate", lambda bits: (sum(bits),))
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("mutate", tools.mutFlipBit, indpb=1 / BITS)
    toolbox.register("select", selFUSS, eps=1, scheme=scheme)
    start, best = [Bits([1] * BITS) for _ in range(80)], tools.HallOfFame(1)
    last, _ = algorithms.eaMuPlusLambda(
        start, toolbox, 80, 80, cxpb=0.2, mutpb=0.8, ngen=120, halloffame=best, verbose=False
    )
    return best[0], last


@pytest.mark.parametrize("scheme", ["independent", "correlated"])
def test_a_run_finds_the_optimum_and_repeats(scheme):
    best, last = minimize_ones(1, scheme)
    # Blind search would find it in this many tries about once in a hundred runs.
    assert sum(best) == 0
    assert minimize_ones(1, scheme)[1] == last


def weighted(values, weights):
    kind = type("Weighted", (base.Fitness,), {"weights": weights})
    return [Individual(at, kind(value)) for at, value in enumerate(values)]


@pytest.mark.parametrize(("offset", "weight"), [(0, 1.0), (0, -1.0), (0, -8.0), (2**60, -1)])
def test_eps_is_in_the_objectives_own_units(offset, weight):
    random.seed(2)
    values = [offset + k for k in (0, 1, 1, 5)]
    chosen = selFUSS(weighted([(value,) for value in values], (weight,)), 10_000, eps=2)
    assert_follows([each.position for each in chosen], model.probabilities(values, eps=2))


@pytest.mark.parametrize("k", [0, 1, 7])
def test_it_returns_k_references(k):
    individuals = weighted([(0,), (1,)], (1.0,))
    for each in individuals:
        each.score = vars(each).pop("fitness")
    chosen = selFUSS(individuals, k=k, eps="auto", scheme="dependent", fit_attr="score")
    assert len(chosen) == k
    assert all(each is individuals[each.position] for each in chosen)


@pytest.mark.parametrize(
    ("values", "weights", "cause"),
    [
        ([(1, 2)], (1.0, -1.0), "one objective, and there are 2"),
        ([(1,), ()], (1.0,), "position 1 has no valid fitness"),
        ([(1,), (float("inf"),)], (-1.0,), "position 1 is not a finite number: inf"),
        ([(1,)], (0.0,), "weight is 0"),
    ],
)
def test_refusals(values, weights, cause):
    with pytest.raises(model.FitnessError, match=cause):
        selFUSS(weighted(values, weights), 2, eps=1)
