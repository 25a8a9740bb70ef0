"""The moves that make a case simpler."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import copysign, log2

from fuss_spec.oracle.cases import Case, is_defined, is_fair, is_held, quantum
from fuss_spec.oracle.catalogue import without_undefined_draws
from fuss_spec.oracle.task import Task


def intricacy(case: Case) -> float:
    """Roughly the bits that it takes to write a case's numbers."""
    numbers = [*map(Fraction, case.fitness), Fraction(0 if case.eps == "auto" else case.eps)]
    bits = (log2(abs(x.numerator) + 1) + 2 * log2(x.denominator) for x in numbers)
    return round(sum(bits) + sum(copysign(1, value) < 0 for value in case.fitness), 9)


def complexity(case: Case) -> tuple[float, ...]:
    """Fewer individuals come first, then fewer steps, smaller numbers and rising order."""
    unsorted = list(case.fitness) != sorted(case.fitness)
    return len(case.fitness), len(case.steps), intricacy(case), unsorted


def simpler_cases(case: Case, task: Task) -> Iterator[Case]:
    """Cases that are simpler, and as fair as this one. The boldest come first."""
    allowed, limit = is_fair if is_fair(case, task) else is_defined, complexity(case)
    for moves in (shorter(case), shifted(case, task), rescaled(case, task), retouched(case)):
        for other in moves:
            if other.founders and allowed(other, task) and complexity(other) < limit:
                yield without_undefined_draws(other, task)


def shorter(case: Case) -> Iterator[Case]:
    """Without half of the individuals, a quarter, and so on; then without a step."""
    length = size = len(case.fitness)
    while length > 1:
        length = (length + 1) // 2
        yield from (without(case, range(at, at + length)) for at in range(0, size, length))
    for at, step in enumerate(case.steps):
        if step[0] == "draw" or step == ("add", case.founders):
            yield replace(case, steps=case.steps[:at] + case.steps[at + 1 :])


def without(case: Case, dropped: range) -> Case:
    """The case as if these individuals had never lived."""
    kept = [k for k in range(len(case.fitness)) if k not in dropped]
    number = {old: new for new, old in enumerate(kept)}
    steps = tuple(
        (action, number.get(k, 0)) for action, k in case.steps if action == "draw" or k in number
    )
    return replace(case, fitness=tuple(case.fitness[k] for k in kept), steps=steps)


def with_values(case: Case, values: Iterable[float | Fraction]) -> Case:
    """The case with other fitness values."""
    return replace(case, fitness=tuple(map(float, values)))


def shifted(case: Case, task: Task) -> Iterator[Case]:
    """With ranks for values, or nearer to 0; and each of those with a plainer ε."""
    rank = {level: k for k, level in enumerate(sorted(set(case.fitness)))}
    low, unit = min(rank), float(quantum(rank))
    moved = [
        with_values(case, [rank[value] * step for value in case.fitness]) for step in (1, unit)
    ]
    for new_low in (0, low // 2**16, low // 256, low // 2, low):
        moved.append(with_values(case, [value - low + new_low for value in case.fitness]))
    for other in moved:
        yield other
        if task.varies_eps:
            yield from (replace(other, eps=Fraction(eps)) for eps in (0, 1, 2))


def rescaled(case: Case, task: Task) -> Iterator[Case]:
    """Scaled towards whole numbers by a power of two."""
    values = list(map(Fraction, case.fitness))
    unit = quantum(values)
    for factor in (1 / unit, *(Fraction(2) ** (k if unit < 1 else -k) for k in (64, 16, 4, 1))):
        if all(
            is_held(x * factor, task.precision) for x in [*values, case.scale * task.varies_eps]
        ):
            other = with_values(case, [value * factor for value in values])
            yield replace(other, eps=case.scale * factor) if task.varies_eps else other


def retouched(case: Case) -> Iterator[Case]:
    """With one level at a plainer value, or in rising order."""
    for level in sorted(set(case.fitness))[:8]:
        for plainer in (0, 1, 2, 3, 4, -1, level // 2):
            yield with_values(case, [plainer if x == level else x for x in case.fitness])
    if not case.steps:
        yield with_values(case, sorted(case.fitness))
