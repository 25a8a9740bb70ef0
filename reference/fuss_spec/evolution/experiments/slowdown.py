"""How much slower FUSS is where greed is right (§6)."""

from itertools import product
from math import ceil
from statistics import fmean

from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.estimates import log_means
from fuss_spec.evolution.experiments.findings import Finding, Row
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.experiments.series import counts, steps_spent, times_data
from fuss_spec.evolution.problems import Slope
from fuss_spec.evolution.standard import DELETIONS
from fuss_spec.model.standard import Tournament, Truncation

# "At most about" is read as at most twice.
AT_MOST_ABOUT = (0, 2)
# FUSS's budget, in multiples of the bound: enough to tell a miss from a hit.
BUDGET = 8


def fastest_climber(laboratory: Laboratory, problem: Slope, limit: int | None) -> Configuration:
    """The standard setting with this population size that climbs in the fewest steps."""
    schemes = (*map(Tournament, (2, 4, 16, 64)), Truncation("1/10"))
    entries = [
        Configuration(problem, scheme, 200 * problem.height, limit=limit, deletion=deletion)
        for scheme, deletion in product(schemes, DELETIONS if limit else DELETIONS[:1])
    ]
    times = laboratory.times(entries, laboratory.size(2, 5), "contest")
    return min(zip(entries, times, strict=True), key=steps_spent)[0]


def compare(laboratory: Laboratory, finding: Finding, problem: Slope, limit: int | None) -> None:
    """T_FUSS over its bound: |P|·T_STD with a limit, and T_STD²/2 with none."""
    trials, rival = laboratory.size(10, 30), fastest_climber(laboratory, problem, limit)
    (standard,) = laboratory.times([rival], trials, "slowdown")
    factor, power = (limit, 1) if limit else (0.5, 2)
    budget = ceil(BUDGET * factor * fmean(standard.spent) ** power)
    ours = Configuration(problem, "fuss", budget, limit=limit)
    (fuss,) = laboratory.times([ours], trials, "slowdown")
    ratio = log_means([(1, fuss), (-power, standard)]).exp(factor)
    bound = f"{limit} T_STD" if limit else "T_STD^2 / 2"
    label = f"height {problem.height}: T_FUSS / ({bound}), STD = {rival}"
    finding.rows.append(Row(label, ratio, AT_MOST_ABOUT, *counts([fuss, standard])))
    finding.data[label] = {"fuss": times_data(fuss), "standard": times_data(standard)}


def continuous_slowdown(laboratory: Laboratory) -> Finding:
    """Both bounds, on slopes of growing height."""
    finding = Finding()
    for limit, height in product((10, 100, None), laboratory.size((10, 25), (10, 25, 100))):
        compare(laboratory, finding, Slope(height), limit)
    return finding
