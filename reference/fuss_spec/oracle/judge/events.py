"""What is counted in the draws, beside what a right candidate would give.

An *event* is something that one draw does or does not do, such as "it has the fitness 3". The
events of shares look only at the level of a draw. The events of ties take the levels as they came,
and look at who was drawn within them. So a fault of one kind does not show as the other.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Call, Floats, Integers
from fuss_spec.oracle.laws.law import Mask, sum_by_level

# A number for each event, such as a fitness or a count, to go into its name.
Label: TypeAlias = NDArray[Any]

# Up to this many individuals or levels, each pair of them is an event.
MOST_FOR_PAIR_EVENTS = 16
# Above this many individuals or levels, growing sets of them are events too. Small errors add up.
MOST_WITHOUT_SETS = 4
# What a sentence says after "came up", if an event is about one of two parents.
PARENT_ROLES = (" as first parent", " as second parent")


class Events(NamedTuple):
    """Events of one sort, with the frequencies that were seen and those that are right.

    Both have a column for each event. They have one row, unless the sample is counted by call:
    then `seen` has a row for each call, and so has `wanted` if it depends on the draws.

    An event is told as "{name} came up{role} in 30% of 1,000 draws, where {source} 20%".
    """

    # What is counted, as a format with a field for each label.
    name: str
    labels: dict[str, Label]
    seen: Floats
    wanted: Floats
    # Where the right frequency comes from. It is a format too.
    source: str = "it should have"
    role: str = ""
    # If the candidate returns probabilities: how many of those each event sums, since each may be
    # rounded. None for events that are tested on draws alone.
    terms: Integers | int | None = None
    # What the events are about, such as "levels". Only the first `Events` of a test needs it.
    things: str = ""

    def fill(self, template: str, event: int) -> str:
        """Return the name or the source with one event's labels filled in, to the last digit."""
        numbers = {field: label[event].item() for field, label in self.labels.items()}
        texts = {field: str(number).removesuffix(".0") for field, number in numbers.items()}
        return template.format(**texts)


class Split(NamedTuple):
    """How some levels should divide their draws among their members."""

    # The members of those levels: level by level, and by position within a level.
    members: Integers
    # The part of its level's draws that each of them should get.
    parts: Floats
    # What to call this division in a sentence.
    name: str


def split_evenly_on(chosen_levels: Mask, call: Call) -> Split:
    """Return the split that gives all members of a chosen level the same part."""
    members = members_of(chosen_levels, call)
    level_sizes = call.levels.sizes[call.levels.of[members]]
    return Split(members, 1 / level_sizes, "an even split")


def split_by_weight_on(chosen_levels: Mask, call: Call, probabilities: Floats) -> Split:
    """Return the split that follows these probabilities. Each chosen level must have a share."""
    members = members_of(chosen_levels, call)
    level_shares = sum_by_level(probabilities, call.levels)[call.levels.of[members]]
    return Split(members, probabilities[members] / level_shares, "the law's split")


def members_of(chosen_levels: Mask, call: Call) -> Integers:
    """Return the individuals on the chosen levels: level by level, and by position within one."""
    in_order = call.levels.order
    is_chosen = chosen_levels[call.levels.of]
    return in_order[is_chosen[in_order]]


def share_events(sample: Sample, shares: Floats) -> Iterator[Events]:
    """Yield the events that test whether the levels get these shares, the plainest first."""
    levels = sample.call.levels
    level_count = len(shares)
    drawn_levels = levels.of[sample.draws]
    if shares.ndim == 1:
        seen = sample.frequencies(drawn_levels[..., 0], level_count)
        yield from level_events(seen, shares, sample.call)
        return

    if level_count <= MOST_FOR_PAIR_EVENTS or sample.weights is not None:
        yield level_pair_events(sample, shares)
    for parent, role in enumerate(PARENT_ROLES):
        seen = sample.frequencies(drawn_levels[..., parent], level_count)
        other_parent = 1 - parent
        yield from level_events(seen, shares.sum(axis=other_parent), sample.call, role)
    yield from distance_events(sample, drawn_levels, shares)


