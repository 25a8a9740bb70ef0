"""What a number format can be trusted with. `spec/oracle.md` gives the reasons."""

from dataclasses import dataclass
from math import frexp, ldexp

import numpy as np

from fuss_spec.oracle.calls import Call, Floats

# Sound code may lose this many bits of a value before it compares it with another.
SPARE_BITS = 10
# Sound code may lose this many bits of a value before it decides a tie on the grid.
TIE_BITS = 6
# `round_to_few_bits` keeps this many bits of a number.
SHORT_BITS = 8
# The bits of precision of a float32.
FLOAT32_BITS = 24


@dataclass(frozen=True)
class Precision:
    """The number format that a candidate computes in, and the errors that it is allowed."""

    # The bits of precision.
    bits: int
    # The greatest power of 2 that the format holds.
    max_exponent: int
    # How far rounding may move the probability of an event, on a well-conditioned call.
    slack: float
    # How far a returned probability may be off, where the arithmetic is exact up to a division.
    accuracy: float
    # Whether fitness values are kept to the whole numbers of int32.
    integers_only: bool = False

    @property
    def huge(self) -> float:
        """The magnitude from which a sum of a few values may overflow."""
        if self.integers_only:
            return 2.0**29
        return 2.0 ** (self.max_exponent - 16)

    @property
    def tiny(self) -> float:
        """The magnitude below which the gap between two values may be subnormal."""
        return 2.0 ** (self.bits + 2 - self.max_exponent)

    @property
    def max_to_square(self) -> float:
        """The greatest magnitude whose square is in range, with room for a long sum."""
        return 2.0 ** (self.max_exponent * 2 // 5)

    def round_to_format(self, values: Floats) -> Floats:
        """Return the nearest values that the format holds."""
        if self.integers_only:
            values = np.round(values) + 0.0  # Adding 0 turns −0.0 into 0.0.
        if self.bits <= FLOAT32_BITS:
            return values.astype(np.float32).astype(float)
        return values

    def round_number(self, number: float) -> float:
        """Return the nearest number that the format holds."""
        (rounded,) = self.round_to_format(np.array([number]))
        return float(rounded)

    def round_to_few_bits(self, number: float) -> float:
        """Return a number near this positive one, of so few bits that its multiples are exact."""
        mantissa, exponent = frexp(number)
        leading_bits = round(mantissa * 2**SHORT_BITS)
        short = ldexp(leading_bits, exponent - SHORT_BITS)
        if self.integers_only:
            return float(max(round(short), 1))
        return short

    def border_error(self, call: Call) -> float:
        """Return how much of a level's share rounding can move across one of its two borders."""
        if not call.span:
            return 0
        target_interval = call.span + call.scale
        return ldexp(call.magnitude / target_interval, 2 - self.bits)

    def holds_squares(self, call: Call) -> bool:
        """Return whether even the squares of the values and of their gaps stay in range."""
        return 1 / self.max_to_square <= call.least_gap and call.magnitude <= self.max_to_square

    def resolves_levels(self, call: Call) -> bool:
        """Return whether sound code keeps the levels apart, and their shares within the slack."""
        least_safe_gap = ldexp(call.magnitude, SPARE_BITS - self.bits)
        if call.least_gap < least_safe_gap:
            return False
        return len(call.levels.values) * self.border_error(call) <= self.slack

    def is_exact(self, values: Floats, call: Call) -> bool:
        """Return whether sums and midpoints of these values and the call's ε need no rounding.

        They need none if all are whole multiples of one power of 2, which is TIE_BITS above the
        last bit of the call's magnitude.
        """
        if call.eps == "auto" and call.scale * (len(call.values) - 1) != call.span:
            return False  # ε̂ itself was rounded.
        _, top_exponent = frexp(call.magnitude)
        unit_exponent = top_exponent - self.bits + TIE_BITS
        in_units = np.ldexp(np.append(values, call.scale), -unit_exponent)
        return bool((in_units % 1 == 0).all())

    def is_clear_of_whole(self, steps: Floats, call: Call) -> bool:
        """Return whether rounding takes none of these numbers of ε-steps across a whole number."""
        rounding_error = ldexp(call.magnitude / call.scale, TIE_BITS - self.bits)
        distance_to_whole = abs(steps - np.round(steps))
        return bool((distance_to_whole > rounding_error).all())


FLOAT64 = Precision(bits=53, max_exponent=1023, slack=2.0**-13, accuracy=1e-9)
FLOAT32 = Precision(bits=FLOAT32_BITS, max_exponent=127, slack=2.0**-11, accuracy=1e-5)
