"""The user's own law: a plain function from the fitness values to a weight for each individual.

Unlike the model, the function computes in floats and may be faulty. So much of this module is
about where it can be trusted.
"""

import io
from collections.abc import Callable, Mapping, Set
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.oracle.calls import Call, Eps, Floats, Levels
from fuss_spec.oracle.laws.law import Category, Law, sum_by_level
from fuss_spec.oracle.laws.rounding import FLOAT64, Precision
from fuss_spec.oracle.user_code import describe_exception

# A reason for having no weights starts with this if the law itself declines the values.
OUTSIDE = "it gives no weights"
# It starts with this if the law's arithmetic has left the range of floats.
UNSOUND = "it overflows or underflows"
# On whole numbers up to this, a division by zero does not come from underflow.
MAX_TAME_VALUE = 5
# A weight may be below 0 by this part of the greatest, or by more on values that are this close.
ROUNDING = 1e-6
# A law may lose so many units in the last place of a value.
LOST_ULPS = 8
# A law that refuses small populations is given copies of them, up to this size.
COPIED_SIZE = 64


@dataclass(frozen=True)
class OwnLaw(Law):
    """A law under which an individual's probability is its part of the function's weights."""

    function: Callable[..., Any] = field(compare=False)
    # The function's name, for messages.
    place: str
    precision: Precision
    # How far the rounding of the values may move the shares, wherever the law is used.
    accuracy: float
    # The function may mean something else in the next check, so no two laws share a cache.
    identity: object = field(default_factory=object)

    def weights(self, values: Floats) -> Floats | str:
        """Return each individual's probability, or else the reason why the law gives none."""
        return evaluate(self, values.tobytes())

    def has_weights(self, values: Floats) -> bool:
        """Return whether the law gives probabilities for these values."""
        return not isinstance(self.weights(values), str)

    def declines(self, values: Floats) -> bool:
        """Return whether the law itself says that these values are outside its domain."""
        weights = self.weights(values)
        return isinstance(weights, str) and weights.startswith(OUTSIDE)

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        return self.exact_shares(Call(levels.values[levels.of]))

    def exact_shares(self, call: Call) -> Floats:
        return sum_by_level(self.exact_individuals(call), call.levels)

    def estimate_individuals(self, call: Call) -> Floats:
        return self.exact_individuals(call)

    def exact_individuals(self, call: Call) -> Floats:
        """Return the law's weights as probabilities. Where it has none, all are alike."""
        weights = self.weights(call.values)
        if isinstance(weights, str):
            return np.full(len(call.values), 1 / len(call.values))
        return weights

    def settings(self) -> dict[str, Any]:
        return {"name": "own", "law": self.place}

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        """Return the first of a few likely changes to the values that the law has weights for."""
        span = np.ptp(values) or 1
        from_zero = values - values.min()
        positive = from_zero + span
        from_half_to_one = (from_zero / span + 1) / 2
        copied = np.resize(positive, max(len(values), COPIED_SIZE))
        for changed in (values, from_zero, positive, from_half_to_one, copied):
            rounded = precision.round_to_format(changed)
            if self.has_weights(rounded):
                return rounded
        return values

    def is_outside_domain(self, call: Call) -> bool:
        """Return whether the law declines the living, or all who ever lived."""
        # On equals, weights that should all be 0 may be the rounding of a mean. Ones have none.
        living = call.values if call.span else np.ones_like(call.values)
        return self.declines(living) or self.declines(call.fitness)

    def category(self, call: Call, precision: Precision) -> Category:
        """Return the kind of input. Wherever floats may mislead the law, it is "unsound"."""
        category = super().category(call, precision)
        if category == "outside":
            return category
        if category in ("ordinary", "all-equal") and self.is_stable(call):
            return category
        return "unsound"

    def is_stable(self, call: Call) -> bool:
        """Return whether the law has weights here that the last bits of the values hardly move."""
        if not self.has_weights(call.values) or not self.has_weights(call.fitness):
            return False
        if cancellation_error(call) > self.accuracy:
            return False
        return self.precision.whole or self.withstands_nudges(call)

    def withstands_nudges(self, call: Call) -> bool:
        """Return whether the shares stay put when the values move by what rounding may lose."""
        shares = self.exact_shares(call)
        distance = LOST_ULPS * 2.0**-self.precision.bits * call.magnitude
        # Neighbouring levels move opposite ways. A 0 stays, since it is exact.
        directions = (-1) ** call.levels.of
        nudges = np.where(call.values == 0, 0, distance * directions)
        # The nudged values are never sent, so a fault of the law on them blames nobody.
        with suppress(FussError):
            for nudged in (call.values + nudges, call.values - nudges):
                weights = self.weights(nudged)
                if isinstance(weights, str):
                    continue
                moved = abs(sum_by_level(weights, call.levels) - shares).sum()
                if moved > self.accuracy:
                    return False
        return True

    def requires_even_ties(self, call: Call) -> bool:
        return False


