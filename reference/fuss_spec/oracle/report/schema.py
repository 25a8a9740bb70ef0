"""The keys of a report's JSON, which `docs/reports.md` explains.

Later releases added keys to version 1, so a stored report may lack some.
"""

from collections.abc import Sequence
from typing import Any, Literal, Required, TypeAlias, TypedDict

VERSION = 1

# NaN and the infinities, which JSON lacks, are written as text. So is the automatic ε.
NumberOrText: TypeAlias = float | str
# The `name` of a law, and its settings.
Selection: TypeAlias = dict[str, Any]
Verdict: TypeAlias = Literal["pass", "fail", "none"]


class CallData(TypedDict, total=False):
    """One input, as the candidate got it."""

    fitness: Sequence[NumberOrText]
    steps: list[list[Any]]
    eps: NumberOrText
    count: int | None
    # How many times in a row it was asked.
    calls: int
    seed: int | None


class FaultData(TypedDict):
    """A known fault that explains a finding."""

    id: str
    summary: str
    remedy: str
    rule: str


class OutcomeData(TypedDict):
    """One row of a finding's table: an individual, or an ordered pair."""

    individuals: list[int]
    fitness: list[float]
    exact: str | None
    expected: float
    observed: float


class FindingData(CallData, total=False):
    """A failure or a caution. The keys of `CallData` are its example."""

    property: str
    kind: str
    seen: str
    faults: list[FaultData]
    clues: list[str]
    failed_cases: int
    confirmed: bool
    replayed_in: str | None
    earlier: list[CallData]
    draws: int
    outcomes: list[OutcomeData]


class CoverageData(TypedDict):
    """One group of the cases that were asked."""

    group: str
    cases: int
    # The least and the greatest number of individuals.
    sizes: list[int]
    draws: int
    detectable_error: float | None


class SettingsData(TypedDict, total=False):
    """The options of the check that are neither its law nor its form."""

    seed: int
    timeout: float
    false_alarm: float
    tolerance: float
    power: float
    strict: bool
    thorough: bool
    totals_only: bool
    minimize: bool
    float32: bool
    integers: bool


class ReportData(TypedDict, total=False):
    """A whole report."""

    version: Required[int]
    verdict: Required[Verdict]
    finished: bool
    replay: bool
    rounds: int
    planned_rounds: int
    complete: bool
    selection: Selection | None
    nearest: Selection | None
    selection_inferred: bool
    description: list[str]
    definition: str
    form: str
    eps: str | None
    eps_inferred: bool
    seed_checked: bool
    settings: SettingsData
    no_effect: list[str]
    cases: int
    draws: int
    coverage: list[CoverageData]
    searched: float
    findings: list[FindingData]
    cautions: list[FindingData]
    pin: str | None
    repeat: str


def selection_of(data: ReportData) -> Selection:
    """Return the law that a report's findings are about. The first release knew FUSS alone."""
    return data.get("selection") or data.get("nearest") or {"name": "fuss"}


def found_no_law(data: ReportData) -> bool:
    """Return whether `--selection auto` was asked, and no known law fits."""
    return data.get("selection_inferred", False) and not data["selection"]
