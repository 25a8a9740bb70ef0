"""The report of a check: its data, its text, and the way back from a stored one."""

from dataclasses import dataclass
from typing import Any

from fuss_spec.oracle.report.text import paragraphs


@dataclass(frozen=True, repr=False)
class Report:
    """A verdict with its evidence. `data` is what `fuss check --json` prints; `str` is the text."""

    data: dict[str, Any]

    @property
    def passed(self) -> bool:
        """Whether the candidate conforms."""
        return bool(self.data["verdict"] == "pass")

    def __bool__(self) -> bool:
        # Otherwise `assert check(select)` could never fail.
        return self.passed

    def __repr__(self) -> str:
        return f"<Report: {self.data['verdict']}>"

    def __str__(self) -> str:
        return "\n\n".join(paragraphs(self.data))
