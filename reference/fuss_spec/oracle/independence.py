"""Whether draws are independent. The tests hold for any law, so a wrong law trips none."""

import numpy as np

from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.laws import Floats, Integers
from fuss_spec.oracle.statistics import surprise, threshold

CLASSES = 8
LAG_SEARCH_DRAWS = 2**16
OPENING = 2_048
TOO_EVEN = "the totals vary less from call to call than those of independent draws"
TOO_UNEVEN = TOO_EVEN.replace("less", "more")


def classes_of(case: Case, draws: Integers) -> Integers:
    """Each draw's class, a row for each call: the individual itself, or its octile in a crowd."""
    size = len(case.fitness)
    rank = np.argsort(np.argsort(case.fitness, kind="stable"))
    classes = rank * min(size, CLASSES) // size
    if draws.ndim == 2:
        return classes[draws]
    return classes[draws[..., 0]] * min(size, CLASSES) + classes[draws[..., 1]]


def table_surprise(first: Integers, second: Integers) -> Floats:
    """For two independent series, each cell of their table is hypergeometric given the margins."""
    if not first.size:
        return np.zeros(1)
    width = second.max() + 1
    table = np.bincount(first * width + second, minlength=(first.max() + 1) * width)
    table = table.reshape(-1, width)
    rows = table.sum(axis=1, keepdims=True)
    return surprise(table / np.maximum(rows, 1), rows, table.sum(axis=0) / first.size)


def lag_surprise(series: Integers, lag: int) -> Floats:
    """Compare draws that are `lag` apart, using no draw twice."""
    blocks = series[: len(series) // (2 * lag) * 2 * lag].reshape(-1, 2, lag)
    return table_surprise(blocks[:, 0].ravel(), blocks[:, 1].ravel())


def most_suspect_lag(series: Integers) -> int:
    """Where the autocorrelation is strongest: a short period or a reused buffer shows here."""
    spectrum = np.fft.rfft(series - series.mean(), 2 * LAG_SEARCH_DRAWS)
    correlation = np.fft.irfft(abs(spectrum) ** 2)[1 : len(series) // 2 + 2]
    return 1 + int(abs(correlation).argmax())


def place_surprise(calls: Integers, place: int) -> Floats:
    """Compare one place in every call with all the other places."""
    marked = np.zeros_like(calls)
    marked[:, place] = 1
    return table_surprise(marked.ravel(), calls.ravel())


def spread_signs(calls: Integers) -> Integers:
    """For two calls at a time: +1 if their totals differ more than after swapping halves, else −1.

    Swapping halves changes nothing about independent draws, so each sign is a fair coin.
    """
    couples, half, width = len(calls) // 2, calls.shape[1] // 2, calls.max() + 1
    halves = calls[: 2 * couples, : 2 * half].reshape(4 * couples, half)
    cells = (halves + width * np.arange(4 * couples)[:, None]).ravel()
    totals = np.bincount(cells, minlength=4 * couples * width).reshape(couples, 4, width)
    a1, a2, b1, b2 = totals.transpose(1, 0, 2)
    signs = np.sign(abs(a1 + a2 - b1 - b2).sum(axis=1) - abs(a1 + b2 - b1 - a2).sum(axis=1))
    return np.asarray(signs[signs != 0])


def opening_recurs(first: Integers, other: Integers) -> bool:
    """Whether a long opening of one series of classes stands somewhere in another.

    By chance that is below 10^-130, since a series that one class dominates is passed over.
    """
    varied = len(other) >= 2 * OPENING and np.bincount(other).max() <= 0.6 * len(other)
    return bool(varied) and bytes(first[:OPENING].astype("u1")) in bytes(other.astype("u1"))


def dependence(case: Case, draws: Integers, risk: float) -> tuple[str, str | None] | None:
    """How the draws depend on each other, if they plainly do: in words, and as a known fault."""
    calls = classes_of(case, draws)
    series, count = calls.ravel(), calls.shape[1]
    # The lag is chosen on some draws and tested on the others.
    searched = min(LAG_SEARCH_DRAWS, (len(series) + 1) // 2)
    lag = most_suspect_lag(series[:searched])
    tests = {
        "each draw depends on the one before it": lag_surprise(series, 1),
        "the draws of a call depend on those of the call before it": lag_surprise(series, count),
        f"draws that are {lag:,} apart depend on each other": lag_surprise(series[searched:], lag),
        "the first draw of a call has a law of its own": place_surprise(calls, 0),
        "the last draw of a call has a law of its own": place_surprise(calls, -1),
    }
    if (signs := spread_signs(calls)).size:
        tests[TOO_UNEVEN if signs.mean() > 0 else TOO_EVEN] = surprise(
            (signs > 0).mean(), signs.size, 0.5
        )
    for seen, surprises in tests.items():
        if surprises.max() >= threshold(surprises.size, risk / 7):
            return seen, "stratified" if seen == TOO_EVEN else None
    if opening_recurs(calls[0], calls[0, 1:]):
        return f"the first {OPENING:,} draws of a call come again within it", None
    return None
