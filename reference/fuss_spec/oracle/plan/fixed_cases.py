"""The few calls that every check makes, for a promise or because chance would miss them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, inf, nan

import numpy as np

from fuss_spec.oracle.calls import Call, Case, Step, case_with_draws
from fuss_spec.oracle.plan.fitting import fit_call, live_through, unit_for
from fuss_spec.oracle.plan.populations import HANDFUL, Rng
from fuss_spec.oracle.task import Task

# Here order and ties matter, and at least three individuals can be drawn under every definition.
OPENING = [24, 0, 3, 24, 24, 4, 3]
# First, so many calls, each just long enough for someone to be due clearly more than one copy.
FIRST_CALLS, COPIES = 200, 1.15
# Each with its ε and the length of its calls.
SMALL: list[tuple[list[float], float, int]] = [
    ([0, 1, 1, 1, 5], 1, 4_000),
    ([7, 0, 3, 1], 0, 5_001),
    ([10, 0, 0, 10, 0, 4], 2, 10_000),
    ([0, 100], 32, 8_192),
    ([3, 3, 3], 0, 20_000),
    ([-1, -2, -5, -5, -9], 4, 10_000),
    ([-6, 0, 10, -0.0, 6, -2], 1, 4_096),
    ([1, 3, 2, 2, 5, 4, 4, 7], 2, 10_000),
    ([101, 104, 102], 32, 3_000),
]
# A trap looks for a gross error. Its calls have this length, or are asked up to so many times.
TRAP_COUNT, TRAP_REPEATS = 2_000, 20
# In one trap, more than 2¹² individuals come and go while the founders stay.
LONG_LIFE = 4_300
# Where a law may end: no weight, negative weights, and very few individuals.
EDGES = (0, -0.0, 0), (5,), (2, 2), (1, 3), (4, 1, 2), (-4, -1, -2), (-3, 1, 4), (-5, 3, 1)


def call_on(values: Sequence[float], eps: float, task: Task, count: int = TRAP_COUNT) -> Call:
    """Whole numbers as a call, in the units of the task's ε."""
    scaled = np.array(values, dtype=float) * unit_for(eps or 1, task)
    call = fit_call(scaled, eps, task, count)
    if task.eps == "auto" and task.category(call) == "rounding":
        return fit_call(scaled * (len(values) - 1), eps, task, count)  # ε̂ is then exact.
    # A truncation may round badly at just this size.
    longer = (replace(call, fitness=np.pad(call.fitness, (0, k), "edge")) for k in range(HANDFUL))
    return next((each for each in longer if task.category(each) != "rounding"), call)


def first_contact_case(task: Task) -> Case:
    """Short calls, since a selector without replacement may never end a long one."""
    call = call_on(OPENING, 1, task)
    law = task.law.estimate_individuals(call)
    few = max(3, min(int(np.count_nonzero(law)), ceil(COPIES / law.max()), len(OPENING)))
    return Case((replace(call, count=few),), FIRST_CALLS, group="many calls")


def many_calls(task: Task, rng: Rng, counts: dict[int, int]) -> Iterator[Case]:
    """One population, with each of these counts so many times."""
    for count, repeats in counts.items() if task.is_sampled else ():
        call = call_on(OPENING, 1, task, count)
        cases = [Case((call,), repeats), *(seed_cases(call, task, rng) if count > 2 else ())]
        yield from (case._replace(group="many calls") for case in cases)


def seed_cases(call: Call, task: Task, rng: Rng) -> Iterator[Case]:
    """One seed twice and then the next; and twice the seed 0, which `if seed:` takes for none."""
    if task.takes_seed:
        yield Case((replace(call, seed=rng.randrange(2**30)),), 3)
        yield Case((replace(call, seed=0, count=min(call.count, Call.count)),), 2)


def small_calls(task: Task) -> Iterator[Call]:
    """The cases of the promise about the tolerance."""
    rng = Rng("small")
    for values, eps, count in SMALL:
        call = call_on(values, eps, task, count)
        if task.form == "population":
            start = call_on([*values[1:], 2 * max(values) + 1], eps, task)
            *_, grown = live_through([start, call], task, rng)
            call = grown if task.category(grown) == task.category(call) else call
        if task.category(call) in ("ordinary", "all-equal"):
            yield call


