"""The scale-independent distribution of a pair of levels (§5).

There are n = |F| levels, numbered from 0, so that |f − f′|/ε is |i − j|. SymPy symbols may stand
for n, i and j.
"""

from fractions import Fraction
from numbers import Integral

from fuss_spec.model.errors import GridError
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import brief, require_at_most
from fuss_spec.model.two_stage import uniform_share

MAX_HARMONIC_TERMS = 200_000


def harmonic(k: int) -> Fraction:
    """H(k) = 1 + 1/2 + … + 1/k."""
    require_at_most(k, MAX_HARMONIC_TERMS, "levels for an exact marginal")
    return _sum_of_reciprocals(1, k)


def _sum_of_reciprocals(first: int, last: int) -> Fraction:
    """1/first + … + 1/last, summed by halves to keep the long fractions few."""
    if first == last:
        return Fraction(1, last)
    middle = (first + last) // 2
    return _sum_of_reciprocals(first, middle) + _sum_of_reciprocals(middle + 1, last)


def p_tilde(n: int, i: int, j: int) -> LogValue:
    """p̃(f_i, f_j) = 1/(2n ln n) · 1/(|i − j| + 1), equation (1)."""
    n, i, j = _on_grid(n, i, j)
    return LogValue(Fraction(0), Fraction(1) / (2 * n * (abs(i - j) + 1)), n)


def p_tilde_marginal(n: int, i: int) -> LogValue:
    """p̃(f_i), the sum of p̃(f_i, f_j) over j: a harmonic sum to each side, sharing one term."""
    n, i = _on_grid(n, i)
    return LogValue(Fraction(0), (harmonic(i + 1) + harmonic(n - i) - 1) / (2 * n), n)


def p_corrected(n: int, i: int, j: int) -> LogValue:
    """p(f_i, f_j), equation (2): the diagonal takes what its row lacks of 1/n."""
    n, i, j = _on_grid(n, i, j)
    if n == 1:
        return LogValue(Fraction(1), Fraction(0), n)
    if i != j:
        return p_tilde(n, i, j)
    return corrected_diagonal(n, 1, p_tilde(n, i, i), p_tilde_marginal(n, i))


def corrected_diagonal(n: int, rows: int, entry: LogValue, marginal: LogValue) -> LogValue:
    """p̃(f, f) + [1/n − p̃(f)] of equation (2), for one row or summed over several."""
    # 1/n is wrapped because a LogValue adds no bare SymPy expression.
    return entry + (LogValue(rows * uniform_share(n), Fraction(0), n) - marginal)


def _on_grid(n: int, *levels: int) -> tuple[int, ...]:
    """The arguments as plain ints, once they are known to name levels. Symbols pass as they are."""
    if hasattr(n, "free_symbols"):
        return n, *levels
    if not isinstance(n, Integral) or n < 1:
        raise GridError(f"the number of levels is not a whole number >= 1: {brief(n)}")
    for level in levels:
        if not isinstance(level, Integral) or not 0 <= level < n:
            raise GridError(f"level {brief(level)} is not one of 0 to {brief(n - 1)}")
    return int(n), *map(int, levels)
