"""How much slower FUSS is where greed is right, and whether §6's assumption holds there."""

from collections.abc import Collection
from itertools import product
from math import ceil
from statistics import fmean

import numpy as np

from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.estimates import Times, log_means, mean
from fuss_spec.evolution.experiments.findings import Finding, Row
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.experiments.series import counts, steps_spent, times_data
from fuss_spec.evolution.problems import Slope
from fuss_spec.evolution.standard import DELETIONS
from fuss_spec.model.standard import Tournament, Truncation

# "About" is read as within a factor of 2.
ABOUT = 2
# FUSS's budget, in multiples of the bound: enough to tell a miss from a hit.
BUDGET = 8


class Sparing(Configuration):
    """FUSS under another reading of deletion: the paper does not say who in a bin goes."""

    keep_best = True


def census(living: Collection[float]) -> tuple[float, float]:
    """Return two measures of how far distinct values are from being fitness uniform.

    The first is the greatest distance from even spacing, over the range. The second is |P|·p(best)
    at ε̂. For uniform values they are 0 and 1.
    """
    rising = np.sort(np.fromiter(living, float))
    even, eps = np.linspace(rising[0], rising[-1], len(rising), retstep=True)
    unevenness = np.abs(rising - even).max() / (rising[-1] - rising[0])
    best_chance = (rising[-1] - rising[-2] + eps) / (2 * eps)
    return float(unevenness), float(best_chance)


def climb(configuration: Configuration, seed: int) -> tuple[int | None, float, float]:
    """Return T for one run on a slope, and the means of its censuses."""
    censuses = []
    height = configuration.problem.target
    assert height

    def watch(step: int, living: Collection[float]) -> None:
        # No climb has fewer steps than the height, so each has a census.
        if step % height == 0:
            censuses.append(census(living))

    time = configuration(seed, watch).time
    unevenness, best_chance = map(fmean, zip(*censuses, strict=True))
    return time, unevenness, best_chance


def fastest_climber(laboratory: Laboratory, problem: Slope, limit: int | None) -> Configuration:
    """Return the standard setting with this population size that climbs in the fewest steps."""
    schemes = (*map(Tournament, (2, 4, 16, 64)), Truncation("1/10"))
    entries = [
        Configuration(problem, scheme, 200 * problem.height, limit=limit, deletion=deletion)
        for scheme, deletion in product(schemes, DELETIONS if limit else DELETIONS[:1])
    ]
    times = laboratory.times(entries, laboratory.size(2, 5), "contest")
    return min(zip(entries, times, strict=True), key=steps_spent)[0]


def compare(laboratory: Laboratory, finding: Finding, problem: Slope, limit: int | None) -> None:
    """Add T_FUSS over its bound to `finding`: |P|·T_STD with a limit, and T_STD²/2 with none.

    The bound assumes that p(best) is about 1/|P|, and is judged only where that is so.
    """
    trials = laboratory.size(10, 30)
    rival = fastest_climber(laboratory, problem, limit)
    (standard,) = laboratory.times([rival], trials, "slowdown")
    # The bound is factor · T_STD^power.
    factor = limit or 0.5
    power = 1 if limit else 2
    bound = f"{limit} T_STD" if limit else "T_STD^2 / 2"
    budget = ceil(BUDGET * factor * fmean(standard.spent) ** power)
    readings = [Configuration, Sparing] if limit else [Configuration]
    for reading in readings:
        ours = reading(problem, "fuss", budget, limit=limit)
        (climbs,) = laboratory.run(climb, [ours], trials, "slowdown")
        times, unevenness, chances = zip(*climbs, strict=True)
        fuss = Times(times, budget)
        ratio = log_means([(1, fuss), (-power, standard)]).exp(factor)
        assumption_holds = 1 / ABOUT <= fmean(chances) <= ABOUT
        claimed = (0, ABOUT) if assumption_holds else None
        nearness = "near" if assumption_holds else "far from"
        sparing = ", sparing the best" if ours.keep_best else ""
        label = f"height {problem.height}{sparing}: T_FUSS / ({bound}), STD = {rival}"
        whose = f"height {problem.height}, {ours}"
        finding.rows += [
            Row(label, ratio, claimed, *counts([fuss, standard])),
            Row(f"{whose}: |P| p(best), {nearness} the assumed 1", mean(chances), runs=trials),
            Row(f"{whose}: distance from even spacing / range", mean(unevenness), runs=trials),
        ]
        finding.data[label] = {"fuss": times_data(fuss), "standard": times_data(standard)}


def continuous_slowdown(laboratory: Laboratory) -> Finding:
    """Test both bounds, on slopes of growing height."""
    finding = Finding()
    heights = laboratory.size((10, 25), (10, 25, 100))
    for limit, height in product((10, 100, None), heights):
        compare(laboratory, finding, Slope(height), limit)
    return finding
