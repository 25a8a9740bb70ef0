"""What an experiment reports, and the one rule that turns its numbers into a verdict."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from fuss_spec.evolution.estimates import Estimate

Verdict: TypeAlias = Literal["reproduced", "not reproduced", "inconclusive"]


@dataclass(frozen=True)
class Row:
    """One measured quantity. The claim puts it in the range `claimed`; with none, it is context."""

    label: str
    estimate: Estimate
    claimed: tuple[float, float] | None = None
    runs: int = 0
    unfinished: int = 0
    # False where the runs may have left the claim no room to come true.
    can_refute: bool = True

    @property
    def verdict(self) -> Verdict | None:
        """Whether the confidence interval is in the claimed range, outside it, or across an end."""
        if self.claimed is None:
            return None
        least, most = self.claimed
        if least <= self.estimate.low and self.estimate.high <= most:
            return "reproduced"
        if self.can_refute and (self.estimate.high < least or most < self.estimate.low):
            return "not reproduced"
        return "inconclusive"


@dataclass
class Finding:
    """The rows of an experiment, and the data behind them and behind its plot."""

    rows: list[Row] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)

    @property
    def verdict(self) -> Verdict | None:
        """The worst verdict of any row."""
        return worst(row.verdict for row in self.rows)


def worst(verdicts: Iterable[Verdict | None]) -> Verdict | None:
    """Return the worst verdict: one failure sinks a claim, and one doubt leaves it open."""
    given = set(verdicts)
    order: tuple[Verdict, ...] = ("not reproduced", "inconclusive", "reproduced")
    return next((verdict for verdict in order if verdict in given), None)
