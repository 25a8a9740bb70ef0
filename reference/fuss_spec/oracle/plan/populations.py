"""Random populations, composed of a size, a build, an offset and a scale, and an ε for them.

A build is a way to put a population together from `value_kinds` and `accidents`. The weights,
chances and lists of numbers only vary the search, and nothing depends on their exact values.
"""

from math import log

import numpy as np

from fuss_spec.oracle.calls import Floats
from fuss_spec.oracle.plan.accidents import any_accident, outlier
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.value_kinds import (
    Population,
    PopulationMaker,
    any_kind,
    continuous,
    curves,
    heavy_tails,
    nonzero_span,
)

# Tests and textbooks have up to this many individuals.
HANDFUL = 12
# The search treats a population of more individuals than this as large.
LARGE_POPULATION = 300


def random_size(rng: Rng, low: float, high: float, limit: int) -> int:
    """Return a number of individuals, from `low` to `high` or at a round number near there.

    Code changes its method at powers of 2 and 10, so the size is often moved to within 1 of such
    a power, unless that takes it above `limit`.
    """
    size = rng.log_uniform(low, high)
    if size > HANDFUL and rng.chance(0.4):
        base = rng.choice([2, 2, 10])
        nearest_power: int = base ** round(log(size, base))
        beside_power = nearest_power + rng.choice([-1, 0, 1, 1])
        if beside_power <= limit:
            return beside_power
    return int(size)


def with_accidents(rng: Rng, size: int) -> Population:
    """Return values of one kind with a few accidents among them, at times in order."""
    values, spacing = any_kind(rng, size)
    accidents = rng.choice([0, 1, 1, 1, 2, 3]) if size > 1 else 0
    for _ in range(accidents):
        if size > HANDFUL and rng.chance(0.6):
            value = outlier(rng, values, spacing)
        else:
            value = any_accident(rng, values, spacing)
        copies = rng.choice([1, 1, 1, 2, 3])
        for _ in range(copies):
            values[rng.position_in(values)] = value
    if rng.chance(0.25):
        direction = rng.choice([1, 1, -1])
        in_order = np.sort(values)[::direction]
        # After some steps of a steady-state run, the last few are out of order.
        out_of_order = rng.choice([0, 0, 0, 1, 2])
        values = np.roll(in_order, -out_of_order)
    return Population(values, spacing)


