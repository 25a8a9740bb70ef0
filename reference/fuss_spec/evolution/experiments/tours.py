"""FUSS against standard selection on the travelling salesman problem, along the budget (§4)."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, product
from math import exp, log
from operator import itemgetter
from statistics import fmean
from typing import NamedTuple, TypeAlias

from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.estimates import Estimate, mean
from fuss_spec.evolution.experiments.findings import Finding, Row
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.tsp import Salesman
from fuss_spec.model.standard import Tournament

# At each checkpoint, the logarithm of the shortest length so far on each matrix.
Curves: TypeAlias = dict[int, Sequence[float]]


class Effort(NamedTuple):
    """The steps of a run, and the numbers of matrices to tune on and to compare on."""

    steps: int
    pilots: int
    trials: int


# By number of cities: at the quick scale, and at the full one.
EFFORTS = {
    10: (Effort(3_000, 3, 8), Effort(30_000, 16, 48)),
    15: (Effort(3_000, 3, 8), Effort(300_000, 6, 24)),
    30: (Effort(10_000, 2, 6), Effort(1_000_000, 4, 12)),
    100: (Effort(3_000, 1, 4), Effort(300_000, 2, 6)),
    1000: (Effort(3_000, 1, 4), Effort(100_000, 1, 4)),
}
STEPS_IN_A_DECADE = (1, 1.5, 2, 3, 5, 7)
CHECKPOINTS = sorted({round(step * 10**k) for k in range(7) for step in STEPS_IN_A_DECADE})
BUDGETS = (300, 1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000)
# A tour is clearly shorter than another if by 1% or more.
CLEARLY_SHORTER = 0.99


def candidates(problem: Salesman, steps: int) -> dict[str, list[Configuration]]:
    """Return each side's settings, from those that climb quickly to those that search widely."""
    setting = partial(Configuration, problem, budget=steps)
    fuss = [setting("fuss", limit=limit) for limit in (None, 10, 100, 1000)]
    rivals = [setting(Tournament(16), limit=10, deletion="worst")]
    for limit in 100, 1000, 4000:
        rivals.append(setting(Tournament(2), limit=limit, deletion="worst"))
    for size, limit in product((8, 16), (100, 1000)):
        rivals.append(setting(Tournament(size), limit=limit))
    return {"fuss": fuss, "rival": rivals}


def checkpoints(steps: int) -> list[int]:
    """Return the checkpoints that a run of so many steps passes."""
    return [step for step in CHECKPOINTS if step <= steps]


def log_lengths(configuration: Configuration, seed: int) -> list[float]:
    """Return the logarithm of the shortest length so far, at each checkpoint of one run."""
    records = configuration(seed).records
    logs = []
    for step in checkpoints(configuration.budget):
        latest = bisect_right(records, step, key=itemgetter(0)) - 1
        _, fitness = records[latest]
        logs.append(-log(fitness))
    return logs


def run_curves(
    laboratory: Laboratory, steps: dict[Configuration, int], matrices: int, purpose: str
) -> dict[Configuration, Curves]:
    """Return each setting's curves for its steps, all on the same matrices and initial tours."""
    entries = [replace(setting, budget=budget) for setting, budget in steps.items()]
    outcomes = laboratory.run(log_lengths, entries, matrices, purpose, paired=True)
    return {
        setting: dict(zip(checkpoints(budget), zip(*runs, strict=True), strict=True))
        for (setting, budget), runs in zip(steps.items(), outcomes, strict=True)
    }


def pick_best(
    settings: Sequence[Configuration], pilot: dict[Configuration, Curves], budget: int
) -> Configuration:
    """Return the setting with the shortest tours at this budget; of equals, the quickest."""
    backwards = checkpoints(budget)[::-1]
    return min(settings, key=lambda setting: [fmean(pilot[setting][step]) for step in backwards])


def length_ratio(first: Sequence[float], second: Sequence[float]) -> Estimate:
    """Return the geometric mean of first / second, matrix by matrix, from their logarithms."""
    return mean([a - b for a, b in zip(first, second, strict=True)]).exp()


def at_best_budget(ratios: Sequence[Estimate], gains: Sequence[Estimate]) -> Estimate:
    """Return the least ratio. Until both curves are flat, a longer run may give any lower one."""
    high = min(ratio.high for ratio in ratios)
    if any(gain.low < CLEARLY_SHORTER for gain in gains):
        return Estimate(None, 0, high)
    value = min(ratio.value for ratio in ratios if ratio.value is not None)
    return Estimate(value, min(ratio.low for ratio in ratios), high)


