"""Whether draws are independent. The tests hold for any law, so a wrong law trips none."""

import numpy as np

from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.laws import Floats, Integers
from fuss_spec.oracle.statistics import surprise, threshold

CLASSES = 8
LAG_SEARCH_DRAWS = 2**16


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


def dependence(case: Case, draws: Integers, risk: float) -> str | None:
    """How the draws depend on each other, in words, if they plainly do."""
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
        words = "more" if signs.mean() > 0 else "less"
        name = f"the totals vary {words} from call to call than those of independent draws"
        tests[name] = surprise((signs > 0).mean(), signs.size, 0.5)
    return next(
        (name for name, s in tests.items() if s.max() >= threshold(s.size, risk / 6)),
        None,
    )
