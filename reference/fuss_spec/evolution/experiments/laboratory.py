"""Where an experiment gets its runs from."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.estimates import Times
from fuss_spec.evolution.trials import Outcome, Progress, run_calls, trial_seeds

Size = TypeVar("Size")


@dataclass(frozen=True)
class Laboratory:
    """An executor, a seed and a scale. `progress` is told the done part of each batch of runs."""

    executor: Executor
    seed: int
    full: bool
    progress: Progress | None = None

    def size(self, quick: Size, full: Size) -> Size:
        """The one of two sizes that this scale calls for."""
        return full if self.full else quick

    def run(
        self,
        trial: Callable[[Configuration, int], Outcome],
        configurations: Sequence[Configuration],
        trials: int,
        purpose: str,
        paired: bool = False,
    ) -> list[list[Outcome]]:
        """So many trials of each configuration: independent, or if paired from the same seeds."""
        calls = [
            (partial(trial, each), seed)
            for each in configurations
            for seed in trial_seeds(
                trials, self.seed, f"{purpose} {each.problem} {'' if paired else each}"
            )
        ]
        outcomes = run_calls(calls, self.executor, self.progress)
        return [outcomes[first : first + trials] for first in range(0, len(calls), trials)]

    def times(
        self, configurations: Sequence[Configuration], trials: int, purpose: str
    ) -> list[Times]:
        """The search times of each configuration."""
        samples = self.run(Configuration.time, configurations, trials, purpose)
        return [
            Times(times, each.budget) for times, each in zip(samples, configurations, strict=True)
        ]
