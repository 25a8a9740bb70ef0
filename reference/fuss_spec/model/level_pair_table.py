"""p of §5 summed over blocks of levels, which keeps the table of a fine grid small."""

from collections.abc import Sequence
from fractions import Fraction

from fuss_spec.model.level_pairs import corrected_diagonal, p_corrected, p_tilde
from fuss_spec.model.log_value import LogValue


def p_by_runs(n: int, runs: Sequence[Sequence[int]]) -> list[list[LogValue]]:
    """p, summed over each pair of runs. One after another, the runs are the levels 0 to n − 1."""
    if n == 1:
        return [[p_corrected(n, 0, 0)]]
    each, zero = range(len(runs)), LogValue(Fraction(0), Fraction(0), n)
    at_distance = [p_tilde(n, 0, distance) for distance in range(n)]
    half = [[_block(at_distance, runs[a], runs[b], zero) for b in range(a + 1)] for a in each]
    tilde = [[half[max(a, b)][min(a, b)] for b in each] for a in each]
    within = [corrected_diagonal(n, len(runs[a]), tilde[a][a], sum(tilde[a], zero)) for a in each]
    return [[within[a] if a == b else tilde[a][b] for b in each] for a in each]


def _block(
    at_distance: Sequence[LogValue], rows: Sequence[int], columns: Sequence[int], zero: LogValue
) -> LogValue:
    """The sum of the entries in these rows and columns, one diagonal j = i + step at a time."""
    (top, bottom), (left, right) = (rows[0], rows[-1]), (columns[0], columns[-1])
    diagonals = [
        at_distance[abs(step)] * (min(bottom, right - step) - max(top, left - step) + 1)
        for step in range(left - bottom, right - top + 1)
    ]
    return sum(diagonals, zero)
