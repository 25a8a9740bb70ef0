"""The grid F_t and the effective scale ε̂ (§5, §6)."""

from sympy import Function

from fuss_spec.model.levels import effective_scale, grid_point, grid_size, individual_probability
from proofs.domains import natural, positive, real
from proofs.shares import any_grid_level, any_level
from proofs.steps import at_most, equal, less, rejected, total


def test_current_grid() -> None:
    """F_t runs from point `first` to point `last` of F, so it has no more points than F."""
    origin, eps, first = real("origin"), positive("eps"), natural("first")
    last = first + natural("steps")
    n = last + 1 + natural("over")
    size = grid_size(grid_point(origin, eps, first), grid_point(origin, eps, last), eps)
    equal(size, last - first + 1)
    at_most(size, n)
    with rejected():
        less(size, n)


def test_effective_scale() -> None:
    """ε̂ is the mean distance between neighbours, and its grid has |P| points from min to max."""
    size, f = 2 + natural("size"), Function("f", real=True)
    distances = total(lambda k: f(k + 1) - f(k), size - 1, partial=lambda m: f(m) - f(0))
    equal(effective_scale(f(0), f(size - 1), size), distances / (size - 1))

    lowest = real("lowest")
    highest = lowest + positive("span")
    scale = effective_scale(lowest, highest, size)
    equal(grid_size(lowest, highest, scale), size)
    equal(grid_point(lowest, scale, size - 1), highest)


def test_scale_limit() -> None:
    """Taking ε = 0 in place of ε̂ moves no share by more than 1/(2|P|)."""
    size = 2 + natural("size")
    for level in any_level():
        change = level.share(level.effective_scale(size)) - level.share(0)
        at_most(change, 1 / (2 * size))
        at_most(-change, 1 / (2 * size))
        with rejected():
            at_most(change**2, 1 / (3 * size) ** 2)


def test_best_probability_refuted() -> None:
    """On equally spaced individuals the best has probability 1/|P|, not |P|."""
    eps = positive("eps")
    _, _, top = any_grid_level(eps, gaps=False)
    size = top.grid_size(eps)
    best = individual_probability(top.share(top.effective_scale(size)), 1)
    equal(best, 1 / size)
    less(best, size)


def test_best_level_at_effective_scale() -> None:
    """On any population the best level has more than 1/(2|P|), but not always 1/|P|."""
    _, _, top = any_level()
    size = 2 + natural("size")
    best = top.share(top.effective_scale(size))
    equal(best, (1 + (size - 1) * (top.value - top.below) / top.span) / (2 * size))
    less(1 / (2 * size), best)
    with rejected():
        at_most(1 / size, best)
