"""A problem, and the two bounds that weigh it. A surprise of s has probability at most e^−s."""

from dataclasses import dataclass
from math import inf, log
from typing import Literal, TypeAlias

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Floats, Integers

Property: TypeAlias = Literal["answer", "history", "shares", "ties", "independence", "seed"]
# How a problem showed. These are the report's words.
Kind: TypeAlias = Literal[
    "distribution", "dependence", "seed", "malformed", "crash", "died", "no-reply", "no-refusal",
    "changed-input",
]  # fmt: skip

# From this margin on, a problem is worth more draws. About one right sample in a hundred has it.
FAINT = 2
# From this margin on it is likely to be real. At most one right sample in 400 has it.
SUSPICIOUS = 6
# The bets on a call, from bold to timid, so that one suits any variance.
STAKES = np.array([0.9, 0.5, 0.2, 0.05, 0.01])[:, None]
# Keeps 0 out of the logarithms. It is no subnormal, as a processor may flush those.
NEARLY_ZERO = 1e-300


@dataclass(frozen=True, eq=False)
class Problem:
    """With no surprise given, it needs no statistics."""

    broken: Property
    kind: Kind
    seen: str
    sample: Sample
    # The greatest surprise among so many events.
    surprise: float = inf
    events: int = 1
    # How far off that event is, and the surprise that each independent draw adds.
    error: float = 1
    strength: float = inf

    @property
    def key(self) -> tuple[Property, Kind]:
        """Problems with one key count as the same."""
        return self.broken, self.kind

    @property
    def margin(self) -> float:
        """A right candidate reaches this with probability at most e^−margin."""
        return float(self.surprise) - log(2 * self.events)


def surprise(frequency: Floats, draws: int | Integers, p: float | Floats) -> Floats:
    """Chernoff's bound, for independent draws or for draws without replacement from an urn."""
    seen, unseen = frequency, np.maximum(1 - frequency, 0)
    divergence = seen * np.log((seen + NEARLY_ZERO) / np.maximum(p, NEARLY_ZERO))
    divergence += unseen * np.log((unseen + NEARLY_ZERO) / np.maximum(1 - p, NEARLY_ZERO))
    return np.asarray(divergence * draws)


def surprise_of_calls(excess: Floats, variance: Floats, calls: int) -> Floats:
    """For independent amounts ≥ −1 whose mean should be ≤ 0, from their mean and variance.

    An amount is a call's share of an event less the right share, so a call's draws may depend on
    each other in any way. The bound is the best of a few bets on the amounts.
    """
    winnings = STAKES * excess + (np.log1p(-STAKES) + STAKES) * (variance + excess**2)
    return np.asarray(calls * winnings.max(axis=0) - np.log(len(STAKES)))
