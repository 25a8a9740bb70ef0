"""A shortcut for `pairs.correlated_probability`, which gives the same sums in fewer terms.

The literal sum has n² terms for each pair of individuals. But neighbouring grid points often have
the same nearest individuals. Such points form a run, and p is summed once for each pair of runs.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from fuss_spec.model.level_pairs import p_tilde
from fuss_spec.model.log_value import LogValue


def merge_runs(pools: Sequence[list[int]]) -> tuple[list[list[int]], list[list[LogValue]]]:
    """Return the pool of each run, and p summed over each pair of runs.

    `pools` holds the nearest individuals of each grid point in turn.
    """
    n = len(pools)
    runs = [list(run) for _, run in groupby(range(n), key=pools.__getitem__)]
    return [pools[run[0]] for run in runs], _p_by_runs(n, runs)


def _p_by_runs(n: int, runs: Sequence[Sequence[int]]) -> list[list[LogValue]]:
    """Return p summed over each pair of runs. Together the runs are the grid points 0 to n − 1."""
    if n == 1:
        return [[LogValue(Fraction(1), Fraction(0), n)]]
    each = range(len(runs))
    zero = LogValue(Fraction(0), Fraction(0), n)
    at_distance = [p_tilde(n, 0, distance) for distance in range(n)]
    # p̃ is symmetric, so the lower half of its table gives the upper half.
    half = [_blocks_up_to(a, at_distance, runs, zero) for a in each]
    tilde = [[half[max(a, b)][min(a, b)] for b in each] for a in each]
    # Equation (2), summed over the rows of a run.
    lacking = [Fraction(len(runs[a]), n) - sum(tilde[a], zero) for a in each]
    within = [tilde[a][a] + lacking[a] for a in each]
    return [[within[a] if a == b else tilde[a][b] for b in each] for a in each]


def _blocks_up_to(
    a: int, at_distance: Sequence[LogValue], runs: Sequence[Sequence[int]], zero: LogValue
) -> list[LogValue]:
    """Return p̃ summed over the rows of run a and the columns of each run from 0 to a."""
    return [_block(at_distance, runs[a], runs[b], zero) for b in range(a + 1)]


def _block(
    at_distance: Sequence[LogValue], rows: Sequence[int], columns: Sequence[int], zero: LogValue
) -> LogValue:
    """Return p̃ summed over these rows and columns. It is constant on a diagonal j = i + step."""
    steps = range(columns[0] - rows[-1], columns[-1] - rows[0] + 1)
    diagonals = [at_distance[abs(step)] * _diagonal_length(rows, columns, step) for step in steps]
    return sum(diagonals, zero)


def _diagonal_length(rows: Sequence[int], columns: Sequence[int], step: int) -> int:
    """Return how many of the rows i have i + step among the columns."""
    first = max(rows[0], columns[0] - step)
    last = min(rows[-1], columns[-1] - step)
    return last - first + 1
