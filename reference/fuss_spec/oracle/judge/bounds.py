"""Two finite-sample bounds. A surprise of s or more to one side has probability at most e^−s."""

import numpy as np

from fuss_spec.oracle.calls import Floats, Integers

# The bets on a call, from bold to timid, so that one suits any variance.
STAKES = np.array([0.9, 0.5, 0.2, 0.05, 0.01])[:, None]
# Keeps 0 out of the logarithms. It is no subnormal, as a processor may flush those.
NEARLY_ZERO = 1e-300


def surprise(frequency: Floats, draws: int | Integers, p: float | Floats) -> Floats:
    """Chernoff's bound, for independent draws or for draws without replacement from an urn."""
    seen, unseen = frequency, np.maximum(1 - frequency, 0)
    divergence = seen * np.log((seen + NEARLY_ZERO) / np.maximum(p, NEARLY_ZERO))
    divergence += unseen * np.log((unseen + NEARLY_ZERO) / np.maximum(1 - p, NEARLY_ZERO))
    return np.asarray(divergence * draws)


def surprise_of_calls(excess: Floats, variance: Floats, calls: int) -> Floats:
    """For independent amounts ≥ −1 whose mean should be ≤ 0, from their mean and variance.

    An amount is a call's share of an event less the right share, so a call's draws may depend on
    each other in any way. The bound is the best of a few bets on the amounts.
    """
    winnings = STAKES * excess + (np.log1p(-STAKES) + STAKES) * (variance + excess**2)
    return np.asarray(calls * winnings.max(axis=0) - np.log(len(STAKES)))