def level_events(seen: Floats, shares: Floats, call: Call, role: str = "") -> Iterator[Events]:
    """Yield an event for each level and, if there are several, for growing sets of them.

    A small error on each of many levels shows only in their sum. So the levels are put in three
    orders that a fault is likely to follow: by fitness, by the position of their first member, and
    by share. The first k levels of an order are an event, for each k.
    """
    levels = call.levels
    yield Events(
        name="the fitness {fitness}",
        labels={"fitness": levels.values},
        seen=seen,
        wanted=shares[None],
        role=role,
        terms=None if role else levels.sizes,
        things="levels",
    )
    if len(levels.values) <= MOST_WITHOUT_SETS:
        return

    def growing_sets(name: str, order: Integers, **labels: Label) -> Events:
        seen_so_far = seen.take(order, axis=1).cumsum(axis=1)
        wanted_so_far = shares[order].cumsum()[None]
        name += ", taken together,"
        return Events(name, labels, seen_so_far, wanted_so_far, "they should have", role)

    by_fitness = np.arange(len(levels.values))
    yield growing_sets("the levels up to the fitness {fitness}", by_fitness, fitness=levels.values)

    first_members = levels.order[levels.starts]
    by_position = first_members.argsort()
    individuals = "living individuals" if call.steps else "individuals"
    name = "the levels of the first {count} " + individuals
    yield growing_sets(name, by_position, count=first_members[by_position] + 1)

    name = "{count} levels with the smallest shares"
    yield growing_sets(name, shares.argsort(), count=by_fitness + 1)


def level_pair_events(sample: Sample, shares: Floats) -> Events:
    """Return an event for each ordered pair of levels."""
    levels = sample.call.levels
    first, second = ordered_pairs(len(shares))
    return Events(
        name="a first parent of fitness {first} with a second of fitness {second}",
        labels={"first": levels.values[first], "second": levels.values[second]},
        seen=sample.class_frequencies(levels.of),
        wanted=shares.reshape(1, -1),
        terms=np.outer(levels.sizes, levels.sizes).ravel(),
        things="pairs of levels",
    )


def distance_events(sample: Sample, drawn_levels: Integers, shares: Floats) -> Iterator[Events]:
    """Yield events about how many levels apart the two parents are, and which is the higher."""
    level_count = len(shares)
    first, second = ordered_pairs(level_count)
    # A rise is how many levels the second parent is above the first.
    rise_of_pair = second - first
    rise_of_draw = drawn_levels[..., 1] - drawn_levels[..., 0]

    seen_within = sample.frequencies(abs(rise_of_draw), level_count).cumsum(axis=1)
    wanted_within = np.bincount(abs(rise_of_pair), shares.ravel()).cumsum()[None]
    yield Events("a pair of equal fitness", {}, seen_within[:, :1], wanted_within[:, :1])
    yield Events(
        name="a pair whose levels differ in rank by at most {distance}",
        labels={"distance": np.arange(1, level_count)},
        seen=seen_within[:, 1:],
        wanted=wanted_within[:, 1:],
    )
    yield Events(
        name="a pair whose second parent has the higher fitness",
        labels={},
        seen=frequency_of(rise_of_draw > 0, sample),
        wanted=np.array([[shares.ravel()[rise_of_pair > 0].sum()]]),
    )


def tie_events(sample: Sample, split: Split) -> Iterator[Events]:
    """Yield the events that test whether levels are split in this way, the plainest first.

    What is wanted of an individual is not its probability under the law. It is its part of what
    its level got in this very sample, whether or not that was the level's right share. No law of
    pairs tells equals apart, so the events about both parents together expect an even split.
    """
    is_pair = sample.draws.shape[2] == 2
    if not is_pair:
        yield from member_events(sample, sample.draws[..., 0], split)
        return

    for parent, role in enumerate(PARENT_ROLES):
        yield from member_events(sample, sample.draws[..., parent], split, role)
    yield same_individual_event(sample)
    if len(sample.call.values) <= MOST_FOR_PAIR_EVENTS or sample.weights is not None:
        yield individual_pair_events(sample)


