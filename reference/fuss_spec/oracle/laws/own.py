"""The user's own law: a plain function from the fitness values to a weight for each individual.

Unlike the model, the function computes in floats. So much of this module is about where it can be
trusted. A candidate is judged only there, and only within the function's domain.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.calls import Call, Eps, Floats, Levels
from fuss_spec.oracle.laws.law import Category, Law, Mask, sum_by_level
from fuss_spec.oracle.laws.rounding import FLOAT64, SHORT_BITS, Precision
from fuss_spec.oracle.laws.weight_function import NoWeights, WeightFunction

# A law may lose so many units in the last place of a value.
LOST_ULPS = 8
# A law that refuses small populations is given copies of them, up to this size.
COPIED_SIZE = 64
# Weights that differ by at most this part of the greater one are the same, but for rounding.
SAME_WEIGHT = 1e-9

# Why a call is left out, though the law has weights for it.
ROUNDING_MAY_MATTER = "its rounding could move the shares"
RANGE_MAY_MATTER = "it could overflow or underflow on such values"


@dataclass(frozen=True)
class OwnLaw(Law):
    """A law under which an individual's probability is its part of the function's weights.

    The function gets the living in order of birth, and may go by that order as well as by fitness.
    """

    function: Callable[..., Any] = field(compare=False)
    # The function's name, for messages.
    place: str
    precision: Precision
    # How far the rounding of the values may move the probabilities, wherever the law is used.
    accuracy: float
    # Whether a call that rounding may upset is checked as ill conditioned, and not left out.
    # The user's own populations and stored examples are, since nothing can take their place.
    checks_despite_rounding: bool = False
    # The function may mean something else in the next check, so no two laws share a cache.
    identity: object = field(default_factory=object)

    @cached_property
    def weight_function(self) -> WeightFunction:
        """The function, with the checks and the cache that every call of it goes through."""
        return WeightFunction(self.function, self.place, self.precision)

    def settings(self) -> dict[str, Any]:
        return {"name": "own", "law": self.place}

    # The distribution.

    def weights(self, values: Floats) -> Floats | str:
        """Return each individual's probability, or else the reason why the law gives none."""
        result = self.weight_function.probabilities(values)
        return result.reason if isinstance(result, NoWeights) else result

    def exact_individuals(self, call: Call) -> Floats:
        """Return the law's weights as probabilities. Where it has none, all are alike."""
        weights = self.weights(call.values)
        if isinstance(weights, str):
            return np.full(len(call.values), 1 / len(call.values))
        return weights

    def exact_shares(self, call: Call) -> Floats:
        return sum_by_level(self.exact_individuals(call), call.levels)

    def estimate_individuals(self, call: Call) -> Floats:
        return self.exact_individuals(call)

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        return sum_by_level(self.exact_individuals(Call(levels.values[levels.of])), levels)

    def tells_apart(self, call: Call) -> Mask:
        levels = call.levels
        level_by_level = self.exact_individuals(call)[levels.order]
        greatest = np.maximum.reduceat(level_by_level, levels.starts)
        least = np.minimum.reduceat(level_by_level, levels.starts)
        return np.asarray(greatest - least > SAME_WEIGHT * greatest)

    # Its domain.

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        """Return the first of a few likely changes to the values that the law has weights for."""
        span = np.ptp(values) or 1
        from_zero = values - values.min()
        positive = from_zero + span
        from_half_to_one = (from_zero / span + 1) / 2
        copied = np.resize(positive, max(len(values), COPIED_SIZE))
        for changed in (values, from_zero, positive, from_half_to_one, copied):
            rounded = precision.round_to_format(changed)
            if not isinstance(self.weights(rounded), str):
                return rounded
        return values

    def is_outside_domain(self, call: Call) -> bool:
        """Return whether the law declines the living, or an earlier population of the call."""
        populations = list(populations_weighed(call))
        if not call.span and not self.precision.integers_only:
            # If all values are equal, a rounded mean may give tiny weights that should be 0. So
            # the law is also tried on values whose mean is exact.
            populations.append(with_exact_sums(call.values))
        results = map(self.weight_function.probabilities, populations)
        return any(isinstance(result, NoWeights) and result.is_outside for result in results)

    def is_judged(self, category: Category) -> bool:
        """Return False outside the domain too: the law says nothing of what is right there."""
        return category not in ("outside", "unsound")

    # Where it can be trusted.

    def category(self, call: Call, precision: Precision) -> Category:
        """Return the kind of input. Within the domain, it is "unsound" if floats may mislead."""
        category = super().category(call, precision)
        if category == "outside":
            return category
        doubt = self.find_doubt(call, category)
        if doubt == ROUNDING_MAY_MATTER and self.checks_despite_rounding:
            return "rounding"
        return "unsound" if doubt else category

    def why_left_out(self, call: Call) -> str:
        """Return why an "unsound" call is not asked, as a clause in which "it" is the law.

        For a call of any other category, the result is empty.
        """
        category = super().category(call, self.precision)
        return "" if category == "outside" else self.find_doubt(call, category)

    def find_doubt(self, call: Call, category: Category) -> str:
        """Return a reason to distrust the law on a call in its domain, or "" if there is none.

        `category` is what the call would be under a law that computes exactly.
        """
        for values in populations_weighed(call):
            weights = self.weights(values)
            if isinstance(weights, str):
                is_the_living = values is call.values
                return weights if is_the_living else f"with those who lived before, {weights}"
        if category in ("extreme", "overflow", "subnormals"):
            return RANGE_MAY_MATTER
        if category == "rounding" or cancellation_error(call) > self.accuracy:
            return ROUNDING_MAY_MATTER
        if not self.precision.integers_only and not self.withstands_nudges(call):
            return ROUNDING_MAY_MATTER
        return ""

    def withstands_nudges(self, call: Call) -> bool:
        """Return whether the weights stay put when the values move by what rounding may lose."""
        unmoved = self.exact_individuals(call)
        distance = LOST_ULPS * 2.0**-self.precision.bits * call.magnitude
        # Equals stay equal, and neighbouring levels move opposite ways. A 0 is exact, and stays.
        directions = (-1) ** call.levels.of
        nudges = np.where(call.values == 0, 0, distance * directions)
        # No candidate is sent the nudged values, so a fault of the law on them does not matter.
        with suppress(FussError):
            for nudged in (call.values + nudges, call.values - nudges):
                moved = self.weights(nudged)
                if not isinstance(moved, str) and abs(moved - unmoved).sum() > self.accuracy:
                    return False
        return True


