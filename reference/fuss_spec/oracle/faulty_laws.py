"""The law that a selector with known faults would have, to hold against what was observed.

Selection is cut into stages, and a mechanism replaces one stage. Its name is its fault's id, with
a suffix where one fault comes about in several ways. NaN means that it predicts nothing.
"""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.laws import Floats, Integers
from fuss_spec.oracle.task import Definition

Mechanisms: TypeAlias = Mapping[str, str]

_TARGET = ("single", "independent", "dependent")
_PAIRS = ("independent", "dependent", "correlated")
_ALL = (*_TARGET, "correlated", "deletion")

# fmt: off
# Each stage, the definitions that have it, and its mechanisms. The likelier explanation is first.
STAGES = {
    "ties": (_ALL, "first-tie last-tie run-ends"),
    "scheme": (_PAIRS, "independent-parents dependent-parents one-parent-twice"),
    "shares": (_TARGET, "next-up next-down roulette roulette/shifted uniform-individuals "
                        "uniform-levels nearest-neighbour unsplit-share"),
    "eps": (_ALL, "eps-ignored auto-over-size auto-over-levels eps-is-one eps-is-auto"),
    "interval": (_TARGET, "from-zero from-zero/range eps-doubled eps-one-sided/up "
                          "eps-one-sided/down eps-one-sided/half stale-range stale-range/widest "
                          "stale-range/adds remembered-range remembered-range/first"),
    "values": (_ALL, "float32 whole-numbers whole-numbers/rounded absolute-values close-is-equal"),
    "members": (_ALL, "removed-selected added-unseen"),
    "index": (_ALL, "sorted-index level-index"),
    "parents": (_PAIRS, "parents-differ parents-differ/second parents-sorted "
                        "parents-sorted/fitness"),
    "table": (("correlated",), "renormalized renormalized/rows uncorrected log-base/2 log-base/10 "
                               "missing-plus-one distance-in-fitness"),
    "grid": (("correlated",), "distance-in-levels distance-in-ranks grid-tie/lower grid-tie/upper "
                              "grid-tie/by-level"),
    "bins": (("deletion",), "deletion-level/floor deletion-level/up deletion-level/even "
                            "deletion-level/from-zero"),
    "crowd": (("deletion",), "one-crowded-level/lowest one-crowded-level/highest "
                             "one-crowded-level/first least-crowded"),
}
# fmt: on


def mechanisms_of(definition: Definition) -> list[tuple[str, str]]:
    """Every (stage, mechanism) that can spoil a definition."""
    applying = {stage: names for stage, (has, names) in STAGES.items() if definition in has}
    return [(stage, name) for stage, names in applying.items() for name in names.split()]


def fault_of(mechanism: str) -> str:
    """The id of the fault that a mechanism brings about."""
    return mechanism.partition("/")[0]


@np.errstate(all="ignore")
def faulty_law(
    case: Case,
    definition: Definition,
    wrong: Mechanisms,
    earlier: Sequence[Case] = (),
    observed: Floats | None = None,
) -> Floats | None:
    """The law with these mechanisms in place. "uneven-ties" copies the split that was observed."""
    alive = members(case, wrong.get("members"))
    values = read(np.take(case.fitness, alive), wrong.get("values"))
    if not alive or not np.isfinite(np.ptp(values)):
        return None
    levels, level, sizes = np.unique(values, return_inverse=True, return_counts=True)
    eps = scale(case, values, wrong.get("eps"))
    low, high = interval(case, levels, eps, wrong.get("interval"), earlier)
    shares, from_below = level_shares(levels, sizes, low, high, wrong.get("shares"))
    seen = None if observed is None else observed.reshape(len(observed), -1).sum(axis=1)[alive]
    within = np.zeros((len(levels), len(case.fitness)))
    place = positions(level, np.array(alive), wrong.get("index"))
    np.add.at(within, (level, place), split(level, from_below, wrong.get("ties"), seen))
    if definition == "single":
        law = shares @ within
    elif definition == "deletion":
        law = deletion_shares(levels, level, eps, wrong) @ within
    else:
        match wrong.get("scheme", f"{definition}-parents"):
            case "independent-parents":
                law = np.outer(shares @ within, shares @ within)
            case "dependent-parents":
                law = within.T @ np.diag(shares) @ within
            case "one-parent-twice":
                law = np.diag(shares @ within)
            case _:
                law = within.T @ correlated_shares(levels, sizes, eps, wrong) @ within
        law = parents(law, np.array(case.fitness), wrong.get("parents"))
    return law if np.isfinite(law).all() else None


