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
    """The paper's algorithm (§2), `lambda_` offspring at a time: the population and a logbook.

    A child comes from `toolbox.mate` with probability `cxpb`, and else from `toolbox.mutate`.
    Parents stay. Past `limit` individuals, one of the most occupied levels goes for each child;
    with `keep_best`, never the best. Both sizes default to that of `population`, which is changed
    in place. Whatever is raised during the run carries the `logbook`.
    """
    from deap.tools import Logbook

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
    logbook = Logbook()
    logbook.header = ["gen", "nevals", "invalid"] if invalid == "skip" else ["gen", "nevals"]
    logbook.header += stats.fields if stats else []
    newcomers: list[Any] = list(population)
    watch, minimize = RunawayWatch(), minimizes(newcomers[0].fitness)
    best_of = (min if minimize else max) if keep_best else None
    try:
        for gen in range(ngen + 1):
            nevals = _evaluate(newcomers, toolbox, invalid)
            valid = _valid(newcomers, "fitness", invalid, required=gen == 0)
            if halloffame is not None:
                halloffame.update([individual for individual, _ in valid])
            if gen == 0:
                values, seed = [value for _, value in valid], random.getrandbits(128)
                living = Living(valid, Population(values, eps=eps, seed=seed), limit, best_of)
            else:
                for child, value in valid:
                    living.add(child, value)
            population[:] = living.individuals.values()
            record = stats.compile(population) if stats else {}
            logbook.record(gen=gen, nevals=nevals, invalid=len(newcomers) - len(valid), **record)
            if verbose:
                print(logbook.stream)
            watch.look(living.fitness(), minimize=minimize, stacklevel=2)
            if gen < ngen:
                newcomers = [_child(living, toolbox, chance, scheme) for _ in range(lambda_)]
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
    """A list of references to `k` of the individuals, drawn by FUSS.

    Places 0 and 1, 2 and 3, … are pairs of the scheme, which is how `varAnd` mates them. As with
    DEAP's own operators, `random.seed` makes a run repeat.
    """
    k = read_count(k, "k")
    _require_options(eps, scheme, invalid)
    if len(individuals) == 0:
        if k == 0:
            return []
        raise EmptyPopulationError("the population is empty")
    valid = _valid(individuals, fit_attr, invalid, required=True)
    values = np.array([value for _, value in valid])
    RunawayWatch().look(values, minimize=minimizes(getattr(individuals[0], fit_attr)), stacklevel=2)
    pairs = select_pairs(values, (k + 1) // 2, eps=eps, scheme=scheme, seed=random.getrandbits(128))
    return [valid[at][0] for at in pairs.ravel()[:k].tolist()]


def _require_options(eps: Number, scheme: Scheme, invalid: Invalid) -> None:
    exact_epsilon(eps)
    require_scheme(scheme)
    require_invalid(invalid)


def _evaluate(individuals: list[Any], toolbox: Any, invalid: Invalid) -> int:
    """Evaluate those who have no fitness yet, and return how many they are."""
    waiting = [each for each in individuals if not each.fitness.valid]
    for each in waiting:
        require_weight(each.fitness)
    for each, returned in zip(waiting, toolbox.map(toolbox.evaluate, waiting), strict=True):
        store(each.fitness, returned, invalid)
    return len(waiting)


def _valid(
    individuals: Sequence[Individual], fit_attr: str, invalid: Invalid, required: bool
) -> list[tuple[Individual, Value]]:
    """Those who are not skipped, each with its value."""
    valid = [
        (individual, value)
        for at, individual in enumerate(individuals)
        if (value := objective(getattr(individual, fit_attr), at, invalid)) is not None
    ]
    if required and not valid:
        raise nobody_valid(len(individuals), getattr(individuals[-1], fit_attr))
    return valid


def _child(living: Living[Any], toolbox: Any, chance: float, scheme: Scheme) -> Any:
    """One new individual. As in DEAP's `varOr`, a crossover's second child is dropped."""
    if random.random() < chance:
        child, _ = toolbox.mate(*map(toolbox.clone, living.parents(scheme)))
    else:
        (child,) = toolbox.mutate(toolbox.clone(living.parent()))
    del child.fitness.values
    return child