def member_events(
    sample: Sample, drawn: Integers, split: Split, role: str = ""
) -> Iterator[Events]:
    """Yield an event for each member of the split and, if there are several, for growing sets.

    The sets show a small bias by position, such as towards the first of equals in every level.
    """
    levels = sample.call.levels
    members = split.members
    level_of_member = levels.of[members]

    seen = sample.frequencies(drawn, len(levels.of))[:, members]
    seen_of_levels = sample.frequencies(levels.of[drawn], len(levels.values))
    wanted = seen_of_levels[:, level_of_member] * split.parts
    yield Events(
        name="individual {individual}",
        labels={"individual": sample.call.alive[members]},
        seen=seen,
        wanted=wanted,
        source=f"{split.name} of the level's part gives",
        role=role,
        terms=None if role else 1,
        things="individuals",
    )
    if len(members) <= MOST_WITHOUT_SETS:
        return

    # A member's place is its relative position within its level: the second of four has 2/4.
    equals_before = np.arange(len(members)) - level_of_member.searchsorted(level_of_member)
    places = (equals_before + 1) / levels.sizes[level_of_member]
    order = places.argsort(kind="stable")
    yield Events(
        name="{count} individuals that come earliest among their equals, taken together,",
        labels={"count": np.arange(len(members)) + 1},
        seen=seen[:, order].cumsum(axis=1),
        wanted=wanted[:, order].cumsum(axis=1),
        source=f"{split.name} of each level's part gives",
        role=role,
    )


def same_individual_event(sample: Sample) -> Events:
    """Return the event that both parents are one individual.

    Of the pairs that lie within a level of m individuals, the part 1/m should be such.
    """
    levels = sample.call.levels
    first = sample.draws[..., 0]
    second = sample.draws[..., 1]

    # Pairs that span two levels are counted in one more class, which is then dropped.
    no_level = len(levels.values)
    first_level = levels.of[first]
    common_level = np.where(first_level == levels.of[second], first_level, no_level)
    within_levels = sample.frequencies(common_level, no_level + 1)[:, :no_level]
    wanted = within_levels @ (1 / levels.sizes)
    return Events(
        name="a pair of one individual with itself",
        labels={},
        seen=frequency_of(first == second, sample),
        wanted=wanted[:, None],
        source="an even split of each level's part gives",
    )


def individual_pair_events(sample: Sample) -> Events:
    """Return an event for each ordered pair, beside an even part of what its two levels got."""
    levels = sample.call.levels
    alive = sample.call.alive
    first, second = ordered_pairs(len(alive))
    pairs_in_cell = np.outer(levels.sizes, levels.sizes).ravel()
    even_part = sample.class_frequencies(levels.of) / pairs_in_cell
    cell_of_pair = levels.of[first] * len(levels.values) + levels.of[second]
    return Events(
        name="the pair of individuals ({first}, {second})",
        labels={"first": alive[first], "second": alive[second]},
        seen=sample.outcome_frequencies(),
        wanted=even_part[:, cell_of_pair],
        source="an even split of the part of their levels gives",
        terms=1,
    )


def less_fit_events(sample: Sample, direction: int) -> Events:
    """Return, for each two of the lowest few levels, the event that the less fit one is drawn.

    The less fit level may get at most its part of what the two got together, if all their members
    were equally likely. `direction` is 1 if higher values are fitter, and else −1.
    """
    levels = sample.call.levels
    lower, higher = np.triu_indices(min(len(levels.values), MOST_FOR_PAIR_EVENTS), 1)
    worse, better = (lower, higher) if direction > 0 else (higher, lower)

    seen_of_levels = sample.class_frequencies(levels.of)
    seen = seen_of_levels[:, worse]
    seen_of_both = seen + seen_of_levels[:, better]
    fair_part = levels.sizes[worse] / (levels.sizes[worse] + levels.sizes[better])
    most = seen_of_both * fair_part
    is_too_much = seen.mean(axis=0) > most.mean(axis=0)
    return Events(
        name="the fitness {worse}",
        labels={"worse": levels.values[worse], "better": levels.values[better]},
        seen=np.where(is_too_much, seen, most),  # To get less is right, so it counts as no error.
        wanted=most,
        source="an even split of what it and the fitter {better} got gives it only",
        terms=len(levels.of),
    )


def frequency_of(happened: Mask, sample: Sample) -> Floats:
    """Return the frequency of one event as a column, given whether it happened in each draw."""
    return sample.frequencies(happened.astype(np.intp), 2)[:, 1:]


def ordered_pairs(count: int) -> tuple[Integers, Integers]:
    """Return the row and the column of each cell of a square table, read row by row."""
    return np.divmod(np.arange(count**2), count)
