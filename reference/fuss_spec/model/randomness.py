"""Uniform real variates, drawn exactly: a byte at a time, and only as far as a decision needs."""

from random import Random


def narrowed(k: int, m: int, rng: Random) -> tuple[int, int]:
    """A uniform variate lies from k/m to (k + 1)/m. Its next byte gives a finer k and m."""
    return 256 * k + rng.getrandbits(8), 256 * m
