"""The keys of a report's JSON, which `docs/reports.md` explains.

Later releases added keys to version 1, so a stored report may lack some.
"""

from collections.abc import Sequence
from typing import Any, Literal, NotRequired, Required, TypeAlias, TypedDict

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
    # Only the group of one of the user's own populations has this key.
    well_conditioned: NotRequired[bool]


class LeftOutData(TypedDict):
    """A population on which an own law cannot be trusted."""

    fitness: list[float]
    reason: str


class UncheckedPart(TypedDict):
    """A part of `--all` that has no report."""

    part: str
    reason: str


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
    fail_on_caution: bool


class ReportData(TypedDict, total=False):
    """A whole report. That of `--all` has only the first three keys and the last five."""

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
    left_out: int
    left_out_example: LeftOutData | None
    findings: list[FindingData]
    cautions: list[FindingData]
    # The command that checks the law which `--selection auto` has found.
    pin: str | None
    repeat: str

    reports: list["ReportData"]
    skipped: list[UncheckedPart]
    errors: list[UncheckedPart]
    unfinished: list[str]
    not_offered: list[str]


def parts_of(data: ReportData) -> list[ReportData]:
    """Return the reports within one of `--all`. Any other report is its own only part."""
    return data.get("reports", [data])


def is_failed_by_caution(data: ReportData) -> bool:
    """Return whether a report has a caution, and was made with `--fail-on-caution`."""
    cautioned = [part for part in parts_of(data) if part.get("cautions")]
    return any(part["settings"].get("fail_on_caution") for part in cautioned)


def list_idle_options(data: ReportData) -> list[str]:
    """Return the notes on options without effect that all parts of a report have in common."""
    first_part, *other_parts = [part["no_effect"] for part in parts_of(data)]
    if "reports" in data:
        # The suite itself gives this option to each part.
        first_part = [note for note in first_part if not note.startswith("--false-alarm")]
    return [note for note in first_part if all(note in notes for notes in other_parts)]


def is_on_given_populations(data: ReportData) -> bool:
    """Return whether a pass is on the user's own populations."""
    return any("well_conditioned" in group for group in data["coverage"])


def selection_of(data: ReportData) -> Selection:
    """Return the law that a report's findings are about. The first release knew FUSS alone."""
    return data.get("selection") or data.get("nearest") or {"name": "fuss"}


def found_no_law(data: ReportData) -> bool:
    """Return whether `--selection auto` was asked, and no known law fits."""
    return data.get("selection_inferred", False) and not data["selection"]
