"""One way to run one of the paper's problems, small enough to send to another process."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Any, ClassVar, Literal, TypeAlias

from fuss_spec import fast
from fuss_spec.evolution.algorithm import evolve
from fuss_spec.evolution.literal import LiteralPopulation
from fuss_spec.evolution.problems import Problem
from fuss_spec.evolution.results import Result
from fuss_spec.evolution.standard import Deletion, StandardPopulation
from fuss_spec.fast.steady_state import Selector
from fuss_spec.model.numbers import Number
from fuss_spec.model.pairs import Scheme
from fuss_spec.model.standard import StandardScheme, Uniform

Selection: TypeAlias = StandardScheme | Literal["fuss", "random"]


@dataclass(frozen=True)
class Configuration:
    """A problem, a selection and their settings. Call it with a seed to make one run.

    Random search is uniform selection with a fresh individual in place of each mutation.
    """

    problem: Problem[Any]
    selection: Selection
    budget: int
    crossover: float = 0
    limit: int | None = None
    # For FUSS. With no ε, it is the problem's own.
    eps: Number | None = None
    pairs: Scheme = "independent"
    literal: bool = False
    # For the others.
    deletion: Deletion = "random"
    # Set by a subclass. A further field would change each `repr`, which names a kept run's file.
    keep_best: ClassVar[bool] = False

    def __call__(
        self, seed: int, observe: Callable[[int, Collection[Any]], object] | None = None
    ) -> Result[None]:
        """Return one run's result. The seed alone decides the start, whatever the selection."""
        problem = self.problem
        rng = Random(seed)
        result = evolve(
            problem.fitness,
            problem.start(rng),
            problem.redraw if self.selection == "random" else problem.mutate,
            population=self.population(),
            budget=self.budget,
            target=problem.target,
            crossover=problem.cross if self.crossover else None,
            crossover_probability=self.crossover,
            pair=self.pairs,
            limit=self.limit,
            keep_best=self.keep_best,
            seed=rng.getrandbits(64),
            observe=observe,
        )
        # The individuals stay behind: a tour would bring its whole matrix along.
        return replace(result, best=None, population=(), population_fitness=())

    def population(self) -> Callable[..., Selector]:
        """Return what builds the structure that selects."""
        if self.selection == "fuss":
            eps = self.problem.eps if self.eps is None else self.eps
            return partial(LiteralPopulation if self.literal else fast.Population, eps=eps)
        scheme = Uniform() if self.selection == "random" else self.selection
        return partial(StandardPopulation, selection=scheme, deletion=self.deletion)

    def time(self, seed: int) -> int | None:
        """Return T for one run, or None if it hit the budget."""
        return self(seed).time

    def __str__(self) -> str:
        name = str(self.selection)
        words = [{"fuss": "FUSS", "random": "random search"}.get(name, name)]
        if self.crossover:
            words.append("crossover" if self.pairs == "independent" else f"{self.pairs} pairs")
        if self.limit:
            words.append(f"limit {self.limit}")
        if self.deletion == "worst":
            words.append("delete worst")
        if self.keep_best:
            words.append("sparing the best")
        return ", ".join(words)
