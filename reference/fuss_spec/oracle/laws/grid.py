"""Sums over the ε-grid, which has the points min, min + ε, ..., max, numbered from 0."""

from math import isfinite, log

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Integers

# The longest grid that is ever asked about.
MAX_GRID_STEPS = 2**20


def count_grid_steps(call: Call) -> float:
    """Return how many steps of ε the range has, over everyone who ever lived."""
    if call.eps == "auto":
        return len(call.fitness)
    if not call.eps > 0 or not len(call.fitness):
        return 0
    steps = float(np.ptp(call.fitness / call.eps))
    return steps if isfinite(steps) else MAX_GRID_STEPS


def sum_p_over_runs(cuts: Integers) -> Floats:
    """Return, for each two runs of grid points, the chance that a correlated pair falls in them.

    A run is a stretch of neighbouring points: run k goes from cuts[k] up to, but not including,
    cuts[k + 1]. The cuts rise from 0 to the number of points, n.

    The chance of the points i and j is p(i, j), of the paper's §5. It starts from
    p̃(i, j) = 1 / (2 n ln(n) (|i − j| + 1)), and raises the diagonal until each row sums to 1/n.

    No table of all n² pairs is built, because p̃(i, j) depends on |i − j| alone. Let H(m) be half
    the sum of p̃ over a square of m by m points on the diagonal. By inclusion and exclusion, the
    sum of p̃ over the runs [a, b) and [c, d) is H(|a − d|) + H(|b − c|) − H(|a − c|) − H(|b − d|).
    """
    n = int(cuts[-1])
    p_tilde_by_distance = 1 / (2 * n * log(n) * np.arange(1, n + 1))

    # From m to m + 1, H gains the distances 1 to m once each, and half of a diagonal entry.
    gains = p_tilde_by_distance.cumsum() - p_tilde_by_distance[0] / 2
    h_by_length = np.concatenate(([0], gains.cumsum()))

    # The difference along both axes gives the four terms of the formula, with the opposite sign.
    cut_distances = abs(cuts[:, None] - cuts)
    h_of_cut_pairs = h_by_length[cut_distances]
    p_tilde_sums = -np.diff(np.diff(h_of_cut_pairs, axis=0), axis=1)

    run_lengths = np.diff(cuts)
    added_to_diagonal = run_lengths / n - p_tilde_sums.sum(axis=1)
    return np.asarray(p_tilde_sums + np.diag(added_to_diagonal))
