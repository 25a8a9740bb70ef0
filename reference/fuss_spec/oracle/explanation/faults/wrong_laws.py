"""Faults that are a law with one of its `Stages` replaced."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Integers, Levels
from fuss_spec.oracle.explanation.faults.fault import Fault, known_as
from fuss_spec.oracle.laws.stages import RIGHT, nearest_pools


@dataclass(frozen=True)
class Way:
    """One way for a fault to come about."""

    fault: Fault
    stage: str
    function: Callable[..., Any]


WAYS: list[Way] = []
NEAREST = "selection#nearest", "Take the value nearest to a uniform target, on either side of it."
INTERVAL = "selection#interval", "Draw the target from [min - eps/2, max + eps/2]."
EPS_HAT = "selection#epsilon", "Use (max - min)/(size - 1), with duplicates counted in the size."
TOP_UP = "pairs#p-corrected", "Keep the other entries; the diagonal takes what a row lacks of 1/n."
GRID_STEPS = "pairs#grid", "Count the distance in steps of eps, through empty grid points too."
DELETION = "population#deletion"


def replaces(
    stage: str, rule: str, remedy: str, how: Sequence[Any] = ()
) -> Callable[[Callable[..., Any]], None]:
    """Enter a function as a wrong stage: once for each `how`, if it comes about in several ways."""

    def enter(function: Callable[..., Any]) -> None:
        fault = known_as(function, rule, remedy)
        for arguments in [{"how": each} for each in how] or [{}]:
            WAYS.append(Way(fault, stage, partial(function, **arguments)))

    return enter


@replaces("borders", *NEAREST)
def next_up(offsets: Floats) -> Any:
    """The next value up is taken, not the nearest."""
    return offsets[:-1]


@replaces("borders", *NEAREST)
def next_down(offsets: Floats) -> Any:
    """The next value down is taken, not the nearest."""
    return offsets[1:]


@replaces("weights", *NEAREST)
def uniform_levels(cells: Floats, levels: Levels) -> Any:
    """Every occupied level is equally likely, whatever the gaps."""
    return np.ones(len(cells))


@replaces("weights", NEAREST[0], "Weigh a level by half the distance between its two neighbours.")
def nearest_neighbour(cells: Floats, levels: Levels) -> Any:
    """The weight is the distance to the nearest neighbour, as the paper's introduction has it."""
    gaps = np.diff(levels.values, prepend=-np.inf, append=np.inf)
    return np.minimum(gaps[:-1], gaps[1:])


@replaces("weights", "selection#ties", "Divide a level's share by the number of its individuals.")
def unsplit_share(cells: Floats, levels: Levels) -> Any:
    """Each of several equal individuals gets the whole weight of their level."""
    return cells * levels.sizes


@replaces("interval", *INTERVAL, how=["max", "max - min"])
def from_zero(values: Floats, eps: float, how: str) -> Any:
    """The target is drawn from 0, not from the minimum."""
    ends = [0, values[-1] + eps / 2] if how == "max" else RIGHT.interval(values, eps)
    return np.sort(ends) - values[0]


@replaces("interval", *INTERVAL)
def eps_doubled(values: Floats, eps: float) -> Any:
    """Each end is extended by eps, not by eps/2."""
    return RIGHT.interval(values, 2 * eps)


@replaces("interval", *INTERVAL, how=[(0, 1), (0, 0.5), (1, 0), (0.5, 0)])
def eps_one_sided(values: Floats, eps: float, how: tuple[float, float]) -> Any:
    """Only one end of the interval is extended."""
    return -how[0] * eps, values[-1] - values[0] + how[1] * eps


@replaces("eps", INTERVAL[0], "Use eps, or say --eps 0.")
def eps_ignored(call: Call) -> Any:
    """Eps is ignored."""
    return 0


@replaces("eps", EPS_HAT[0], "If that is meant, say --eps 1.")
def eps_is_one(call: Call) -> Any:
    """It always uses eps = 1."""
    return 1


@replaces("eps", EPS_HAT[0], "If that is meant, say --eps auto.")
def eps_is_auto(call: Call) -> Any:
    """It always uses the automatic eps."""
    return call.span / max(len(call.values) - 1, 1)


@replaces("eps", *EPS_HAT)
def auto_over_size(call: Call) -> Any:
    """The automatic eps divides by the size."""
    return call.span / len(call.values) if call.eps == "auto" else call.eps


@replaces("eps", *EPS_HAT)
def auto_over_levels(call: Call) -> Any:
    """The automatic eps counts distinct values."""
    return call.span / max(len(call.levels.values) - 1, 1) if call.eps == "auto" else call.eps


@replaces("read", "selection#numbers", "Keep them in float64, or say --float32.")
def float32(values: Floats) -> Any:
    """Values are narrowed to float32."""
    return values.astype(np.float32).astype(float)


CUTS = [np.trunc, np.round, np.floor, lambda values: np.trunc(values.clip(-(2**31), 2**31 - 1))]