def two_groups(rng: Rng, size: int) -> Population:
    """Return two groups as one: survivors and offspring, two islands, or many beside a few."""
    guest_count = rng.choice([1, 2, 3, size // 8 + 1, size // 3, size // 2, size // 2])
    guest_count = max(min(guest_count, size - 1), 1)
    host_count = max(size - guest_count, 1)
    hosts, spacing = any_kind(rng, host_count)
    guests = any_kind(rng, guest_count).values

    # Either group may also be sorted or all equal, and the guests may be copies of the hosts.
    equal_hosts = np.full_like(hosts, hosts[0])
    hosts = rng.choice([hosts, hosts, np.sort(hosts), equal_hosts])
    copied_hosts = np.resize(hosts, guest_count)
    guests = rng.choice([guests, np.sort(guests), np.zeros(guest_count), copied_hosts])
    guests = move_beside(rng, guests, hosts, spacing)

    at_end = np.full(guest_count, host_count)
    at_start = np.zeros(guest_count, int)
    spread_out = np.arange(guest_count) * (host_count // guest_count)
    positions = rng.choice([at_end, at_start, spread_out])
    return Population(np.insert(hosts, positions, guests), spacing)


def move_beside(rng: Rng, guests: Floats, hosts: Floats, spacing: float) -> Floats:
    """Return the guests, stretched and shifted to lie among the hosts, near them or far away."""
    host_span = nonzero_span(hosts, spacing)
    new_span = host_span * rng.choice([0.02, 1, 1, 1, 5])
    stretch = new_span / nonzero_span(guests, spacing=0)
    spans_away = rng.choice([0, rng.random(), 1, 2, 5, 30, 1e3, 1e5, -1, -5, -1e3])
    offsets = (guests - guests.min()) * stretch + host_span * spans_away
    if spacing and rng.chance(0.7):
        offsets = spacing * np.round(offsets / spacing)
    return np.asarray(hosts.min() + offsets)


def nearly_regular(rng: Rng, size: int) -> Population:
    """Return values that are sorted or fill a grid, as a fast path wants, but for one of them."""
    per_level = rng.choice([1, 1, 1, 2, 3, size // 4 + 1])
    if rng.chance(0.65):
        regular = Population(np.arange(size, dtype=float) // per_level, spacing=1.0)
    else:
        regular = any_kind(rng, size)
    values = np.sort(regular.values)
    spacing = regular.spacing

    odd_position = rng.position_in(values)
    if rng.chance(0.4):
        # Another individual moves to that position, often from an end. It may also become an
        # outlier, which gives it a large share.
        origin = rng.choice([0, size - 1, rng.position_in(values)])
        moved = rng.choice([values[origin], outlier(rng, values, spacing)])
        values = np.insert(np.delete(values, origin), odd_position, moved)
    else:
        # The individual at that position gets another value.
        nudge = (spacing or 1) * rng.choice([-1, 1, -0.5, 0.5, 0.25, -0.75])
        nudged = values[odd_position] + nudge
        values[odd_position] = rng.choice([nudged, nudged, any_accident(rng, values, spacing)])

    shuffled = rng.arrays.permutation(values)
    return Population(rng.choice([values, values, values[::-1], shuffled]), spacing)


def fresh_start(rng: Rng, size: int) -> Population:
    """Return unchanged values of one kind. Many values are distinct, as at the start of a run."""
    if size <= LARGE_POPULATION:
        return any_kind(rng, size)
    kind = rng.choice([continuous, curves, heavy_tails])
    return kind(rng, size)


# Each build, with its weight in the search.
BUILDS: dict[PopulationMaker, int] = {
    with_accidents: 9,
    fresh_start: 4,
    two_groups: 4,
    nearly_regular: 3,
}


def random_population(rng: Rng, size: int, max_exponent: int) -> Population:
    """Return about `size` values of any build, at times shifted, scaled or negated.

    `max_exponent` is the highest power of 2 that the number format holds.
    """
    build = rng.weighted_choice(BUILDS)
    values, spacing = build(rng, size)
    if build is fresh_start:
        return Population(values, spacing)
    if rng.chance(0.3):
        values = values + random_offset(rng, values, spacing)
    factor = rng.choice([1.0, 1.0, -1.0])
    if rng.chance(0.35):
        factor *= random_scale(rng, max_exponent)
    return Population(values * factor, spacing * abs(factor))


def random_offset(rng: Rng, values: Floats, spacing: float) -> float:
    """Return a number to add to the values, which takes them far from 0 or puts an end at 0."""
    power_of_two = 2 ** rng.randint(4, 52)
    far = (spacing or 1) * rng.choice([10, 100, 1e3, 1e6, 1e8, 1e9, power_of_two])
    return float(rng.choice([far, far, -far, -values.max(), -values.min()]))


def random_scale(rng: Rng, max_exponent: int) -> float:
    """Return a positive factor: a power of 2, a power of 10, or a small multiple of a half."""
    widest = rng.choice([12, 40, 40, max_exponent // 3, max_exponent * 3 // 4])
    binary_exponent = rng.randint(-widest, widest)
    decimal_exponent = binary_exponent * 3 // 10  # 2¹⁰ is about 10³.
    halves = rng.randint(2, 99) / 2
    return rng.choice([2.0**binary_exponent, 10.0**decimal_exponent, halves])


def random_eps(rng: Rng, values: Floats, spacing: float) -> float:
    """Return an ε for these values: 0, or one in proportion to their spacing, gaps or range."""
    span = nonzero_span(values, spacing)
    mean_gap = span / max(len(values) - 1, 1)
    by_spacing = spacing * rng.choice([2, 2, 2, 3, 4, 0.5])
    near_span = span * rng.log_uniform(0.01, 8)
    by_span = rng.choice([near_span, mean_gap, span, span / 4, 1.0])
    near_gap = mean_gap * rng.log_uniform(0.5, 4)
    # Continuous values have no spacing to go by.
    return rng.choice([0.0, spacing, spacing, by_spacing or by_span, by_span, near_gap])
