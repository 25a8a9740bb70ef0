"""Whether draws are independent. The tests hold for any law, so a wrong law trips none.

Most tests first sort the draws into a few classes. They then count two things about each draw in
a table, such as its class and the class of the next draw, and ask whether the rows are alike.
"""

from collections.abc import Iterator
from math import log
from typing import NamedTuple

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Floats, Integers
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem, surprise

# Individuals are put in so many classes, which keeps the cells of a table well filled.
CLASSES = 8
# To compare the halves of calls, individuals are counted by their index modulo this.
RESIDUES = 32
# The most tests that `run_tests` makes. They share the risk of a false alarm.
TESTS = 7
# The draws in which a period is sought, which bounds the cost of the Fourier transform.
LAG_SEARCH_DRAWS = 2**15 - 1
# Chance does not repeat a run of so many draws, unless one class dominates.
PREFIX_DRAWS = 2_048
# A class dominates if it has more than this part of the draws.
DOMINANT_PART = 0.6
# The surprise of a prefix that comes again. spec/oracle.md shows that it is higher still.
SURPRISE_OF_RECURRENCE = 290.0

# These two kinds of dependence are between calls, so no way of drawing within a call explains them.
ACROSS_CALLS = "the draws of a call depend on those of the call before it"
SAME_DRAWS = "every call returned the same draws"


class Evidence(NamedTuple):
    """The result of one test."""

    # The kind of dependence that the test looks for, in words for the report.
    description: str
    # The surprise of each event that it looked at.
    surprises: Floats

    def weigh(self) -> float:
        """Return the greatest surprise, less an allowance for the number of events."""
        return float(self.surprises.max()) - log(self.surprises.size)


def find_dependence(sample: Sample) -> Problem | None:
    """Return the clearest way in which the draws depend on each other, if it is suspicious."""
    clearest = max(run_tests(sample), key=Evidence.weigh)
    calls_are_identical = sample.repeats > 1 and (sample.draws == sample.draws[0]).all()
    greatest = clearest.surprises.max()
    problem = Problem(
        "independence",
        "dependence",
        SAME_DRAWS if calls_are_identical else clearest.description,
        sample,
        surprise=greatest,
        events=TESTS * clearest.surprises.size,
        strength=greatest / sample.draw_count,
    )
    return problem if problem.margin >= SUSPICIOUS else None


