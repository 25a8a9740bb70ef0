"""The paper's empirical claims, each with the experiment that measures it."""

import json
from collections.abc import Callable
from dataclasses import asdict
from typing import Any, NamedTuple

from fuss_spec.evolution.experiments import pressure, search_times, slowdown, tours
from fuss_spec.evolution.experiments.findings import Finding
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.experiments.series import SETTINGS

__all__: list[str] = []


class Experiment(NamedTuple):
    """A claim in plain ASCII, and what measures it."""

    claim: str
    measure: Callable[[Laboratory], Finding]
    # What must be said wherever the verdict is.
    caveat: str | None = None
    # False if we could not compare with what the paper shows.
    has_verdict: bool = True


BEST_SETTING = f"standard selection is judged on the best of {len(SETTINGS)} settings alone"

EXPERIMENTS = {
    "selection-effects": Experiment(
        "Sections 1 and 2, in the text around Figure 1: standard schemes raise the mean fitness, "
        "and FUSS selects all levels alike. We add that uniform selection changes nothing.",
        pressure.selection_effects,
        "compared with the text alone: our copy has Figure 1's caption, but not its picture",
        has_verdict=False,
    ),
    "standard-takeover": Experiment(
        "Section 2: a local optimum takes over under standard selection, and not under FUSS.",
        pressure.standard_takeover,
    ),
    "standard-time": Experiment(
        "Section 4: standard selection, and random search with crossover, need T ~ 1/delta^D.",
        search_times.standard_time,
        BEST_SETTING,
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
        BEST_SETTING,
    ),
    "tsp": Experiment(
        "Section 4, in results that it calls 'very preliminary' and with no budget named: FUSS's "
        "tours are 'consistently and significantly better' than those of standard selection.",
        tours.tsp,
        "judged with both sides tuned; the rows also compare with an untuned tournament",
    ),
    "continuous-slowdown": Experiment(
        "Section 6: if the population is fitness uniform, it 'seems plausible' that T_FUSS is at "
        "most about |P| T_STD with a constant population, and T_STD^2 / 2 without deletion.",
        slowdown.continuous_slowdown,
        "judged on our reading of deletion; the rows also have it spare the best",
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
    """Run one experiment, and return all that it found as plain data."""
    claim, measure, caveat, has_verdict = EXPERIMENTS[name]
    finding = measure(laboratory)
    data = asdict(finding)
    for row, plain in zip(finding.rows, data["rows"], strict=True):
        plain["verdict"] = row.verdict
    verdict = finding.verdict if has_verdict else None
    return plain_data({"claim": claim, "verdict": verdict, "caveat": caveat} | data)


def plain_data(data: dict[str, Any]) -> dict[str, Any]:
    """Return the data as strict JSON holds it: an open end of an interval becomes None."""
    plain: dict[str, Any] = json.loads(json.dumps(data), parse_constant=lambda _: None)
    return plain
