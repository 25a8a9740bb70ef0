"""The specification worked out again by brute force, without the model."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, product

import mpmath
from hypothesis import strategies as st

from fuss_spec.strategies import epsilons, populations

scales = epsilons() | st.just("auto")


@st.composite
def full_grids(draw):
    """A shuffled population on equally spaced levels that are all occupied, and the spacing."""
    (lowest,), eps = draw(populations(max_size=1)), draw(epsilons().filter(bool))
    counts = draw(st.lists(st.integers(1, 3), min_size=1, max_size=6))
    fitness = [lowest + k * eps for k, count in enumerate(counts) for _ in range(count)]
    return draw(st.permutations(fitness)), eps


@st.composite
def with_grids(draw):
    """A small population, and an ε that divides its range."""
    fitness = draw(populations(max_size=5))
    span = max(fitness) - min(fitness)
    return fitness, draw(st.integers(1, 8).map(lambda steps: span / steps) | st.just("auto"))


def scale(fitness, eps):
    if eps != "auto":
        return Fraction(eps)
    gaps = [above - below for below, above in pairwise(sorted(fitness))]
    return Fraction(sum(gaps), len(gaps) or 1)


def nearest(fitness, target):
    distances = [abs(value - target) for value in fitness]
    least = min(distances)
    return [individual for individual, distance in enumerate(distances) if distance == least]


def interval(fitness, eps):
    half = scale(fitness, eps) / 2
    return min(fitness) - half, max(fitness) + half


def target_pools(fitness, eps):
    """Cut the interval wherever any two values are equally near: each piece's chance and pool."""
    low, high = interval(fitness, eps)
    if low == high:
        return [(Fraction(1), range(len(fitness)))]
    cuts = {low, high} | {Fraction(a + b, 2) for a, b in combinations(set(fitness), 2)}
    pieces = pairwise(sorted(cuts))
    return [((b - a) / (high - low), nearest(fitness, (a + b) / 2)) for a, b in pieces]


def single(fitness, eps):
    chances = [0] * len(fitness)
    for chance, pool in target_pools(fitness, eps):
        for individual in pool:
            chances[individual] += chance / len(pool)
    return chances


def by_level(fitness, chances):
    shares = Counter()
    for value, chance in zip(fitness, chances, strict=True):
        shares[value] += chance
    return shares


def p_tilde_times_ln(n, i, j):
    return Fraction(1, 2 * n) * Fraction(1, abs(i - j) + 1)


def p_parts(n, i, j):
    """Equation (2) as (a, b), meaning a + b / ln n."""
    if i != j:
        return 0, p_tilde_times_ln(n, i, j)
    row = sum(p_tilde_times_ln(n, i, k) for k in range(n))
    return Fraction(1, n), p_tilde_times_ln(n, i, i) - row


def grid_points(fitness, eps):
    points = [min(fitness)]
    while points[-1] < max(fitness):
        points.append(points[-1] + scale(fitness, eps))
    return points


def correlated(fitness, eps):
    """The literal double sum over grid points: (a, b) for each ordered pair of individuals."""
    pools = [nearest(fitness, point) for point in grid_points(fitness, eps)]
    table = dict.fromkeys(product(range(len(fitness)), repeat=2), (0, 0))
    for (i, first), (j, second) in product(enumerate(pools), repeat=2):
        a, b = p_parts(len(pools), i, j)
        each = Fraction(1, len(first) * len(second))
        for pair in product(first, second):
            table[pair] = table[pair][0] + a * each, table[pair][1] + b * each
    return table


def dependent(fitness, eps):
    table = dict.fromkeys(product(range(len(fitness)), repeat=2), 0)
    for chance, pool in target_pools(fitness, eps):
        for pair in product(pool, repeat=2):
            table[pair] += chance / len(pool) ** 2
    return table


def independent(fitness, eps):
    chances = list(enumerate(single(fitness, eps)))
    return {(a, b): first * second for (a, first), (b, second) in product(chances, repeat=2)}


def pure_model(fitness, steps, eps):
    """The chance of each list of fitness values after `steps` steps."""
    law = {tuple(fitness): Fraction(1)}
    for _ in range(steps):
        law = {
            (*before, value): chance * share
            for before, chance in law.items()
            for value, share in by_level(before, single(before, eps)).items()
        }
    return law


def deletion(fitness, eps):
    eps, lowest = scale(fitness, eps), min(fitness)

    def level(value):
        below = value - (value - lowest) % eps
        return min(below, below + eps, key=lambda point: (abs(point - value), point))

    levels = [level(value) if eps else value for value in fitness]
    crowds = Counter(levels)
    company = [crowds[each] for each in levels]
    most = max(company)
    return [Fraction(count == most, company.count(most)) for count in company]


def ln(number):
    """The logarithm of a rational to 200 digits, by another library than the model's."""
    with mpmath.workdps(210):
        value = mpmath.log(mpmath.mpf(number.numerator) / number.denominator)
        return Fraction(int(value * 10**200), 10**200)
