"""Objective values into DEAP's `Fitness`, which keeps them weighted, and out again."""

from math import nan
from typing import Any

from fuss_spec.fast.failures import Invalid, read_objective, require_one_objective
from fuss_spec.fast.reading import WHOLE_FLOATS, Value
from fuss_spec.model.errors import FitnessError

# A weighted value is traced back to a whole number, or else to a multiple of 1/1024.
GRIDS = (1, 1024)


def store(fitness: Any, returned: Any, invalid: Invalid) -> None:
    """Keep what `evaluate` returned as a plain number, and a failure that is skipped as NaN."""
    values = list(returned) if isinstance(returned, list | tuple) else [returned]
    require_one_objective(len(values) or 1)
    value = read_objective(values[0] if values else returned, invalid)
    fitness.values = (nan if value is None else value,)


def require_weight(fitness: Any) -> None:
    """Refuse weights that FUSS cannot work with."""
    require_one_objective(len(fitness.weights))
    if fitness.weights[0] == 0:
        raise FitnessError("the objective's weight is 0, so DEAP has not kept its values")


def objective(fitness: Any, at: int, invalid: Invalid) -> Value | None:
    """The unweighted value, or None if it is skipped. FUSS treats both ends of the scale alike."""
    require_weight(fitness)
    violations = getattr(fitness, "constraint_violation", None)
    infeasible = violations is not None and sum(violations) > 0
    if infeasible and invalid == "skip":
        return None
    if not fitness.valid:
        advice = 'it is infeasible, which invalid="skip" allows' if infeasible else "evaluate it"
        raise FitnessError(f"the individual at position {at} has no valid fitness; {advice}")
    (weight,), (weighted,) = fitness.weights, fitness.wvalues
    # DEAP's `values` divides by the weight, which would round a large integer.
    given = weighted * int(weight) if abs(weight) == 1 else fitness.values[0]
    value = read_objective(given, invalid, f"fitness at position {at}")
    if isinstance(value, float) and abs(weight) != 1 and abs(value) < WHOLE_FLOATS:
        return _back_on_grid(value, weight, weighted)
    return value


def _back_on_grid(value: float, weight: Any, weighted: Any) -> float:
    """3 · 0.1 / 0.1 is not 3. Prefer a round number that has the very same weighted value."""
    zero = weighted * 0  # Of the same type, so that a float32 is rounded as it was then.
    rounded = (round(value * parts) / parts for parts in GRIDS)
    return next((each for each in rounded if (zero + each) * weight == weighted), value)
