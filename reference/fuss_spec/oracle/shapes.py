"""The populations to try, before they are fitted to a candidate's ε and precision."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from fuss_spec.oracle.cases import MAX_GRID_STEPS, Group, Step
from fuss_spec.oracle.task import Task

GENERATED = 40
GLANCE = 1 / 20


@dataclass(frozen=True)
class Shape:
    """The population (values + offset) · 2^exponent, with ε = step · 2^exponent where ε is free."""

    name: str
    values: Sequence[float]
    step: float = 0
    exponent: int = 0
    offset: float = 0
    group: Group = "small"
    draws_per_call: int = 2_000
    effort: float = 1
    calls: int = 0
    # Unfair to plain floating point on purpose.
    extreme: bool = False
    # For a living population. With none, a life story is made up.
    life: Sequence[Step] = ()


def brief_look(name: str, values: Sequence[float], step: float = 0, **more: Any) -> Shape:
    """A shape that is there for gross errors."""
    return Shape(name, values, step, group="varied", effort=GLANCE, **more)


def shapes(task: Task, rng: Random) -> Iterator[Shape]:
    """All of them, the plainest first."""
    yield from plain()
    yield from many_calls()
    yield from look_alikes()
    yield from stretched(task)
    yield from (generated(task, rng, number) for number in range(GENERATED))
    yield from large(task, rng)
    if task.form == "population":
        yield from lives(task)
    if task.strict:
        yield from extreme(task)
    if task.thorough:
        yield from vast(task)
    if task.strict and task.thorough:
        yield from rounded(task)


def plain() -> Iterator[Shape]:
    """Small whole numbers. Neighbours are alike, so that a cache with too coarse a key shows."""
    yield Shape("two levels", [0, 100], step=25, draws_per_call=20_000)
    yield Shape("gaps", [0, 1, 3, 7], draws_per_call=4_000)
    yield Shape("unsorted", [7, 0, 3, 1], draws_per_call=70_001, calls=2)
    yield Shape("same size, range and sum", [7, 2, 2, 0], draws_per_call=2_048)
    yield brief_look("same again, with another eps", [7, 2, 2, 0], step=1)
    yield Shape("ties in the middle", [0, 1, 1, 1, 5], step=1)
    yield Shape("ties at both ends", [10, 0, 0, 10, 0, 4], step=2, draws_per_call=10_000)
    yield Shape("one individual", [5], step=1, effort=1 / 64)
    yield Shape("all equal", [3, 3, 3], draws_per_call=20_000)
    yield brief_look("all zero", [0, -0.0], step=1)
    yield Shape("negative and falling", [-1, -2, -5, -5, -9], step=4, draws_per_call=10_000)
    yield Shape("both signs", [-3, 0, 5, -0.0, 3, -1], step=0.5, draws_per_call=4_096)
    yield Shape("halfway points", [1, 3, 2, 2, 5, 4, 4, 7], step=2, draws_per_call=10_000)
    yield Shape("eps above the range", [0.25, 1, 0.5], step=8, offset=100, draws_per_call=3_000)


def many_calls() -> Iterator[Shape]:
    """A steady-state algorithm asks for one or two, and code often has a path for that."""
    for count, effort in ((1, 1 / 150), (2, 1 / 250), (3, 0), (5, 0), (16, 0), (200, 0)):
        yield Shape(
            f"{count} at a time",
            [8, 1, 0, 1, 8] if count > 1 else [1, 9, 1, 0],
            step=count % 2,
            group="many calls",
            draws_per_call=count,
            effort=effort,
            calls=200,
        )


def look_alikes() -> Iterator[Shape]:
    """What a shortcut would take for something else."""
    yield brief_look("one value to change", [-2, -1.5, 0], step=0.5)
    yield brief_look("one value changed, with the same hash in Python", [-1, -1.5, 0], step=0.5)
    yield brief_look("as many levels as grid points", [0, 0.25, 1.25, 3], step=1)
    # The float nearest to 1/75 is above it, and that for 1/49 below.
    for step in (75, 49):
        yield brief_look(f"halfway points of {step}", [k * step / 2 for k in range(15)], step)


def stretched(task: Task) -> Iterator[Shape]:
    """Values that are close, far from zero, tiny or huge, as far as the format allows."""
    bits, reach = task.precision.bits, task.precision.max_exponent // 3
    near, hair, far = 2.0 ** -(bits // 3), 2.0 ** (13 - bits), 2.0 ** (bits - 15)
    yield Shape("near ties", [1 + near, 0, 1, 4, 1 - near], draws_per_call=10_000)
    yield brief_look("nearer ties", [2, 2 + hair, 0, 4, 2 + hair])
    yield Shape("far from zero", [3, 0, 1, 7, 1], step=1, offset=far, draws_per_call=10_000)
    yield brief_look("minute", [1, 0, 6, 6], 1, exponent=-reach // 5)
    yield brief_look("tiny", [-2, 5, 0, 0], 0, exponent=-reach)
    yield brief_look("huge", [4, -3, 3, 4], 1, exponent=reach)


def generated(task: Task, rng: Random, number: int) -> Shape:
    """A random mix of size, ties, gaps, order, sign, scale, offset, ε and draws per call."""
    size = round(2 * (12 if task.paired else 32) ** rng.random())
    spread = rng.choice([3, 12, 60, 30 if task.definition == "correlated" else 400])
    pool = [round(spread * rng.random() ** rng.choice([1, 4])) for _ in range(size)]
    values = rng.choices([*pool[: rng.choice([2, 4, size])], spread], k=size)
    values = rng.choice([values, values, pool, pool, sorted(values), sorted(pool, reverse=True)])
    sign, reach = rng.choice([1, -1]), task.precision.max_exponent // 4
    far = 2 ** rng.randrange(task.precision.bits - 16)
    return Shape(
        f"generated {number}",
        [sign * value for value in values],
        step=rng.choice([0, 0, 0.5, 1, 1, 2, 3, 8, 64]),
        exponent=rng.choice([0, 0, rng.randint(-12, 24), rng.randint(-reach, reach)]),
        offset=rng.choice([0, 0, -sign * spread // 2, sign * spread, far, -far]),
        group="varied",
        draws_per_call=rng.choice([257, 1_000, 3_000, 8_192]),
        effort=GLANCE,
    )


def large(task: Task, rng: Random) -> Iterator[Shape]:
    """Crowds with a few loners, whose large shares make an error plain in few draws."""
    for size, levels in ((129, 129), (321, 5), (1_025, 1_025), (2_049, 4), (5_121, 1_500)):
        # Many build a table over the grid, and with the automatic ε that has a point for each.
        grid_grows = (
            task.definition == "correlated" and not task.varies_eps and task.eps in (None, "auto")
        )
        if task.paired and size > (1_025 if grid_grows else 2_049):
            continue
        crowd = min(levels, 30 if task.paired and size > 129 else 400 if task.float32 else levels)
        values = [k % crowd for k in range(size - 3)]
        rng.shuffle(values)
        for loner in (-crowd // 2, 3 * crowd // 2, 2 * crowd):
            values.insert(rng.randrange(len(values) * 9 // 10, len(values) + 1), loner)
        effort = min(1 / 16, 30 / size)
        yield Shape(f"{size} individuals", values, levels % 2, 0, 0, "large", 2_000, effort)
    yield Shape(
        "a fine grid",
        [0, 1_024, 3, 700, 1_021],
        step=1,
        group="varied",
        draws_per_call=20_000,
        effort=1 / 8,
    )


def lives(task: Task) -> Iterator[Shape]:
    """Life stories that chance would seldom tell."""
    replaced: list[Step] = [("draw", 0), ("remove", 1), ("add", 3)]
    yield brief_look("the same size and range after a death", [0, 1, 10, 9], 1, life=replaced)
    if task.paired:
        return  # The law of pairs has a cell for any two who ever lived.
    bands: list[Step] = [("remove", k) for k in (*range(300, 700), *range(900, 1_100))]
    yield Shape("bands die out", range(1_500), 1, 0, 0, "large", 8_000, GLANCE, life=bands)
    visitors = range(4, 2_104)
    churn: list[Step] = [step for k in visitors for step in (("add", k), ("remove", k))]
    values = [0, 3, -2, 7, *(k % 13 - 4 for k in visitors)]
    yield brief_look("a long life", values, 1, draws_per_call=8_000, life=churn)


def vast(task: Task) -> Iterator[Shape]:
    """Sizes past 16 bits and past any likely chunk, which only fast code can bear."""
    if not task.paired:
        crowd = [0] * 35_000
        yield Shape("a vast crowd", [*crowd, 4, *crowd, 1], 1, 0, 0, "large", 2_000, 0, calls=2)
    if task.form == "draws":
        count = 2**21 + 5_000
        yield Shape("a vast call", [0, 1, 3, 7], 1, 0, 0, "varied", count, effort=0, calls=2)
    if task.definition == "correlated":
        yield Shape("a vast grid", [0, MAX_GRID_STEPS], 1, 0, 0, "varied", 20_000, effort=1 / 4)


def rounded(task: Task) -> Iterator[Shape]:
    """Values whose differences, products or quotients round to a false tie."""
    for name, values, step in (
        ("neighbouring floats", [-10, 0.3, 0.1 + 0.2, 1], 0),
        ("a midpoint next to a grid point", [0, 0.3, 1.7, 2], 1),
        ("a value next to a halfway point", [0, 0.45, 0.6], 0.3),
        ("a range that rounds below 3 eps", [-0.7, 0, 0.7, 1.4], 0.7),
    ):
        yield brief_look(name, values, step, extreme=True)
    if task.form == "population" and not task.on_grid:
        dies: list[Step] = [("draw", 0), ("remove", 0)]
        yield brief_look("a far outlier dies", [-(2**60), 0, 1, 10], extreme=True, life=dies)


def extreme(task: Task) -> Iterator[Shape]:
    """The ends of the format's range."""
    top = task.precision.max_exponent
    for name, values, step, exponent in (
        ("max - min overflows", [-3, 0, 3, -1], 0, top - 1),
        ("a midpoint overflows", [4, 7, 5, 7], 0, top - 2),
        ("max + eps/2 overflows", [0, 3, 1], 3, top - 1),
        ("max - min + eps overflows", [0, 4], 4, top - 2),
        ("subnormals", [0, 1, 9, 3], 0, 2 - top - task.precision.bits),
        ("subnormals with eps", [-2, 1, 1, 4], 1, 2 - top - task.precision.bits),
    ):
        yield Shape(name, values, step, exponent, draws_per_call=10_000, extreme=True)
