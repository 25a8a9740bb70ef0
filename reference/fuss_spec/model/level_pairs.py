"""The scale-independent distribution of a pair of grid points (§5).

The grid F has n = |F| points f_0, …, f_{n−1}, so the paper's |f − f′|/ε is |i − j|.
`LogValue(a, b, n)` is the exact number a + b / ln n.
"""

from fractions import Fraction

from fuss_spec.model.harmonic import harmonic
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import read_grid_points


def p_tilde(n: int, i: int, j: int) -> LogValue:
    """Return p̃(f_i, f_j) = 1/(2n ln n) · 1/(|i − j| + 1), which is equation (1)."""
    n, i, j = read_grid_points(n, i, j)
    over_ln = Fraction(1) / (2 * n) / (abs(i - j) + 1)
    return LogValue(Fraction(0), over_ln, n)


def p_tilde_marginal(n: int, i: int) -> LogValue:
    """Return p̃(f_i), the sum of p̃(f_i, f_j) over j."""
    n, i = read_grid_points(n, i)
    # The points up to i and those from i on each give a harmonic sum, and both count j = i.
    row = harmonic(i + 1) + harmonic(n - i) - 1
    return LogValue(Fraction(0), row / (2 * n), n)


def p_corrected(n: int, i: int, j: int) -> LogValue:
    """Return p(f_i, f_j) of equation (2), where the diagonal takes what its row lacks of 1/n."""
    n, i, j = read_grid_points(n, i, j)
    if n == 1:
        return LogValue(Fraction(1), Fraction(0), n)
    if i != j:
        return p_tilde(n, i, j)
    return p_tilde(n, i, i) + Fraction(1) / n - p_tilde_marginal(n, i)
