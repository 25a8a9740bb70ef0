"""Generated scripts: a population, then what a run would make of it, a small edit at a time."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Script
from fuss_spec.oracle.search.fitting import coarsened, fitted, lived, unit_for
from fuss_spec.oracle.search.populations import (
    MANY,
    Dice,
    accident,
    epsilon,
    equal,
    outlier,
    population,
    somewhere,
)
from fuss_spec.oracle.task import Task

# Past this size the exact model is too slow to stand in for an estimate that rounding spoils.
MAX_ILL_CONDITIONED = 64
# Many selectors build an array of count × size numbers.
MAX_CELLS = 10**7
# Selectors of pairs often build a table over the individuals, or return one.
MAX_PAIRED, MAX_TABLE = 2_100, 130


class Look(NamedTuple):
    """A call to make, behind the one that was just made, and how many draws to gather."""

    script: Script
    draws: int
    # Whether to try the seed too.
    seeds: bool = False
    # Whether a slow candidate may be asked in shorter calls.
    paced: bool = True


def newcomer(dice: Dice, values: Floats, step: float) -> float:
    """A new extreme, a copy, some value within the range, or any accident."""
    low, high = float(values.min()), float(values.max())
    inner = low + step * dice.randint(0, int((high - low) / step)) if step else 0
    within = inner if step else dice.uniform(low, high)
    return dice.choice([outlier, outlier, equal, accident, lambda *_: within])(dice, values, step)


def replacement(dice: Dice, values: Floats, step: float) -> Floats:
    edited = values.copy()
    edited[dice.randrange(len(values))] = newcomer(dice, values, step)
    return edited


def birth(dice: Dice, values: Floats, step: float) -> Floats:
    return np.append(values, newcomer(dice, values, step))


def death(dice: Dice, values: Floats, step: float) -> Floats:
    who = dice.choice([int(values.argmin()), int(values.argmax()), somewhere(dice, values)])
    return np.delete(values, who) if len(values) > 1 else values


def extinction(dice: Dice, values: Floats, step: float) -> Floats:
    """A whole band of fitness dies."""
    low, high = sorted(values[dice.randrange(len(values))] for _ in range(2))
    spared = (values < low) | (values > high)
    return values[spared] if spared.any() else values


def boom_or_bust(dice: Dice, values: Floats, step: float) -> Floats:
    """Many are born, as copies and as mutants, or many die."""
    size = min(int(len(values) * dice.magnitude(0.1, 20)) + 1, max(len(values), 600))
    if size <= len(values):
        return values[np.sort(dice.arrays.permutation(len(values))[:size])]
    parents = values[dice.arrays.integers(len(values), size=size - len(values))]
    mutations = (step or np.ptp(values) / 64) * dice.whole(-2, 2, len(parents))
    return np.append(values, parents + mutations)


def shuffle(dice: Dice, values: Floats, step: float) -> Floats:
    return dice.arrays.permutation(values)


def transfer(dice: Dice, values: Floats, step: float) -> Floats:
    """Two individuals move towards each other, so that the size and the sum stay."""
    edited, (a, b) = values.copy(), (dice.randrange(len(values)) for _ in range(2))
    moved = (values[b] - values[a]) * dice.choice([0.25, 0.5, 1])
    edited[[a, b]] += moved, -moved
    return edited


def generation(dice: Dice, values: Floats, step: float) -> Floats:
    """Everyone changes: the run moves on, closes in, or keeps only its size and range."""
    low, high = values.min(), values.max()
    moved = [values + (high - low), values / 2, (values + high) / 2, low + high - values]
    return np.asarray(
        dice.choice([*moved, values[dice.arrays.integers(len(values), size=len(values))]])
    )


EDITS: dict[Callable[[Dice, Floats, float], Floats], int] = {
    replacement: 6,
    birth: 3,
    death: 3,
    extinction: 1,
    boom_or_bust: 2,
    shuffle: 1,
    transfer: 1,
    generation: 2,
}


def count_and_draws(dice: Dice, values: Floats) -> tuple[int, int]:
    """The length of a call, often in some relation to the size, and the draws to gather."""
    if (n := len(values)) > MANY and dice.chance(0.7 if len(np.unique(values)) > MANY else 0.15):
        return 10_000, max(20_000, 2 * n)  # Enough to meet most of a crowd.
    if dice.chance(0.25):
        count = max(
            dice.choice([1, 2, 3, n // 2, n - 1, n, n, n + 1, 2 * n, dice.randint(4, 99)]), 1
        )
        return count, min(32 * count, max(2_000, count)) if dice.chance(0.15) else count
    count = dice.choice([256, 256, 301, 500, 1_000, 1_024, 2_000])
    return (dice.choice([count, 4_097, 10_000]), 20_000) if dice.chance(0.08) else (count, count)


def script(task: Task, dice: Dice, most: int) -> Iterator[Look]:
    """One script, as a look at each of its calls."""
    law, precision = task.law, task.precision
    values, step = population(dice, most, precision.max_exponent)
    if precision.whole:
        unit = 1 / (step or float(np.ptp(values)) / 1_000 or 1) if step % 1 or not step else 1
        values, step = values * unit, step * unit or 1
    eps = epsilon(dice, values, step)
    if law.on_grid or dice.chance(0.6):
        unit = unit_for(eps or step or float(np.ptp(values)) / 8 or 1, task)
        values, step = values * unit, step * unit
    count, draws = count_and_draws(dice, values)
    calls: list[Call] = []
    for edits in range(dice.choice([1, 1, 2, 3, 4, 6]) + (task.form == "population")):
        if edits and dice.chance(0.1):
            eps = epsilon(dice, values, step)
        elif edits:
            values = dice.choices(list(EDITS), list(EDITS.values()))[0](dice, values, step)
        if not abs(values).max() + eps < precision.huge or len(values) > 2 * most:
            break
        call = fitted(values, eps, task, min(count, MAX_CELLS // len(values)))
        if is_unwieldy(call, task):
            call = fitted(coarsened(values, min(law.most_levels, 1_000)), eps, task, call.count)
        calls.append(call)
    if task.form == "population" and calls:
        churn = int(dice.magnitude(3, 5_000)) if dice.chance(0.1) else 0
        calls = list(lived(calls, task, dice, churn))
    for at, call in enumerate(calls):
        suits = law.cost(call) <= law.most_cost and not is_unwieldy(call, task)
        if suits and task.standing(call) != "bad":
            before = () if call.steps else calls[max(at - 1, 0) : at]
            # Edits pile up extremes, beside which the errors within a crowd are too small to see.
            is_main = call is calls[0 if len(calls[0].levels.values) > MANY else -1]
            yield Look((*before, call), draws if is_main else 1, dice.chance(0.03))


def is_unwieldy(call: Call, task: Task) -> bool:
    """Whether a large population has too many levels, or ones that are too close."""
    return len(call.values) > MAX_ILL_CONDITIONED and (
        len(call.levels.values) > task.law.most_levels or task.standing(call) == "rounding"
    )


def generated(task: Task, purpose: str, most: int = 33_000) -> Iterator[Look]:
    """Looks without end, on up to about `most` individuals, in an order that the seed fixes."""
    dice = Dice(f"{purpose} {task.seed}")
    if task.law.parents == 2:
        most = min(most, MAX_PAIRED if task.sampled else MAX_TABLE)
    while True:
        yield from script(task, dice, most)
