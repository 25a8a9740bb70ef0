"""From plain values to a call that suits the task's law, ε, number format and form."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from fuss_spec.oracle.calls import Call, Floats, Step
from fuss_spec.oracle.plan.populations import Rng
from fuss_spec.oracle.task import Task


def fit_call(values: Floats, eps: float, task: Task, count: int = Call.count) -> Call:
    """The nearest call in the law's domain. `eps` is used if the task leaves it open."""
    law, precision = task.law, task.precision
    values, chosen = precision.round_to_format(values), task.eps or 0.0
    if task.varies_eps:
        usable = law.usable_eps(eps, float(np.ptp(values)), precision)
        chosen = float(precision.round_to_format(np.array([usable]))[0])
    # A candidate that works out ε̂ for itself needs no float that holds it.
    told = chosen != "auto" or (task.takes_eps and task.form != "population")
    values = law.move_into_domain(values, chosen if told else None, precision)
    return Call(precision.round_to_format(values), chosen, count)


def unit_for(eps: float, task: Task) -> float:
    """What to multiply values by, so that the task's fixed ε stands where this one stood."""
    unit = task.eps / eps if task.eps and task.eps != "auto" else 1.0
    return float(np.clip(round(unit), 1, 2**20)) if task.precision.whole else unit


def coarsen(values: Floats, levels: int) -> Floats:
    """The same shape on a lattice of at most about so many levels."""
    unit = 2.0 ** np.ceil(np.log2(np.ptp(values) / (levels - 2) or 1))
    return np.asarray(np.round(values / unit) * unit)


def live_through(states: Sequence[Call], task: Task, rng: Rng, churn: int = 0) -> Iterator[Call]:
    """Each of these populations, as one living population reaches it by births and deaths.

    Before the second, it goes through `churn` steps of a steady-state run.
    """
    first = states[0]
    fitness, alive = first.fitness.tolist(), list(range(len(first.fitness)))
    steps: list[Step] = []

    def birth(value: float) -> Step:
        fitness.append(value)
        alive.append(len(fitness) - 1)
        return "add", alive[-1]

    def draws(count: int) -> list[Step]:
        living = Call(np.array([fitness[individual] for individual in alive]), first.eps)
        return [("draw", 0)] * count if task.category(living) == "ordinary" else []

    yield first
    for state in states[1:]:
        steps += draws(rng.choice([0, 1, 1, 1, 2, 5]))
        # The oldest dies, the newest or anyone, and the newcomers are old values or new ones.
        dying = rng.choice([[0], [-1], range(len(alive) + 1)])
        moved = task.precision.round_to_format(first.fitness + rng.choice([-1, 0, 1]) * first.span)
        values = [*fitness, *moved.tolist()]
        for _ in range(churn):
            steps += birth(rng.choice(values)), ("remove", alive.pop(rng.choice(dying)))
            steps += draws(1) if rng.chance(10 / churn) else []
        churn, wanted, deaths = 0, Counter(state.fitness.tolist()), list[Step]()
        for individual in rng.arrays.permutation(alive).tolist():
            wanted[fitness[individual]] -= 1
            if wanted[fitness[individual]] < 0:
                deaths.append(("remove", individual))
        alive[:] = sorted(set(alive) - {individual for _, individual in deaths})
        births = list(map(birth, wanted.elements()))
        steps += rng.choice([births + deaths, deaths + births])
        yield Call(np.array(fitness), first.eps, state.count, tuple(steps))
