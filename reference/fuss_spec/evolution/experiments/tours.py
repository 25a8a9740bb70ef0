"""FUSS against standard selection on the travelling salesman problem, along the budget (§4)."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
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
CHECKPOINTS = sorted({round(step * 10**k) for k in range(7) for step in (1, 1.5, 2, 3, 5, 7)})
BUDGETS = (300, 1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000)
# A tour is clearly shorter than another if by 1% or more.
CLEARLY_SHORTER = 0.99


def candidates(problem: Salesman, steps: int) -> dict[str, list[Configuration]]:
    """Each side's settings, from those that climb quickly to those that search widely."""
    setting = partial(Configuration, problem, budget=steps)
    return {
        "fuss": [setting("fuss", limit=limit) for limit in (None, 10, 100, 1000)],
        "rival": [
            setting(Tournament(16), limit=10, deletion="worst"),
            *(setting(Tournament(2), limit=limit, deletion="worst") for limit in (100, 1000, 4000)),
            *(setting(Tournament(size), limit=limit) for size in (8, 16) for limit in (100, 1000)),
        ],
    }


def checkpoints(steps: int) -> list[int]:
    """Those that a run of so many steps passes."""
    return [step for step in CHECKPOINTS if step <= steps]


def log_lengths(configuration: Configuration, seed: int) -> list[float]:
    """The logarithm of the shortest length so far, at each checkpoint of one run."""
    records = configuration(seed).records
    return [
        -log(records[bisect_right(records, step, key=itemgetter(0)) - 1][1])
        for step in checkpoints(configuration.budget)
    ]


def run_curves(
    laboratory: Laboratory, steps: dict[Configuration, int], matrices: int, purpose: str
) -> dict[Configuration, Curves]:
    """Run each setting for its steps, on the matrices and initial tours of this purpose."""
    entries = [replace(setting, budget=budget) for setting, budget in steps.items()]
    outcomes = laboratory.run(log_lengths, entries, matrices, purpose, paired=True)
    return {
        setting: dict(zip(checkpoints(budget), zip(*runs, strict=True), strict=True))
        for (setting, budget), runs in zip(steps.items(), outcomes, strict=True)
    }


def tuned(
    settings: Sequence[Configuration], pilot: dict[Configuration, Curves], budget: int
) -> Configuration:
    """The setting with the shortest tours at this budget; of equals, the first to get there."""
    backwards = checkpoints(budget)[::-1]
    return min(settings, key=lambda setting: [fmean(pilot[setting][step]) for step in backwards])


def length_ratio(first: Sequence[float], second: Sequence[float]) -> Estimate:
    """The geometric mean of the ratio of two lengths, matrix by matrix, from their logarithms."""
    return mean([a - b for a, b in zip(first, second, strict=True)]).exp()


def at_best_budget(ratios: Sequence[Estimate], gains: Sequence[Estimate]) -> Estimate:
    """The least ratio. Until both curves are flat, a longer run may give any less than that."""
    high = min(ratio.high for ratio in ratios)
    if any(gain.low < CLEARLY_SHORTER for gain in gains):
        return Estimate(None, 0, high)
    value = min(ratio.value for ratio in ratios if ratio.value is not None)
    return Estimate(value, min(ratio.low for ratio in ratios), high)


def judged(cities: int, ratios: Sequence[Estimate], gains: Sequence[Estimate], runs: int) -> Row:
    """A tie refutes nothing: both sides may have reached the optimum, where nobody can win."""
    best = at_best_budget(ratios, gains)
    loses = best.low > 1
    state = "not flat yet" if best.value is None else "flat" if loses else "flat, and no loss"
    label = f"{cities} cities, both tuned: FUSS / standard at the budget best for FUSS ({state})"
    return Row(label, best, (0, CLEARLY_SHORTER), runs, can_refute=loses)


def compare(laboratory: Laboratory, finding: Finding, cities: int, effort: Effort) -> None:
    """Tune both sides for each budget, then run the chosen settings on fresh matrices."""
    problem, (steps, pilots, trials) = Salesman(cities), effort
    budgets = [budget for budget in BUDGETS if budget <= steps]
    sides = candidates(problem, steps)
    pilot = run_curves(laboratory, dict.fromkeys(chain(*sides.values()), steps), pilots, "pilot")
    chosen = {
        budget: {side: tuned(settings, pilot, budget) for side, settings in sides.items()}
        for budget in budgets
    }
    roles = chosen[steps] | {
        "pure": Configuration(problem, "fuss", steps),
        "usual": Configuration(problem, Tournament(2), steps, limit=100),
    }
    # A setting runs up to the last budget that it was chosen for, which serves the earlier ones.
    needed = {setting: budget for budget in budgets for setting in chosen[budget].values()}
    final = run_curves(laboratory, needed | dict.fromkeys(roles.values(), steps), trials, "final")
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
    finding.rows.append(judged(cities, ratios, gains, 2 * trials))
    finding.data[str(cities)] = {
        "steps": checkpoints(steps),
        "pilot": {str(setting): length(curves[steps]) for setting, curves in pilot.items()},
        "roles": {role: str(setting) for role, setting in roles.items()},
        "lengths": {str(each): list(map(length, final[each].values())) for each in roles.values()},
        "budgets": [
            {"steps": budget, "ratio": ratios[at]}
            | {side: side_data(chosen[budget][side], logs[side][at]) for side in sides}
            for at, budget in enumerate(budgets)
        ],
    }


def ratio_label(budget: int, ours: Configuration, theirs: Configuration) -> str:
    """What a row compares."""
    return f"{budget:,} steps: length by ({ours}) / ({theirs})"


def length(logs: Sequence[float]) -> float:
    """The geometric mean of lengths, from their logarithms."""
    return exp(fmean(logs))


def side_data(setting: Configuration, logs: Sequence[float]) -> dict[str, object]:
    """A side's setting for one budget, and its length on each matrix."""
    return {"setting": str(setting), "lengths": list(map(exp, logs))}


def tsp(laboratory: Laboratory) -> Finding:
    """The paper names no budget, so the claim holds if at each size some budget bears it out."""
    finding = Finding()
    for cities, efforts in EFFORTS.items():
        compare(laboratory, finding, cities, laboratory.size(*efforts))
    return finding
