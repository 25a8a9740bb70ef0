"""`eaFUSS` and `selFUSS`, with DEAP's own tools."""

import random
from collections import Counter
from decimal import Decimal
from itertools import count
from math import inf, nan

import numpy as np
import pytest
from deap import algorithms, base, tools

import fuss_spec as model
from fuss_spec.fast.deap import eaFUSS, selFUSS
from fuss_spec.fast.deap_fitness import objective
from fuss_spec.model.pairs import SCHEMES
from tests.fast.laws import assert_follows
from tests.fast.wrappers import Cost, Individual
from tests.model.stand_ins import Tensor


class Genes(list):
    def __init__(self, genes):
        super().__init__(genes)
        self.fitness = Cost()


def bits_toolbox(evaluate):
    toolbox = base.Toolbox()
    toolbox.register("evaluate", evaluate)
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("mutate", tools.mutFlipBit, indpb=1 / 20)
    return toolbox


def counting(initial=(0,), evaluate=tuple, cxpb=0.5, ngen=3, parents=None, **options):
    """A run whose children are [1], [2], …, each with its number for its fitness."""
    numbers, toolbox = count(1), base.Toolbox()

    def vary(*chosen):
        if parents is not None:
            parents.append([each[0] for each in chosen])
        chosen[0][0] = next(numbers)
        return chosen

    toolbox.evaluate, toolbox.mate, toolbox.mutate = evaluate, vary, vary
    toolbox.map = options.pop("map", map)
    population = [each if isinstance(each, Genes) else Genes([each]) for each in initial]
    random.seed(1)
    return eaFUSS(population, toolbox, cxpb, ngen, **{"eps": 1, "verbose": False} | options)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_algorithm_escapes_a_trap_and_repeats(scheme):
    def run(generations):
        random.seed(1)
        toolbox = bits_toolbox(lambda bits: (sum(bits) if sum(bits) < 20 else -1,))
        start, best = [Genes([0] * 20) for _ in range(40)], tools.HallOfFame(1)
        options = {"eps": 1, "scheme": scheme, "halloffame": best, "verbose": False}
        last, _ = eaFUSS(start, toolbox, 0.2, generations, **options)
        assert last is start
        return best[0], last

    best, last = run(150)
    # Blind search would find it in this many tries less than once in a hundred runs.
    assert (best, len(last)) == ([1] * 20, 40)
    assert run(10) == run(10)


def test_each_generation_is_one_call_of_map_and_one_row_of_the_logbook(capsys):
    batches, stats, known = [], tools.Statistics(lambda each: each[0]), Genes([-1])
    stats.register("max", max)
    known.fitness.values = (-1,)

    def recording_map(evaluate, individuals):
        batches.append([each[0] for each in individuals])
        return map(evaluate, individuals)

    options = {"lambda_": 3, "limit": 99, "stats": stats, "map": recording_map, "verbose": True}
    last, logbook = counting([known, 0], ngen=2, **options)
    assert batches == [[0], [1, 2, 3], [4, 5, 6]]
    assert [(each[0], *each.fitness.values) for each in last] == [(k, k) for k in range(-1, 7)]
    assert logbook.select("gen", "nevals", "max") == ([0, 1, 2], [1, 3, 3], [0, 3, 6])
    assert capsys.readouterr().out.split()[:6] == ["gen", "nevals", "max", "0", "1", "0"]


@pytest.mark.parametrize(("cxpb", "scheme"), [(0, "independent"), *((1, each) for each in SCHEMES)])
def test_parents_are_drawn_by_fuss(cxpb, scheme):
    values, parents = [0, 1, 2, 5], []
    counting(values, cxpb=cxpb, ngen=1, lambda_=1_500, scheme=scheme, parents=parents)
    table = model.pair_probabilities(values, eps=1, scheme=scheme)
    drawn = [list(map(values.index, each)) for each in parents]
    assert_follows(drawn, table if cxpb else model.probabilities(values, eps=1))


def test_deletion_evens_the_levels_out():
    last, _ = counting([0] * 12, lambda genes: (genes[0] % 3,), ngen=9)
    assert Counter(each.fitness.values[0] for each in last) == {0: 4, 1: 4, 2: 4}


