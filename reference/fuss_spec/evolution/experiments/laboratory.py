"""Where an experiment gets its runs from."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.estimates import Times
from fuss_spec.evolution.trials import Call, Outcome, Progress, run_calls, trial_seeds

Size = TypeVar("Size")


@dataclass(frozen=True)
class Laboratory:
    """An executor, a seed and a scale. `progress` is told the done part of each batch of runs."""

    executor: Executor
    seed: int
    full: bool
    progress: Progress | None = None

    def size(self, quick: Size, full: Size) -> Size:
        """Return the one of two sizes that this scale calls for."""
        return full if self.full else quick

    def run(
        self,
        trial: Callable[[Configuration, int], Outcome],
        configurations: Sequence[Configuration],
        trials: int,
        purpose: str,
        paired: bool = False,
    ) -> list[list[Outcome]]:
        """Return the outcomes of so many trials for each configuration.

        The trials are independent. If `paired`, configurations of one problem share their seeds.
        """
        calls: list[Call[Outcome]] = []
        for configuration in configurations:
            own_part = "" if paired else configuration
            seeds = trial_seeds(trials, self.seed, f"{purpose} {configuration.problem} {own_part}")
            calls += [(partial(trial, configuration), seed) for seed in seeds]
        outcomes = run_calls(calls, self.executor, self.progress)
        return [outcomes[first : first + trials] for first in range(0, len(calls), trials)]

    def times(
        self, configurations: Sequence[Configuration], trials: int, purpose: str
    ) -> list[Times]:
        """Return the search times of each configuration."""
        samples = self.run(Configuration.time, configurations, trials, purpose)
        return [
            Times(times, each.budget) for times, each in zip(samples, configurations, strict=True)
        ]