def members(case: Case, wrong: str | None) -> list[int]:
    """Who takes part."""
    if wrong == "removed-selected":
        return list(range(len(case.fitness)))
    return [k for k in case.alive if wrong != "added-unseen" or k < case.founders]


def read(values: Floats, wrong: str | None) -> Floats:
    """The values as the selector sees them."""
    match wrong:
        case "float32":
            return values.astype(np.float32).astype(float)
        case "whole-numbers" | "whole-numbers/rounded":
            whole = np.trunc(values) if wrong == "whole-numbers" else np.round(values)
            return np.where(abs(values) < 2**31, whole, np.nan)
        case "absolute-values":
            return abs(values)
        case "close-is-equal":
            gaps = abs(values - values[:, None])
            if ((gaps > 2e-12) & (gaps < 1e-4 * abs(values).max(initial=1))).any():
                return values * np.nan  # It depends on the tolerance.
            return np.asarray(values[(gaps <= 2e-12).argmax(axis=1)])
    return values


def scale(case: Case, values: Floats, wrong: str | None) -> float:
    """The ε that it uses."""
    span, auto = float(np.ptp(values)), case.eps == "auto"
    match wrong:
        case "eps-ignored":
            return 0
        case "eps-is-one":
            return 1
        case "auto-over-size" if auto:
            return span / len(values)
        case "auto-over-levels" if auto:
            return span / max(len(set(values)) - 1, 1)
    return span / max(len(values) - 1, 1) if auto or wrong == "eps-is-auto" else float(case.eps)


def interval(
    case: Case, levels: Floats, eps: float, wrong: str | None, earlier: Sequence[Case]
) -> tuple[float, float]:
    """Where the target comes from."""
    seen: Sequence[float] = levels.tolist()
    low, high = seen[0], seen[-1]
    match wrong:
        case "from-zero":
            return 0, high + eps / 2
        case "from-zero/range":
            return -eps / 2, high - low + eps / 2
        case "eps-doubled":
            return low - eps, high + eps
        case "eps-one-sided/up":
            return low, high + eps
        case "eps-one-sided/down":
            return low - eps, high
        case "eps-one-sided/half":
            return low, high + eps / 2
        case "stale-range":
            seen = case.fitness[: case.founders]
        case "stale-range/widest":
            seen = case.fitness
        case "stale-range/adds":
            seen = stale_after_adds(case)
        case "remembered-range":
            seen = [end(past.fitness or seen) for past in (*earlier, case) for end in (min, max)]
        case "remembered-range/first" if earlier:
            seen = earlier[0].fitness
    if wrong and case.eps == "auto" and eps:
        eps = (max(seen) - min(seen)) / max(len(case.alive) - 1, 1)
    return min(seen) - eps / 2, max(seen) + eps / 2


def stale_after_adds(case: Case) -> list[float]:
    """The values as of the last removal, which is when such a selector last looked."""
    last = max((at for at, (action, _) in enumerate(case.steps) if action == "remove"), default=0)
    later = {individual for action, individual in case.steps[last:] if action == "add"}
    return [case.fitness[k] for k in case.alive if k not in later] or [np.nan]


def level_shares(
    levels: Floats, sizes: Integers, low: float, high: float, wrong: str | None
) -> tuple[Floats, Floats]:
    """Each level's probability, and the part of it that comes from targets below the level."""
    if len(levels) == 1:
        return np.full(1, np.nan if fault_of(wrong or "") == "roulette" else 1), np.full(1, np.nan)
    cuts = {"next-up": levels[:-1], "next-down": levels[1:]}
    inner = cuts.get(wrong or "", levels[:-1] / 2 + levels[1:] / 2)
    edges = np.clip([low, *inner, high], low, high)
    cells, gaps = np.diff(edges), np.diff(levels)
    weights = {
        "roulette": np.where(levels[0] >= 0, levels * sizes, np.nan),
        "roulette/shifted": (levels - levels[0]) * sizes,
        "uniform-individuals": sizes,
        "uniform-levels": np.ones(len(levels)),
        "nearest-neighbour": np.minimum([np.inf, *gaps], [*gaps, np.inf]),
        "unsplit-share": cells * sizes,
    }.get(wrong or "", cells)
    return weights / weights.sum(), np.where(cells > 0, (levels - edges[:-1]) / cells, 0).clip(0, 1)