@pytest.mark.parametrize("bad", [(nan,), (-inf,), (None,), None, (), Tensor([nan]), ("error",)])
def test_skipped_individuals_are_counted_and_reach_nothing(bad):
    parents, best, stats = [], tools.HallOfFame(1), tools.Statistics(lambda each: each[0] % 2)
    stats.register("odd", sum)
    options = {"parents": parents, "halloffame": best, "stats": stats, "invalid": "skip"}
    last, logbook = counting(
        [-1, -2, -3, -4], lambda genes: bad if genes[0] % 2 else (Tensor(genes[0]),), **options
    )
    assert logbook.select("invalid", "odd") == ([2] * 4, [0] * 4)
    assert (best[0], len(last)) == ([-4], 4)
    assert not any(number % 2 for chosen in parents for number in chosen)


@pytest.mark.parametrize("bad", [nan, None, "error"])
def test_a_failure_names_the_option_and_leaves_the_logbook(bad):
    with pytest.raises(model.FitnessError, match=f'{bad!r}; invalid="skip"') as caught:
        counting(evaluate=lambda genes: (bad if genes[0] == 3 else 0,))
    assert caught.value.logbook.select("gen") == [0, 1, 2]


class Constrained(base.ConstrainedFitness):
    weights = (-1.0,)


def test_an_individual_with_a_violation_is_invalid_though_it_has_a_value():
    def run(**options):
        def evaluate(genes):
            genes.fitness.constraint_violation = (genes[0] == 2,)
            return (-1 if genes[0] == 2 else genes[0],)

        first, best = Genes([0]), tools.HallOfFame(1)
        first.fitness = Constrained()
        last, logbook = counting([first], evaluate, limit=9, halloffame=best, **options)
        return best[0], last, logbook.select("invalid")

    assert run(invalid="skip") == ([0], [[0], [1], [3]], [0, 0, 1, 0])
    with pytest.raises(model.FitnessError, match='infeasible; invalid="skip"'):
        run()
    with pytest.raises(model.FitnessError, match='infeasible; invalid="skip"'):
        selFUSS([Individual(0, Constrained((1,), [True]))], 1, eps=1)


@pytest.mark.parametrize(("huge", "weight"), [(10**400, -1.0), ("1e400", 1.0), (1e308, 10.0)])
def test_a_fitness_too_large_for_deap_is_a_failed_evaluation(huge, weight):
    def run(**options):
        first = Genes([0])
        first.fitness = type("Weighted", (base.Fitness,), {"weights": (weight,)})()
        return counting([first], lambda genes: (huge if genes[0] == 2 else 0,), **options)[1]

    assert run(invalid="skip").select("invalid") == [0, 0, 1, 0]
    with pytest.raises(model.FitnessError, match=r'too large for a float.*invalid="skip"'):
        run()


@pytest.mark.parametrize("weight", [-1, 3])
def test_a_whole_weight_keeps_a_huge_integer(weight):
    (individual,) = weighted([(10**400,)], (weight,))
    assert objective(individual.fitness, 0, "raise") == 10**400


@pytest.mark.parametrize(("weight", "best"), [(-1.0, 0), (1.0, 60)])
def test_keep_best_spares_the_best_in_the_direction_of_the_weight(weight, best):
    def best_alive(**options):
        first, stats = Genes([0]), tools.Statistics(lambda each: each[0])
        first.fitness = type("Weighted", (base.Fitness,), {"weights": (weight,)})()
        stats.register("best", max if weight > 0 else min)
        return counting([first], ngen=60, limit=2, stats=stats, **options)[1].select("best")

    ever = [min(gen, best) for gen in range(61)]
    assert best_alive(keep_best=True) == ever
    # Each deletion takes the best with probability 1/3.
    assert best_alive() != ever


def test_a_scheme_without_crossover_is_named():
    with pytest.warns(UserWarning, match="scheme has no effect while cxpb is 0"):
        counting(cxpb=0, scheme="dependent")


def test_an_individual_that_ended_a_run_is_evaluated_again_in_the_next():
    first = Genes([4])
    with pytest.raises(model.FitnessError):
        counting([first], lambda _: (nan,))
    counting([first], ngen=0)
    assert first.fitness.values == (4,)


