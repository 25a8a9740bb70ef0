"""What the oracle needs to know of any law."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from random import Random
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np

from fuss_spec.oracle.calls import Call, Eps, Floats, Levels
from fuss_spec.oracle.laws.rounding import Precision

# "rounding" and "extreme" are beyond what floats can be held to, and "bad" input must be refused.
# A law says nothing "outside" its domain, and nothing is asked where it is itself "unsound".
Category: TypeAlias = Literal[
    "ordinary", "all-equal", "rounding", "extreme", "overflow", "subnormals", "outside", "unsound",
    "bad",
]  # fmt: skip


@dataclass(frozen=True)
class Law(ABC):
    """Equal individuals are alike under every law, so a law is its shares of levels.

    Shares are a vector over the levels or, for two parents, a matrix.
    """

    # The protocol's name for what a draw is.
    definition: ClassVar[str] = "single"
    parents: ClassVar[int] = 1
    # The values of ε that a candidate may mean if it takes none. Empty for a law without ε.
    usual_eps: ClassVar[tuple[Eps, ...]] = ()
    # Whether the law jumps where a value crosses a point between two steps of ε.
    on_grid: ClassVar[bool] = False
    # The most levels, and the greatest `cost`, that the search goes to.
    most_levels: ClassVar[int] = 33_000
    most_cost: ClassVar[int] = 33_000

    def probabilities(self, fitness: Any, eps: Any) -> list[Any]:
        """The model's exact probability of each individual or ordered pair, if it has this law."""
        return []

    def draws(self, fitness: Any, count: int, eps: Any, rng: Random) -> list[Any]:
        """The model's exact draws."""
        raise NotImplementedError

    @abstractmethod
    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        """The shares, quickly and in floating point."""

    def exact_shares(self, call: Call) -> Floats:
        """The shares by the model if it has this law, rounded only at the end."""
        law = self.probabilities(call.values.tolist(), call.eps) or self.estimate_individuals(call)
        return np.bincount(call.levels.of, np.array(law, dtype=float)).astype(float)

    def estimate_individuals(self, call: Call) -> Floats:
        """The estimate for each individual or ordered pair."""
        return split_evenly(self.estimate_shares(call.levels, call.scale), call.levels)

    def settings(self) -> dict[str, Any]:
        """The selection, as the arguments of `build_law`."""
        return {"name": "fuss"}

    def conventions(self) -> list["Law"]:
        """The ways to read this law, any one of which passes."""
        return [self]

    def sizes_that_differ(self, other: Any) -> Iterable[int]:
        """The numbers of individuals at which another of the conventions may differ."""
        return ()

    def direction(self) -> int:
        """1 if higher values are favoured, −1 if lower ones are, and 0 if the law does not say."""
        return 0

    def least_size(self) -> int:
        """The fewest individuals on which every convention has an answer."""
        return 1

    def cost(self, call: Call) -> float:
        """The size that a candidate's time is likely to grow with."""
        return len(call.fitness)

    def usable_eps(self, eps: float, span: float, precision: Precision) -> float:
        """An ε near this one that suits the law."""
        return eps

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        """A population like this one that the law is about. `eps` is None if it need not fit."""
        copies = -(-self.least_size() // len(values))
        if copies == 1:
            return values
        return (values + 2 * np.ptp(values) * np.arange(copies)[:, None]).ravel()

    def category(self, call: Call, precision: Precision) -> Category:
        """What kind of input finite values are, which decides what a wrong answer to it means."""
        if self.is_outside_domain(call):
            return "outside"
        tiny = 2.0 ** (precision.bits + 2 - precision.max_exponent)  # A gap may be subnormal.
        if call.magnitude >= precision.huge or 0 < call.magnitude < tiny:
            return "overflow" if call.magnitude > 1 else "subnormals"
        if (call.span or call.steps) and not self.is_well_conditioned(call, precision):
            return "rounding"
        if (call.span or call.steps) and not precision.holds_squares(call):
            return "extreme"
        return "ordinary" if call.span else "all-equal"

    def is_outside_domain(self, call: Call) -> bool:
        """Whether implementations differ so much here that none is held to the law."""
        return len(call.values) < self.least_size()

    def requires_even_ties(self, call: Call) -> bool:
        """Whether uneven ties are a failure here. Where libraries go by position, they are not."""
        return True

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        """Whether any sound floating-point implementation is right here, up to the slack."""
        return precision.resolves(call)


def split_evenly(shares: Floats, levels: Levels) -> Floats:
    """From the shares of levels to the probabilities of individuals, or of their pairs."""
    if shares.ndim == 1:
        return (shares / levels.sizes)[levels.of]
    return (shares / np.outer(levels.sizes, levels.sizes))[np.ix_(levels.of, levels.of)]
