"""FUSS against standard selection on the travelling salesman problem (§4)."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import product
from math import log
from operator import itemgetter
from statistics import fmean

import numpy as np

from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.estimates import Estimate, mean
from fuss_spec.evolution.experiments.findings import Finding, Row
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.standard import DELETIONS
from fuss_spec.evolution.tsp import Salesman
from fuss_spec.model.standard import Proportionate, Ranking, Tournament, Truncation

# Steps by number of cities, at the full scale.
BUDGETS = {10: 2_000, 30: 50_000, 100: 50_000, 1000: 100_000}
RIVALS = (Proportionate(), Ranking(), *map(Tournament, (2, 4, 16)), Truncation())
LIMITS = (10, 100)
# Tours are clearly shorter if by 1% or more.
CLEARLY_SHORTER = (0, 0.99)


def checkpoints(budget: int) -> list[int]:
    """Steps from 1 to the budget, evenly spaced on a logarithmic axis."""
    return sorted({round(step) for step in np.geomspace(1, budget, 60)})


def log_lengths(configuration: Configuration, seed: int) -> list[float]:
    """The logarithm of the shortest length so far, at each checkpoint of one run."""
    records = configuration(seed).records
    return [
        -log(records[bisect_right(records, step, key=itemgetter(0)) - 1][1])
        for step in checkpoints(configuration.budget)
    ]


def pilot(laboratory: Laboratory, entries: Sequence[Configuration]) -> dict[Configuration, float]:
    """Each entry's mean log length, on matrices that the comparison itself will not use."""
    runs = laboratory.run(log_lengths, entries, laboratory.size(1, 2), "pilot", paired=True)
    return {entry: fmean(run[-1] for run in own) for entry, own in zip(entries, runs, strict=True)}


def length_ratio(first: Sequence[list[float]], second: Sequence[list[float]]) -> Estimate:
    """The geometric mean of the ratio of final lengths, matrix by matrix."""
    return mean([a[-1] - b[-1] for a, b in zip(first, second, strict=True)]).exp()


def compare(laboratory: Laboratory, finding: Finding, cities: int, budget: int) -> None:
    """Tune both sides, then run them on the same fresh matrices and initial tours."""
    problem, trials = Salesman(cities), laboratory.size(8, 16)
    pure = Configuration(problem, "fuss", budget)
    usual = Configuration(problem, Tournament(2), budget, limit=100)
    ours = [pure, *(Configuration(problem, "fuss", budget, limit=limit) for limit in LIMITS)]
    theirs = [
        Configuration(problem, scheme, budget, limit=limit, deletion=deletion)
        for scheme, limit, deletion in product(RIVALS, LIMITS, DELETIONS)
    ]
    score = pilot(laboratory, ours + theirs)
    fuss, rival = min(ours, key=score.__getitem__), min(theirs, key=score.__getitem__)
    finalists = list(dict.fromkeys([fuss, pure, rival, usual]))
    outcomes = laboratory.run(log_lengths, finalists, trials, "final", paired=True)
    runs = dict(zip(finalists, outcomes, strict=True))
    for other in dict.fromkeys([rival, usual]):
        label = f"{cities} cities, {budget:,} steps: length by ({fuss}) / ({other})"
        claimed = CLEARLY_SHORTER if other == rival else None
        finding.rows.append(Row(label, length_ratio(runs[fuss], runs[other]), claimed, 2 * trials))
    finding.data[str(cities)] = {
        "steps": checkpoints(budget),
        "pilot": {str(entry): float(np.exp(value)) for entry, value in score.items()},
        "roles": {"fuss": str(fuss), "pure": str(pure), "rival": str(rival), "usual": str(usual)},
        "lengths": {str(each): np.exp(np.mean(runs[each], axis=0)).tolist() for each in finalists},
    }


def tsp(laboratory: Laboratory) -> Finding:
    """The claim holds if FUSS's tours are clearly shorter at every size."""
    finding = Finding()
    for cities, budget in BUDGETS.items():
        compare(laboratory, finding, cities, budget // laboratory.size(8, 1))
    return finding
