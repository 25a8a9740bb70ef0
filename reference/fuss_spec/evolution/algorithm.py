"""The steady-state evolutionary algorithm (§1, §2), for any kind of individual."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from inspect import signature
from random import Random
from typing import Any

from fuss_spec.evolution.results import EvaluationError, Result, Run
from fuss_spec.evolution.seeding import seeded
from fuss_spec.evolution.standard import StandardPopulation
from fuss_spec.fast.failures import Invalid
from fuss_spec.fast.reading import Value
from fuss_spec.fast.steady_state import Individual, Living, Selector
from fuss_spec.model.errors import EmptyPopulationError, FussError
from fuss_spec.model.numbers import Number, require_whole
from fuss_spec.model.pairs import Scheme, require_scheme
from fuss_spec.model.standard_settings import exact_between

# Pickles of the first release look for the two classes here.
__all__ = ["EvaluationError", "Result", "evolve"]


def evolve(
    fitness: Callable[[Individual], Number],
    initial: Iterable[Individual] | Result[Individual],
    mutate: Callable[[Individual, Random], Individual],
    *,
    population: Callable[..., Selector],
    budget: int,
    target: Number | None = None,
    crossover: Callable[[Individual, Individual, Random], Individual] | None = None,
    crossover_probability: Number = 0.5,
    pair: Scheme = "independent",
    limit: int | None = None,
    seed: int | None = None,
    observe: Callable[[int, Collection[Individual]], object] | None = None,
    invalid: Invalid = "raise",
) -> Result[Individual]:
    """Maximize `fitness`, one new individual a step, until `target` or for `budget` steps.

    `initial` holds individuals, or is an earlier result to go on from.
    `population(values, seed=...)` builds the structure that selects. `mutate` and `crossover`
    return a new individual and leave the parents as they are. Past `limit` individuals, one is
    deleted at each step; with no limit this is the pure model. `observe(step, living)` is called
    after each step. With `invalid="skip"`, an individual with no finite fitness is counted and
    dropped. Whatever is raised during the run carries the result as `best_so_far`.
    """
    start = initial if isinstance(initial, Result) else list(initial)
    _require_start(start, limit)
    require_whole(budget, "budget")
    require_scheme(pair)
    _require_builder(population)
    chance = float(exact_between(crossover_probability, "crossover probability", 0, 1))
    rng, run = seeded(seed), Run(fitness, target, invalid)
    try:
        if isinstance(start, Result):
            run.resume(start)
            # Or else each part of a run would make the same random choices from the same seed.
            rng.seed(rng.getrandbits(64) + run.steps)
        else:
            run.begin(start)
        build = partial(_maximizing, population, rng.getrandbits(64))
        living = run.living = Living(run.founders, build, limit)
        run.founders, end = [], run.steps + int(budget)
        while run.time is None and run.steps < end:
            if crossover and rng.random() < chance:
                child = crossover(*living.parents(pair), rng)
            else:
                child = mutate(living.parent(), rng)
            if (value := run.evaluate(child, run.steps + 1)) is not None:
                living.add(child, value)
            if observe:
                observe(run.steps, living.individuals.values())
        return run.result()
    except BaseException as error:
        # Hours of search must outlive a NaN, a bug in an operator, or Ctrl-C.
        vars(error)["best_so_far"] = run.result() if run.records else None
        raise


def _require_builder(population: Callable[..., Selector]) -> None:
    try:
        signature(population).bind([], seed=0)
    except TypeError as error:
        raise FussError(
            "population must build one from values and a seed, as partial(Population, eps=1) or "
            f"partial(StandardPopulation, selection=...) does: {error}"
        ) from None


def _maximizing(population: Callable[..., Selector], seed: int, values: list[Value]) -> Selector:
    """The selector, unless it would search in one direction while the result tells of the other."""
    selector = population(values, seed=seed)
    if isinstance(selector, StandardPopulation) and selector.minimize:
        raise FussError("evolve maximizes; negate the cost, and do not set the scheme's minimize")
    return selector


def _require_start(start: list[Any] | Result[Any], limit: int | None) -> None:
    if limit is not None:
        require_whole(limit, "limit", 1)
    if isinstance(start, Result):
        if len(start.population) == 0:
            raise EmptyPopulationError("the result's population is empty; start from [result.best]")
        if len(start.population) != len(start.population_fitness):
            raise FussError("the result's population and population_fitness differ in length")
    elif not start:
        raise EmptyPopulationError("the initial population is empty")
    elif limit is not None and limit < len(start):
        raise FussError(f"limit is {limit}, but there are {len(start):,} initial individuals")
