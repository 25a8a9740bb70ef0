"""Search times over a range of Δ, and the contest that finds the fastest standard scheme."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, product
from statistics import fmean
from typing import Any

from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.estimates import Times, exponent
from fuss_spec.evolution.experiments.findings import Finding, Row
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.model.standard import Proportionate, Ranking, Tournament, Truncation

CONTESTANTS = (Proportionate(), Ranking(), *map(Tournament, (2, 4, 8)), Truncation())
LIMITS = (4, 20, 100, None)
# Each is a scheme, a limit and a probability of crossover.
SETTINGS = list(product(CONTESTANTS, LIMITS, (0, 0.5)))
# The paper's exponents are whole numbers, and one is right if the measured one rounds to it.
ROUNDING = 0.5


@dataclass(frozen=True)
class Series:
    """One configuration's times, for each 1/Δ."""

    name: str
    inverse_widths: Sequence[int]
    samples: Sequence[Times]

    def add_to(self, finding: Finding, power: int | None) -> None:
        """Report the fitted exponent, against `power` if the paper claims one."""
        fitted = exponent([1 / inverse for inverse in self.inverse_widths], self.samples)
        claimed = None if power is None else (power - ROUNDING, power + ROUNDING)
        first, *_, last = self.inverse_widths
        label = f"{self.name}: exponent (delta 1/{first} to 1/{last})"
        finding.rows.append(Row(label, fitted, claimed, *counts(self.samples)))
        finding.data.setdefault("series", {})[self.name] = [
            {"inverse_delta": inverse} | times_data(sample)
            for inverse, sample in zip(self.inverse_widths, self.samples, strict=True)
        ]

    def last_mean(self) -> Row:
        """Return the row of the mean time at the smallest Δ."""
        return mean_row(f"{self.name}: T (delta 1/{self.inverse_widths[-1]})", self.samples[-1])


def measure_series(
    laboratory: Laboratory,
    where: str,
    configure: Callable[[int], Configuration],
    inverse_widths: Sequence[int],
    trials: int,
) -> Series:
    """Return the times of `configure(1/Δ)` for each 1/Δ. `where` names the problem."""
    configurations = list(map(configure, inverse_widths))
    samples = laboratory.times(configurations, trials, "series")
    return Series(f"{where}, {configurations[0]}", inverse_widths, samples)


def fastest_standard(
    laboratory: Laboratory, finding: Finding, where: str, base: Configuration
) -> Configuration:
    """Return the standard setting with the fewest mean steps on `base`'s problem and budget.

    Each scheme's best is added to `finding`. Luck flatters a winner, so measure it afresh.
    """
    entries = [
        replace(base, selection=scheme, limit=limit, crossover=crossover)
        for scheme, limit, crossover in SETTINGS
    ]
    times = laboratory.times(entries, laboratory.size(10, 40), "contest")
    results = list(zip(entries, times, strict=True))
    for _, settings in groupby(results, key=lambda result: result[0].selection):
        best, sample = min(settings, key=steps_spent)
        finding.rows.append(mean_row(f"{where}, {best}: T", sample))
    contests = finding.data.setdefault("contests", {})
    contests[where] = {str(entry): times_data(sample) for entry, sample in results}
    return min(results, key=steps_spent)[0]


def steps_spent(result: tuple[Configuration, Times]) -> float:
    """Return a contestant's mean of min(T, budget)."""
    return fmean(result[1].spent)


def mean_row(label: str, sample: Times) -> Row:
    """Return a row with the mean time, of which nothing is claimed."""
    return Row(label, sample.mean(), None, *counts([sample]))


def counts(samples: Sequence[Times]) -> tuple[int, int]:
    """Return how many runs there were, and how many hit their budget."""
    runs = sum(len(each.times) for each in samples)
    unfinished = sum(each.unfinished for each in samples)
    return runs, unfinished


def times_data(sample: Times) -> dict[str, Any]:
    """Return every time and their mean, for a finding's data."""
    return {"budget": sample.budget, "mean": sample.mean(), "times": sample.times}
