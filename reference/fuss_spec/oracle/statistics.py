"""One finite-sample bound, and all that follows from it. `spec/oracle.md` has the derivation."""

from math import ceil, log, sqrt

import numpy as np
from numpy.typing import ArrayLike

from fuss_spec.oracle.laws import Floats


def surprise(frequency: ArrayLike, trials: ArrayLike, p: ArrayLike, slack: float = 0) -> Floats:
    """s, such that a frequency this far to its side of p ± slack has probability at most e^−s.

    This is the Chernoff bound. It holds for binomial and for hypergeometric counts.
    """
    from scipy.special import rel_entr  # Here, so that a candidate's process starts without it.

    seen = np.clip(frequency, 0, 1)
    nearest = np.clip(seen, np.subtract(p, slack), np.add(p, slack)).clip(0, 1)
    divergence = rel_entr(seen, nearest) + rel_entr(1 - seen, 1 - nearest)
    return np.asarray(np.where(trials, divergence, 0) * trials, dtype=float)


def threshold(events: int, risk: float) -> float:
    """The surprise that any of these events reaches, on either side, with probability ≤ risk."""
    return log(2 * events / risk)


def detectable_error(draws: int, limit: float, miss: float, slack: float) -> float:
    """The error in a probability whose surprise stays under `limit` with probability ≤ miss."""
    return slack + (sqrt(limit) + sqrt(-log(miss))) / sqrt(2 * draws)


def draws_needed(error: float, limit: float, miss: float, slack: float) -> int:
    """The fewest draws that make this error detectable."""
    return ceil((detectable_error(1, limit, miss, 0) / (error - slack)) ** 2)
