"""What selection does to a population: in one generation (§1, §2), and in the long run (§2)."""

from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from math import exp, inf
from statistics import pstdev

import numpy as np

from fuss_spec.evolution.configuration import Configuration, Selection
from fuss_spec.evolution.estimates import Estimate, mean
from fuss_spec.evolution.experiments.findings import Finding, Row
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.problems import Ladder
from fuss_spec.model.selection import probabilities
from fuss_spec.model.standard import Proportionate, Ranking, Tournament, Truncation, Uniform

FAVOURING = (Proportionate(), Truncation(), Ranking(), Tournament())
CENSUS_EVERY = 50


def bell_height(level: int) -> int:
    """Return the occupation of a level, on a bell with mean 16 and standard deviation 5."""
    deviations = (level - 16) / 5
    return round(200 * exp(-(deviations**2) / 2))


# It reaches three standard deviations to each side.
BELL = {level: bell_height(level) for level in range(1, 32)}


def selection_effects(laboratory: Laboratory) -> Finding:
    """Find the exact share of each level after one generation. Nothing is sampled."""
    fitness = list(Counter(BELL).elements())
    laws = {str(scheme): scheme.probabilities(fitness) for scheme in (*FAVOURING, Uniform())}
    laws["FUSS"] = probabilities(fitness, eps=1)
    after = {
        name: [law[fitness.index(level)] * BELL[level] for level in BELL]
        for name, law in laws.items()
    }
    mean_before = Fraction(sum(fitness), len(fitness))
    finding = Finding()
    for name, shares in after.items():
        mean_after = sum(share * level for share, level in zip(shares, BELL, strict=True))
        gain = float(mean_after - mean_before) / pstdev(fitness)
        claimed = {"uniform": (0, 0), "FUSS": None}.get(name, (0.1, inf))
        label = f"{name}: gain in mean fitness, in standard deviations"
        finding.rows.append(Row(label, Estimate.exactly(gain), claimed))
    unevenness = Estimate.exactly(float(max(after["FUSS"]) / min(after["FUSS"])))
    finding.rows.append(Row("FUSS: largest share of a level / smallest", unevenness, (1, 1)))
    finding.data = {
        "levels": list(BELL),
        "before": [count / len(fitness) for count in BELL.values()],
        "after": {name: list(map(float, shares)) for name, shares in after.items()},
    }
    return finding


def occupation_history(configuration: Configuration, seed: int) -> list[list[float]]:
    """Return the share of each level of the ladder, at the start and then at every census."""
    history = []

    def take_census(step: int, living: Collection[int]) -> None:
        if step % CENSUS_EVERY == 0:
            count = Counter(living)
            history.append([count[level + 1] / len(living) for level in range(Ladder.levels)])

    take_census(0, Ladder.initial)
    configuration(seed, take_census)
    return history


def standard_takeover(laboratory: Laboratory) -> Finding:
    """Measure the top level's share after 100 generations. Takeover means more than half."""
    selections: list[Selection] = [*FAVOURING, "fuss"]
    configurations = [Configuration(Ladder(), each, 10_000, limit=100) for each in selections]
    # Deletion evens the levels out by itself, so FUSS must also do without it.
    configurations.append(Configuration(Ladder(), "fuss", 10_000))
    trials = laboratory.size(12, 40)
    histories = laboratory.run(occupation_history, configurations, trials, "takeover")
    finding = Finding(data={"census_every": CENSUS_EVERY, "occupation": {}})
    for configuration, runs in zip(configurations, histories, strict=True):
        top = mean([history[-1][-1] for history in runs])
        top = Estimate(top.value, max(top.low, 0), min(top.high, 1))
        claimed = (-inf, 0.5) if configuration.selection == "fuss" else (0.5, inf)
        finding.rows.append(Row(f"{configuration}: share of the top level", top, claimed, trials))
        mean_history = np.mean(runs, axis=0).round(4)
        finding.data["occupation"][str(configuration)] = mean_history.tolist()
    return finding
