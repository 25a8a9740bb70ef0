"""Cases for samplers: whom a uniform variate u leads to.

Each target is exactly midway between two levels or well away from there, so that the rounding of
a target cannot make a right sampler fail.
"""

from collections.abc import Sequence

from fuss_spec.oracle.answers.cases.large import CLUMPED, SCATTERED
from fuss_spec.oracle.answers.cases.vector import GAPS, TIES, Vector, fuss_input

# The largest float64 below 1.
LAST_VARIATE = 1 - 2**-53


def case(
    name: str, fitness: Sequence[float], eps: float | str, u: float, flags: str = ""
) -> Vector:
    """Return a case of the definition `nearest`."""
    return Vector(f"nearest-{name}", "nearest", fuss_input(fitness, eps=eps, u=u), flags)


NEAREST = [
    case("above", GAPS, eps=0, u=0.125, flags="next-down"),
    case("below", GAPS, eps=0, u=0.625, flags="next-up"),
    case("ties", TIES, eps=0, u=0.25, flags="next-up"),
    case("midway", [0, 2, 2, 8], eps=0, u=0.125),
    case("unsorted", [7, 0, 3, 1], eps=0, u=0.875, flags="sorted-index"),
    case("start", GAPS, eps=2, u=0, flags="before-the-start"),
    case("end", GAPS, eps=2, u=LAST_VARIATE, flags="past-the-end"),
    case("eps-below-edge", GAPS, eps=2, u=0.125, flags="eps-ignored eps-one-sided"),
    case("eps-above-edge", GAPS, eps=2, u=0.1875, flags="eps-doubled"),
    case("auto-below-edge", TIES, eps="auto", u=0.17, flags="auto-over-size"),
    case("auto-above-edge", TIES, eps="auto", u=0.2, flags="auto-over-levels"),
    case("offset", [100, 101, 103, 107], eps=0, u=0.5, flags="from-zero"),
    case("large-offset", [10**8 + value for value in GAPS], eps=0, u=0.125, flags="float32"),
    case("one-individual", [5], eps="auto", u=0.5, flags="all-equal"),
    case("all-equal", [3, 3, 3], eps=0, u=0.5, flags="all-equal"),
    case("overflow", [-1e308, 0, 1e308], eps=0, u=0.5, flags="overflow"),
    case("subnormals", [value * 5e-324 for value in GAPS], eps=0, u=0.3, flags="subnormals"),
    case("scattered", SCATTERED, eps=0, u=0.96, flags="byte-index dropped-tail short-search"),
    case("clumped", CLUMPED, eps="auto", u=0.5, flags="byte-index sorted-index"),
]
