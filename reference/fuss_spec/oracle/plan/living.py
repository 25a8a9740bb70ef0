"""The births, deaths and draws by which one living population goes from state to state."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Step
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.task import Task

# A steady-state run has about this many draws among its births and deaths, however long it is.
DRAWS_IN_STEADY_STATE = 10


class History:
    """All that has happened to a living population. Individuals are numbered in order of birth."""

    def __init__(self, founders: Call, task: Task) -> None:
        self.founders = founders
        self.task = task
        # The fitness of everyone who has ever lived.
        self.fitness: list[float] = founders.fitness.tolist()
        # The numbers of the living, oldest first.
        self.alive = list(range(len(self.fitness)))
        self.steps: list[Step] = []

    def as_call(self, count: int) -> Call:
        """Return the call that goes through the steps so far, and then asks for `count` draws."""
        return Call(np.array(self.fitness), self.founders.eps, count, tuple(self.steps))

    def register_birth(self, value: float) -> int:
        """Return the number of a new individual with this fitness. The caller adds the step."""
        individual = len(self.fitness)
        self.fitness.append(value)
        self.alive.append(individual)
        return individual

    def draw(self, count: int) -> None:
        """Add draws that fill the candidate's caches, unless it might refuse these values."""
        living = np.array([self.fitness[individual] for individual in self.alive])
        if self.task.category(Call(living, self.founders.eps)) == "ordinary":
            self.steps += [("draw", 0)] * count

    def run_steady_state(self, rng: Rng, replacements: int) -> None:
        """Add so many replacements, in each of which one individual is born and then one dies."""
        oldest = [0]
        newest = [-1]
        anyone = range(len(self.alive) + 1)
        places_of_death = rng.choice([oldest, newest, anyone])
        # A newcomer has a value that was there before, or that of a founder moved by the range.
        shift = rng.choice([-1, 0, 1]) * self.founders.span
        shifted = self.task.precision.round_to_format(self.founders.fitness + shift)
        newcomer_values = [*self.fitness, *shifted.tolist()]
        for _ in range(replacements):
            born = self.register_birth(rng.choice(newcomer_values))
            self.steps.append(("add", born))
            dead = self.alive.pop(rng.choice(places_of_death))
            self.steps.append(("remove", dead))
            if rng.chance(DRAWS_IN_STEADY_STATE / replacements):
                self.draw(1)

    def change_to(self, rng: Rng, values: Floats) -> None:
        """Add the fewest births and deaths that leave these values alive, in either order."""
        vacancies = Counter(values.tolist())
        dying = []
        for individual in rng.arrays.permutation(self.alive).tolist():
            value = self.fitness[individual]
            if vacancies[value] > 0:
                vacancies[value] -= 1
            else:
                dying.append(individual)
        self.alive = sorted(set(self.alive) - set(dying))
        deaths: list[Step] = [("remove", individual) for individual in dying]
        births: list[Step] = [("add", self.register_birth(value)) for value in vacancies.elements()]
        self.steps += rng.choice([births + deaths, deaths + births])


def live_through(
    states: Sequence[Call], task: Task, rng: Rng, replacements: int = 0
) -> Iterator[Call]:
    """Yield a call for each state, in which one living population has reached that state.

    The population starts as the first state. Each later call has all the steps of the one before
    it, and then more. Before the second state come `replacements` random births, each with a death.
    """
    founders, *later_states = states
    history = History(founders, task)
    yield founders
    for index, state in enumerate(later_states):
        history.draw(rng.choice([0, 1, 1, 1, 2, 5]))
        history.run_steady_state(rng, replacements if index == 0 else 0)
        history.change_to(rng, state.fitness)
        yield history.as_call(state.count)
