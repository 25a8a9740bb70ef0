"""FUSS for pymoo: the selection, and the survival that goes with it."""

import re
from typing import Any

import numpy as np
import pymoo
from pymoo.core.selection import Selection
from pymoo.core.survival import Survival

from fuss_spec.fast.batch import select, select_pairs
from fuss_spec.fast.failures import (
    Invalid,
    nobody_valid,
    read_objective,
    require_invalid,
    require_one_objective,
)
from fuss_spec.fast.grid import exact_range
from fuss_spec.fast.population import Population
from fuss_spec.fast.reading import Indices, Seed, Value
from fuss_spec.fast.runaway import RunawayWatch
from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.numbers import Number, exact_epsilon
from fuss_spec.model.pairs import Scheme, require_scheme

__all__ = ["FitnessUniformSelection", "FitnessUniformSurvival"]

OLDEST_PYMOO = "0.6.1.6"


def _numbers_in(version: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d+", version)]


if _numbers_in(pymoo.__version__) < _numbers_in(OLDEST_PYMOO):
    raise ImportError(
        f"FUSS needs pymoo {OLDEST_PYMOO} or later, and this is {pymoo.__version__}. It passes no "
        "generator to an operator, so one seed would give different runs. Upgrade pymoo"
    )


class FitnessUniformSelection(Selection):  # type: ignore[misc]
    """FUSS as an algorithm's `selection=`. It draws from the run's generator.

    With `invalid="skip"`, no failed individual is a parent, and no infeasible one while anyone
    is feasible. Otherwise it looks at F alone.
    """

    # For a pickle of the first release, which had no choice.
    invalid: Invalid = "raise"

    def __init__(
        self, *, eps: Number, scheme: Scheme = "independent", invalid: Invalid = "raise"
    ) -> None:
        super().__init__()
        require_scheme(scheme)
        require_invalid(invalid)
        self.eps = exact_epsilon(eps)
        self.scheme = scheme
        self.invalid = invalid

    def _do(
        self,
        problem: Any,
        pop: Any,
        n_select: int,
        n_parents: int,
        *args: Any,
        random_state: Seed = None,
        algorithm: Any = None,
        **kwargs: Any,
    ) -> Indices:
        """Return a row of `n_parents` positions for each of `n_select` matings."""
        values = _read_objectives(pop, self.invalid)
        if len(pop) and not values:
            raise nobody_valid(len(pop), pop[-1].F)
        if self.invalid == "skip":
            values = _feasible(pop, values) or values
        positions = np.array(list(values), np.intp)
        fitness = np.array(list(values.values()))
        _watch_of(algorithm).look(fitness, minimize=True, stacklevel=1)
        if self.scheme == "independent":
            drawn = select(fitness, n_select * n_parents, eps=self.eps, seed=random_state)
        elif n_parents == 2:
            drawn = select_pairs(
                fitness, n_select, eps=self.eps, scheme=self.scheme, seed=random_state
            )
        else:
            raise FussError(f"{self.scheme} selection gives 2 parents, not {n_parents}")
        return positions[drawn].reshape(n_select, n_parents)


class FitnessUniformSurvival(Survival):  # type: ignore[misc]
    """The paper's deletion from the fullest bins (§2), as an algorithm's `survival=`.

    Failed individuals go first, then infeasible ones by their violation. `result.data["invalid"]`
    counts both. pymoo reports the best of the last population, so `keep_best` spares that one.
    """

    def __init__(self, *, eps: Number, invalid: Invalid = "raise", keep_best: bool = True) -> None:
        super().__init__(filter_infeasible=False)
        require_invalid(invalid)
        self.eps = exact_epsilon(eps)
        self.invalid = invalid
        self.keep_best = keep_best

    def _do(
        self,
        problem: Any,
        pop: Any,
        *args: Any,
        n_survive: int,
        random_state: Seed = None,
        algorithm: Any = None,
        **kwargs: Any,
    ) -> Any:
        """Return the `n_survive` individuals who stay."""
        values = _read_objectives(pop, self.invalid)
        valid = _feasible(pop, values)
        others = [at for at in range(len(pop)) if at not in valid]
        for at in others:
            if at not in values or np.isnan(pop[at].CV[0]):
                # pymoo would report a NaN as the optimum, unless it is infeasible.
                pop[at].CV = np.array([np.inf])
        if algorithm is not None:
            _count_invalid(pop[others], algorithm.data)
        # The infeasible by their violation, and then the failed.
        others.sort(key=lambda at: (at not in values, pop[at].CV[0]))
        ranked = self._thin_out(valid, n_survive, random_state) + others
        return pop[ranked[:n_survive]]

    def _thin_out(self, values: dict[int, Value], size: int, seed: Seed) -> list[int]:
        """Return the positions that are left when deletion has brought them down to `size`."""
        if not 0 < size < len(values):
            return list(values)
        fitness = list(values.values())
        position_by_id = dict(enumerate(values))
        best = min(fitness)
        # ε̂ is taken once, since each change of it would have all bins counted anew.
        _, _, eps = exact_range((best, max(fitness), len(fitness), self.eps))
        population = Population(fitness, eps=eps, seed=seed)
        spared = fitness.index(best) if self.keep_best else None
        while len(position_by_id) > size:
            doomed = population.select_for_deletion()
            if doomed != spared:
                population.remove(doomed)
                del position_by_id[doomed]
        return list(position_by_id.values())


def _watch_of(algorithm: Any) -> RunawayWatch:
    """Return the run's watch. The algorithm keeps it, since an operator may serve several runs."""
    if algorithm is None:
        return RunawayWatch()
    watch: RunawayWatch = vars(algorithm).setdefault("_fuss_watch", RunawayWatch())
    return watch


def _read_objectives(pop: Any, invalid: Invalid) -> dict[int, Value]:
    """Return F by position, without those that are skipped.

    It needs no change of sign, since FUSS treats both ends of the scale alike.
    """
    values = {}
    for at, individual in enumerate(pop):
        if individual.F is None or len(individual.F) == 0:
            raise FitnessError(f"the individual at position {at} has no F; evaluate it")
        require_one_objective(len(individual.F))
        value = read_objective(individual.F[0], invalid, f"fitness at position {at}")
        if value is not None:
            values[at] = value
    return values


def _feasible(pop: Any, values: dict[int, Value]) -> dict[int, Value]:
    """Return the values of those who violate no constraint."""
    return {at: value for at, value in values.items() if pop[at].FEAS[0]}


def _count_invalid(invalid: Any, data: dict[str, Any]) -> None:
    """Add to a run's count, each individual once, however many generations it stays."""
    new = [individual for individual in invalid if not individual.get("counted_as_invalid")]
    for individual in new:
        individual.set("counted_as_invalid", True)
    data["invalid"] = data.get("invalid", 0) + len(new)
