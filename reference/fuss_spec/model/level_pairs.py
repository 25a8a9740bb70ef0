"""The scale-independent distribution of a pair of levels (§5).

There are n = |F| levels, numbered from 0, so that |f − f′|/ε is |i − j|. SymPy symbols may stand
for n, i and j.
"""

from fractions import Fraction
from numbers import Integral
from random import Random

from fuss_spec.model.errors import GridError
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import brief, require_at_most
from fuss_spec.model.randomness import uniform_brackets
from fuss_spec.model.two_stage import uniform_share

MAX_HARMONIC_TERMS = 200_000


def harmonic(last: int, first: int = 1) -> Fraction:
    """1/first + … + 1/last, summed by halves to keep the long fractions few."""
    require_at_most(last, MAX_HARMONIC_TERMS, "levels for an exact marginal")
    if first == last:
        return Fraction(1, last)
    middle = (first + last) // 2
    return harmonic(middle, first) + harmonic(last, middle + 1)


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
    return p_tilde(n, i, i) + LogValue(uniform_share(n), Fraction(0), n) - p_tilde_marginal(n, i)


def draw_level_pair(n: int, rng: Random) -> tuple[int, int]:
    """(i, j) with probability p(f_i, f_j). A step that leaves the grid goes to the diagonal."""
    i = rng.randrange(n)
    j = i + rng.choice((-1, 1)) * draw_distance(n, rng) if n > 1 else i
    return (i, j) if 0 <= j < n else (i, i)


def draw_distance(n: int, rng: Random) -> int:
    """d − 1 with probability 1/(d ln n) for d = 2, …, n, and otherwise 0.

    Throw a dart uniformly under y = 1/x over [1, n], an area of ln n. The rectangle
    [d − 1, d] × [0, 1/d] lies under that curve and has area 1/d. To throw it, aim at one of the
    boxes [s, 2s] × [0, 1/s] for s = 1, 2, 4, …, which have equal areas, and repeat on a miss.
    """
    while True:
        s = 1 << rng.randrange((n - 1).bit_length())
        d = s + 1 + rng.randrange(s)
        if d > n:
            continue
        if rng.randrange(d) < s:
            return d - 1
        if _under_curve(s, d, rng):
            return 0


def _under_curve(s: int, d: int, rng: Random) -> bool:
    """Whether x·y < 1 for a uniform point of [d − 1, d] × [1/d, 1/s]."""

    def under(across: int, up: int, m: int) -> bool:
        # x = d − 1 + across/m and y = 1/d + (1/s − 1/d)·up/m, with the denominators cleared.
        return ((d - 1) * m + across) * (s * m + (d - s) * up) < d * s * m * m

    boxes = zip(uniform_brackets(rng), uniform_brackets(rng), strict=True)
    return next(
        under(a, b, m) for (a, m), (b, _) in boxes if under(a, b, m) == under(a + 1, b + 1, m)
    )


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