def judge(cities: int, ratios: Sequence[Estimate], gains: Sequence[Estimate], runs: int) -> Row:
    """Return the row that holds the claim against one size.

    A tie refutes nothing: both sides may have reached the optimum, where nobody can win.
    """
    best = at_best_budget(ratios, gains)
    loses = best.low > 1
    if best.value is None:
        state = "not flat yet"
    elif loses:
        state = "flat"
    else:
        state = "flat, and no loss"
    label = f"{cities} cities, both tuned: FUSS / standard at the budget best for FUSS ({state})"
    return Row(label, best, (0, CLEARLY_SHORTER), runs, can_refute=loses)


def tune(
    laboratory: Laboratory, problem: Salesman, effort: Effort
) -> tuple[dict[int, dict[str, Configuration]], dict[Configuration, Curves]]:
    """Return each side's best setting for each budget, and the pilot runs that showed it."""
    sides = candidates(problem, effort.steps)
    everyone = dict.fromkeys(chain(*sides.values()), effort.steps)
    pilot = run_curves(laboratory, everyone, effort.pilots, "pilot")
    chosen = {
        budget: {side: pick_best(settings, pilot, budget) for side, settings in sides.items()}
        for budget in BUDGETS
        if budget <= effort.steps
    }
    return chosen, pilot


def compare(laboratory: Laboratory, finding: Finding, cities: int, effort: Effort) -> None:
    """Add one size to `finding`: tune both sides, and run the chosen settings on fresh matrices."""
    problem = Salesman(cities)
    steps, _, trials = effort
    chosen, pilot = tune(laboratory, problem, effort)
    budgets = list(chosen)
    sides = list(chosen[steps])
    roles = chosen[steps] | {
        "pure": Configuration(problem, "fuss", steps),
        "usual": Configuration(problem, Tournament(2), steps, limit=100),
    }
    # A setting runs up to the last budget that it was chosen for, which serves the earlier ones.
    needed = {setting: budget for budget in budgets for setting in chosen[budget].values()}
    final = run_curves(laboratory, needed | dict.fromkeys(roles.values(), steps), trials, "final")
    # For each side and budget: the logarithms of the chosen setting's lengths.
    logs = {side: [final[chosen[each][side]][each] for each in budgets] for side in sides}
    ratios = list(map(length_ratio, logs["fuss"], logs["rival"]))
    gains = [length_ratio(own[-1], own[-2]) for own in logs.values()]
    untuned = length_ratio(logs["fuss"][-1], final[roles["usual"]][steps])

    def add_row(label: str, ratio: Estimate) -> None:
        finding.rows.append(Row(f"{cities} cities, {label}", ratio, runs=2 * trials))

    for budget, ratio in zip(budgets, ratios, strict=True):
        add_row(ratio_label(budget, *chosen[budget].values()), ratio)
    add_row(ratio_label(steps, roles["fuss"], roles["usual"]), untuned)
    for name, gain in zip(("FUSS", "standard"), gains, strict=True):
        add_row(f"tuned {name}: length at {steps:,} / at {budgets[-2]:,} steps", gain)
    finding.rows.append(judge(cities, ratios, gains, 2 * trials))
    lengths = {}
    for setting in roles.values():
        lengths[str(setting)] = list(map(length, final[setting].values()))
    by_budget = []
    for at, budget in enumerate(budgets):
        tuned = {side: side_data(chosen[budget][side], logs[side][at]) for side in sides}
        by_budget.append({"steps": budget, "ratio": ratios[at]} | tuned)
    finding.data[str(cities)] = {
        "steps": checkpoints(steps),
        "pilot": {str(setting): length(curves[steps]) for setting, curves in pilot.items()},
        "roles": {role: str(setting) for role, setting in roles.items()},
        "lengths": lengths,
        "budgets": by_budget,
    }


def ratio_label(budget: int, ours: Configuration, theirs: Configuration) -> str:
    """Return the label of a row that compares two settings."""
    return f"{budget:,} steps: length by ({ours}) / ({theirs})"


def length(logs: Sequence[float]) -> float:
    """Return the geometric mean of lengths, from their logarithms."""
    return exp(fmean(logs))


def side_data(setting: Configuration, logs: Sequence[float]) -> dict[str, object]:
    """Return a side's setting for one budget, and its length on each matrix."""
    return {"setting": str(setting), "lengths": list(map(exp, logs))}


def tsp(laboratory: Laboratory) -> Finding:
    """Test the claim at each size. The paper names no budget, so any one may bear it out."""
    finding = Finding()
    for cities, efforts in EFFORTS.items():
        compare(laboratory, finding, cities, laboratory.size(*efforts))
    return finding
