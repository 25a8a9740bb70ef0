"""Whether the late draws of a sample follow another law than its early ones.

Draws whose law changes on the way trip the tests of independence, though none depends on another.
Nothing here can fail a candidate. It only decides what a failure is called.
"""

from math import log
from typing import NamedTuple

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Integers
from fuss_spec.oracle.judge.evidence import surprise
from fuss_spec.oracle.judge.independence import classify_draws, surprise_of_table

# The margin from which a difference, or a dependence, is taken for real.
CONVINCING_MARGIN = 9
# If more than this part of the calls repeat the one before, they share a seed, and do not drift.
REPEATED_PART = 0.5


class Drift(NamedTuple):
    """Where the law changes."""

    # True if it changes within each call, and False if from one call to a later one.
    within_calls: bool
    # How many draws of a call, or how many calls, come before the change.
    early: int


def find_drift(sample: Sample) -> Drift | None:
    """Return where the law of the draws changes, if that accounts for their seeming dependence.

    Sorted or evenly spaced draws are also different early and late, but they are dependent even
    when each is compared only with those at the same place of other calls.
    """
    if sample.draw_count == 0:
        return None
    by_call = classify_draws(sample)
    if repeats_its_calls(by_call) or neighbours_depend(by_call):
        return None

    # A call's first and last draw are left out. If they alone differ, another test reports that.
    early_inner_draws = find_change(by_call[:, 1:-1].T)
    if early_inner_draws is not None:
        return Drift(within_calls=True, early=early_inner_draws + 1)

    early_calls = find_change(by_call)
    if early_calls is None:
        return None
    # If each call depends on the one before, the law seems to change everywhere. A true drift has
    # no further change on either side. The calls next to it may mix both laws, and are left out.
    before = by_call[: early_calls - 1]
    after = by_call[early_calls + 1 :]
    if find_change(before) is not None or find_change(after) is not None:
        return None
    return Drift(within_calls=False, early=early_calls)


def find_change(rows: Integers) -> int | None:
    """Return how many rows of classes come before the point where their mix changes, or None.

    The point is the one that sets the rows before it furthest apart from the rest.
    """
    row_count, row_length = rows.shape
    if row_count < 2:
        return None
    class_count = int(rows.max()) + 1
    draws_before = row_length * np.arange(1, row_count)
    draws_after = rows.size - draws_before

    # For each point, the logarithm of how much likelier the draws are under two laws than one.
    gains = np.zeros(row_count - 1)
    for each_class in range(class_count):
        running = (rows == each_class).sum(axis=1).cumsum()
        overall = running[-1] / rows.size
        gains += surprise(running[:-1] / draws_before, draws_before, overall)
        gains += surprise((running[-1] - running[:-1]) / draws_after, draws_after, overall)
    early = int(gains.argmax()) + 1

    parts = rows[:early], rows[early:]
    table = np.array([np.bincount(part.ravel(), minlength=class_count) for part in parts])
    events = table.size * row_count  # Each cell, at each point that might have been chosen.
    margin = surprise_of_table(table).max() - log(2 * events)
    return early if margin >= CONVINCING_MARGIN else None


def repeats_its_calls(by_call: Integers) -> bool:
    """Return whether most calls give the same draws as the call before them, though these vary."""
    is_repeat = (by_call[1:] == by_call[:-1]).all(axis=1)
    has_variety = (by_call[1:] != by_call[1:, :1]).any(axis=1)
    return bool((is_repeat & has_variety).sum() > REPEATED_PART * len(by_call))


def neighbours_depend(by_call: Integers) -> bool:
    """Return whether neighbouring draws depend on each other, even if each place has its own law.

    Take two calls, and in each the draws at the same two neighbouring places. They vote on whether
    first and second agree more often within a call, or across the two. Swapping the two second
    draws flips the vote, and changes nothing about independent draws. So it is a fair coin.
    """
    call_pairs = by_call.shape[0] // 2
    neighbours = by_call.shape[1] // 2
    blocks = by_call[: 2 * call_pairs, : 2 * neighbours].reshape(call_pairs, 2, neighbours, 2)
    firsts = blocks[..., 0]
    seconds = blocks[..., 1]
    within = (firsts == seconds).sum(axis=1)
    across = (firsts == seconds[:, ::-1]).sum(axis=1)

    votes = (within > across)[within != across]
    if votes.size == 0:
        return False
    margin = surprise(np.array(votes.mean()), votes.size, 0.5) - log(2)
    return bool(margin >= CONVINCING_MARGIN)
