"""Where §1 to §3 need a correction or a condition, shown on the model's own functions."""

from sympy import Rational, S

from fuss_spec import expected_occupation, probabilities
from fuss_spec.model.pure_model import occupation_after
from fuss_spec.model.selection import level_shares
from proofs.deceptive import offspring_law
from proofs.domains import from_odds, natural, nonnegative, positive, real
from proofs.steps import equal, less


def test_nearest_neighbour() -> None:
    """In [0, 1, 10] the first two are equally far from a nearest neighbour, yet 1 : 10 likely."""
    first, second, _ = probabilities([0, 1, 10], eps=0)
    equal(first, Rational(1, 20))
    equal(second, Rational(1, 2))

    # The correction, for any three levels.
    start, left, right, eps = real("start"), positive("left"), positive("right"), nonnegative("eps")
    shares = level_shares([start, start + left, start + left + right], eps)
    for share, reach in zip(shares, [eps + left, left + right, right + eps], strict=True):
        equal(share, reach / 2 / (left + right + eps))


def test_occupation_denominator() -> None:
    """|P_t(f)| is n_t(f), so the printed left side is 1. The printed right side need not be."""
    occupation = list(expected_occupation([0, 1, 2], 6, eps=1).values())
    equal(occupation[0] / (1 + 6), Rational(3, 7))
    # With |P_0| + t below the line, the fractions sum to 1.
    equal(sum(occupation) / (3 + 6), 1)


def test_every_level_fills() -> None:
    """In the 2D example, crossing individuals of level 3 gives level 3 and nothing else."""
    law = offspring_law((3,), from_odds(positive("odds")), nonnegative("eps"), crossover=S.One)
    equal(law[3], 1)
    equal(law[1], law[2], law[4], 0)


def test_vanishing_level() -> None:
    """If every child lands on the upper of two levels, the lower one's fraction tends to 0."""
    moves, t = [[0, 1], [0, 1]], natural("t")
    shares = level_shares([S.Zero, S.One], S.One)
    gain = shares[0] * moves[0][0] + shares[1] * moves[1][0]
    equal(occupation_after(S.One, gain, t) / (2 + t), 1 / (2 + t))


def test_fittest_fraction() -> None:
    """With one individual at each end of F, the fittest are half of the population for ever."""
    n, t = 2 + natural("n"), natural("t")
    _, top = level_shares([S.Zero, n - 1], S.One)
    equal(occupation_after(S.One, top, t) / (2 + t), Rational(1, 2))


def test_affine_invariance_has_limits() -> None:
    """Doubling at a fixed ε changes a probability, and so does squaring at ε = 0."""
    less(probabilities([0, 2, 4], eps=1)[0], probabilities([0, 1, 2], eps=1)[0])
    less(probabilities([0, 1, 4], eps=0)[0], probabilities([0, 1, 2], eps=0)[0])
