"""The steady-state evolutionary algorithm (§1, §2), for any kind of individual."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from inspect import signature
from math import inf
from random import Random
from typing import Any, Generic, Protocol, TypeVar

from fuss_spec.evolution.arguments import exact_between, seeded
from fuss_spec.fast.reading import Value, read_value
from fuss_spec.model.errors import EmptyPopulationError, FitnessError, FussError
from fuss_spec.model.numbers import Number, exact, require_whole
from fuss_spec.model.pairs import Scheme, require_scheme

Individual = TypeVar("Individual")


class Selector(Protocol):
    """Holds fitness values under ids, the initial ones 0, 1, …, and does all the choosing."""

    def select(self) -> int: ...
    def select_pair(self, scheme: Scheme, /) -> tuple[int, int]: ...
    def select_for_deletion(self) -> int: ...
    def add(self, fitness: Number, /) -> int: ...
    def remove(self, id: int, /) -> None: ...


@dataclass
class Result(Generic[Individual]):
    """The best individual that a run has seen, whether or not it is still alive."""

    best: Individual
    fitness: Value
    steps: int = 0
    # The paper's T: the step that reached the target. None if there was none, or no target.
    time: int | None = None
    # (step, fitness) of each new best individual; the initial population is step 0.
    records: list[tuple[int, Value]] = field(default_factory=list, repr=False)


class EvaluationError(FitnessError):
    """The fitness function gave no finite number for `individual`."""

    individual: Any
    best_so_far: Result[Any] | None


class Judge(Generic[Individual]):
    """Evaluates individuals, and remembers the best."""

    def __init__(self, fitness: Callable[[Individual], Number], target: Number | None) -> None:
        self.fitness = fitness
        self.target = inf if target is None else exact(target, "target")
        self.result: Result[Individual] | None = None

    def evaluate(self, individual: Individual, step: int) -> Value:
        """The fitness of an individual that was created at this step."""
        returned = self.fitness(individual)
        try:
            value = read_value(returned)
        except FussError as cause:
            error = EvaluationError(f"step {step}: {cause}")
            error.individual = individual
            raise error from None
        result = self.result
        if result is None:
            result = self.result = Result(individual, value)
        if not result.records or value > result.fitness:
            result.best, result.fitness = individual, value
            result.records.append((step, value))
            result.time = step if value >= self.target else None
        result.steps = step
        return value


def evolve(
    fitness: Callable[[Individual], Number],
    initial: Iterable[Individual],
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
) -> Result[Individual]:
    """Maximize `fitness`, one new individual a step, until `target` or for `budget` steps.

    `population(values, seed=...)` builds the structure that selects. `mutate` and `crossover`
    return a new individual and leave the parents as they are. Past `limit` individuals, one is
    deleted at each step; with no limit this is the pure model. `observe(step, living)` is called
    after each step. Whatever is raised during the run carries the result as `best_so_far`.
    """
    living = dict(enumerate(initial))
    _require_sizes(len(living), budget, limit)
    require_scheme(pair)
    _require_builder(population)
    chance = float(exact_between(crossover_probability, "crossover probability", 0, 1))
    rng, judge = seeded(seed), Judge(fitness, target)
    try:
        values = [judge.evaluate(individual, 0) for individual in living.values()]
        selector = population(values, seed=rng.getrandbits(64))
        result = judge.result
        assert result
        while result.time is None and result.steps < budget:
            if crossover and rng.random() < chance:
                first, second = selector.select_pair(pair)
                child = crossover(living[first], living[second], rng)
            else:
                child = mutate(living[selector.select()], rng)
            living[selector.add(judge.evaluate(child, result.steps + 1))] = child
            if limit and len(living) > limit:
                doomed = selector.select_for_deletion()
                selector.remove(doomed)
                del living[doomed]
            if observe:
                observe(result.steps, living.values())
    except BaseException as error:
        # Hours of search must outlive a NaN, a bug in an operator, or Ctrl-C.
        vars(error)["best_so_far"] = judge.result
        raise
    return result


def _require_builder(population: Callable[..., Selector]) -> None:
    try:
        signature(population).bind([], seed=0)
    except TypeError as error:
        raise FussError(
            "population must build one from values and a seed, as partial(Population, eps=1) or "
            f"partial(StandardPopulation, selection=...) does: {error}"
        ) from None


def _require_sizes(size: int, budget: int, limit: int | None) -> None:
    if size == 0:
        raise EmptyPopulationError("the initial population is empty")
    require_whole(budget, "budget", 0)
    if limit is not None:
        require_whole(limit, "limit", 1)
        if limit < size:
            raise FussError(f"limit is {limit}, but there are {size:,} initial individuals")
