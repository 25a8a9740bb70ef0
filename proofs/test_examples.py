"""The fitness functions of §4, for every Δ in (0, 1)."""

from itertools import product

from sympy import Expr, Rational, exp

from fuss_spec.evolution.problems import deceptive_level
from proofs.deceptive import FITNESS_2D, formula, volumes
from proofs.domains import from_odds, natural, nonnegative, positive, real
from proofs.steps import by_derivative, equal, instance, less


def test_fractions_2d() -> None:
    """The four levels fill Δ(1 − Δ), Δ(1 − Δ), (1 − Δ)² and Δ² of the square."""
    delta = from_odds(positive("odds"))
    volume = volumes(FITNESS_2D.__getitem__, 2, delta)
    equal(volume[1], volume[2], delta * (1 - delta))
    equal(volume[3], (1 - delta) ** 2)
    equal(volume[4], delta**2)


def test_range_2d() -> None:
    """The levels 1, 2 and 3 leave out a part of the square, where f is 4."""
    delta = from_odds(positive("odds"))
    volume = volumes(FITNESS_2D.__getitem__, 2, delta)
    less(volume[1] + volume[2] + volume[3], 1)
    equal(volume[1] + volume[2] + volume[3] + volume[4], 1)


def test_bit_flip() -> None:
    """With 8 bits and the feature [0, 1/4), a flip enters it with probability 1/12, not Δ = 1/4."""
    bits, inside, outside = range(8), range(64), range(64, 256)
    entering = sum(x ^ (1 << bit) in inside for x, bit in product(outside, bits))
    chance = Rational(entering, len(outside) * len(bits))
    equal(chance, Rational(1, 12))
    less(chance, Rational(len(inside), 256))


def test_formula_constant() -> None:
    """With d + 1, the value hangs on an unbound d. Only D + 1 gives the values in the text."""
    d, constant = natural("d"), real("constant")
    less(formula((0, 0), d + 1), formula((0, 0), (d + 1) + 1))

    # The text gives D + 1 to a point with no feature and D + 2 to the optimum, at D = 2 and 3.
    for dimension in (2, 3):
        error = constant - (dimension + 1)
        equal(formula((0,) * dimension, constant), dimension + 1 + error)
        equal(formula((1,) * dimension, constant), dimension + 2 + error)


def test_formula_2d() -> None:
    """At D = 2 the formula is the 2D example with x and y exchanged, and so levels 1 and 2."""
    less(FITNESS_2D[1, 0], formula((1, 0), 3))
    for x, y in product((0, 1), repeat=2):
        equal(formula((x, y), 3), FITNESS_2D[y, x])


def test_fractions_3d() -> None:
    """Levels 1 to 3 each fill between Δ − 2Δ² and Δ of the cube, and not about Δ²."""
    delta = from_odds(positive("odds"))
    volume = volumes(deceptive_level, 3, delta)
    equal(volume[1], delta * (1 - delta**2))
    equal(volume[2], delta * (1 - delta))
    equal(volume[3], delta * (1 - delta) ** 2)
    equal(volume[4], (1 - delta) ** 3)
    equal(volume[5], delta**3)
    for level in (1, 2, 3):
        less(delta - 2 * delta**2, volume[level])
        less(volume[level], delta)


def continuous(x: Expr, y: Expr, delta: Expr) -> Expr:
    """The continuous example at the point (a + x, b + y)."""
    bump = exp(-(x**2 + y**2) / delta**2)
    return 2 * x**2 / (x**2 + delta**2) + y**2 / (y**2 + delta**2) + 4 * bump


def test_continuous_optimum() -> None:
    """f is 4 at (a, b). Elsewhere e^(−s) < 1/(1 + s) puts it under a rational function below 4."""
    delta, s = positive("delta"), positive("s")
    equal(continuous(0, 0, delta), 4)
    decay = by_derivative((1 + s) * exp(-s), 1, s)

    # (x, y) = (±uΔ, ±vΔ), with u and v not both 0.
    for u, v in [(positive("u"), nonnegative("v")), (nonnegative("u"), positive("v"))]:
        value, square = continuous(u, v, 1), u**2 + v**2
        for across, up in product((-1, 1), repeat=2):
            equal(continuous(across * u * delta, up * v * delta, delta), value)
        rational = 2 * u**2 / (u**2 + 1) + v**2 / (v**2 + 1) + 4 / (1 + square)
        under = less(value, rational, since=4 * instance(decay, {s: square}) / (1 + square))
        less(value, 4, since=under)
