"""The steady-state evolutionary algorithm (§1, §2), for any kind of individual."""

import warnings
from collections.abc import Callable, Collection, Iterable
from inspect import signature
from random import Random
from typing import Any

from fuss_spec.evolution.literal import LiteralPopulation
from fuss_spec.evolution.results import EvaluationError, Result, Run
from fuss_spec.evolution.seeding import make_rng
from fuss_spec.evolution.standard import StandardPopulation
from fuss_spec.fast.failures import Invalid
from fuss_spec.fast.population import Population
from fuss_spec.fast.runaway import RunawayWatch
from fuss_spec.fast.steady_state import Individual, Living, Selector
from fuss_spec.model.errors import EmptyPopulationError, FussError
from fuss_spec.model.numbers import Number, require_whole
from fuss_spec.model.pairs import Scheme, require_scheme
from fuss_spec.model.standard_settings import exact_between

# Pickles of the first release look for the two classes here.
__all__ = ["EvaluationError", "Result", "evolve"]

# A look for a runaway sorts everyone, so it comes at most once in a generation's worth of steps.
LEAST_STEPS_BETWEEN_LOOKS = 20


def evolve(
    fitness: Callable[[Individual], Number],
    initial: Iterable[Individual] | Result[Individual],
    mutate: Callable[[Individual, Random], Individual],
    *,
    population: Callable[..., Selector],
    budget: int,
    target: Number | None = None,
    crossover: Callable[[Individual, Individual, Random], Individual] | None = None,
    crossover_probability: Number | None = None,
    pair: Scheme = "independent",
    limit: int | None = None,
    keep_best: bool = False,
    seed: int | None = None,
    observe: Callable[[int, Collection[Individual]], object] | None = None,
    invalid: Invalid = "raise",
) -> Result[Individual]:
    """Maximize `fitness`, one new individual a step, until `target` or for `budget` steps.

    `initial` holds individuals, or is an earlier result to go on from.
    `population(values, seed=...)` builds the structure that selects. `mutate` and `crossover`
    return a new individual and leave the parents as they are; by default each has half of the
    steps. Past `limit` individuals, one is deleted at each step, and with `keep_best` never the
    best; with no limit this is the pure model. `observe(step, living)` is called after each step.
    With `invalid="skip"`, an individual with no finite fitness is counted and dropped. Whatever is
    raised during the run carries the result as `best_so_far`.
    """
    start = initial if isinstance(initial, Result) else list(initial)
    _require_start(start, limit)
    require_whole(budget, "budget")
    _require_builder(population)
    chance = _crossover_chance(crossover is not None, crossover_probability, pair)
    rng = make_rng(seed)
    run = Run(fitness, target, invalid)
    try:
        if isinstance(start, Result):
            run.resume(start)
            # Or else each part of a run would make the same random choices from the same seed.
            rng.seed(rng.getrandbits(64) + run.steps)
        else:
            run.begin(start)
        founders_fitness = [value for _, value in run.founders]
        selector = population(founders_fitness, seed=rng.getrandbits(64))
        _require_suitable(selector, limit, keep_best)
        living = Living(run.founders, selector, limit, best_of=max if keep_best else None)
        run.living = living
        run.founders = []
        last_step = run.steps + int(budget)
        look_for_runaway = _make_runaway_check(selector, living)
        next_look = 0
        while run.time is None and run.steps < last_step:
            if run.steps >= next_look:
                look_for_runaway()
                next_look = run.steps + max(len(living.individuals), LEAST_STEPS_BETWEEN_LOOKS)
            if crossover and rng.random() < chance:
                child = crossover(*living.select_parents(pair), rng)
            else:
                child = mutate(living.select_parent(), rng)
            value = run.evaluate(child, run.steps + 1)
            if value is not None:
                living.add(child, value)
            if observe:
                observe(run.steps, living.individuals.values())
        look_for_runaway()
        return run.result()
    except BaseException as error:
        # Hours of search must outlive a NaN, a bug in an operator, or Ctrl-C.
        vars(error)["best_so_far"] = run.result() if run.records else None
        raise


def _make_runaway_check(selector: Selector, living: Living[Any]) -> Callable[[], None]:
    """Return a function that warns of a runaway at the bad end. Only FUSS is drawn to one."""
    if not isinstance(selector, Population | LiteralPopulation):
        return lambda: None
    watch = RunawayWatch()
    return lambda: watch.look(living.fitness(), minimize=False, stacklevel=3)


def _require_builder(population: Callable[..., Selector]) -> None:
    """Refuse a `population` that cannot be called as `evolve` will call it."""
    try:
        signature(population).bind([], seed=0)
    except TypeError as error:
        raise FussError(
            "population must build one from values and a seed, as partial(Population, eps=1) or "
            f"partial(StandardPopulation, selection=...) does: {error}"
        ) from None


def _require_suitable(selector: Selector, limit: int | None, keep_best: bool) -> None:
    """Refuse to search in one direction and report the other, and name idle rules of deletion."""
    if isinstance(selector, StandardPopulation) and selector.minimize:
        raise FussError("evolve maximizes; negate the cost, and do not set the scheme's minimize")
    if limit is None and keep_best:
        warnings.warn("keep_best has no effect without a limit", stacklevel=3)
    if limit is None and isinstance(selector, StandardPopulation) and selector.deletes_worst:
        warnings.warn('deletion="worst" has no effect without a limit', stacklevel=3)


def _crossover_chance(has_operator: bool, probability: Number | None, pair: Scheme) -> float:
    """Return the chance that a step is a crossover, and warn of keywords that have no effect."""
    require_scheme(pair)
    asked = 0.5 if probability is None else probability
    chance = float(exact_between(asked, "crossover probability", 0, 1))
    if probability is not None and chance and not has_operator:
        warnings.warn("crossover_probability has no effect without a crossover", stacklevel=3)
    if pair != "independent" and not (has_operator and chance):
        warnings.warn("pair has no effect while no step is a crossover", stacklevel=3)
    return chance


def _require_start(start: list[Any] | Result[Any], limit: int | None) -> None:
    """Refuse a start that is empty or inconsistent, or a new one that is over the limit."""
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
