"""Single selection (§2, §3), for every population and every ε ≥ 0."""

from collections.abc import Callable

from sympy import Expr, Rational, S

from fuss_spec import probabilities, two_stage_probabilities
from fuss_spec.model.levels import individual_probability
from fuss_spec.model.selection import cell_share, level_shares, midpoint, target_interval
from fuss_spec.model.two_stage import uniform_share
from proofs.domains import natural, nonnegative, positive, real
from proofs.shares import Level, any_grid_level, any_level
from proofs.steps import at_most, equal, less, rejected

HALF = Rational(1, 2)


def test_share_is_nearest_length() -> None:
    """A level is nearest between the midpoints to its neighbours, or up to the interval's end."""
    eps, offset = nonnegative("eps"), positive("offset")
    bottom, inner, top = any_level()

    border = midpoint(inner.value, inner.above)
    less((border - offset - inner.value) ** 2, (border - offset - inner.above) ** 2)
    less((border + offset - inner.above) ** 2, (border + offset - inner.value) ** 2)

    low, high = target_interval(inner.lowest, inner.highest, eps)
    equal(low, inner.lowest - eps / 2)
    equal(high, inner.highest + eps / 2)
    equal(inner.share(eps), cell_share(midpoint(inner.below, inner.value), border, low, high))

    equal(bottom.share(eps), (bottom.above - bottom.value + eps) / 2 / (bottom.span + eps))
    equal(inner.share(eps), (inner.above - inner.below) / 2 / (inner.span + eps))
    equal(top.share(eps), (top.value - top.below + eps) / 2 / (top.span + eps))


def test_selection_normalized() -> None:
    """Shares are positive and telescope to 1, and a level's members split its share."""
    eps = nonnegative("eps")
    bottom, inner, top = any_level()

    def up_to(level: Level, value: Expr, above: Expr) -> Expr:
        """The sum of the shares from the lowest level to `value`."""
        return (value + above - 2 * level.lowest + eps) / 2 / (level.span + eps)

    equal(bottom.share(eps), up_to(bottom, bottom.value, bottom.above))
    so_far = up_to(inner, inner.below, inner.value)
    equal(so_far + inner.share(eps), up_to(inner, inner.value, inner.above))
    equal(up_to(top, top.below, top.value) + top.share(eps), 1)
    equal(sum(level_shares([real("only")], eps)), 1)

    members = 1 + natural("members")
    for level in (bottom, inner, top):
        each = individual_probability(level.share(eps), members)
        less(0, each)
        equal(members * each, level.share(eps))


def test_interval_extends_discrete() -> None:
    """With every grid point occupied, each level has the share 1/n of two-stage selection."""
    eps = positive("eps")
    for level in any_grid_level(eps, gaps=False):
        n = level.grid_size(eps)
        equal(level.share(eps), uniform_share(n), 1 / n)
        with rejected():
            equal(level.share(eps / 2), uniform_share(n))
    equal(*level_shares([real("only")], eps), uniform_share(1))
    equal(*probabilities([0], eps=1), *two_stage_probabilities([0], eps=1))


def test_inverse_occupation() -> None:
    """Probability times occupation is the share. On a full grid it is the same for all levels."""
    eps, members = positive("eps"), 1 + natural("members")
    for level in any_level():
        equal(individual_probability(level.share(eps), members), level.share(eps) / members)
    for level in any_grid_level(eps, gaps=False):
        n = level.grid_size(eps)
        equal(individual_probability(level.share(eps), members), 1 / (n * members))


def test_no_takeover() -> None:
    """No share exceeds 1/2, and two levels attain it."""
    eps = nonnegative("eps")
    for level in any_level():
        at_most(level.share(eps), HALF)
        with rejected():
            at_most(level.share(eps), Rational(49, 100))
    equal(*level_shares([S.Zero, positive("gap")], eps), HALF)


def test_mean_fitness() -> None:
    """Σ share · value telescopes to (min + max)/2, wherever the other levels lie."""
    eps = nonnegative("eps")
    bottom, inner, top = any_level()

    def up_to(level: Level, value: Expr, above: Expr) -> Expr:
        """The sum of share · value from the lowest level to `value`."""
        return (value * above - level.lowest**2 + eps * level.lowest) / 2 / (level.span + eps)

    equal(bottom.share(eps) * bottom.value, up_to(bottom, bottom.value, bottom.above))
    so_far = up_to(inner, inner.below, inner.value)
    equal(so_far + inner.share(eps) * inner.value, up_to(inner, inner.value, inner.above))
    so_far = up_to(top, top.below, top.value)
    equal(so_far + top.share(eps) * top.value, (top.lowest + top.highest) / 2)


def mapped(level: Level, function: Callable[[Expr], Expr], *, rising: bool) -> Level:
    """The same level after a monotone map of all fitness values."""
    values = [level.lowest, level.below, level.value, level.above, level.highest]
    images = [function(value) for value in values]
    return Level(*(images if rising else reversed(images)))


def test_affine_invariance() -> None:
    """f → ±a·f + b keeps each share if ε becomes a·ε, as 0 and ε̂ do by themselves."""
    a, b, eps, size = positive("a"), real("b"), nonnegative("eps"), 2 + natural("size")
    for level in any_level():
        stretched = mapped(level, lambda f: a * f + b, rising=True)
        flipped = mapped(level, lambda f: -a * f + b, rising=False)
        scale = level.effective_scale(size)
        for image in (stretched, flipped):
            equal(image.share(a * eps), level.share(eps))
            equal(image.effective_scale(size), a * scale)
        with rejected():
            equal(stretched.share(eps), level.share(eps))


def test_other_maps_change_selection() -> None:
    """Doubling at a fixed ε changes a probability, and so does squaring at ε = 0."""
    less(probabilities([0, 2, 4], eps=1)[0], probabilities([0, 1, 2], eps=1)[0])
    less(probabilities([0, 1, 4], eps=0)[0], probabilities([0, 1, 2], eps=0)[0])


def test_nearest_neighbour_refuted() -> None:
    """In [0, 1, 10] the first two are equally far from a nearest neighbour, yet 1 : 10 likely."""
    first, second, third = probabilities([0, 1, 10], eps=0)
    equal(first, Rational(1, 20))
    equal(second, HALF)
    equal(third, Rational(9, 20))
    less(first / (1 - 0), second / (1 - 0))
