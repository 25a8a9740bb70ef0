"""How much slower FUSS can be than always selecting the best (§5, §6).

Both populations here fill a grid, so the best has the share 1/k of k levels, as Coq proves.
"""

from sympy import Rational, S, harmonic, log

from fuss_spec.model.two_stage import uniform_share
from proofs.domains import natural
from proofs.logarithm import midpoint_rule, trapezoid_rule
from proofs.steps import by_induction, equal, less, total

HALF = Rational(1, 2)


def test_worst_case_slowdown() -> None:
    """Climb n levels by steps of ±ε from the bottom, where a step down stays at the bottom.

    The occupied levels are always the lowest k + 1. Only a step up from the top one adds a level.
    """
    n, k = 2 + natural("n"), natural("k")
    fuss_wait, greedy_wait = 1 / (uniform_share(k + 1) * HALF), 1 / HALF
    fuss = total(fuss_wait, k, n - 1, partial=k * (k + 1))
    greedy = total(greedy_wait, k, n - 1, partial=2 * k)
    equal(fuss, n * (n - 1))
    equal(greedy, 2 * (n - 1))
    equal(fuss / greedy, n / 2)
    # The last step alone comes close to the paper's factor n.
    equal(fuss_wait.subs(k, n - 2) / greedy_wait, n - 1)


def test_quadratic_slowdown() -> None:
    """In a fitness-uniform population, T_STD = 100 gives T_FUSS > 880,000 and not 100²/2 = 5,000.

    Step t selects the best of t individuals, and 100 such selections are needed.
    """
    k = natural("k")
    t = 1 + k
    selections = total(uniform_share(t), k, t, partial=harmonic(k))
    by_induction(selections, 1 + log(t), k, step=midpoint_rule(t, t + 1))

    steps, needed = S(2**20), 100
    less(1 + log(steps), 16, since=20 * trapezoid_rule(1, 2))
    # By Markov's inequality, that many steps are enough with probability under 16/100.
    less(880_000, (1 - Rational(16, needed)) * steps)
