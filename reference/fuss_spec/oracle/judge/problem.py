"""A property that a sample breaks, or seems to."""

from dataclasses import dataclass
from math import inf, log
from typing import Literal, TypeAlias

from fuss_spec.oracle.ask import Sample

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
    # Tells one crash from another.
    variety: str = ""

    @property
    def key(self) -> tuple[Property, Kind, str]:
        """Problems with one key count as the same."""
        return self.broken, self.kind, self.variety

    @property
    def margin(self) -> float:
        """A right candidate reaches this with probability at most e^−margin."""
        return float(self.surprise) - log(2 * self.events)