def trap_cases(task: Task) -> Iterator[Case]:
    """Coincidences too rare to be generated, the edges of the domain, and what `strict` adds."""
    # hash(-1) is hash(-2).
    calls = [call_on([-2, -3, 0], 1, task), call_on([-1, -3, 0], 1, task)]
    # The float nearest to 1/150 is above it, and that for 1/98 below.
    calls += [call_on([k * half for k in range(15)], 2 * half, task) for half in (75, 49)]
    if task.form == "population":
        home = call_on([0, 3, -2, 7], 1, task)
        born = range(len(home.fitness), LONG_LIFE)
        visits: list[Step] = [(action, k) for k in born for action in ("add", "remove")]
        calls.append(replace(home, fitness=np.resize(home.fitness, born.stop), steps=(*visits,)))
    if task.form != "table":
        edges = [literal_call(values, 1, task) for values in EDGES]
        calls += [*edges, *(replace(call, count=len(call.fitness)) for call in edges)]
        calls += [*false_ties(task), *(extremes(task) if task.strict else ())]
    for call in filter(task.admits, calls):
        yield case_with_draws(call, min(TRAP_REPEATS * call.count, TRAP_COUNT))
    yield from (Case((call,)) for call in bad_input(task) if task.strict)


def literal_call(values: Sequence[float], eps: float, task: Task, *steps: Step) -> Call:
    """These very values, as far as the format holds them, in or out of the law's domain."""
    *held, own = task.precision.round_to_format(np.array([*values, eps], dtype=float)).tolist()
    return Call(np.array(held), own if task.varies_eps else task.eps or 0.0, TRAP_COUNT, steps)


def false_ties(task: Task) -> Iterator[Call]:
    """Values whose differences, products or quotients round to a tie."""
    if task.precision.whole:
        return
    yield literal_call([-1e30, 0.91, 0.95, 0.99], 0, task)
    yield literal_call([-10, 0.3, 0.1 + 0.2, 1], 0, task)
    yield literal_call([0, 0.3, 1.7, 2], 1, task)
    yield literal_call([0, 0.45, 0.6], 0.3, task)
    yield literal_call([-0.7, 0, 0.7, 1.4], 0.7, task)
    if task.form == "population" and not task.law.on_grid:
        yield literal_call([-(2**60), 0, 1, 10], 0, task, ("draw", 0), ("remove", 0))


def extremes(task: Task) -> Iterator[Call]:
    """The ends of the format's range."""
    precision = task.precision
    top = 30 if precision.whole else precision.max_exponent
    bottom = 0 if precision.whole else 2 - top - precision.bits
    for values, eps, exponent in (
        ([-3, 0, 3, -1], 0, top - 1),  # max − min overflows,
        ([4, 7, 5, 7], 0, top - 2),  # a midpoint,
        ([0, 3, 1], 3, top - 1),  # max + ε/2,
        ([0, 4], 4, top - 2),  # and max − min + ε.
        ([0, 1, 9, 3], 0, bottom),
        ([-2, 1, 1, 4], 1, bottom),
    ):
        call = literal_call(np.ldexp(values, exponent).tolist(), eps * 2.0**exponent, task)
        if task.law.cost(call) <= task.law.most_cost:
            yield call


def vast_calls(task: Task) -> Iterator[Call]:
    """Sizes past 16 bits and past any likely chunk, which only fast code can bear."""
    crowd = [1] * 35_000
    if task.law.parents == 1:
        yield call_on([*crowd, 5, *crowd, 2], 1, task)
    if task.form == "draws" and not task.totals_only:
        yield call_on([0, 1, 3, 7], 1, task, 2**21 + 5_000)
    if task.law.on_grid:
        yield replace(literal_call([0, 2**20 * unit_for(1, task)], 1, task), count=20_000)


def bad_input(task: Task) -> Iterator[Call]:
    """What the specification says to refuse."""
    base = replace(call_on([0, 2], 1, task), count=2)
    low, high = base.fitness[[0, -1]]
    calls = [replace(base, fitness=np.array([]))]
    if not task.precision.whole:
        for values in ([low, nan, high], [low, inf, high], [low, -inf, high], [nan]):
            calls.append(replace(base, fitness=np.array(values)))
        if task.form == "population":
            calls.append(replace(base, fitness=np.array([low, high, nan]), steps=(("add", 2),)))
    if task.varies_eps:
        calls += [replace(base, eps=eps) for eps in (-1.0, 0.0, 3.0)]
    if task.varies_eps and not task.precision.whole:
        calls.append(replace(base, eps=nan))
    calls.append(
        replace(base, fitness=task.precision.round_to_format(np.array([low, 1.25 * high])))
    )
    return (call for call in calls if task.category(call) == "bad" and task.form != "table")