@replaces("read", "selection#numbers", "Keep them as they are, or say --integers.", how=CUTS)
def whole_numbers(values: Floats, how: Callable[[Floats], Floats]) -> Any:
    """Values are cut or rounded to whole numbers."""
    return how(values)


@replaces("read", "selection#numbers", "Keep the values as they are.")
def absolute_values(values: Floats) -> Any:
    """The sign of a value is lost."""
    return abs(values)


def moved(law: Floats, index: Integers) -> Floats:
    """Each individual's probability goes to the index that is returned for it."""
    wrong = np.zeros_like(law)
    np.add.at(wrong, np.ix_(*[index] * law.ndim), law)
    return wrong


@replaces("returned", "selection#population", "Map it back through the sort.", how=[1, -1])
def sorted_index(law: Floats, call: Call, how: int) -> Any:
    """The index is into a sorted copy."""
    return moved(law, call.levels.order[::how].argsort())


@replaces("returned", "selection#population", "Return the position of an individual on the level.")
def level_index(law: Floats, call: Call) -> Any:
    """The index is into the distinct values."""
    return moved(law, call.levels.of)


@replaces("paired", "pairs#parents", "Let one individual be both parents.", how=[None, 1])
def parents_differ(law: Floats, call: Call, how: int | None) -> Any:
    """The parents are forced to differ."""
    # Drawn again: the whole pair, or along axis 1 the second parent.
    apart = law - np.diag(law.diagonal())
    return apart * np.nan_to_num(law.sum(how, keepdims=True) / apart.sum(how, keepdims=True))


@replaces("paired", "pairs#parents", "Return the parents in the order drawn.", how=[0, 1, -1])
def parents_sorted(law: Floats, call: Call, how: int) -> Any:
    """Each pair is sorted."""
    key = how * call.values if how else np.arange(len(law))
    swapped = np.where(key[:, None] > key, law, 0)
    return law - swapped + swapped.T


@replaces("correction", *TOP_UP, how=["whole", "rows"])
def renormalized(table: Floats, marginal: Floats, how: str) -> Any:
    """P-tilde is renormalized in place of p."""
    return table / (table.sum() if how == "whole" else (table.sum(axis=1) / marginal)[:, None])


@replaces("correction", *TOP_UP)
def uncorrected(table: Floats, marginal: Floats) -> Any:
    """It is p-tilde, without the correction."""
    return table


@replaces("kernel", "pairs#p-tilde", "Use the natural logarithm.", how=[2, 10])
def log_base(distance: Floats, n: int, eps: float, how: int) -> Any:
    """The logarithm is to base 2 or 10."""
    return RIGHT.kernel(distance, n, eps) * np.log(how)


@replaces("kernel", "pairs#p-tilde", "Divide by |i - j| + 1.")
def missing_plus_one(distance: Floats, n: int, eps: float) -> Any:
    """The + 1 beside the distance is missing."""
    return RIGHT.kernel(np.maximum(distance - 1, 0), n, eps)


@replaces("kernel", *GRID_STEPS)
def distance_in_fitness(distance: Floats, n: int, eps: float) -> Any:
    """The distance is not divided by eps."""
    return RIGHT.kernel(distance * eps, n, eps)


@replaces("points", *GRID_STEPS)
def distance_in_levels(grid: Floats, levels: Levels) -> Any:
    """Distance is counted in occupied levels."""
    return levels.values - levels.values[0]


@replaces("points", *GRID_STEPS)
def distance_in_ranks(grid: Floats, levels: Levels) -> Any:
    """Distance is counted in ranks."""
    return (levels.values - levels.values[0]).repeat(levels.sizes)


@replaces("pools", "pairs#correlated-pair", "Pool the individuals of both values.", how=[1, -1, 0])
def grid_tie(points: Floats, levels: Levels, how: int) -> Any:
    """A grid point halfway between two values is not shared by individual."""
    # The lower level takes it, the upper one, or each a half.
    nearest = np.sign(nearest_pools(points, levels))
    return nearest * (nearest[:, ::how].cumsum(axis=1)[:, ::how] == 1) if how else nearest


BINS = ["floor", "a half up", "a half to even", "from 0"]


@replaces("bins", DELETION, "Use the nearest point min + k*eps, the lower one on a tie.", how=BINS)
def deletion_level(steps: Floats, lowest: float, how: str) -> Any:
    """Values are put on the wrong levels."""
    bins = np.floor(steps), np.floor(steps + 0.5), np.round(steps), np.ceil(steps + lowest - 0.5)
    return bins[BINS.index(how)]


@replaces("crowded", DELETION, "Pick uniformly from all of them.", how=[min, max, lambda b: b[0]])
def one_crowded_level(bins: Integers, sizes: Integers, how: Callable[[Integers], int]) -> Any:
    """Of several most occupied levels, always the same one is taken."""
    return bins == how(bins[sizes == sizes.max()])


@replaces("crowded", DELETION, "Take the most occupied ones.")
def least_crowded(bins: Integers, sizes: Integers) -> Any:
    """It deletes from the least occupied levels."""
    return sizes == sizes.min()