def populations_weighed(call: Call) -> Iterator[Floats]:
    """Yield the fitness of each population that a call may have the candidate work out weights for.

    The first is the living. A call with steps adds the founders, the living at each earlier draw,
    and all who ever lived, since a candidate may weigh each of them at birth.
    """
    yield call.values
    if not call.steps:
        return
    yield call.fitness
    is_alive = np.arange(len(call.fitness)) < call.founders
    if call.founders:
        yield call.fitness[is_alive]
    has_changed = False
    for action, individual in call.steps:
        if action != "draw":
            is_alive[individual] = action == "add"
            has_changed = True
        elif has_changed and is_alive.any():
            yield call.fitness[is_alive]
            has_changed = False


def with_exact_sums(values: Floats) -> Floats:
    """Return values near these, of so few bits that their sums need no rounding."""
    mantissas, exponents = np.frexp(values)
    leading_bits = np.trunc(mantissas * 2**SHORT_BITS)
    return np.asarray(np.ldexp(leading_bits, exponents - SHORT_BITS))


def cancellation_error(call: Call) -> float:
    """Return the greater relative error of mean(x²) − mean(x)², and of 1 + x, on these values.

    Laws often compute these. Both lose digits, in a way that nudging the values does not show.
    """
    if not call.span:
        return 0
    in_variance = (call.magnitude / call.span) ** 2
    in_one_plus_x = 1 / call.span
    return max(in_variance, in_one_plus_x) * LOST_ULPS * 2.0**-FLOAT64.bits
