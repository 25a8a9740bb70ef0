"""What the oracle needs to know of any law."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from math import ceil
from random import Random
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fuss_spec.model.numbers import Number
from fuss_spec.oracle.calls import Call, Eps, Floats, Levels
from fuss_spec.oracle.laws.rounding import Precision

# A yes or no for each level, or for each individual.
Mask: TypeAlias = NDArray[np.bool_]
# The kind of input that a call is, which decides what a wrong answer to it means.
Category: TypeAlias = Literal[
    "ordinary",  # Any sound implementation gets it right.
    "all-equal",  # There is only one level.
    "rounding",  # Sound code may merge close values, or put one on the wrong side of a tie.
    "extreme",  # The squares of the values, or of their gaps, leave the range of the format.
    "overflow",  # Even a sum of a few values may overflow.
    "subnormals",  # The values are so small that a gap between them may be subnormal.
    "outside",  # It is outside the law's domain.
    "unsound",  # The law itself cannot be trusted on it, so it is not asked.
    "bad",  # It is invalid, and must be refused.
]


@dataclass(frozen=True)
class Law(ABC):
    """The right distribution of a draw, and the populations on which a candidate is held to it.

    A level's *share* is the probability that a draw is one of its individuals. Shares are a
    vector over the levels or, where a draw is two parents, a matrix over pairs of levels. Equal
    individuals split their level's share evenly, unless the user's own law tells them apart.

    A law gives its shares in two ways. The estimate is quick, and only raises suspicions. The
    exact shares come from the model, and only they can fail a candidate.
    """

    # The protocol's name for what a draw is.
    definition: ClassVar[str] = "single"
    # How many individuals one draw has.
    parents: ClassVar[int] = 1
    # The values of ε that a candidate may mean if it takes none. Empty for a law without ε.
    usual_eps: ClassVar[tuple[Eps, ...]] = ()
    # Whether the law uses the ε-grid, so that a tiny change of a value can make the shares jump.
    on_grid: ClassVar[bool] = False
    # The most levels that a population of the search may have.
    most_levels: ClassVar[int] = 33_000
    # The greatest `workload` that a call of the search may have.
    max_workload: ClassVar[int] = 33_000

    @property
    def has_eps(self) -> bool:
        """Whether the law depends on an ε."""
        return bool(self.usual_eps)

    # The distribution.

    def probabilities(self, fitness: Iterable[Number], eps: Number) -> list[Any]:
        """Return the model's exact probability of each individual, or its table of ordered pairs.

        The list is empty if the model does not have this law.
        """
        return []

    def draws(self, fitness: Iterable[Number], count: int, eps: Number, rng: Random) -> list[Any]:
        """Return `count` individuals, or pairs of them, as the model's own sampler draws them."""
        raise NotImplementedError

    @abstractmethod
    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        """Return the shares of the levels, worked out quickly in floating point."""

    def exact_shares(self, call: Call) -> Floats:
        """Return the shares of the levels, from the model's exact probabilities."""
        exact = self.probabilities(call.values.tolist(), call.eps)
        return sum_by_level(np.array(exact, dtype=float), call.levels)

    def estimate_individuals(self, call: Call) -> Floats:
        """Return the quick estimate of the probability of each individual or ordered pair."""
        shares = self.estimate_shares(call.levels, call.scale)
        return split_evenly(shares, call.levels)

    def exact_individuals(self, call: Call) -> Floats:
        """Return the exact probability of each individual or ordered pair, as floats."""
        return split_evenly(self.exact_shares(call), call.levels)

    def tells_apart(self, call: Call) -> Mask:
        """Return, for each level, whether the law gives its members different probabilities."""
        return np.zeros(len(call.levels.values), dtype=bool)

    # Which law it is.

    def settings(self) -> dict[str, Any]:
        """Return the selection's name and settings, as the arguments of `build_law`."""
        return {"name": "fuss"}

    def conventions(self) -> list["Law"]:
        """Return the accepted ways to read this law. A candidate may follow any one of them."""
        return [self]

    def sizes_that_differ(self, other: "Law") -> Iterable[int]:
        """Return the population sizes at which another of the conventions may differ from this."""
        return ()

    def favoured_direction(self) -> int:
        """Return 1 if higher values are favoured, −1 if lower ones are, and else 0."""
        return 0

    # What the plan needs in order to make up populations.

    def least_size(self) -> int:
        """Return the fewest individuals on which every convention has an answer."""
        return 1

    def workload(self, call: Call) -> float:
        """Return a measure of a candidate's work on this call, in units of one individual."""
        return len(call.fitness)

    def usable_eps(self, eps: float, span: float, precision: Precision) -> float:
        """Return an ε near this one that suits the law, for values whose range is `span`."""
        return eps

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        """Return a population like this one that is in the law's domain.

        `eps` is None if the values need not fit any ε. By default, a population that is too small
        gets copies of itself, each shifted clear of the last.
        """
        copies = ceil(self.least_size() / len(values))
        if copies == 1:
            return values
        shifts = 2 * np.ptp(values) * np.arange(copies)
        return np.asarray(values + shifts[:, None]).ravel()

    # What the judge needs in order to weigh a wrong answer.

    def category(self, call: Call, precision: Precision) -> Category:
        """Return the kind of input that a call is. Its values must be finite."""
        if self.is_outside_domain(call):
            return "outside"
        if call.magnitude >= precision.huge:
            return "overflow"
        if 0 < call.magnitude < precision.tiny:
            return "subnormals"
        # Equal values leave nothing to round, unless others lived among them before.
        if call.span or call.steps:
            if not self.is_well_conditioned(call, precision):
                return "rounding"
            if not precision.holds_squares(call):
                return "extreme"
        return "ordinary" if call.span else "all-equal"

    def is_outside_domain(self, call: Call) -> bool:
        """Return whether implementations differ so much here that none is held to the law."""
        return len(call.values) < self.least_size()

    def is_judged(self, category: Category) -> bool:
        """Return whether anything is expected of a candidate on this kind of input."""
        return category != "unsound"

    def requires_even_ties(self, call: Call) -> bool:
        """Return whether it is a failure on this call if equally likely equals come up unevenly.

        It is only a caution under the schemes whose libraries mostly break ties by position.
        """
        return True

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        """Return whether any sound floating-point code is right here, up to the slack."""
        return precision.resolves_levels(call)


def sum_by_level(probabilities: Floats, levels: Levels) -> Floats:
    """Return the share of each level, given the probability of each individual."""
    return np.bincount(levels.of, probabilities).astype(float)


def split_evenly(shares: Floats, levels: Levels) -> Floats:
    """Return the probability of each individual or ordered pair, if equals are equally likely."""
    if shares.ndim == 1:
        per_member = shares / levels.sizes
        return per_member[levels.of]
    per_pair = shares / np.outer(levels.sizes, levels.sizes)
    return per_pair[np.ix_(levels.of, levels.of)]
