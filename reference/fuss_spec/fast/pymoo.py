"""FUSS as a pymoo selection operator."""

from typing import Any

from pymoo.core.selection import Selection

from fuss_spec.fast.batch import select, select_pairs
from fuss_spec.fast.reading import Indices, Seed
from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.numbers import Number, exact_epsilon
from fuss_spec.model.pairs import Scheme, require_scheme

__all__ = ["FitnessUniformSelection"]


class FitnessUniformSelection(Selection):  # type: ignore[misc]
    """For an algorithm's `selection=`. It draws from the run's generator and looks at F alone."""

    def __init__(self, *, eps: Number, scheme: Scheme = "independent") -> None:
        super().__init__()
        require_scheme(scheme)
        self.eps, self.scheme = exact_epsilon(eps), scheme

    def _do(
        self,
        problem: Any,
        pop: Any,
        n_select: int,
        n_parents: int,
        *args: Any,
        random_state: Seed = None,
        **kwargs: Any,
    ) -> Indices:
        """A row of `n_parents` positions for each of `n_select` matings."""
        values = [_objective(individual.F, at) for at, individual in enumerate(pop)]
        if self.scheme == "independent":
            drawn = select(values, n_select * n_parents, eps=self.eps, seed=random_state)
            return drawn.reshape(n_select, n_parents)
        if n_parents != 2:
            raise FussError(f"{self.scheme} selection gives 2 parents, not {n_parents}")
        return select_pairs(values, n_select, eps=self.eps, scheme=self.scheme, seed=random_state)


def _objective(objectives: Any, at: int) -> Any:
    """The one value. FUSS treats both ends alike, so minimizing needs no change of sign."""
    if objectives is None or len(objectives) == 0:
        raise FitnessError(f"the individual at position {at} has no F; evaluate it")
    if len(objectives) != 1:
        raise FitnessError(f"FUSS needs one objective, and there are {len(objectives)}")
    return objectives[0]
