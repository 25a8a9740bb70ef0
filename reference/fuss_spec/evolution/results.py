"""What a run keeps as it evaluates: the best, the records and the living."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from math import inf
from typing import Any, Generic

from fuss_spec.fast.failures import Invalid, nobody_valid, read_objective, require_invalid
from fuss_spec.fast.reading import Value, read_value
from fuss_spec.fast.steady_state import Individual, Living
from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.numbers import Number, exact


@dataclass
class Result(Generic[Individual]):
    """The best individual that a run has seen, alive or not, and all that it takes to go on."""

    best: Individual
    fitness: Value
    steps: int = 0
    # The paper's T: the step that reached the target. None if there was none, or no target.
    time: int | None = None
    # (step, fitness) of each new best individual; the initial population is step 0.
    records: list[tuple[int, Value]] = field(default_factory=list, repr=False)
    _: KW_ONLY
    # How many evaluations were skipped.
    invalid: int = field(default=0, repr=False)
    # The living individuals, oldest first, and the fitness of each.
    population: Sequence[Individual] = field(default=(), repr=False, compare=False)
    population_fitness: Sequence[Value] = field(default=(), repr=False, compare=False)


class EvaluationError(FitnessError):
    """The fitness function gave no finite number for `individual`."""

    individual: Any
    best_so_far: Result[Any] | None


class Run(Generic[Individual]):
    """Evaluates individuals, and keeps what the result will tell."""

    def __init__(
        self, fitness: Callable[[Individual], Number], target: Number | None, invalid: Invalid
    ) -> None:
        require_invalid(invalid)
        self.fitness = fitness
        self.invalid = invalid
        self.target = inf if target is None else exact(target, "target")
        self.steps = 0
        self.skipped = 0
        self.time: int | None = None
        self.records: list[tuple[int, Value]] = []
        self.best: Individual
        # What the fitness function gave last, for an error message.
        self.returned: object = None
        # The first individuals, until there is a selector to hold them.
        self.founders: list[tuple[Individual, Value]] = []
        self.living: Living[Individual] | None = None

    def begin(self, initial: list[Individual]) -> None:
        """Evaluate the initial individuals."""
        for individual in initial:
            value = self.evaluate(individual, step=0)
            if value is not None:
                self.founders.append((individual, value))
        if not self.founders:
            raise _evaluation_error(nobody_valid(len(initial), self.returned), initial[-1], 0)

    def resume(self, earlier: Result[Individual]) -> None:
        """Take up where an earlier run stopped, and leave its result as it is."""
        values = map(read_value, earlier.population_fitness)
        self.founders = list(zip(earlier.population, values, strict=True))
        self.best = earlier.best
        self.steps = earlier.steps
        self.skipped = earlier.invalid
        self.records = list(earlier.records) or [(earlier.steps, earlier.fitness)]
        self.time = next((step for step, value in self.records if value >= self.target), None)

    def evaluate(self, individual: Individual, step: int) -> Value | None:
        """Return the fitness of this step's individual, or None if it is skipped. Note a record."""
        self.returned = self.fitness(individual)
        try:
            value = read_objective(self.returned, self.invalid)
        except FussError as cause:
            raise _evaluation_error(cause, individual, step) from None
        if value is None:
            self.skipped += 1
        elif not self.records or value > self.records[-1][1]:
            self.best = individual
            self.records.append((step, value))
            self.time = step if value >= self.target else None
        self.steps = step
        return value

    def result(self) -> Result[Individual]:
        """Return the result of the run up to now."""
        if self.living:
            alive = list(self.living.individuals.values())
            values = self.living.fitness()
        else:
            alive = [individual for individual, _ in self.founders]
            values = [value for _, value in self.founders]
        return Result(
            self.best,
            self.records[-1][1],
            self.steps,
            self.time,
            self.records,
            invalid=self.skipped,
            population=alive,
            population_fitness=values,
        )


def _evaluation_error(cause: FussError, individual: Any, step: int) -> EvaluationError:
    error = EvaluationError(f"step {step}: {cause}")
    error.individual = individual
    return error
