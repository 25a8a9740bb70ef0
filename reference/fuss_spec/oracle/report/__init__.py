"""Report: in goes the `Outcome` of a check, and out come its JSON and its text.

`data.py` builds the JSON, whose keys `schema.py` lists. `text.py` writes the text from that JSON
alone, so a stored report prints as a new one does. `stored.py` reads a report back for a replay.
"""

from dataclasses import dataclass

from fuss_spec.oracle.report.schema import ReportData
from fuss_spec.oracle.report.text import write_report


@dataclass(frozen=True, repr=False)
class Report:
    """A verdict with its evidence. `data` is what `fuss check --json` prints; `str` is the text."""

    data: ReportData

    @property
    def passed(self) -> bool:
        """Whether the candidate conforms."""
        return self.data["verdict"] == "pass"

    def __bool__(self) -> bool:
        # Otherwise `assert check(select)` could never fail.
        return self.passed

    def __repr__(self) -> str:
        return f"<Report: {self.data['verdict']}>"

    def __str__(self) -> str:
        return write_report(self.data)
