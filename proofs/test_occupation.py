"""Asymptotic occupation in the pure model (§2), for every population and every time t.

Shares depend on the occupied values and on ε alone. While those stay the same, a level gains an
individual with the same probability at every step, whatever has happened before.
"""

from collections.abc import Callable
from itertools import product

from sympy import Expr, S

from fuss_spec.model.pure_model import occupation_after
from fuss_spec.model.selection import level_shares
from fuss_spec.model.two_stage import uniform_share
from proofs.domains import from_odds, natural, nonnegative, positive, real
from proofs.shares import any_level
from proofs.steps import at_most, equal, less, total


def any_probability(name: str) -> list[Expr]:
    """Cases that cover [0, 1]."""
    return [from_odds(nonnegative(name)), S.One]


def mean_after_a_step(value: Callable[[Expr], Expr], count: Expr, gain: Expr) -> Expr:
    """E value(n_{t+1}) given n_t = `count`, on a level that grows with probability `gain`."""
    return gain * value(count + 1) + (1 - gain) * value(count)


def test_occupation_mean() -> None:
    """n_t − occupation_after(t) starts at 0 and has no drift, so its mean is always 0."""
    start, count, t, gain = natural("start"), natural("count"), natural("t"), real("gain")
    equal(occupation_after(start, gain, 0), start)
    later = mean_after_a_step(lambda m: m - occupation_after(start, gain, t + 1), count, gain)
    equal(later, count - occupation_after(start, gain, t))

    # The paper's case: all n levels are occupied.
    n = 1 + natural("n")
    equal(occupation_after(start, uniform_share(n), t), start + t / n)


def variance(start: Expr, gain: Expr, t: Expr) -> Expr:
    """Var n_t. Each step adds the same to the mean squared deviation, whatever the count is."""
    count, k = natural("count"), natural("k")
    mean, next_mean = (occupation_after(start, gain, steps) for steps in (k, k + 1))
    added = mean_after_a_step(lambda m: (m - next_mean) ** 2, count, gain) - (count - mean) ** 2
    return total(added, k, t, partial=k * gain * (1 - gain))


def test_occupation_limit() -> None:
    """E (n_t/|P_t| − gain)² ≤ |P_0|/|P_t|, which ends up below every tolerance."""
    start, t = 1 + natural("start"), natural("t")
    size = start + natural("others")
    for gain in any_probability("gain"):
        bias = occupation_after(start, gain, t) / (size + t) - gain
        at_most(bias**2 + variance(start, gain, t) / (size + t) ** 2, size / (size + t))

    tolerance = positive("tolerance")
    late = size / tolerance + nonnegative("later")
    less(size / (size + late), tolerance)


def test_no_level_vanishes() -> None:
    """With mutation, the limit above is a gain from (1 − rate)·share to share + rate.

    Of a level's own mutants the part `leave` goes elsewhere. Of all others, `arrive` comes to it.
    """
    eps = nonnegative("eps")
    start = natural("start")
    t = natural("t")
    shares = [level.share(eps) for level in any_level()]
    shares += level_shares([real("only")], eps)
    for share in shares:
        is_positive = less(0, share)
        is_at_most_one = at_most(share, 1)
        for rate, leave, arrive in product(*map(any_probability, ["rate", "leave", "arrive"])):
            gain = share * (1 - rate * leave) + (1 - share) * rate * arrive
            above = rate * (1 - leave) * is_positive + rate * arrive * is_at_most_one
            below = rate * (1 + leave) * is_positive + rate * (1 - arrive) * is_at_most_one
            least = at_most((1 - rate) * share, gain, since=above)
            at_most(gain, share + rate, since=below)
            at_most(t * (1 - rate) * share, occupation_after(start, gain, t), since=t * least)
