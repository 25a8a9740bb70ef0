"""The comparisons of FUSS, decided exactly with float64 alone. spec/floats.md explains them.

Every number here is a float64, but for positions in a list. A count is a whole float.
"""

from math import fmod

# A weighted sum, as pairs of a whole number and the value that it multiplies.
Terms = list[tuple[float, float]]

# The most steps of eps from the lowest value to the highest.
MAX_STEPS = 2.0**50


def safe_factor(lowest: float, highest: float, eps: float) -> float:
    """Return a power of two that brings the values and eps into the range of this recipe."""
    largest = max(abs(lowest), abs(highest), eps)
    if largest > 2.0**960:
        return 2.0**-64
    if largest < 2.0**-900:
        return 2.0**200
    return 1.0


def add_exactly(parts: list[float], value: float) -> list[float]:
    """Return parts whose sum is exactly that of `parts` and `value`. The last is the largest."""
    new_parts = []
    for part in parts:
        total = value + part
        kept_of_part = total - value
        kept_of_value = total - kept_of_part
        lost = (value - kept_of_value) + (part - kept_of_part)
        if lost != 0:
            new_parts.append(lost)
        value = total
    if value != 0:
        new_parts.append(value)
    return new_parts


def signed_sum(terms: Terms) -> float:
    """Return a number with the sign of the exact sum, which is 0 only if that sum is 0."""
    estimate = 0.0
    size = 0.0
    for count, value in terms:
        estimate += count * value
        size += abs(count * value)
    if abs(estimate) > size * 2.0**-50:
        return estimate

    # Too close to call. Add each value once for each binary digit 1 of its count.
    parts: list[float] = []
    for count, value in terms:
        while count != 0:
            digit = fmod(count, 2)  # It has the sign of the count: 1, 0 or -1.
            parts = add_exactly(parts, digit * value)
            count = (count - digit) / 2
            value *= 2
    return parts[-1] if parts else 0.0


def nearest_levels(levels: list[float], target: Terms, divisor: float) -> list[int]:
    """Return which of the rising `levels` are nearest to target / divisor: one, or two on a tie."""
    twice_target = [(2 * count, value) for count, value in target]
    first = 0
    last = len(levels) - 1
    while first < last:
        below = (first + last) // 2
        above = below + 1
        side = signed_sum([*twice_target, (-divisor, levels[below]), (-divisor, levels[above])])
        if side == 0:
            return [below, above]
        if side < 0:
            last = below
        else:
            first = above
    return [first]


def nearest_to_variate(levels: list[float], eps: float, u: float) -> list[int]:
    """Return the levels nearest to the target that lies the part `u` along the interval."""
    lowest = levels[0]
    length = (levels[-1] - lowest) + eps
    offset = u * length - eps / 2
    return nearest_levels(levels, [(1.0, lowest), (1.0, offset)], 1.0)


def grid_steps(lowest: float, highest: float, eps: float) -> float:
    """Return how many steps of eps lead from `lowest` to `highest`. They must end exactly there."""
    if lowest == highest:
        return 0.0
    if eps == 0 or (highest - lowest) / eps > MAX_STEPS:
        raise ValueError("eps is too small for the range")
    steps = round((highest - lowest) / eps, 0)
    if signed_sum([(1.0, highest), (-1.0, lowest), (-steps, eps)]) != 0:
        raise ValueError("eps does not divide the range")
    return steps


def nearest_to_grid_point(levels: list[float], steps: float, point: float) -> list[int]:
    """Return the levels nearest to a grid point. The points are numbered from 0 to `steps`."""
    return nearest_levels(levels, [(steps - point, levels[0]), (point, levels[-1])], steps)


def deletion_bin(value: float, lowest: float, start: float, end: float, steps: float) -> float:
    """Return the number of a value's bin, where eps is (end - start) / steps and is above 0."""

    def is_past(number: float) -> bool:
        """Return whether the value is above the upper edge of the bin with this number."""
        odd = 2 * number + 1
        terms = [(2 * steps, value), (-2 * steps, lowest), (-odd, end), (odd, start)]
        return signed_sum(terms) > 0

    estimate = (value - lowest) / (end - start) * steps
    if estimate > MAX_STEPS:
        raise ValueError("eps is too small for the range")
    # Rounding has moved the estimate by less than one bin, so this is not too high.
    number = round(estimate, 0) - 1
    while is_past(number):
        number += 1
    return number
