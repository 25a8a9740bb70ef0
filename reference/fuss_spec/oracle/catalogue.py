"""The cases of one check: each shape, fitted to the candidate's ε, precision and form."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil, inf, ldexp, nan
from random import Random

from fuss_spec.model.errors import EpsilonError
from fuss_spec.model.numbers import Epsilon, brief
from fuss_spec.oracle.cases import Case, Step, is_defined, is_fair, is_held, quantum
from fuss_spec.oracle.shapes import Shape, shapes
from fuss_spec.oracle.task import Task

TABLE_SIZES = (1, 2, 3, 4, 5, 8, 17, 100)
# What a shape's exponent and offset are divided by, in turn, until it is fair.
DIVISORS = ((1, 1), (1, 16), (12, 16), (12, 1024), (2048, 2**64))


def catalogue(task: Task) -> list[Case]:
    """The fixed cases, and those that the task's seed generates."""
    if task.form == "table":
        return [Case(f"{n} levels", tuple(map(float, range(n))), Fraction(1)) for n in TABLE_SIZES]
    if isinstance(task.eps, Fraction):
        require_checkable(task.eps, task)
    rng = Random(task.seed)
    fitted = (fit(shape, task, rng) for shape in shapes(task, rng))
    return [case for case in fitted if case] + (list(bad_input(task)) if task.strict else [])


def require_checkable(eps: Fraction, task: Task) -> None:
    """Refuse an ε for which floating point has no fair cases."""
    reach = task.precision.max_exponent // 4
    if eps and not Fraction(2) ** -reach <= eps <= 2**reach:
        raise EpsilonError(f"a check needs eps from 2^-{reach} to 2^{reach}, not {brief(eps)}")
    short = is_held(eps, task.precision) and eps <= quantum([eps]) * 2 ** (task.precision.bits // 2)
    if task.on_grid and not short:
        raise EpsilonError(
            f"rounding blurs the grid of eps = {brief(eps)}; check with a short binary fraction "
            "such as 0.125, or let the candidate take eps"
        )


def fit(shape: Shape, task: Task, rng: Random) -> Case | None:
    """The shape as a fair case, as stretched as its ε allows. None if there is no such case."""
    if shape.extreme:
        case = build(shape, task, rng)
        return case if is_defined(case, task) else None
    milder = (
        replace(shape, exponent=shape.exponent // of_exponent, offset=shape.offset // of_offset)
        for of_exponent, of_offset in DIVISORS
    )
    built = (build(each, task, rng) for each in (*milder, replace(shape, exponent=0, offset=0)))
    return next((case for case in built if is_fair(case, task)), None)


def build(shape: Shape, task: Task, rng: Random) -> Case:
    """The shape in the units of the task's ε, with a life story if the task asks for one."""
    values, step, unit = list(shape.values), shape.step, ldexp(1, shape.exponent)
    eps: Epsilon = "auto" if task.eps is None else task.eps
    fixed = eps != "auto" and eps > 0
    if task.definition == "correlated" and (fixed or task.varies_eps):
        step, lowest, highest = step or 1, min(values), max(values)
        start, stride = Fraction(lowest), Fraction(step)
        top = float(start + stride * ceil((Fraction(highest) - start) / stride))
        values = [top if value == highest else value for value in values]
    if task.varies_eps:
        eps = Fraction(step) * Fraction(unit)
    elif eps == "auto" and task.on_grid and not shape.extreme:
        # With the odd part of |P| − 1 multiplied in, ε̂ is a binary fraction.
        deaths = sum(action == "remove" for action, _ in shape.life)
        gaps = Fraction(max(len(values) - deaths - 1, 1))
        values = [value * float(gaps / quantum([gaps])) for value in values]
    elif fixed and not shape.extreme:
        matching = matching_unit(Fraction(eps), step or 1, task)
        unit *= matching if step or task.on_grid else max(matching, 1)
    steps = tuple(shape.life)
    if task.form == "population" and not steps:
        values, steps = life_story(values, rng, wander=not shape.extreme)
    fitness = tuple((value + shape.offset if shape.offset else value) * unit for value in values)
    pace = shape.draws_per_call, shape.effort, shape.calls
    return without_undefined_draws(Case(shape.name, fitness, eps, steps, shape.group, *pace), task)


def matching_unit(eps: Fraction, step: float, task: Task) -> float:
    """A unit in which ε is about `step`, and which keeps short binary fractions short."""
    halvings = float(quantum([step]))
    if task.on_grid:
        return float(eps) / halvings
    return ldexp(1, eps.numerator.bit_length() - eps.denominator.bit_length()) / halvings


def life_story(
    survivors: list[float], rng: Random, *, wander: bool
) -> tuple[list[float], tuple[Step, ...]]:
    """Births, deaths and draws that end with just these values alive."""
    low, high = min(survivors), max(survivors)
    outliers = [
        low - 1,
        low - 0.5 - (high - low),
        high + 1,
        high + 2 * (high - low),
        (low + high) / 2,
    ]
    born = [(value, False) for value in survivors]
    for _ in range(rng.randrange(3 + len(survivors) // 5)):
        visitor = rng.choice(rng.choice([outliers, survivors]) if wander else survivors)
        born.insert(rng.randint(0, len(born)), (visitor, True))
    founders = rng.randint(1, len(born))
    first_survivor = [doomed for _, doomed in born].index(False)
    timed: list[tuple[float, Step]] = [(k, ("add", k)) for k in range(founders, len(born))]
    for k, (_, doomed) in enumerate(born):
        if doomed:
            earliest = max(k, first_survivor, founders - 1)
            timed.append((rng.uniform(earliest, len(born)), ("remove", k)))
    timed += [(rng.uniform(founders - 2, len(born)), ("draw", 0)) for _ in range(3)]
    return [value for value, _ in born], tuple(step for _, step in sorted(timed))


def without_undefined_draws(case: Case, task: Task) -> Case:
    """Drop the draws that fall where nobody is alive, or where the grid misses the maximum."""
    alive, kept = set(range(case.founders)), []
    for action, individual in case.steps:
        if action != "draw":
            alive ^= {individual}
        elif not is_defined(Case("", tuple(case.fitness[k] for k in alive), case.eps), task):
            continue
        kept.append((action, individual))
    return replace(case, steps=tuple(kept))


def bad_input(task: Task) -> Iterator[Case]:
    """What the specification says to refuse."""
    eps = Fraction(1) if task.varies_eps else "auto" if task.eps is None else task.eps
    unit = float(eps) if eps != "auto" and eps else 1.0
    bad = Case("", (), eps, group="bad input", draws_per_call=2)
    yield replace(bad, name="an empty population")
    for name, value in (("NaN", nan), ("infinity", inf), ("minus infinity", -inf)):
        yield replace(bad, name=f"a fitness of {name}", fitness=(0.0, value, unit))
    yield replace(bad, name="NaN as the only fitness", fitness=(nan,))
    if task.form == "population":
        yield replace(bad, name="adding NaN", fitness=(0.0, unit, nan), steps=(("add", 2),))
    if task.varies_eps:
        yield replace(bad, name="a negative eps", fitness=(0.0, 4.0), eps=Fraction(-1))
        yield replace(bad, name="an eps of NaN", fitness=(0.0, 4.0), eps=nan)
    if task.varies_eps and task.definition == "correlated":
        yield replace(bad, name="eps = 0", fitness=(0.0, 4.0), eps=Fraction(0))
    if eps != "auto" and task.definition == "correlated":
        yield replace(bad, name="a maximum off the grid", fitness=(0.0, 2.5 * unit))
