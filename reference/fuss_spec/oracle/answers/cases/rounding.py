"""Cases on which plain float64 arithmetic goes wrong. `spec/floats.md` gets them right.

Each decimal here means the nearest float64, which is a little off.
"""

from fuss_spec.oracle.answers.cases.vector import Vector, fuss_input

# From here on, neighbouring floats are 2 apart.
COARSE = 2.0**53

ROUNDING = [
    # Measured from the minimum, 1 and 2 round to the same offset.
    Vector(
        "rounding-merged", "single", fuss_input([-1e30, 1, 2, 2], eps=0), flags="merged-offsets"
    ),
    # Both targets round to the midpoint, so one goes wrong whichever side a tie falls to.
    Vector(
        "rounding-target-below",
        "nearest",
        fuss_input([COARSE, COARSE + 4], eps=0, u=0.375),
        flags="rounded-target",
    ),
    Vector(
        "rounding-target-above",
        "nearest",
        fuss_input([COARSE, COARSE + 4], eps=0, u=0.625),
        flags="rounded-target",
    ),
    # The range is exactly 3 steps, but the quotient comes out as 2.9999999999999996.
    Vector(
        "rounding-range-divides",
        "correlated",
        fuss_input([-0.7, 0, 0.7, 1.4], eps=0.7),
        flags="rounded-range steps-cut-off",
    ),
    # 10 steps pass the maximum, but the quotient comes out as 10.
    Vector(
        "rounding-range-misses",
        "correlated",
        fuss_input([0, 1], eps=0.1),
        flags="no-refusal rounded-range range-tolerance",
    ),
    # 9 / (9 / 7) comes out as 6.999999999999999.
    Vector(
        "rounding-auto-steps",
        "correlated",
        fuss_input([0, 0, 0, 0, 9, 9, 9, 9], eps="auto"),
        flags="steps-cut-off",
    ),
    # The middle grid point is nearer to 1 than to the minimum, by 1 in 5e29.
    Vector(
        "rounding-far-minimum",
        "correlated",
        fuss_input([-1e30, 1, 2], eps="auto"),
        flags="rounded-point rounded-distance rounded-products",
    ),
    # In decimals, the grid point 0.6 would be midway between 0.3 and 0.9.
    Vector(
        "rounding-grid-point",
        "correlated",
        fuss_input([0, 0.1, 0.3, 0.9], eps="auto"),
        flags="rounded-point rounded-distance",
    ),
    # In decimals, the grid point 0.8 would be midway between 0.7 and 0.9.
    Vector(
        "rounding-grid-products",
        "correlated",
        fuss_input([0.4, 0.7, 0.9, 1], eps="auto"),
        flags="rounded-products",
    ),
    # 0.45 is just past 1.5 steps, so it shares a bin with 0.6. The quotient comes out as 1.5.
    Vector("rounding-bin", "deletion", fuss_input([0, 0.45, 0.6], eps=0.3), flags="rounded-bin"),
    # 0.4 is just past the edge of the first bin, but 0.1 + 0.6 / 2 comes out as 0.4.
    Vector(
        "rounding-bin-edge", "deletion", fuss_input([0.1, 0.2, 0.4], eps=0.6), flags="rounded-edge"
    ),
    # 2 is exactly 1.5 steps of 4/3, so it shares the lower bin with 1. The float 4/3 is too small.
    Vector(
        "rounding-bin-auto", "deletion", fuss_input([0, 1, 2, 4], eps="auto"), flags="rounded-auto"
    ),
]
