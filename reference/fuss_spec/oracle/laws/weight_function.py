"""Calling the user's function, which should give each individual a weight.

A call has one of four results. The function gives weights. Or it declines the values, which are
then outside its domain. Or its floats go wrong, so that nothing can be expected of a candidate
there. Or it is faulty, which ends the check.
"""

import io
from collections.abc import Callable, Mapping, Set
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import lru_cache
from math import log2
from typing import Any, NamedTuple

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.oracle.calls import Call, Floats
from fuss_spec.oracle.laws.rounding import Precision
from fuss_spec.oracle.user_code import describe_exception

# On whole numbers up to this, a division by zero does not come from underflow.
MAX_SMALL_INTEGER = 5
# Rounding may take a weight below 0 by this part of the greatest weight.
NEGATIVE_PART = 1e-6
# It may take a weight further below 0 if two values differ by only this part of their magnitude.
CLOSE_PART = 1e-6
# So many bisections narrow the whole range of a float's exponent down to less than 1.
BISECTIONS = 12


class NoWeights(NamedTuple):
    """Why the function gives no weights that can be used."""

    # A clause whose subject, "it", is the law.
    reason: str
    # Whether the function declines the values. If not, its floats have gone wrong.
    is_outside: bool = False


@dataclass(frozen=True, eq=False)
class WeightFunction:
    """The user's function. It may mean something else in the next check, so each is unique."""

    function: Callable[..., Any]
    # Its name, for messages.
    place: str
    precision: Precision

    def probabilities(self, values: Floats) -> Floats | NoWeights:
        """Return each individual's part of the weights. Raise `FussError` at a faulty function."""
        return cached_probabilities(self, values.tobytes())

    def call(self, values: Floats) -> Floats | NoWeights:
        """Return the weights as the function gives them."""
        fitness = (
            [int(value) for value in values] if self.precision.integers_only else values.tolist()
        )
        try:
            with redirect_stdout(io.StringIO()):
                result = self.function(fitness)
                # A dict or a set has no order of individuals, and must not pass for its keys.
                listed = [result] if isinstance(result, Mapping | Set) else list(result)
        except (Exception, SystemExit) as error:
            return self.interpret_exception(error, values)
        try:
            return np.array(listed, dtype=float).reshape(len(values))
        except OverflowError:
            return NoWeights("it gives weights that are too large for floats")
        except (TypeError, ValueError) as error:
            deed = f"returned {brief(result)} in place of {len(values):,} weights"
            raise self.blame(values, deed) from error

    def interpret_exception(self, error: BaseException, values: Floats) -> NoWeights:
        """Return what an exception of the function means, unless it shows a fault."""
        exception = describe_exception(error)
        if isinstance(error, ValueError):
            return NoWeights(f"it gives no weights, but {exception}", is_outside=True)
        if isinstance(error, OverflowError):
            return NoWeights(f"it overflows, with {exception}")
        if isinstance(error, ArithmeticError) and not are_small_integers(values):
            return NoWeights(f"its arithmetic fails, with {exception}")
        raise self.blame(values, f"raised {exception}") from error

    def normalize(self, weights: Floats, values: Floats) -> Floats | NoWeights:
        """Return the weights of these values as probabilities, if they can be trusted as such."""
        greatest = abs(weights).max()
        if not np.isfinite(greatest):
            return NoWeights(f"it gives weights that are not finite: {brief(weights.tolist())}")
        if greatest == 0:
            if self.underflows(values):
                return NoWeights("it underflows, so that all its weights are 0")
            return NoWeights("it gives no weights, but all zeros", is_outside=True)
        if weights.min() < -NEGATIVE_PART * greatest:
            if are_well_apart(values):
                raise self.blame(values, f"returned the negative weight {weights.min():g}")
            return NoWeights(f"it gives the negative weight {weights.min():g} on very close values")
        if greatest >= self.precision.max_to_square:
            return NoWeights(f"its weights reach {greatest:.2g}, too near to overflow")
        if greatest <= 1 / self.precision.max_to_square:
            return NoWeights(f"its weights are at most {greatest:.2g}, too near to underflow")
        clipped = weights.clip(0)
        return np.asarray(clipped / clipped.sum())

    def underflows(self, values: Floats) -> bool:
        """Return whether the zeros that these values get are tiny weights that floats have lost.

        Underflow is silent: exp(−1000) is just 0, as max(−1000, 0) is. So the values are scaled to
        a magnitude of 1. If they have weights there, a bisection looks for the magnitude at which
        the weights turn to 0. Weights that underflow become tiny just before, and others do not.
        """
        magnitude = abs(values).max()
        if magnitude == 0:
            return False
        unit_values = values / magnitude
        if self.greatest_weight(unit_values) == 0:
            return False
        exponent_with_weights = 0.0
        exponent_with_zeros = log2(magnitude)
        for _ in range(BISECTIONS):
            exponent = (exponent_with_weights + exponent_with_zeros) / 2
            greatest = self.greatest_weight(unit_values * 2**exponent)
            if greatest == 0:
                exponent_with_zeros = exponent
            elif greatest <= 1 / self.precision.max_to_square:
                return True
            else:
                exponent_with_weights = exponent
        return False

    def greatest_weight(self, values: Floats) -> float:
        """Return the greatest weight of some made-up values, or 0 if the function gives none."""
        try:
            weights = self.call(values)
        except FussError:  # No candidate is sent these values, so the fault does not matter.
            return 0
        return 0 if isinstance(weights, NoWeights) else float(abs(weights).max())

    def blame(self, values: Floats, deed: str) -> FussError:
        """Return the error that blames the function for what it did on these values."""
        return FussError(
            f"the law {self.place} is at fault, not the candidate: on {brief(values.tolist())} it "
            f"{deed}. For input outside its domain, let it raise ValueError"
        )


@lru_cache(maxsize=512)
def cached_probabilities(function: WeightFunction, packed_values: bytes) -> Floats | NoWeights:
    """Return the function's probabilities. The values come as bytes, to be a key of the cache."""
    values = np.frombuffer(packed_values)
    weights = function.call(values)
    if isinstance(weights, NoWeights):
        return weights
    return function.normalize(weights, values)


def are_small_integers(values: Floats) -> bool:
    """Return whether the values are whole numbers too small for any law to underflow on."""
    return bool(abs(values).max() <= MAX_SMALL_INTEGER and not (values % 1).any())


def are_well_apart(values: Floats) -> bool:
    """Return whether distinct values are too far apart for rounding to excuse a negative weight."""
    call = Call(values)
    return call.least_gap > CLOSE_PART * call.magnitude
