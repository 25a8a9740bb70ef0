"""What is counted in the draws, beside what a right candidate would give.

An *event* is something that one draw does or does not do, such as "it has the fitness 3". The
events of shares look only at the level of a draw. The events of ties take the levels as they came,
and look at who was drawn within them. So a fault of one kind does not show as the other.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Floats, Integers, Levels

# Up to this many individuals or levels, each pair of them is an event.
FEW = 16
# Above this many, growing sets of them are events too, since small errors add up.
SEVERAL = 4
# What an event's name ends with, if it is about one of two parents.
PARENT_ROLES = (" as first parent", " as second parent")


class Events(NamedTuple):
    """Events of one sort, with the frequencies that were seen and those that are right.

    Both have a column for each event. They have one row, unless the sample is counted by call:
    then `seen` has a row for each call, and so has `wanted` if it depends on the draws.
    """

    # The name of an event, as a format for its labels.
    name: str
    # For each field of the name, an array with an entry for each event.
    labels: tuple[NDArray[Any], ...]
    seen: Floats
    wanted: Floats
    # If probabilities were returned: how many of them an event adds up, each with its own
    # rounding. None for events that are tested on draws alone.
    terms: Integers | int | None = None
    # What leads up to the right frequency in a sentence.
    source: str = "it should have"

    def name_of(self, event: int) -> str:
        """Return the name of one of the events."""
        template = self.name.replace("{}", "{:.15g}")
        return template.format(*(label[event] for label in self.labels))


def share_events(sample: Sample, shares: Floats) -> Iterator[Events]:
    """Yield the events that test whether the levels get these shares, the plainest first."""
    levels = sample.call.levels
    level_count = len(shares)
    drawn_levels = levels.of[sample.draws]
    if shares.ndim == 1:
        seen = sample.frequencies(drawn_levels[..., 0], level_count)
        yield from level_events(seen, shares, levels)
        return

    if level_count <= FEW or sample.weights is not None:
        yield level_pair_events(sample, shares)
    for parent, role in enumerate(PARENT_ROLES):
        seen = sample.frequencies(drawn_levels[..., parent], level_count)
        other_parent = 1 - parent
        yield from level_events(seen, shares.sum(axis=other_parent), levels, role)
    yield from distance_events(sample, drawn_levels, shares)


def level_events(seen: Floats, shares: Floats, levels: Levels, role: str = "") -> Iterator[Events]:
    """Yield an event for each level and, if there are several, for growing sets of them.

    A small error on each of many levels shows only in their sum. So the levels are put in three
    orders that a fault is likely to follow, and the first k of an order are an event, for each k.
    """
    terms = None if role else levels.sizes
    yield Events("the fitness {}" + role, (levels.values,), seen, shares[None], terms)
    if len(levels.values) <= SEVERAL:
        return
    first_positions = levels.order[levels.starts]
    sort_keys: dict[str, NDArray[Any]] = {
        "a fitness up to {}": levels.values,
        "a fitness that occurs by position {}": first_positions,
        "a level with a share up to {:.2g}": shares,
    }
    for name, sort_key in sort_keys.items():
        order = sort_key.argsort()
        seen_so_far = seen.take(order, axis=1).cumsum(axis=1)
        wanted_so_far = shares[order].cumsum()
        yield Events(name + role, (sort_key[order],), seen_so_far, wanted_so_far[None])


def level_pair_events(sample: Sample, shares: Floats) -> Events:
    """Return an event for each ordered pair of levels."""
    levels = sample.call.levels
    first, second = ordered_pairs(len(shares))
    return Events(
        name="parents of fitness {} and {}",
        labels=(levels.values[first], levels.values[second]),
        seen=sample.class_frequencies(levels.of),
        wanted=shares.reshape(1, -1),
        terms=np.outer(levels.sizes, levels.sizes).ravel(),
    )


def distance_events(sample: Sample, drawn_levels: Integers, shares: Floats) -> Iterator[Events]:
    """Yield events about how the levels of the two parents stand to each other.

    Each sort of event gives every pair of levels a whole number, its key. Event k is that the key
    of a draw is at most k.
    """
    first, second = ordered_pairs(len(shares))
    key_count = max(len(shares), 2)
    # A rise is how many levels the second parent is above the first.
    rise_of_pair = second - first
    rise_of_draw = drawn_levels[..., 1] - drawn_levels[..., 0]

    def events_by_key(name: str, key_of_draw: NDArray[Any], key_of_pair: NDArray[Any]) -> Events:
        keys = np.arange(key_count)
        seen = sample.frequencies(key_of_draw.astype(np.intp, copy=False), key_count)
        wanted = np.bincount(key_of_pair, shares.ravel(), key_count)
        return Events(name, (keys,), seen.cumsum(axis=1), wanted.cumsum()[None])

    yield events_by_key("parents of the same fitness", rise_of_draw != 0, rise_of_pair != 0)
    yield events_by_key("parents up to {} levels apart", abs(rise_of_draw), abs(rise_of_pair))
    yield events_by_key("a second parent that is not fitter", rise_of_draw > 0, rise_of_pair > 0)


def tie_events(sample: Sample) -> Iterator[Events]:
    """Yield the events that test whether equal individuals are equally likely, the plainest first.

    What is wanted of an individual is not its probability under the law. It is an even part of
    what its level got in this very sample, whether or not that was the level's right share.
    """
    levels = sample.call.levels
    is_pair = sample.draws.shape[2] == 2
    if not is_pair:
        yield from member_events(sample, sample.draws[..., 0])
        return

    for parent, role in enumerate(PARENT_ROLES):
        yield from member_events(sample, sample.draws[..., parent], role)
    yield same_individual_event(sample)
    if len(levels.of) <= FEW or sample.weights is not None:
        yield individual_pair_events(sample)


def member_events(sample: Sample, drawn: Integers, role: str = "") -> Iterator[Events]:
    """Yield an event for each individual that has an equal, and for growing sets of those.

    The sets show a small bias by position, such as towards the first of equals in every level.
    """
    levels = sample.call.levels
    # The individuals that have an equal, level by level, and by position within a level.
    has_equal = (levels.sizes > 1)[levels.of]
    tied = levels.order[has_equal[levels.order]]
    level_of_tied = levels.of[tied]

    seen = sample.frequencies(drawn, len(levels.of))[:, tied]
    seen_of_levels = sample.frequencies(levels.of[drawn], len(levels.values))
    wanted = (seen_of_levels / levels.sizes)[:, level_of_tied]
    terms = None if role else 1
    yield Events("individual {}" + role, (sample.call.alive[tied],), seen, wanted, terms)
    if len(tied) <= SEVERAL:
        return

    # The second of four equals, for one, has the place 2/4.
    equals_before = np.arange(len(tied)) - level_of_tied.searchsorted(level_of_tied)
    places = (equals_before + 1) / levels.sizes[level_of_tied]
    order = places.argsort(kind="stable")
    yield Events(
        name="the first {:.0%} of each level" + role,
        labels=(places[order],),
        seen=seen[:, order].cumsum(axis=1),
        wanted=wanted[:, order].cumsum(axis=1),
    )


def same_individual_event(sample: Sample) -> Events:
    """Return the event that both parents are one individual.

    Of the pairs that lie within a level of m individuals, the part 1/m should be such.
    """
    levels = sample.call.levels
    first = sample.draws[..., 0]
    second = sample.draws[..., 1]
    is_same = (first == second).astype(np.intp)
    seen = sample.frequencies(is_same, 2)[:, 1:]

    # Pairs that span two levels are counted in one more class, which is then dropped.
    no_level = len(levels.values)
    first_level = levels.of[first]
    common_level = np.where(first_level == levels.of[second], first_level, no_level)
    within_levels = sample.frequencies(common_level, no_level + 1)[:, :no_level]
    wanted = within_levels @ (1 / levels.sizes)
    return Events("the same individual twice", (), seen, wanted[:, None])


def individual_pair_events(sample: Sample) -> Events:
    """Return an event for each ordered pair, beside an even part of what its two levels got."""
    levels = sample.call.levels
    alive = sample.call.alive
    first, second = ordered_pairs(len(alive))
    pairs_in_cell = np.outer(levels.sizes, levels.sizes).ravel()
    even_part = sample.class_frequencies(levels.of) / pairs_in_cell
    cell_of_pair = levels.of[first] * len(levels.values) + levels.of[second]
    return Events(
        name="the pair ({}, {})",
        labels=(alive[first], alive[second]),
        seen=sample.outcomes(),
        wanted=even_part[:, cell_of_pair],
        terms=1,
    )


def less_fit_events(sample: Sample, direction: int) -> Events:
    """Return, for each two of the lowest few levels, the event that the less fit one is drawn.

    It is held against the most that it may get: its part of what the two got together, if all
    their members were equally likely. `direction` is 1 if higher values are fitter, and else −1.
    """
    levels = sample.call.levels
    lower, higher = np.triu_indices(min(len(levels.values), FEW), 1)
    worse, better = (lower, higher) if direction > 0 else (higher, lower)

    seen_of_levels = sample.class_frequencies(levels.of)
    seen = seen_of_levels[:, worse]
    seen_of_both = seen + seen_of_levels[:, better]
    fair_part = levels.sizes[worse] / (levels.sizes[worse] + levels.sizes[better])
    most = seen_of_both * fair_part
    is_too_much = seen.mean(axis=0) > most.mean(axis=0)
    return Events(
        name="the fitness {} (beside the fitter {})",
        labels=(levels.values[worse], levels.values[better]),
        seen=np.where(is_too_much, seen, most),  # To get less is right, and must not surprise.
        wanted=most,
        terms=len(levels.of),
        source="it should have at most",
    )


def ordered_pairs(count: int) -> tuple[Integers, Integers]:
    """Return the row and the column of each cell of a square table, read row by row."""
    return np.divmod(np.arange(count**2), count)
