"""Objective values into DEAP's `Fitness`, which keeps them weighted, and out again."""

from fractions import Fraction
from math import inf, nan
from typing import Any

from fuss_spec.fast.failures import Invalid, read_objective, require_one_objective, require_skipping
from fuss_spec.fast.reading import WHOLE_FLOATS, Value
from fuss_spec.model.errors import FitnessError
from fuss_spec.model.numbers import brief

# A weighted value is traced back to a whole number, or else to a multiple of 1/1024.
DENOMINATORS = (1, 1024)


def store(fitness: Any, returned: Any, invalid: Invalid) -> None:
    """Keep what `evaluate` returned as a plain number, and a failure that is skipped as NaN."""
    if isinstance(returned, list | tuple) and len(returned) > 0:
        require_one_objective(len(returned))
        returned = returned[0]
    value = read_objective(returned, invalid)
    if value is not None and _overflows(value, fitness.weights[0]):
        require_skipping(invalid, f"fitness times weight is too large for a float: {brief(value)}")
        value = None
    fitness.values = (nan if value is None else value,)


def minimizes(fitness: Any) -> bool:
    """Return whether lower values are fitter."""
    require_weight(fitness)
    return bool(fitness.weights[0] < 0)


def require_weight(fitness: Any) -> None:
    """Refuse weights that FUSS cannot work with."""
    require_one_objective(len(fitness.weights))
    if fitness.weights[0] == 0:
        raise FitnessError("the objective's weight is 0, so DEAP has not kept its values")


def objective(fitness: Any, at: int, invalid: Invalid) -> Value | None:
    """Return the unweighted value of the individual at position `at`, or None if it is skipped.

    The weight's sign does not matter, since FUSS treats both ends of the scale alike.
    """
    require_weight(fitness)
    violations = getattr(fitness, "constraint_violation", None)
    if violations is not None and sum(violations) > 0:
        require_skipping(invalid, f"the individual at position {at} is infeasible")
        return None
    if not fitness.valid:
        raise FitnessError(f"the individual at position {at} has no valid fitness; evaluate it")
    (weight,) = fitness.weights
    (weighted,) = fitness.wvalues
    value = read_objective(_unweighted(weighted, weight), invalid, f"fitness at position {at}")
    if isinstance(value, float) and abs(weight) != 1 and abs(value) < WHOLE_FLOATS:
        return _undo_rounding(value, weight, weighted)
    return value


def _overflows(value: Value, weight: Any) -> bool:
    """Return whether the weighted value is too large for a float."""
    try:
        return bool(abs(value * weight) == inf)
    except OverflowError:
        return True


def _unweighted(weighted: Any, weight: Any) -> Any:
    """Return weighted / weight. DEAP's own division would round a large integer, or overflow."""
    if abs(weight) == 1:
        return weighted * int(weight)
    try:
        return weighted / weight
    except OverflowError:
        return Fraction(weighted) / Fraction(weight)


def _undo_rounding(value: float, weight: Any, weighted: Any) -> float:
    """Return a round number near `value` with the very same weighted value, or else `value`.

    In floats, 3 · 0.1 / 0.1 is not 3.
    """
    zero = weighted * 0  # Of the same type, so that a float32 is rounded as it was then.
    for denominator in DENOMINATORS:
        round_number = round(value * denominator) / denominator
        if (zero + round_number) * weight == weighted:
            return round_number
    return value
