"""The user's own law: a plain function from the fitness values to a weight for each individual."""

import io
from collections.abc import Callable, Mapping, Set
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NoReturn

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.oracle.calls import Call, Eps, Floats, Levels
from fuss_spec.oracle.laws.law import Category, Law
from fuss_spec.oracle.laws.rounding import Precision

# Reasons for having no weights start with one of these. Only the first is the law's own word.
OUTSIDE, UNSOUND = "it gives no weights", "it overflows or underflows"
# On whole numbers up to this, a division by zero does not come from underflow.
TAME = 5
# A weight may be below 0 by this part of the greatest, or by more on values that are this close.
ROUNDING = 1e-6
# A law may lose so many units in the last place of a value.
ULPS = 8
# A law that refuses small populations is given copies of them, up to this size.
COPIED_SIZE = 64


@dataclass(frozen=True)
class OwnLaw(Law):
    """`accuracy` is how far the rounding of a value may move the shares, where the law is used."""

    function: Callable[..., Any] = field(compare=False)
    place: str
    precision: Precision
    accuracy: float
    # The function may mean something else in the next check, so no two share a cache.
    identity: object = field(default_factory=object)

    def weights(self, values: Floats) -> Floats | str:
        """The weights as probabilities, or why there are none."""
        return weights_of(self, values.tobytes())

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        weights = self.weights(levels.values[levels.of])
        return np.bincount(levels.of, None if isinstance(weights, str) else weights).astype(float)

    def settings(self) -> dict[str, Any]:
        return {"name": "own", "law": self.place}

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        raised, span = values - values.min(), np.ptp(values) or 1
        copied = np.resize(raised + span, max(len(values), COPIED_SIZE))
        scaled = (raised / span + 1) / 2
        options = map(precision.round_to_format, (values, raised, raised + span, scaled, copied))
        return next((x for x in options if not isinstance(self.weights(x), str)), values)

    def is_outside_domain(self, call: Call) -> bool:
        # On equals, weights that should all be 0 may be the rounding of a mean. Ones have none.
        reasons = map(self.weights, (call.values if call.span else call.values**0, call.fitness))
        return any(isinstance(each, str) and each.startswith(OUTSIDE) for each in reasons)

    def category(self, call: Call, precision: Precision) -> Category:
        found = super().category(call, precision)
        is_sound = found in ("ordinary", "all-equal") and self.is_stable(call)
        return found if is_sound or found == "outside" else "unsound"

    def is_stable(self, call: Call) -> bool:
        """Whether it has weights here that the last bits of the values hardly move."""
        # No nudge shows what cancels in a variance by squares, or in 1 + x.
        loss = call.span and max((call.magnitude / call.span) ** 2, 1 / call.span) * ULPS * 2.0**-53
        has_weights = not any(isinstance(self.weights(x), str) for x in (call.values, call.fitness))
        if loss > self.accuracy or not has_weights:
            return False
        of, shares = call.levels.of, self.exact_shares(call)
        nudge = ULPS * 2.0**-self.precision.bits * call.magnitude * (-1) ** of * (call.values != 0)
        with suppress(FussError):
            moved = () if self.precision.whole else (call.values + nudge, call.values - nudge)
            found = (x for values in moved if not isinstance(x := self.weights(values), str))
            return all(abs(np.bincount(of, x) - shares).sum() <= self.accuracy for x in found)
        return True

    def requires_even_ties(self, call: Call) -> bool:
        return False


@lru_cache(maxsize=512)
def weights_of(law: OwnLaw, data: bytes) -> Floats | str:
    """Call the law once. A fault of its own ends the check."""
    call = Call(values := np.frombuffer(data))
    given = [int(value) for value in values] if law.precision.whole else values.tolist()

    def blame(words: str) -> NoReturn:
        raise FussError(
            f"the law {law.place} is at fault, not the candidate: on {brief(values.tolist())} it "
            f"{words}. For input outside its domain, let it raise ValueError"
        )

    try:
        with redirect_stdout(io.StringIO()):
            result = law.function(given)
            listed = [result] if isinstance(result, Mapping | Set) else list(result)
    except ValueError as error:
        return f"{OUTSIDE}, but {describe_exception(error)}"
    except (Exception, SystemExit) as error:
        is_tame = call.magnitude <= TAME and not (values % 1).any()
        if isinstance(error, OverflowError) or (isinstance(error, ArithmeticError) and not is_tame):
            return f"{UNSOUND}, with {describe_exception(error)}"
        blame(f"raised {describe_exception(error)}")
    try:
        weights = np.array(listed, dtype=float).reshape(len(values))
    except OverflowError:
        return UNSOUND
    except (TypeError, ValueError):
        blame(f"returned {brief(result)} in place of {len(values):,} weights")
    if not (greatest := abs(weights).max()):
        return f"{OUTSIDE}, but all zeros"
    if weights.min() < -ROUNDING * greatest and call.least_gap > ROUNDING * call.magnitude:
        blame(f"returned the negative weight {weights.min():g}")
    is_in_range = 1 / law.precision.reach < greatest < law.precision.reach
    if not is_in_range or weights.min() < -ROUNDING * greatest:
        return f"{UNSOUND}, to {brief(weights.tolist())}"
    return np.asarray(weights.clip(0) / weights.clip(0).sum())
