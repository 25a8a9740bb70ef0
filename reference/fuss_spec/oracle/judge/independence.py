"""Whether draws are independent. The tests hold for any law, so a wrong law trips none."""

from collections.abc import Iterator
from math import log

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Floats, Integers
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem, surprise

# Draws are put in so many classes, which keeps the cells of a table well filled.
CLASSES = 8
# The most tests that share the risk.
TESTS = 7
# The draws in which a period is sought, which bounds the cost of the transform.
LAG_SEARCH_DRAWS = 2**15 - 1
# Chance does not repeat so many draws, unless one class has more than DOMINANT of them.
PREFIX, DOMINANT = 2_048, 0.6
# The surprise of such a prefix that comes again. spec/oracle.md shows that it is higher still.
RECURRENCE = 290.0
ACROSS_CALLS = "the draws of a call depend on those of the call before it"
SAME_DRAWS = "every call returned the same draws"


def classes_of(sample: Sample) -> Integers:
    """Each draw's class, a row for each call: the individual itself, or its octile in a crowd."""
    order = sample.call.levels.order
    width = min(len(order), CLASSES)
    classes = (order.argsort() * width // len(order))[sample.draws]
    return classes[..., 0] if classes.shape[2] == 1 else classes[..., 0] * width + classes[..., 1]


def table_surprise(table: Integers) -> Floats:
    """For two independent series, each cell of their table is hypergeometric given the margins."""
    rows = table.sum(axis=1, keepdims=True)
    return surprise(table / np.maximum(rows, 1), rows, table.sum(axis=0) / max(table.sum(), 1))


def lag_surprise(series: Integers, lag: int, width: int) -> Floats:
    """Compare draws that are `lag` apart, using no draw twice."""
    blocks = series[: len(series) // (2 * lag) * 2 * lag].reshape(-1, 2, lag)
    cells = (blocks[:, 0] * width + blocks[:, 1]).ravel()
    return table_surprise(np.bincount(cells, minlength=width**2).reshape(width, width))


def most_suspect_lag(series: Integers) -> int:
    """Where the autocorrelation is strongest: a short period or a reused buffer shows here."""
    spectrum = np.fft.rfft(series - series.mean(), 2 ** len(series).bit_length())
    correlation = np.fft.irfft(abs(spectrum) ** 2)[1 : len(series) // 2 + 2]
    return 1 + int(abs(correlation).argmax())


def half_signs(sample: Sample) -> Integers:
    """For two calls at a time: +1 if each one's halves are more alike than across the two, else −1.

    Swapping the second halves changes nothing about independent draws, so each is a fair coin.
    """
    couples, half, width = sample.repeats // 2, sample.call.count // 2, 4 * CLASSES
    halves = sample.draws[: 2 * couples, : 2 * half, 0].reshape(4 * couples, half) % width
    cells = (halves + width * np.arange(4 * couples)[:, None]).ravel()
    totals = np.bincount(cells, minlength=4 * couples * width).reshape(couples, 4, width)
    a1, a2, b1, b2 = totals.transpose(1, 0, 2)
    signs = np.sign(((a1 - b1) * (a2 - b2)).sum(axis=1))
    return np.asarray(signs[signs != 0])


def prefix_recurs(first: Integers, other: Integers) -> bool:
    """Whether a long prefix of one series of classes stands somewhere in another.

    A series that one class dominates is passed over, so that chance hardly ever does this.
    """
    varied = len(other) >= 2 * PREFIX and np.bincount(other).max() <= DOMINANT * len(other)
    return bool(varied) and bytes(first[:PREFIX].astype("u1")) in bytes(other.astype("u1"))


def tests(sample: Sample) -> Iterator[tuple[str, Floats]]:
    """Each way to depend, with the surprises that speak for it."""
    calls = classes_of(sample)
    series, count, width = calls.ravel(), calls.shape[1], int(calls.max()) + 1
    yield ACROSS_CALLS, lag_surprise(series, count, width)
    if count > 1:
        yield "each draw depends on the one before it", lag_surprise(series, 1, width)
        everyone = np.bincount(series, minlength=width)
        for name, place in (("first", 0), ("last", -1)):
            own = np.bincount(calls[:, place], minlength=width)
            table = np.array([own, everyone - own])
            yield f"the {name} draw of a call has a law of its own", table_surprise(table)
    if count > 1 and (signs := half_signs(sample)).size:
        way = "more" if signs.mean() > 0 else "less"
        seen = f"a call repeats individuals {way} often than independent draws do"
        yield seen, surprise(np.array([(signs > 0).mean()]), signs.size, 0.5)
    # The lag is chosen on some draws and tested on the others.
    searched = min(LAG_SEARCH_DRAWS, (len(series) + 1) // 2)
    lag = most_suspect_lag(series[:searched])
    far = lag_surprise(series[searched:], lag, width)
    yield f"draws that are {lag:,} apart depend on each other", far
    if prefix_recurs(calls[0], calls[0, 1:]):
        yield f"the first {PREFIX:,} draws of a call come again within it", np.array([RECURRENCE])


def dependence(sample: Sample) -> Problem | None:
    """The plainest way in which the draws seem to depend on each other."""
    seen, surprises = max(tests(sample), key=lambda test: test[1].max() - log(test[1].size))
    if sample.repeats > 1 and (sample.draws == sample.draws[0]).all():
        seen = SAME_DRAWS
    evidence = surprises.max(), TESTS * surprises.size, 1, surprises.max() / sample.size
    problem = Problem("independence", "dependence", seen, sample, *evidence)
    return problem if problem.margin >= SUSPICIOUS else None