def split(level: Integers, from_below: Floats, wrong: str | None, seen: Floats | None) -> Floats:
    """Each individual's part of its level's share."""
    same = level == level[:, None]
    first, last = ~np.tril(same, -1).any(axis=1), ~np.triu(same, 1).any(axis=1)
    weights = {
        "first-tie": first,
        "last-tie": last,
        "run-ends": first * from_below[level] + last * (1 - from_below[level]),
        "uneven-ties": None if seen is None else seen + 1e-12,
    }.get(wrong or "")
    if weights is None or (len(from_below) == 1 and wrong != "uneven-ties"):
        # One level often has code of its own, which need not share the fault.
        weights = np.full(len(level), np.nan if wrong and len(level) > 1 else 1.0)
    return np.asarray(weights / np.bincount(level, weights)[level])


def positions(level: Integers, alive: Integers, wrong: str | None) -> Integers:
    """The index that is returned for each individual."""
    if wrong == "sorted-index":
        return np.argsort(np.argsort(level, kind="stable"))
    return level if wrong == "level-index" else alive


def parents(law: Floats, fitness: Floats, wrong: str | None) -> Floats:
    """What is done to a pair once it is drawn."""
    apart = law - np.diag(law.diagonal())
    match wrong:
        case "parents-differ":
            return np.asarray(apart / apart.sum())
        case "parents-differ/second":
            rows = law.sum(axis=1, keepdims=True)
            return np.where(rows > 0, apart * rows / apart.sum(axis=1, keepdims=True), 0)
        case "parents-sorted" | "parents-sorted/fitness":
            key = np.arange(len(law)) if wrong == "parents-sorted" else fitness
            swapped = np.where(key[:, None] > key, law, 0)
            return np.asarray(law - swapped + swapped.T)
    return law


def correlated_shares(levels: Floats, sizes: Integers, eps: float, wrong: Mechanisms) -> Floats:
    """The law of the two parents' levels."""
    if len(levels) == 1:
        return np.ones((1, 1))
    steps = np.ptp(levels) / np.float64(eps)
    match wrong.get("grid"):
        case "distance-in-levels":
            points = levels
        case "distance-in-ranks":
            points = np.repeat(levels, sizes)
        case _ if 1 <= steps < 500 and abs(steps - round(steps)) < 1e-9:
            points = levels[0] + eps * np.arange(round(steps) + 1)
        case _:
            return np.full((len(levels),) * 2, np.nan)
    distance = abs(points[:, None] - levels)
    nearest = distance == distance.min(axis=1, keepdims=True)
    weights = {
        "grid-tie/lower": nearest & (nearest.cumsum(axis=1) == 1),
        "grid-tie/upper": nearest & (nearest.cumsum(axis=1) == nearest.sum(axis=1, keepdims=True)),
        "grid-tie/by-level": nearest,
    }.get(wrong.get("grid", ""), nearest * sizes)
    pools = weights / weights.sum(axis=1, keepdims=True)
    return np.asarray(pools.T @ level_table(len(points), eps, wrong.get("table")) @ pools)


def level_table(n: int, eps: float, wrong: str | None) -> Floats:
    """The table that stands in for p."""
    distance = abs(np.arange(n) - np.arange(n)[:, None])
    log = {"log-base/2": np.log2, "log-base/10": np.log10}.get(wrong or "", np.log)
    divisor = {
        "missing-plus-one": np.maximum(distance, 1),
        "distance-in-fitness": distance * eps + 1,
    }.get(wrong or "", distance + 1)
    raw = 1 / (2 * n * log(n) * divisor)
    tables = {
        "renormalized": raw / raw.sum(),
        "renormalized/rows": raw / raw.sum(axis=1, keepdims=True) / n,
        "uncorrected": raw,
    }
    return np.asarray(tables.get(wrong or "", raw + np.diag(1 / n - raw.sum(axis=1))))


def deletion_shares(levels: Floats, level: Integers, eps: float, wrong: Mechanisms) -> Floats:
    """The probability that the deleted individual has each value."""
    steps = (levels - levels[0]) / eps
    bins = {
        "deletion-level/floor": np.floor(steps),
        "deletion-level/up": np.floor(steps + 0.5),
        "deletion-level/even": np.round(steps),
        "deletion-level/from-zero": np.ceil(levels / eps - 0.5),
    }.get(wrong.get("bins", ""), np.ceil(steps - 0.5))
    crowd = np.unique(bins if eps else levels, return_inverse=True)[1][level]
    occupation = np.bincount(crowd)[crowd]
    most = occupation == occupation.max()
    chosen = {
        "one-crowded-level/lowest": crowd == crowd[most].min(),
        "one-crowded-level/highest": crowd == crowd[most].max(),
        "one-crowded-level/first": crowd == crowd[most][0],
        "least-crowded": occupation == occupation.min(),
    }.get(wrong.get("crowd", ""), most)
    return np.asarray(np.bincount(level, chosen) / chosen.sum())