def cancellation_error(call: Call) -> float:
    """Return the relative error of a variance by squares, or of 1 + x, whichever is greater.

    Laws often compute these, and nudging the values does not show what cancels in them.
    """
    if not call.span:
        return 0
    in_variance = (call.magnitude / call.span) ** 2
    in_one_plus_x = 1 / call.span
    return max(in_variance, in_one_plus_x) * LOST_ULPS * 2.0**-FLOAT64.bits


@lru_cache(maxsize=512)
def evaluate(law: OwnLaw, packed_values: bytes) -> Floats | str:
    """Return the law's probabilities, or the reason why it gives none.

    The values come as bytes, so that they can be a key of the cache. If the function is faulty,
    this raises `FussError`, which ends the check.
    """
    values = np.frombuffer(packed_values)
    weights = call_function(law, values)
    if isinstance(weights, str):
        return weights
    return normalize(law, values, weights)


def call_function(law: OwnLaw, values: Floats) -> Floats | str:
    """Return the weights as the user's function gives them, or the reason why it gives none."""
    fitness = [int(value) for value in values] if law.precision.whole else values.tolist()
    try:
        with redirect_stdout(io.StringIO()):
            result = law.function(fitness)
            # A dict or a set has no order of individuals, and must not pass for its keys.
            listed = [result] if isinstance(result, Mapping | Set) else list(result)
    except ValueError as error:
        return f"{OUTSIDE}, but {describe_exception(error)}"
    except (Exception, SystemExit) as error:
        if may_come_from_range(error, values):
            return f"{UNSOUND}, with {describe_exception(error)}"
        raise fault_of_law(law, values, f"raised {describe_exception(error)}") from error
    try:
        return np.array(listed, dtype=float).reshape(len(values))
    except OverflowError:
        return UNSOUND
    except (TypeError, ValueError) as error:
        deed = f"returned {brief(result)} in place of {len(values):,} weights"
        raise fault_of_law(law, values, deed) from error


def may_come_from_range(error: BaseException, values: Floats) -> bool:
    """Return whether an overflow or an underflow can explain this exception."""
    if isinstance(error, OverflowError):
        return True
    are_tame = abs(values).max() <= MAX_TAME_VALUE and not (values % 1).any()
    return isinstance(error, ArithmeticError) and not are_tame


def normalize(law: OwnLaw, values: Floats, weights: Floats) -> Floats | str:
    """Return the weights as probabilities, or the reason why they cannot be trusted as such."""
    greatest = abs(weights).max()
    if not greatest:
        return f"{OUTSIDE}, but all zeros"
    has_negative = weights.min() < -ROUNDING * greatest
    if has_negative and are_well_apart(values):
        raise fault_of_law(law, values, f"returned the negative weight {weights.min():g}")
    is_in_range = 1 / law.precision.reach < greatest < law.precision.reach
    if has_negative or not is_in_range:
        return f"{UNSOUND}, to {brief(weights.tolist())}"
    clipped = weights.clip(0)
    return np.asarray(clipped / clipped.sum())


def are_well_apart(values: Floats) -> bool:
    """Return whether distinct values are too far apart for rounding to excuse a negative weight."""
    call = Call(values)
    return call.least_gap > ROUNDING * call.magnitude


def fault_of_law(law: OwnLaw, values: Floats, deed: str) -> FussError:
    """Return the error that blames the law for what it did on these values."""
    return FussError(
        f"the law {law.place} is at fault, not the candidate: on {brief(values.tolist())} it "
        f"{deed}. For input outside its domain, let it raise ValueError"
    )
