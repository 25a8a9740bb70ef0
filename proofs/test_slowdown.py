"""How much slower FUSS can be than always selecting the best (§5, §6).

Both populations here fill a grid, so the best has the share 1/k of k levels, by
`interval-extends-discrete`.
"""

from sympy import Rational, harmonic, log

from fuss_spec.model.two_stage import uniform_share
from proofs.domains import natural, nonnegative
from proofs.logarithm import midpoint_rule
from proofs.steps import at_most, by_induction, equal, instance, total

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
    """In a fitness-uniform population, T_FUSS can be exponential in T_STD, and not T_STD²/2.

    Step t selects the best of t individuals, and T_STD such selections are needed.
    """
    k = natural("k")
    t = 1 + k
    selections = total(uniform_share(t), k, t, partial=harmonic(k))
    few = by_induction(selections, 1 + log(t), k, step=midpoint_rule(t, t + 1))

    # By Markov's inequality, t steps are enough with probability at most selections/T_STD.
    # That is at most 1/2 for each t from 2 to e^(T_STD/2 − 1).
    from_two = {k: 1 + natural("later")}
    needed = 2 * (1 + log(t.subs(from_two))) + nonnegative("slack")
    at_most(selections.subs(from_two) / needed, HALF, since=instance(few, from_two) / needed)
