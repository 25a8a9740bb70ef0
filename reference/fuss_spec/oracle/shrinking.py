"""From a finding's failures to one smallest example, confirmed on fresh draws."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import log2

from fuss_spec.oracle.cases import Case, is_defined, is_fair, quantum
from fuss_spec.oracle.catalogue import without_undefined_draws
from fuss_spec.oracle.diagnosis import UNANSWERED, Finding, fits, kind_of, special_inputs
from fuss_spec.oracle.laws import expected_law
from fuss_spec.oracle.observing import Observation, Observer, judged
from fuss_spec.oracle.task import Task

# The search may cost as much as this many small cases.
BUDGET = 8
MAX_TRIALS = 300
STATEFUL = {"remembered-range", "stale-cache", "earlier-calls"}


@dataclass(frozen=True)
class Example:
    """The observation to show for a finding."""

    observation: Observation
    confirmed: bool


def intricacy(number: float | Fraction) -> float:
    """Roughly the bits that it takes to write a number."""
    exact = Fraction(number)
    return log2(abs(exact.numerator) + 1) + 2 * log2(exact.denominator) + (exact < 0)


def complexity(case: Case) -> tuple[float, ...]:
    """Fewer individuals, then fewer steps, smaller numbers, rising order and fewer draws."""
    numbers = sum(map(intricacy, [*case.fitness, 0 if case.eps == "auto" else case.eps]))
    unsorted = list(case.fitness) != sorted(case.fitness)
    return len(case.fitness), len(case.steps), round(numbers, 9), unsorted, case.draws_per_call


def without(case: Case, dropped: range) -> Case:
    """The case as if these individuals had never lived."""
    kept = [k for k in range(len(case.fitness)) if k not in dropped]
    number = {old: new for new, old in enumerate(kept)}
    steps = tuple(
        (action, number.get(k, 0)) for action, k in case.steps if action == "draw" or k in number
    )
    return replace(case, fitness=tuple(case.fitness[k] for k in kept), steps=steps)


def with_values(case: Case, change: Callable[[float], float]) -> Case:
    """The case with each value changed."""
    return replace(case, fitness=tuple(float(change(value)) for value in case.fitness))


def neighbours(case: Case, task: Task) -> Iterator[Case]:
    """Cases that may be simpler, the boldest first."""
    size, levels = len(case.fitness), sorted(set(case.fitness))
    for length in sorted({-(-size // 2**k) for k in range(1, 14)}, reverse=True):
        yield from (without(case, range(at, at + length)) for at in range(0, size, length))
    for at, step in enumerate(case.steps):
        if step[0] == "draw" or step == ("add", case.founders):
            yield replace(case, steps=case.steps[:at] + case.steps[at + 1 :])
    low, unit = levels[0], quantum([Fraction(level) for level in levels])
    rank = {level: k for k, level in enumerate(levels)}
    for moved in (
        with_values(case, lambda value: rank[value]),
        with_values(case, lambda value: value - low),
        *(with_values(case, lambda value, k=k: value - low + low // k) for k in (2**16, 256, 2)),  # type: ignore[misc]
        case,
    ):
        yield moved
        if task.varies_eps:
            yield from (replace(moved, eps=Fraction(eps)) for eps in (0, 1, 2))
    for factor in (1 / unit, *(Fraction(2) ** (k if unit < 1 else -k) for k in (64, 16, 4, 1))):
        if max(map(abs, map(Fraction, levels))) * factor < 2**1000:
            scaled = with_values(case, lambda value, by=factor: float(Fraction(value) * by))  # type: ignore[misc]
            yield replace(scaled, eps=case.scale * factor) if task.varies_eps else scaled
    for level in levels[:8]:
        for simpler in (0, 1, 2, 3, 4, -1, level // 2):
            yield with_values(case, lambda v, old=level, new=simpler: new if v == old else v)  # type: ignore[misc]
    if not case.steps:
        yield replace(case, fitness=tuple(sorted(case.fitness)))


def smallest_example(
    finding: Finding, observer: Observer, draws_for: Callable[[float], int]
) -> Example:
    """Search greedily. `draws_for(error)` is the number of draws that shows such an error."""
    task, full = observer.task, draws_for(observer.task.tolerance)
    start = starting_point(finding, task)
    if observer.hung or start.case.group == "bad input":
        return Example(start, confirmed=False)

    def attempt(case: Case, draws: int) -> Observation | None:
        observation = judged(observer.observe(case, draws), task, observer.risk)
        return observation if shows(observation, start, finding, task) else None

    def draws_to_show(observation: Observation) -> int:
        if kind_of(observation) in UNANSWERED:
            return 2 * max(observation.case.draws_per_call, observation.draws)
        if kind_of(observation) != "distribution" or observation.case.group == "large":
            return observation.draws
        law = expected_law(observation.case, task.definition)
        error = float(abs(observation.observed - law).max())  # type: ignore[operator]
        return min(draws_for(error / 2), 2_000 * observation.case.draws_per_call)

    best, budget, tried = start, float(BUDGET * full), {start.case}
    stateful = bool(STATEFUL & set(finding.faults))
    pending = iter(()) if stateful else simpler_cases(best, task)
    while budget > 0 and len(tried) < MAX_TRIALS and not observer.hung:
        if not (case := next((c for c in pending if c not in tried), None)):
            break
        tried.add(case)
        draws = min(draws_to_show(best), 2_000 * case.draws_per_call)
        budget -= draws * (1 + len(case.fitness) / 100 + 20 / case.draws_per_call)
        if smaller := attempt(case, draws):
            best, pending = smaller, simpler_cases(smaller, task)
            budget -= full / 2 * (kind_of(smaller) == "died")  # Starting a process is slow.
    if stateful and start.earlier:
        observer.observe(start.earlier[-1], 2)
    # The search picked its result from many tries, so only fresh draws can vouch for it.
    fresh = None if observer.hung else attempt(best.case, 2 * draws_to_show(best))
    return Example(start if stateful or not fresh else fresh, confirmed=bool(fresh))


def starting_point(finding: Finding, task: Task) -> Observation:
    """The simplest failure that shows the finding; the first, if earlier calls are the cause."""
    first = finding.failures[0]
    if first.case.group == "bad input" or STATEFUL & set(finding.faults):
        return first
    telling = [
        o for o in finding.failures if shows(o, o if finding.mechanisms else first, finding, task)
    ]
    return min(telling or [first], key=lambda observation: complexity(observation.case))


def shows(observation: Observation, start: Observation, finding: Finding, task: Task) -> bool:
    """Whether an observation is a failure of the finding's own sort."""
    if not observation.problem or kind_of(observation) != kind_of(start):
        return False
    if finding.mechanisms:
        return kind_of(start) == "distribution" and bool(
            fits(observation, finding.mechanisms, task)
        )
    special = special_inputs(task)
    if not all(special[fault](observation.case) for fault in finding.faults if fault in special):
        return False
    glanced = [o.problem.fault for o in finding.failures if o.problem and o.problem.fault]
    return not set(glanced) & set(finding.faults) or observation.problem.fault in finding.faults


def simpler_cases(observation: Observation, task: Task) -> Iterator[Case]:
    """The neighbours that are simpler, and as fair as the case itself."""
    case = observation.case
    allowed, limit = is_fair if is_fair(case, task) else is_defined, complexity(case)
    if kind_of(observation) in UNANSWERED and task.sampled:
        fewer = (replace(case, draws_per_call=count) for count in (1, 2, 3, 10, 100))
        yield from (other for other in fewer if complexity(other) < limit)
    for other in neighbours(case, task):
        if other.founders and allowed(other, task) and complexity(other) < limit:
            yield without_undefined_draws(other, task)
