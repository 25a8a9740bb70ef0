"""What a number format can be trusted with. `spec/oracle.md` gives the reasons."""

from dataclasses import dataclass
from math import frexp, ldexp

import numpy as np

from fuss_spec.oracle.calls import Call, Floats

# Sound code may lose this many bits of a value before it compares it with another,
SPARE_BITS = 10
# and this many before it decides a tie on the grid.
TIE_BITS = 6


@dataclass(frozen=True)
class Precision:
    """A floating-point format, perhaps kept to the whole numbers of int32."""

    bits: int
    max_exponent: int
    # How far rounding may move the probability of an event, on a well-conditioned call.
    slack: float
    # How far a returned probability may be off, where the arithmetic is exact up to a division.
    accuracy: float
    whole: bool = False

    @property
    def huge(self) -> float:
        """From here on, a sum of a few values may overflow."""
        return 2.0 ** (29 if self.whole else self.max_exponent - 16)

    @property
    def reach(self) -> float:
        """The square of a number up to this is in range, with room for a long sum."""
        return 2.0 ** (self.max_exponent * 2 // 5)

    def round_to_format(self, values: Floats) -> Floats:
        """The nearest values that the format holds."""
        if self.whole:
            values = np.round(values) + 0.0
        return values.astype(np.float32).astype(float) if self.bits <= 24 else values

    def shorten(self, number: float) -> float:
        """A positive number near this one, of so few bits that its multiples are exact."""
        mantissa, exponent = frexp(number)
        short = ldexp(round(mantissa * 256), exponent - 8)
        return float(max(round(short), 1)) if self.whole else short

    def border_error(self, call: Call) -> float:
        """How far rounding can move one end of a level's cell, as a part of the whole interval."""
        return ldexp(call.magnitude / (call.span + call.scale), 2 - self.bits) if call.span else 0

    def holds_squares(self, call: Call) -> bool:
        """Whether even the squares of the values and of their gaps stay in range."""
        return 1 / self.reach <= call.least_gap and call.magnitude <= self.reach

    def resolves(self, call: Call) -> bool:
        """Whether sound code keeps the levels apart, and their borders within the slack."""
        apart = ldexp(call.magnitude, SPARE_BITS - self.bits) <= call.least_gap
        return apart and len(call.levels.values) * self.border_error(call) <= self.slack

    def is_exact(self, values: Floats, call: Call) -> bool:
        """Whether sums and midpoints of these values and of ε are exact, with bits to spare."""
        shift = self.bits - TIE_BITS - frexp(call.magnitude)[1]
        units = np.ldexp(np.append(values, call.scale), shift)
        whole_grid = call.eps != "auto" or call.scale * (len(call.values) - 1) == call.span
        return whole_grid and bool((units % 1 == 0).all())

    def is_clear_of_whole(self, steps: Floats, call: Call) -> bool:
        """Whether rounding takes none of these multiples of ε across a whole number."""
        margin = ldexp(call.magnitude / call.scale, TIE_BITS - self.bits)
        return bool((abs(steps - np.round(steps)) > margin).all())


FLOAT64 = Precision(bits=53, max_exponent=1023, slack=2.0**-13, accuracy=1e-9)
FLOAT32 = Precision(bits=24, max_exponent=127, slack=2.0**-11, accuracy=1e-5)
