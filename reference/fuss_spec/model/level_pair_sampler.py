"""Drawing a pair of grid points from p of §5, with no table. The method is ours."""

from random import Random

from fuss_spec.model.randomness import BYTE_VALUES, append_byte


def draw_level_pair(n: int, rng: Random) -> tuple[int, int]:
    """Return (i, j) with probability p(f_i, f_j). A step off the grid goes to the diagonal."""
    i = rng.randrange(n)
    if n == 1:
        return i, i
    j = i + rng.choice((-1, 1)) * draw_distance(n, rng)
    return (i, j) if 0 <= j < n else (i, i)


def draw_distance(n: int, rng: Random) -> int:
    """Return d − 1 with probability 1/(d ln n) for d = 2, …, n, and otherwise 0.

    Throw a dart uniformly under y = 1/x over [1, n], an area of ln n. The rectangle
    [d − 1, d] × [0, 1/d] lies under that curve and has area 1/d. To throw it, aim at one of the
    boxes [s, 2s] × [0, 1/s] for s = 1, 2, 4, …, which have equal areas, and repeat on a miss.
    """
    while True:
        s = 1 << rng.randrange((n - 1).bit_length())
        d = s + 1 + rng.randrange(s)
        if d > n:
            continue
        in_rectangle = rng.randrange(d) < s
        if in_rectangle:
            return d - 1
        if _under_curve(s, d, rng):
            return 0


def _under_curve(s: int, d: int, rng: Random) -> bool:
    """Return whether x·y < 1 for a uniform point of [d − 1, d] × [1/d, 1/s].

    Each side is cut into ever more `parts`, and the point lies in the cell (`across`, `up`).
    A cell whose lowest and highest corners are on the same side of the curve settles it.
    """
    across, up = 0, 0
    parts = 1
    while True:
        across = append_byte(across, rng)
        up = append_byte(up, rng)
        parts = BYTE_VALUES * parts
        under = _corner_is_under(s, d, across, up, parts)
        if under == _corner_is_under(s, d, across + 1, up + 1, parts):
            return under


def _corner_is_under(s: int, d: int, across: int, up: int, parts: int) -> bool:
    """Return whether x·y < 1 at x = d − 1 + across/parts and y = 1/d + (1/s − 1/d)·up/parts."""
    x_numerator = (d - 1) * parts + across
    y_numerator = s * parts + (d - s) * up
    return x_numerator * y_numerator < d * s * parts * parts
