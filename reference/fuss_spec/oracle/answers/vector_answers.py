"""The exact model's answer to a test vector, for each definition of `spec/vectors.md`."""

from collections.abc import Callable
from fractions import Fraction

from fuss_spec.model.level_pairs import p_corrected, p_tilde, p_tilde_marginal
from fuss_spec.model.levels import grid, members_of, nearest_levels, occupied_levels
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.pure_model import expected_occupation
from fuss_spec.model.selection import target_interval
from fuss_spec.model.two_stage import two_stage_probabilities
from fuss_spec.oracle.answers.cases.vector import Input
from fuss_spec.oracle.answers.notation import Answer
from fuss_spec.oracle.answers.server import survivors
from fuss_spec.oracle.laws import Law, build_law


def exact_answer(definition: str, given: Input) -> Answer:
    """Return the numbers that answer an input. Raises FussError if the model refuses it."""
    match definition:
        case "two-stage":
            return two_stage_probabilities(given["fitness"], eps=given["eps"])
        case "grid":
            return grid(given["fitness"], eps=given["eps"])
        case "occupation":
            by_level = expected_occupation(given["fitness"], given["selections"], eps=given["eps"])
            return list(by_level.values())
        case "p-tilde":
            return tabulate(p_tilde, given["levels"])
        case "p-corrected":
            return tabulate(p_corrected, given["levels"])
        case "p-tilde-marginal":
            points = given["levels"]
            return [p_tilde_marginal(points, point) for point in range(points)]

    law = build_law(definition, **given.get("selection", {}))
    if "steps" in given:
        return probabilities_after_steps(law, given)
    # A standard scheme has no ε, and ignores the one that it is given.
    return law.probabilities(given["fitness"], given.get("eps", 0))


def nearest_individuals(given: Input) -> list[int]:
    """Return, in rising order, whom a sampler may draw when its uniform variate is "u"."""
    levels = occupied_levels(given["fitness"], given["eps"])
    low, high = target_interval(levels.values[0], levels.values[-1], levels.eps)
    target = low + Fraction(given["u"]) * (high - low)
    return sorted(members_of(levels, nearest_levels(levels.values, target)))


def tabulate(entry: Callable[[int, int, int], LogValue], points: int) -> Answer:
    """Return the rows of p̃ or p, over a grid of this many points."""
    grid_points = range(points)
    return [[entry(points, row, column) for column in grid_points] for row in grid_points]


def probabilities_after_steps(law: Law, given: Input) -> Answer:
    """Return the probability of everyone who was ever born, which is 0 for the removed."""
    living = survivors(list(given["fitness"]), given["steps"])
    probabilities = law.probabilities(list(living.values()), given["eps"])
    probability_of = dict(zip(living, probabilities, strict=True))

    additions = [step for step in given["steps"] if step[0] == "add"]
    ever_born = len(given["fitness"]) + len(additions)
    return [probability_of.get(individual, Fraction(0)) for individual in range(ever_born)]
