"""FUSS as a DEAP selection operator. It needs no import of DEAP."""

import random
from collections.abc import Sequence
from typing import Any, TypeVar

from fuss_spec.fast.batch import select_pairs
from fuss_spec.fast.reading import read_count
from fuss_spec.model.errors import FitnessError
from fuss_spec.model.numbers import Number
from fuss_spec.model.pairs import Scheme

__all__ = ["selFUSS"]

Individual = TypeVar("Individual")


def selFUSS(
    individuals: Sequence[Individual],
    k: int,
    *,
    eps: Number,
    scheme: Scheme = "independent",
    fit_attr: str = "fitness",
) -> list[Individual]:
    """A list of references to `k` of the individuals, drawn by FUSS.

    Places 0 and 1, 2 and 3, … are pairs of the scheme, which is how `varAnd` mates them. As with
    DEAP's own operators, `random.seed` makes a run repeat.
    """
    k = read_count(k, "k")
    values = [_objective(getattr(each, fit_attr), at) for at, each in enumerate(individuals)]
    pairs = select_pairs(values, (k + 1) // 2, eps=eps, scheme=scheme, seed=random.getrandbits(128))
    return [individuals[at] for at in pairs.ravel()[:k].tolist()]


def _objective(fitness: Any, at: int) -> Any:
    """The one unweighted value. FUSS treats both ends alike, so the direction does not matter."""
    if len(fitness.weights) != 1:
        raise FitnessError(f"FUSS needs one objective, and there are {len(fitness.weights)}")
    if not fitness.valid:
        raise FitnessError(f"the individual at position {at} has no valid fitness; evaluate it")
    (weight,), (weighted,) = fitness.weights, fitness.wvalues
    if weight == 0:
        raise FitnessError("the objective's weight is 0, so DEAP has not kept its values")
    # DEAP's `values` divides by the weight, which would round a large integer.
    return weighted * int(weight) if abs(weight) == 1 else fitness.values[0]
