"""Generated scripts: a population, then what a run would make of it, a small edit at a time.

As in `populations`, the weights, chances and lengths within functions only mix the search.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from fuss_spec.oracle.calls import Call, Case, Floats, case_with_draws
from fuss_spec.oracle.plan import populations
from fuss_spec.oracle.plan.fitting import coarsen, fit_call, live_through, unit_for
from fuss_spec.oracle.plan.fixed_cases import seed_cases, small_calls
from fuss_spec.oracle.plan.populations import HANDFUL, MANY, Rng, accident, equal, outlier
from fuss_spec.oracle.task import Task

# Past this size the exact model is too slow to stand in for an estimate that rounding spoils. Such
# a population is put on a lattice of so many levels.
MAX_ILL_CONDITIONED, LATTICE = 64, 1_000
# Many selectors build an array of count × size numbers, and for pairs one of size × size.
MAX_CELLS, MAX_PAIRED, MAX_TABLED = 10**7, 2_100, 130
# With the small cases, so many scripts give about 50 populations.
PANEL = 40
# The part of the calls on which the seed is tried too.
SEED_CHANCE = 0.03
# A crowd gets calls of this length, and twice as many draws or more: enough to meet most of it.
CROWD_COUNT = 10_000
# The other calls of a script look for gross errors, and need no more draws than this.
EDIT_COUNT = 2_000


def newcomer(rng: Rng, values: Floats, step: float) -> float:
    """A new extreme, a copy, some value within the range, or any accident."""
    low, high = float(values.min()), float(values.max())
    inner = low + step * rng.randint(0, int((high - low) / step)) if step else 0
    within = inner if step else rng.uniform(low, high)
    return rng.choice([outlier, outlier, equal, accident, lambda *_: within])(rng, values, step)


def replacement(rng: Rng, values: Floats, step: float) -> Floats:
    edited = values.copy()
    edited[rng.randrange(len(values))] = newcomer(rng, values, step)
    return edited


def birth(rng: Rng, values: Floats, step: float) -> Floats:
    return np.append(values, newcomer(rng, values, step))


def death(rng: Rng, values: Floats, step: float) -> Floats:
    who = rng.choice([int(values.argmin()), int(values.argmax()), rng.somewhere(values)])
    return np.delete(values, who) if len(values) > 1 else values


def extinction(rng: Rng, values: Floats, step: float) -> Floats:
    """A whole band of fitness dies."""
    low, high = sorted(values[rng.randrange(len(values))] for _ in range(2))
    spared = (values < low) | (values > high)
    return values[spared] if spared.any() else values


def boom_or_bust(rng: Rng, values: Floats, step: float) -> Floats:
    """Many are born, as copies and as mutants, or many die."""
    size = min(int(len(values) * rng.magnitude(0.1, 20)) + 1, max(len(values), 600))
    if size <= len(values):
        return values[np.sort(rng.arrays.permutation(len(values))[:size])]
    parents = values[rng.arrays.integers(len(values), size=size - len(values))]
    mutations = (step or np.ptp(values) / 64) * rng.whole(-2, 2, len(parents))
    return np.append(values, parents + mutations)


def shuffle(rng: Rng, values: Floats, step: float) -> Floats:
    return rng.arrays.permutation(values)


def transfer(rng: Rng, values: Floats, step: float) -> Floats:
    """Two individuals move towards each other, so that the size and the sum stay."""
    edited, (a, b) = values.copy(), (rng.randrange(len(values)) for _ in range(2))
    moved = (values[b] - values[a]) * rng.choice([0.25, 0.5, 1])
    edited[[a, b]] += moved, -moved
    return edited


def generation(rng: Rng, values: Floats, step: float) -> Floats:
    """Everyone changes: the run moves on, closes in, or keeps only its size and range."""
    low, high = values.min(), values.max()
    moved = [values + (high - low), values / 2, (values + high) / 2, low + high - values]
    resampled = values[rng.arrays.integers(len(values), size=len(values))]
    return np.asarray(rng.choice([*moved, resampled]))


EDITS: dict[Callable[[Rng, Floats, float], Floats], int] = {
    replacement: 6,
    birth: 3,
    death: 3,
    extinction: 1,
    boom_or_bust: 2,
    shuffle: 1,
    transfer: 1,
    generation: 2,
}


def count_and_draws(rng: Rng, values: Floats) -> tuple[int, int]:
    """The length of a call, often in some relation to the size, and the draws to gather."""
    if (n := len(values)) > MANY and rng.chance(0.7 if len(np.unique(values)) > MANY else 0.15):
        return CROWD_COUNT, 2 * max(CROWD_COUNT, n)
    if rng.chance(0.25):
        count = rng.choice([1, 2, 3, n // 2, n - 1, n, n, n + 1, 2 * n, rng.randint(4, 99)]) or 1
        return count, min(32 * count, max(2_000, count)) if rng.chance(0.15) else count
    count = rng.choice([256, 256, 301, 500, 1_000, 1_024, 2_000])
    return (rng.choice([count, 4_097, 10_000]), 20_000) if rng.chance(0.08) else (count, count)


def generate_script(task: Task, rng: Rng, size: int, most_draws: int) -> Iterator[Case]:
    """One script that starts from about this size, as a case for each of its calls."""
    law, precision = task.law, task.precision
    values, step = populations.population(rng, size, precision.max_exponent)
    if precision.whole:
        unit = 1 / (step or float(np.ptp(values)) / 1_000 or 1) if step % 1 or not step else 1
        values, step = values * unit, step * unit or 1
    eps = populations.epsilon(rng, values, step)
    if law.on_grid or rng.chance(0.6):
        unit = unit_for(eps or step or float(np.ptp(values)) / 8 or 1, task)
        values, step = values * unit, step * unit
    count, draws = count_and_draws(rng, values)
    count, draws, calls = min(count, most_draws), min(draws, most_draws), list[Call]()
    length = rng.choice([1, 1, 2, 3, 4, 6] if size <= MANY else [1, 1, 2, 3])
    for edits in range(length + (task.form == "population")):
        if edits and rng.chance(0.1):
            eps = populations.epsilon(rng, values, step)
        elif edits:
            values = rng.choices(list(EDITS), list(EDITS.values()))[0](rng, values, step)
        if not abs(values).max() + eps < precision.huge or len(values) > most_individuals(task):
            break
        call = fit_call(values, eps, task, min(count, MAX_CELLS // len(values)))
        if is_unwieldy(call, task):
            call = fit_call(coarsen(values, min(law.most_levels, LATTICE)), eps, task, call.count)
        calls.append(call)
    if task.form == "population" and calls:
        churn = int(rng.magnitude(3, 5_000)) if rng.chance(0.1) else 0
        calls = list(live_through(calls, task, rng, churn))
    for call in calls:
        if law.cost(call) <= law.most_cost and not is_unwieldy(call, task) and task.admits(call):
            # Edits pile up extremes, beside which the errors within a crowd are too small to see.
            if call is calls[0 if len(calls[0].levels.values) > MANY else -1]:
                yield case_with_draws(call, draws)
            else:
                yield Case((call if call.count <= EDIT_COUNT else replace(call, count=EDIT_COUNT),))
            if rng.chance(SEED_CHANCE):
                yield from seed_cases(replace(call, count=min(call.count, Call.count)), task, rng)


def ordinary_calls(task: Task) -> list[Call]:
    """The small cases and some generated populations of all kinds, each built at once."""
    rng = Rng(f"panel {task.seed}")
    scripts = (generate_script(task, rng, rng.randint(2, HANDFUL), 1) for _ in range(PANEL))
    calls = [*small_calls(task), *(case.script[-1] for each in scripts for case in [*each][-1:])]
    return [c for call in calls if task.category(c := Call(call.values, call.eps)) == "ordinary"]


def most_individuals(task: Task) -> int:
    paired = MAX_PAIRED if task.is_sampled else MAX_TABLED
    return task.law.most_cost if task.law.parents == 1 else paired


def is_unwieldy(call: Call, task: Task) -> bool:
    """Whether a large population has too many levels, or ones that are too close."""
    return len(call.values) > MAX_ILL_CONDITIONED and (
        len(call.levels.values) > task.law.most_levels
        or task.category(call) in ("rounding", "extreme")
    )
