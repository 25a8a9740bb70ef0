"""Strategies for the tests of the claims, with ties, negative values and huge offsets."""

from fractions import Fraction

from hypothesis import settings
from hypothesis import strategies as st

quick = settings(max_examples=40)
offsets = st.sampled_from([0, -7, Fraction(1, 3), 10**30])
steps = st.builds(Fraction, st.integers(1, 20), st.integers(1, 6))
scales = st.just(Fraction(0)) | steps


@st.composite
def full_grids(draw):
    """A population that occupies all of n grid points, with ε and n."""
    offset, eps, n = draw(offsets), draw(steps), draw(st.integers(1, 12))
    points = [*range(n), *draw(st.lists(st.integers(0, n - 1), max_size=6))]
    return [offset + eps * point for point in points], eps, n
