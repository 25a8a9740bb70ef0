"""A problem, and the two bounds that weigh the evidence for it.

Evidence is measured as *surprise*. A right candidate gives an event a surprise of s or more, by
coming up too often, with probability at most e^−s; the same holds for too seldom. A test looks at
many events, and the greatest of many surprises is large by chance alone. So a problem's *margin*
is its surprise less an allowance for the number of events.
"""

from dataclasses import dataclass
from math import inf, log
from typing import Literal, TypeAlias

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Floats, Integers

# What a candidate can get wrong. `spec/oracle.md` defines each.
Property: TypeAlias = Literal["answer", "history", "shares", "ties", "independence", "seed"]
# How a problem showed. These are the report's words.
Kind: TypeAlias = Literal[
    "distribution",
    "dependence",
    "seed",
    "malformed",
    "crash",
    "died",
    "no-reply",
    "no-refusal",
    "changed-input",
]

# From this margin on, a problem is worth more draws. About one right sample in a hundred has it.
FAINT = 2
# From this margin on it is likely to be real. At most one right sample in 400 has it.
SUSPICIOUS = 6
# The stakes that `surprise_of_calls` tries, from bold to timid, so that one suits any variance.
STAKES = np.array([0.9, 0.5, 0.2, 0.05, 0.01])
# Keeps 0 out of the logarithms. It is no subnormal, as a processor may flush those.
NEARLY_ZERO = 1e-300


@dataclass(frozen=True, eq=False)
class Problem:
    """Something that seems wrong with a sample, and the evidence for it.

    The defaults describe a problem that is certain and needs no statistics, such as a crash.
    """

    broken_property: Property
    kind: Kind
    # What was seen, in words for the report.
    seen: str
    sample: Sample
    # The surprise of the event that was furthest off.
    surprise: float = inf
    # How many events the test looked at.
    events: int = 1
    # How far that event's frequency was from the right one.
    error: float = 1
    # The surprise per independent draw. From it follows how many draws will show the problem again.
    strength: float = inf
    # For ties: whether the law tells these equals apart, so that they were held against their
    # weights and not against an even split. Such a problem is always a caution.
    by_weight: bool = False

    @property
    def key(self) -> tuple[Property, Kind, bool]:
        """What two problems have in common if they count as the same."""
        return self.broken_property, self.kind, self.by_weight

    @property
    def margin(self) -> float:
        """The evidence. A right candidate reaches it with probability at most e^−margin."""
        return margin_of(self.surprise, self.events)


def margin_of(greatest_surprise: float, events: int) -> float:
    """Return a test's greatest surprise, less an allowance for its events, each with two sides."""
    return float(greatest_surprise) - log(2 * events)


def surprise(frequency: float | Floats, draws: int | Integers, p: float | Floats) -> Floats:
    """Return the surprise that an event of probability p has this frequency in so many draws.

    This is Chernoff's bound: the number of draws, times the Kullback–Leibler divergence of the
    frequency from p. It holds for independent draws, and for draws without replacement from an urn.
    """
    misses = np.maximum(1 - frequency, 0)
    from_hits = frequency * np.log((frequency + NEARLY_ZERO) / np.maximum(p, NEARLY_ZERO))
    from_misses = misses * np.log((misses + NEARLY_ZERO) / np.maximum(1 - p, NEARLY_ZERO))
    return np.asarray((from_hits + from_misses) * draws)


def surprise_of_calls(excess: Floats, variance: Floats, calls: int) -> Floats:
    """Return each event's surprise where calls are independent, but a call's draws need not be.

    Each call gives an amount y ≥ −1: the event's frequency in that call, less the most that is
    right. `excess` and `variance` are the mean and the variance of y over the calls.

    Think of a gambler whose wealth each call multiplies by 1 + stake · y. A right candidate has
    E y ≤ 0, so the wealth grows e^s times with probability at most e^−s. The surprise is a lower
    bound on the logarithm of that wealth. The best of a few stakes is taken, and the logarithm of
    their number is subtracted to allow for that choice.
    """
    stakes = STAKES[:, None]  # A row for each stake, and a column for each event.
    mean_square = variance + excess**2
    # ln(1 + stake · y) ≥ stake · y + (ln(1 − stake) + stake) · y²
    growth_per_call = stakes * excess + (np.log1p(-stakes) + stakes) * mean_square
    return np.asarray(calls * growth_per_call.max(axis=0) - np.log(len(STAKES)))