@pytest.mark.parametrize("returned", [2.5, [Decimal("2.5")], ("5/2",), np.array([2.5])], ids=repr)
def test_the_algorithm_takes_any_number_that_the_model_takes(returned):
    (individual,), _ = counting(evaluate=lambda _: returned, ngen=0)
    assert individual.fitness.values == (2.5,)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"initial": []}, "empty"),
        ({"cxpb": 2}, "cxpb"),
        ({"ngen": -1}, "ngen"),
        ({"lambda_": 0}, "lambda_"),
        ({"limit": 0}, "limit"),
        ({"eps": -1}, "eps"),
        ({"scheme": "both"}, "scheme"),
        ({"invalid": "ignore"}, "invalid"),
        ({"evaluate": lambda _: (1, 2), "invalid": "skip"}, "one objective, and there are 2"),
        ({"evaluate": lambda _: (inf,), "invalid": "skip"}, "nobody is valid, among 1"),
        ({"evaluate": lambda _: np.array([1, 2]), "invalid": "skip"}, "must be one number"),
    ],
)
def test_the_algorithm_refuses(options, cause):
    with pytest.raises(model.FussError, match=cause):
        counting(**options)


def test_the_selection_works_in_deaps_own_algorithm_and_repeats():
    def run():
        random.seed(1)
        toolbox = bits_toolbox(lambda bits: (sum(bits),))
        toolbox.register("select", selFUSS, eps=1, scheme="correlated")
        start = [Genes([1] * 20) for _ in range(40)]
        return algorithms.eaSimple(start, toolbox, 0.2, 0.8, 10, verbose=False)[0]

    assert run() == run() != [[1] * 20] * 40


def weighted(values, weights):
    kind = type("Weighted", (base.Fitness,), {"weights": weights})
    return [Individual(at, kind(value)) for at, value in enumerate(values)]


@pytest.mark.parametrize(("offset", "weight"), [(0, 1.0), (0, -1.0), (0, -8.0), (2**60, -1)])
def test_eps_is_in_the_objectives_own_units(offset, weight):
    random.seed(2)
    values = [offset + k for k in (0, 1, 1, 5)]
    chosen = selFUSS(weighted([(value,) for value in values], (weight,)), 10_000, eps=2)
    assert_follows([each.position for each in chosen], model.probabilities(values, eps=2))


@pytest.mark.parametrize("weight", [0.1, -0.3, 1 / 3, 7, 1e-9])
@pytest.mark.parametrize(("kind", "step"), [(int, 1), (float, 0.25), (np.float32, 1)])
def test_a_weight_moves_no_value_off_its_grid(weight, kind, step):
    values = [kind(k * step) for k in range(-200, 200)]
    individuals = weighted([(value,) for value in values], (weight,))
    assert [objective(each.fitness, 0, "raise") for each in individuals] == values
    assert len(selFUSS(individuals[200:204], 2, eps=step, scheme="correlated")) == 2


def test_a_weight_moves_no_value_onto_a_grid():
    (individual,) = weighted([(3 + 1e-14,)], (0.1,))
    assert 3 < objective(individual.fitness, 0, "raise") < 3 + 2e-14


def test_the_selection_skips_the_failed_and_the_infeasible():
    individuals = weighted([(nan,), (0,), (inf,), (1,), (5,), (9,)], (1.0,))
    kind = type("Constrained", (base.ConstrainedFitness,), {"weights": (1.0,)})
    individuals[4].fitness, individuals[5].fitness = kind((5,), [False]), kind((), [False, True])
    random.seed(3)
    drawn = [each.position for each in selFUSS(individuals, 5_000, eps="auto", invalid="skip")]
    first, second, third = model.probabilities([0, 1, 5], eps="auto")
    assert_follows(drawn, [0, first, 0, second, third, 0])
    with pytest.raises(model.FitnessError, match='position 2 is infeasible; invalid="skip"'):
        selFUSS(individuals[3:], 1, eps=1)
    with pytest.raises(model.FitnessError, match="nobody is valid, among 2"):
        selFUSS(individuals[::5], 1, eps=1, invalid="skip")
    with pytest.raises(model.FitnessError, match="evaluate it"):
        selFUSS(weighted([(1,), ()], (1.0,)), 1, eps=1, invalid="skip")


def test_none_of_nobody():
    assert selFUSS([], 0, eps=1) == []
    with pytest.raises(model.EmptyPopulationError):
        selFUSS([], 1, eps=1)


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
