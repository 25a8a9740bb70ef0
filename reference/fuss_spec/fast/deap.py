"""FUSS for DEAP: the whole algorithm, and the selection alone."""

import random
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from fuss_spec.fast.batch import select_pairs
from fuss_spec.fast.deap_fitness import minimizes, objective, require_weight, store
from fuss_spec.fast.failures import Invalid, nobody_valid, require_invalid
from fuss_spec.fast.population import Population
from fuss_spec.fast.reading import Value, read_count
from fuss_spec.fast.runaway import RunawayWatch
from fuss_spec.fast.steady_state import Individual, Living
from fuss_spec.model.errors import EmptyPopulationError
from fuss_spec.model.numbers import Number, exact_epsilon, require_whole
from fuss_spec.model.pairs import Scheme, require_scheme
from fuss_spec.model.standard_settings import exact_between

__all__ = ["eaFUSS", "selFUSS"]


def eaFUSS(
    population: list[Individual],
    toolbox: Any,
    cxpb: Number,
    ngen: int,
    *,
    eps: Number,
    lambda_: int | None = None,
    limit: int | None = None,
    keep_best: bool = False,
    scheme: Scheme = "independent",
    stats: Any = None,
    halloffame: Any = None,
    verbose: bool = __debug__,
    invalid: Invalid = "raise",
) -> tuple[list[Individual], Any]:
    """Run the paper's algorithm (§2), and return the population and a logbook.

    A generation has `lambda_` children. Each comes from `toolbox.mate` with probability `cxpb`, and
    else from `toolbox.mutate`. Parents stay. Past `limit` individuals, one from the fullest bins is
    deleted for each child; with `keep_best`, never the best. Both sizes default to that of
    `population`, which is changed in place. Whatever is raised in the run carries the `logbook`.
    """
    if len(population) == 0:
        raise EmptyPopulationError("the initial population is empty")
    lambda_ = len(population) if lambda_ is None else lambda_
    limit = len(population) if limit is None else limit
    require_whole(ngen, "ngen")
    require_whole(lambda_, "lambda_", 1)
    require_whole(limit, "limit", 1)
    _require_options(eps, scheme, invalid)
    chance = float(exact_between(cxpb, "cxpb", 0, 1))
    if scheme != "independent" and not chance:
        warnings.warn("scheme has no effect while cxpb is 0", stacklevel=2)
    logbook = _start_logbook(stats, invalid)
    newcomers: list[Any] = list(population)
    watch = RunawayWatch()
    minimize = minimizes(newcomers[0].fitness)
    try:
        for gen in range(ngen + 1):
            nevals = _evaluate(newcomers, toolbox, invalid)
            valid = _read_valid(newcomers, "fitness", invalid, required=gen == 0)
            if halloffame is not None:
                halloffame.update([individual for individual, _ in valid])
            if gen == 0:
                living = _start_living(valid, eps, limit, keep_best, minimize)
            else:
                for child, value in valid:
                    living.add(child, value)
            population[:] = living.individuals.values()
            record = stats.compile(population) if stats else {}
            skipped = len(newcomers) - len(valid)
            logbook.record(gen=gen, nevals=nevals, invalid=skipped, **record)
            if verbose:
                print(logbook.stream)
            watch.look(living.fitness(), minimize=minimize, stacklevel=2)
            if gen < ngen:
                newcomers = [_breed(living, toolbox, chance, scheme) for _ in range(lambda_)]
    except BaseException as error:
        vars(error)["logbook"] = logbook
        raise
    return population, logbook


def selFUSS(
    individuals: Sequence[Individual],
    k: int,
    *,
    eps: Number,
    scheme: Scheme = "independent",
    fit_attr: str = "fitness",
    invalid: Invalid = "raise",
) -> list[Individual]:
    """Return a list of references to `k` of the individuals, drawn by FUSS.

    Places 0 and 1, 2 and 3, … are pairs of the scheme, which is how `varAnd` mates them. As with
    DEAP's own operators, `random.seed` makes a run repeat.
    """
    k = read_count(k, "k")
    _require_options(eps, scheme, invalid)
    if len(individuals) == 0:
        if k == 0:
            return []
        raise EmptyPopulationError("the population is empty")
    valid = _read_valid(individuals, fit_attr, invalid, required=True)
    values = np.array([value for _, value in valid])
    minimize = minimizes(getattr(individuals[0], fit_attr))
    RunawayWatch().look(values, minimize=minimize, stacklevel=2)
    seed = random.getrandbits(128)
    pairs = select_pairs(values, (k + 1) // 2, eps=eps, scheme=scheme, seed=seed)
    positions = pairs.ravel()[:k].tolist()
    return [valid[at][0] for at in positions]


def _require_options(eps: Number, scheme: Scheme, invalid: Invalid) -> None:
    exact_epsilon(eps)
    require_scheme(scheme)
    require_invalid(invalid)


def _start_logbook(stats: Any, invalid: Invalid) -> Any:
    """Return an empty logbook with the columns that a run prints."""
    from deap.tools import Logbook

    logbook = Logbook()
    logbook.header = ["gen", "nevals"]
    if invalid == "skip":
        logbook.header.append("invalid")
    if stats:
        logbook.header += stats.fields
    return logbook


def _start_living(
    founders: list[tuple[Any, Value]], eps: Number, limit: int, keep_best: bool, minimize: bool
) -> Living[Any]:
    """Return the first generation under FUSS, which is seeded from `random`."""
    values = [value for _, value in founders]
    selector = Population(values, eps=eps, seed=random.getrandbits(128))
    if not keep_best:
        return Living(founders, selector, limit)
    return Living(founders, selector, limit, best_of=min if minimize else max)


def _evaluate(individuals: list[Any], toolbox: Any, invalid: Invalid) -> int:
    """Evaluate those who have no fitness yet, and return how many they are."""
    waiting = [each for each in individuals if not each.fitness.valid]
    for each in waiting:
        require_weight(each.fitness)
    for each, returned in zip(waiting, toolbox.map(toolbox.evaluate, waiting), strict=True):
        store(each.fitness, returned, invalid)
    return len(waiting)


def _read_valid(
    individuals: Sequence[Individual], fit_attr: str, invalid: Invalid, required: bool
) -> list[tuple[Individual, Value]]:
    """Return those who are not skipped, each with its value. If `required`, there must be one."""
    valid = []
    for at, individual in enumerate(individuals):
        value = objective(getattr(individual, fit_attr), at, invalid)
        if value is not None:
            valid.append((individual, value))
    if required and not valid:
        raise nobody_valid(len(individuals), getattr(individuals[-1], fit_attr))
    return valid


def _breed(living: Living[Any], toolbox: Any, chance: float, scheme: Scheme) -> Any:
    """Return one new individual. As in DEAP's `varOr`, a crossover's second child is dropped."""
    if random.random() < chance:
        first, second = living.select_parents(scheme)
        child, _ = toolbox.mate(toolbox.clone(first), toolbox.clone(second))
    else:
        (child,) = toolbox.mutate(toolbox.clone(living.select_parent()))
    del child.fitness.values
    return child