def run_tests(sample: Sample) -> Iterator[Evidence]:
    """Yield the evidence for each way in which draws can depend on each other."""
    by_call = classify_draws(sample)
    series = by_call.ravel()
    draws_per_call = by_call.shape[1]
    class_count = int(by_call.max()) + 1

    yield Evidence(ACROSS_CALLS, compare_at_lag(series, draws_per_call, class_count))
    if draws_per_call > 1:
        neighbours = compare_at_lag(series, 1, class_count)
        yield Evidence("each draw depends on the one before it", neighbours)
        yield from compare_ends_with_rest(by_call, class_count)
        yield from compare_halves_of_calls(sample)

    # The lag is chosen on some draws and tested on the others.
    searched = min(LAG_SEARCH_DRAWS, (len(series) + 1) // 2)
    lag = most_suspect_lag(series[:searched])
    at_lag = compare_at_lag(series[searched:], lag, class_count)
    yield Evidence(f"draws that are {lag:,} apart depend on each other", at_lag)

    first_call = by_call[0]
    if prefix_recurs(first_call, first_call[1:]):
        description = f"the first {PREFIX_DRAWS:,} draws of a call come again within it"
        yield Evidence(description, np.array([SURPRISE_OF_RECURRENCE]))


def classify_draws(sample: Sample) -> Integers:
    """Return the class of each draw, with a row for each call.

    In order of fitness, the individuals are cut into up to CLASSES classes of about equal size.
    A pair of parents has a class for each pair of those.
    """
    order = sample.call.levels.order
    class_count = min(len(order), CLASSES)
    ranks = order.argsort()
    class_of_individual = ranks * class_count // len(order)
    classes = class_of_individual[sample.draws]
    is_pair = classes.shape[2] == 2
    if is_pair:
        return classes[..., 0] * class_count + classes[..., 1]
    return classes[..., 0]


def surprise_of_table(table: Integers) -> Floats:
    """Return the surprise of each cell of a table of counts, if row and column are independent.

    Given the totals, each row is then drawn without replacement from all that was counted. So each
    column should have the same part of a row as it has of the whole table.
    """
    row_totals = table.sum(axis=1, keepdims=True)
    part_of_row = table / np.maximum(row_totals, 1)
    part_of_whole = table.sum(axis=0) / max(table.sum(), 1)
    return surprise(part_of_row, row_totals, part_of_whole)


def compare_at_lag(series: Integers, lag: int, class_count: int) -> Floats:
    """Return the surprises in the table of a draw's class against the class `lag` draws later.

    No draw may be used twice. So the series is cut into blocks of `lag` draws, and the first block
    is paired with the second, the third with the fourth, and so on.
    """
    block_pairs = len(series) // (2 * lag)
    blocks = series[: block_pairs * 2 * lag].reshape(block_pairs, 2, lag)
    earlier = blocks[:, 0]
    later = blocks[:, 1]
    cells = earlier * class_count + later
    counts = np.bincount(cells.ravel(), minlength=class_count**2)
    return surprise_of_table(counts.reshape(class_count, class_count))


def most_suspect_lag(series: Integers) -> int:
    """Return the lag with the strongest autocorrelation, as a period or a reused buffer causes."""
    padded_length = 2 ** len(series).bit_length()
    spectrum = np.fft.rfft(series - series.mean(), padded_length)
    autocorrelation = np.fft.irfft(abs(spectrum) ** 2)
    longest_lag = len(series) // 2 + 1
    from_lag_one = autocorrelation[1 : longest_lag + 1]
    return 1 + int(abs(from_lag_one).argmax())


def compare_ends_with_rest(by_call: Integers, class_count: int) -> Iterator[Evidence]:
    """Yield the evidence that the first draw of a call, or the last, is unlike the others."""
    in_all = np.bincount(by_call.ravel(), minlength=class_count)
    for end, place in (("first", 0), ("last", -1)):
        at_end = np.bincount(by_call[:, place], minlength=class_count)
        table = np.array([at_end, in_all - at_end])
        yield Evidence(f"the {end} draw of a call has a law of its own", surprise_of_table(table))


def compare_halves_of_calls(sample: Sample) -> Iterator[Evidence]:
    """Yield the evidence that a call repeats individuals too often or too seldom, if there is any.

    A call that favours its own few individuals has halves that are alike. One that draws without
    replacement has halves that are unlike. Independent draws make each vote a fair coin.
    """
    votes = vote_on_halves(sample)
    if not votes.size:
        return
    way = "more" if votes.mean() > 0 else "less"
    part_for_alike = np.array([(votes > 0).mean()])
    description = f"a call repeats individuals {way} often than independent draws do"
    yield Evidence(description, surprise(part_for_alike, votes.size, 0.5))


def vote_on_halves(sample: Sample) -> Integers:
    """Return a vote for each two calls: +1 if halves are more alike within a call, −1 if across.

    Take the calls A and B, and count who was drawn in each half: a₁, a₂, b₁ and b₂. The product of
    two such counts says how alike they are. Within the calls that is a₁·a₂ + b₁·b₂, and across
    them a₁·b₂ + b₁·a₂. The difference is (a₁ − b₁)·(a₂ − b₂), and its sign is the vote. If it is
    0, there is no vote.

    Swapping a₂ and b₂ flips the sign, and changes nothing about independent draws. So for them
    both votes are equally likely, whatever the law.
    """
    call_pairs = sample.repeats // 2
    half_length = sample.call.count // 2
    half_count = 4 * call_pairs
    first_parents = sample.draws[: 2 * call_pairs, : 2 * half_length, 0]
    residues = first_parents.reshape(half_count, half_length) % RESIDUES

    # Each half gets a range of cells of its own, so that one pass counts them all.
    cells = residues + RESIDUES * np.arange(half_count)[:, None]
    counts = np.bincount(cells.ravel(), minlength=half_count * RESIDUES)
    a_early, a_late, b_early, b_late = counts.reshape(call_pairs, 4, RESIDUES).transpose(1, 0, 2)

    within_less_across = ((a_early - b_early) * (a_late - b_late)).sum(axis=1)
    votes = np.sign(within_less_across)
    return np.asarray(votes[votes != 0])


def prefix_recurs(series: Integers, other: Integers) -> bool:
    """Return whether the first PREFIX_DRAWS classes of `series` occur, in a row, in `other`.

    So that chance hardly ever gives a yes, the answer is no if `other` is short or if one class
    dominates it.
    """
    if len(other) < 2 * PREFIX_DRAWS:
        return False
    if np.bincount(other).max() > DOMINANT_PART * len(other):
        return False
    prefix = series[:PREFIX_DRAWS].astype(np.uint8).tobytes()
    return prefix in other.astype(np.uint8).tobytes()
