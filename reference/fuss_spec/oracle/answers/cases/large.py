"""Cases with hundreds of individuals or grid points, on which rounding decides nothing."""

from fuss_spec.oracle.answers.cases.vector import Vector, fuss_input

# 300 different values of both signs, in no order. Modulo 1009, the powers of 11 first repeat
# after 1008 steps.
SCATTERED = [pow(11, position, 1009) - 500 for position in range(300)]
# 300 individuals on 40 levels, with unequal gaps.
CLUMPED = [(value % 40) ** 2 / 4 for value in SCATTERED]
# One level has more individuals than a byte can count.
CROWDED = [0] * 10 + [3] * 260 + [8] * 20

LARGE = [
    Vector(
        "large-scattered",
        "single",
        fuss_input(SCATTERED, eps=0),
        flags="byte-index dropped-tail text-order sorted-index",
    ),
    Vector(
        "large-clumped",
        "single",
        fuss_input(CLUMPED, eps="auto"),
        flags="byte-index dropped-tail text-order auto-over-levels",
    ),
    Vector("large-crowded", "single", fuss_input(CROWDED, eps=1), flags="byte-count dropped-tail"),
    Vector(
        "large-deletion",
        "deletion",
        fuss_input(SCATTERED, eps=64),
        flags="byte-index dropped-tail sorted-index",
    ),
    Vector("large-deletion-crowded", "deletion", fuss_input(CROWDED, eps=0), flags="byte-count"),
    Vector("large-grid", "correlated", fuss_input([0, 41, 300], eps=1), flags="byte-distance"),
]
