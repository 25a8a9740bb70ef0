"""Report: in goes the `Outcome` of a check, and out come its JSON and its text.

`data.py` builds the JSON, whose keys `schema.py` lists. `text.py` writes the text from that JSON
alone, so a stored report prints as a new one does. `stored.py` reads a report back for a replay.
"""

from dataclasses import dataclass

from fuss_spec.oracle.report.schema import ReportData, is_failed_by_caution
from fuss_spec.oracle.report.suite_text import write_suite
from fuss_spec.oracle.report.text import write_report


@dataclass(frozen=True, repr=False)
class Report:
    """A verdict with its evidence. `data` is what `fuss check --json` prints; `str` is the text."""

    data: ReportData

    @property
    def passed(self) -> bool:
        """Whether the candidate conforms and, under `fail_on_caution`, got no caution."""
        return self.data["verdict"] == "pass" and not is_failed_by_caution(self.data)

    def __bool__(self) -> bool:
        # Otherwise `assert check(select)` could never fail.
        return self.passed

    def __repr__(self) -> str:
        return f"<Report: {self.data['verdict']}>"

    def __str__(self) -> str:
        is_suite = "reports" in self.data
        return write_suite(self.data) if is_suite else write_report(self.data)
