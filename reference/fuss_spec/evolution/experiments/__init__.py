"""The paper's empirical claims, each with the experiment that measures it."""

import json
from collections.abc import Callable
from dataclasses import asdict
from typing import Any, NamedTuple

from fuss_spec.evolution.experiments import pressure, search_times, slowdown, tours
from fuss_spec.evolution.experiments.findings import Finding
from fuss_spec.evolution.experiments.laboratory import Laboratory

__all__: list[str] = []


class Experiment(NamedTuple):
    """A claim in plain ASCII, and what measures it."""

    claim: str
    measure: Callable[[Laboratory], Finding]


EXPERIMENTS = {
    "selection-effects": Experiment(
        "Figure 1: standard schemes raise the mean of a Gaussian fitness distribution, uniform "
        "selection keeps it as it is, and FUSS makes it flat.",
        pressure.selection_effects,
    ),
    "standard-takeover": Experiment(
        "Section 2: a local optimum takes over under standard selection, and not under FUSS.",
        pressure.standard_takeover,
    ),
    "standard-time": Experiment(
        "Section 4: standard selection, and random search with crossover, need T ~ 1/delta^D.",
        search_times.standard_time,
    ),
    "fuss-time-3d": Experiment(
        "Section 4: in three dimensions, FUSS needs T ~ 1/delta^2.", search_times.fuss_time_3d
    ),
    "fussx-time-3d": Experiment(
        "Section 4: in three dimensions, FUSS with crossover needs T ~ 1/delta.",
        search_times.fussx_time_3d,
    ),
    "continuous-example": Experiment(
        "Section 4: the continuous function behaves like the 2D example.",
        search_times.continuous_example,
    ),
    "tsp": Experiment(
        "Section 4, in results that it calls 'very preliminary' and with no budget named: FUSS's "
        "tours are 'consistently and significantly better' than those of standard selection.",
        tours.tsp,
    ),
    "continuous-slowdown": Experiment(
        "Section 6: if the population is fitness uniform, it 'seems plausible' that T_FUSS is at "
        "most about |P| T_STD with a constant population, and T_STD^2 / 2 without deletion.",
        slowdown.continuous_slowdown,
    ),
    "exact-times": Experiment(
        "Ours: in two dimensions the mean time is 1/delta^2 for random search, 9/(2 delta) for "
        "FUSS, and 6/delta + 9/(1 + 3 delta) for FUSS with crossover.",
        search_times.exact_times,
    ),
    "pair-schemes": Experiment(
        "None: section 5 defines independent, dependent and correlated pairs, and gives no times.",
        search_times.pair_schemes,
    ),
}


def report(name: str, laboratory: Laboratory) -> dict[str, Any]:
    """Run one experiment, and give all that it found as plain data."""
    claim, measure = EXPERIMENTS[name]
    finding = measure(laboratory)
    data = asdict(finding)
    for row, plain in zip(finding.rows, data["rows"], strict=True):
        plain["verdict"] = row.verdict
    return plain_data({"claim": claim, "verdict": finding.verdict} | data)


def plain_data(data: dict[str, Any]) -> dict[str, Any]:
    """The data as strict JSON holds it: an open end of an interval becomes None."""
    plain: dict[str, Any] = json.loads(json.dumps(data), parse_constant=lambda _: None)
    return plain
