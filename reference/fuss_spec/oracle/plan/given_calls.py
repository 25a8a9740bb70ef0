"""From one of the user's own populations to the calls on it, or the reason why there are none."""

import sys
from fractions import Fraction
from math import inf

import numpy as np

from fuss_spec.model.errors import FussError, GridError, LimitError
from fuss_spec.model.numbers import MAX_INDIVIDUALS
from fuss_spec.model.pairs import MAX_TABLE_GRID, MAX_TABLE_INDIVIDUALS
from fuss_spec.oracle.calls import Call, Eps, Floats
from fuss_spec.oracle.given_populations import GivenPopulation
from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.laws.grid import MAX_GRID_STEPS, count_grid_steps
from fuss_spec.oracle.laws.own import OwnLaw
from fuss_spec.oracle.task import Task, with_automatic_eps_as_float

# The most individuals from which pairs are drawn, since the test has a table of all pairs.
MAX_SIZE_FOR_PAIRS = 5_000
# The most individuals under `totals_only`, whose test has a row of frequencies for each call.
MAX_SIZE_FOR_TOTALS = 10_000
# The most for pairs under `totals_only`, where each such row is a table of all pairs.
MAX_SIZE_FOR_TOTALS_OF_PAIRS = 100
INT32 = np.iinfo(np.int32)


def calls_on_population(population: GivenPopulation, task: Task) -> list[Call]:
    """Return a call on the population for each ε that it is checked with.

    Raises `FussError`, with the population's name, if it is past a limit or the law refuses it.
    """
    try:
        require_within_size_limit(len(population.values), task)
        values = convert_to_number_format(population.values, task)
        calls = [task.as_sent(Call(values, eps)) for eps in choose_epsilons(values, task)]
        for call in calls:
            require_in_domain(call, task)
    except FussError as error:
        raise type(error)(f"{population.name}: {error}") from None
    return calls


def require_within_size_limit(size: int, task: Task) -> None:
    """Raise `LimitError` if a population has too many individuals for this kind of check."""
    is_paired = task.law.parents == 2
    if is_paired and not task.is_sampled:
        limit, purpose = MAX_TABLE_INDIVIDUALS, "the probabilities of pairs"
    elif is_paired and task.totals_only:
        limit, purpose = MAX_SIZE_FOR_TOTALS_OF_PAIRS, "pairs with --totals-only"
    elif is_paired:
        limit, purpose = MAX_SIZE_FOR_PAIRS, "pairs"
    elif task.totals_only and task.is_sampled:
        limit, purpose = MAX_SIZE_FOR_TOTALS, "--totals-only"
    else:
        limit, purpose = MAX_INDIVIDUALS, "a check"
    if size > limit:
        raise LimitError(f"it has {size:,} individuals, and the limit for {purpose} is {limit:,}")


def convert_to_number_format(values: Floats, task: Task) -> Floats:
    """Return the values as the candidate gets them. Raises if its number format has no such one."""
    converted = task.precision.round_to_format(values)
    if task.precision.integers_only:
        is_held = (values % 1 == 0) & (INT32.min <= converted) & (converted <= INT32.max)
        lack = "is not a whole number that int32 holds, as --integers demands"
    else:
        is_held = np.isfinite(converted)
        lack = "is too large for float32"
    if not is_held.all():
        position = int(is_held.argmin())
        raise FussError(f"the value {values[position]:.17g} at position {position} {lack}")
    return converted


def choose_epsilons(values: Floats, task: Task) -> list[Eps]:
    """Return the check's one ε or, if the candidate takes any, those that a run would use."""
    if not task.varies_eps:
        return [task.eps or 0.0]
    if task.law.definition == "correlated":
        return [find_eps_that_divides_range(values, task)]
    automatic = with_automatic_eps_as_float(Call(values, "auto")).scale
    in_format = task.precision.round_number(automatic)
    return [0.0, in_format] if 0 < in_format < inf else [0.0]


def find_eps_that_divides_range(values: Floats, task: Task) -> float:
    """Return an ε that the number format holds, and of which the range is an exact multiple.

    Correlated pairs exist for no other. The one nearest to the automatic ε is chosen.
    """
    span = Fraction(values.max()) - Fraction(values.min())
    if span == 0:
        return 1.0
    automatic_steps = len(values) - 1
    for steps in sorted(range(1, MAX_TABLE_GRID), key=lambda steps: abs(steps - automatic_steps)):
        eps = span / steps
        if eps > sys.float_info.max:
            continue
        if task.precision.round_number(float(eps)) == eps:
            return float(eps)
    raise GridError(
        "correlated pairs need an eps that divides max - min exactly, and the number format has "
        "none. Round the lowest and the highest value, or check code that works out the "
        "automatic eps for itself"
    )


def require_in_domain(call: Call, task: Task) -> None:
    """Raise `FussError` unless the law says what a candidate must do on this call."""
    law = task.law
    category = task.category(call)
    if category == "bad":
        raise GridError(
            "correlated pairs need an eps that divides max - min exactly, "
            f"and {call.eps!r} does not"
        )
    if isinstance(law, OwnLaw) and not law.is_judged(category):
        weights_or_reason = law.weights(call.values)
        has_weights = not isinstance(weights_or_reason, str)
        reason = law.why_left_out(call) if has_weights else weights_or_reason
        raise FussError(f"the law {law.place} cannot be used on it: {reason}")
    if category == "outside":
        title = wording.write_title(law.settings())
        raise FussError(f"it is outside the domain of {title}; see spec/standard.md#domain")
    if law.definition == "correlated" and count_grid_steps(call) > MAX_GRID_STEPS:
        raise LimitError(f"its range is over {MAX_GRID_STEPS:,} steps of eps, which is the limit")
