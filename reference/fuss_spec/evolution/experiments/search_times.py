"""How the time to find the optimum grows as the features narrow (§4)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from statistics import geometric_mean

from fuss_spec.evolution.configuration import Configuration, Selection
from fuss_spec.evolution.estimates import log_means
from fuss_spec.evolution.experiments.findings import Finding, Row
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.experiments.series import Series, counts, fastest_standard, measure_series
from fuss_spec.evolution.problems import Continuous, Cube, Example2D, deceptive
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.model.standard import Tournament

PROBLEMS: dict[str, Callable[[float], Cube]] = {
    "2D": partial(deceptive, dimensions=2),
    "3D": partial(deceptive, dimensions=3),
    "continuous": Continuous,
}
# E[T] on the 2D example, by selection and crossover probability, as proofs/ derives it.
EXACT_2D: dict[tuple[Selection, float], Callable[[float], float]] = {
    ("random", 0): lambda delta: 1 / delta**2,
    ("fuss", 0): lambda delta: 9 / (2 * delta),
    ("fuss", 0.5): lambda delta: 6 / delta + 9 / (1 + 3 * delta),
}
# Budgets, in multiples of the time that random search needs on the deceptive example.
SERIES_BUDGET = 300
CONTEST_BUDGET = 20


def exact_time(configuration: Configuration) -> float | None:
    """Return E[T], or None if it is not known for this configuration."""
    problem = configuration.problem
    formula = EXACT_2D.get((configuration.selection, configuration.crossover))
    plain = configuration.eps in (None, 1) and configuration.pairs == "independent"
    if formula and plain and configuration.limit is None and isinstance(problem, Example2D):
        return formula(problem.delta)
    return None


def doublings(first: int, last: int) -> list[int]:
    """Return first, 2·first, …, last."""
    return [first << k for k in range((last // first).bit_length())]


def configure(where: str, selection: Selection, crossover: float = 0) -> Configuration:
    """Return a configuration whose Δ and budget `at_width` will set."""
    return Configuration(PROBLEMS[where](0.5), selection, 0, crossover)


def at_width(base: Configuration, where: str, budget: int, inverse: int) -> Configuration:
    """Return `base` at Δ = 1/inverse. Its budget depends on Δ and D, never on the selection."""
    problem = PROBLEMS[where](1 / inverse)
    return replace(base, problem=problem, budget=budget * inverse**problem.dimensions)


def measure(
    laboratory: Laboratory, where: str, base: Configuration, inverses: Sequence[int], trials: int
) -> Series:
    """Return the times of `base` for each 1/Δ."""
    at = partial(at_width, base, where, SERIES_BUDGET)
    return measure_series(laboratory, where, at, inverses, trials)


def find_champion(
    laboratory: Laboratory, finding: Finding, where: str, inverse: int
) -> Configuration:
    """Return the fastest standard setting at Δ = 1/inverse, and add the contest to `finding`."""
    base = at_width(configure(where, "fuss"), where, CONTEST_BUDGET, inverse)
    return fastest_standard(laboratory, finding, f"{where} contest (delta 1/{inverse})", base)


def exact_times(laboratory: Laboratory) -> Finding:
    """Measure simulated over exact mean time, as a geometric mean over Δ. It must be 1 ± 0.1."""
    finding = Finding()
    inverses = laboratory.size(doublings(5, 40), doublings(5, 80))
    trials = laboratory.size(300, 600)
    for (selection, crossover), exact in EXACT_2D.items():
        series = measure(laboratory, "2D", configure("2D", selection, crossover), inverses, trials)
        series.add_to(finding, None)
        pooled = log_means([(1 / len(inverses), sample) for sample in series.samples])
        ratio = pooled.exp(geometric_mean(exact(1 / inverse) for inverse in inverses))
        label = f"{series.name}: simulated / exact"
        finding.rows.append(Row(label, ratio, (0.9, 1.1), *counts(series.samples)))
        for point in finding.data["series"][series.name]:
            point["exact"] = exact(1 / point["inverse_delta"])
    return finding


def standard_time(laboratory: Laboratory) -> Finding:
    """Test the exponent D, for random search with crossover and the fastest standard setting."""
    finding = Finding()
    trials = laboratory.size(60, 150)
    plans = [
        ("2D", 2, 6, laboratory.size(doublings(8, 32), doublings(8, 64))),
        ("3D", 3, 4, laboratory.size(doublings(3, 12), doublings(4, 16))),
    ]
    for where, power, contest_at, inverses in plans:
        fastest = find_champion(laboratory, finding, where, contest_at)
        for base in (fastest, configure(where, "random", 0.5)):
            measure(laboratory, where, base, inverses, trials).add_to(finding, power)
    usual = configure("2D", Tournament(2))
    measure(laboratory, "2D", usual, doublings(4, 16), trials).add_to(finding, None)
    return finding


def fuss_in_3d(laboratory: Laboratory, crossover: float, power: int, trials: int) -> Finding:
    """Measure the exponent of FUSS on the 3D example, against the claim that it is `power`."""
    finding = Finding()
    inverses = laboratory.size(doublings(20, 160), doublings(20, 320))
    series = measure(laboratory, "3D", configure("3D", "fuss", crossover), inverses, trials)
    series.add_to(finding, power)
    finding.rows.append(series.last_mean())
    return finding


def fuss_time_3d(laboratory: Laboratory) -> Finding:
    """Test the exponent 2, with mutation alone."""
    return fuss_in_3d(laboratory, 0, 2, laboratory.size(40, 100))


def fussx_time_3d(laboratory: Laboratory) -> Finding:
    """Test the exponent 1, with crossover."""
    return fuss_in_3d(laboratory, 0.5, 1, laboratory.size(60, 300))


def continuous_example(laboratory: Laboratory) -> Finding:
    """Test for the exponents of the 2D example: 2 for standard selection, 1 for FUSS."""
    finding = Finding()
    where = "continuous"
    trials = laboratory.size(60, 150)
    inverses = laboratory.size(doublings(8, 32), doublings(8, 128))
    fastest = find_champion(laboratory, finding, where, 6)
    fuss = configure(where, "fuss")
    with_crossover = configure(where, "fuss", crossover=0.5)
    for base, power in (fastest, 2), (fuss, 1), (with_crossover, 1):
        series = measure(laboratory, where, base, inverses, trials)
        series.add_to(finding, power)
        finding.rows.append(series.last_mean())
    return finding


def pair_schemes(laboratory: Laboratory) -> Finding:
    """Time the three ways to choose two parents (§5), which the paper defines and does not run."""
    finding = Finding()
    trials = laboratory.size(30, 150)
    for where in ("2D", "3D"):
        for pairs in SCHEMES:
            base = replace(configure(where, "fuss", 0.5), pairs=pairs)
            series = measure(laboratory, where, base, doublings(10, 80), trials)
            series.add_to(finding, None)
            finding.rows.append(series.last_mean())
    return finding
