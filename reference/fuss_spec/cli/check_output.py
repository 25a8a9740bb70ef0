"""How `fuss check` prints: a report at its end, or under `--all` a line as each part ends."""

import json

from fuss_spec.oracle import Report
from fuss_spec.oracle.report.suite_text import write_part_lines, write_suite_ending


class ReportPrinter:
    """Keeps the latest report of a running check, so that Ctrl-C can print what there is."""

    def __init__(self, *, as_json: bool) -> None:
        self.as_json = as_json
        self.latest: Report | None = None
        self.printed_lines: set[str] = set()

    def update(self, report: Report) -> None:
        """Take a newer report, and print the line of each part that has ended since the last."""
        self.latest = report
        if self.as_json or "reports" not in report.data:
            return
        for line in write_part_lines(report.data):
            if line not in self.printed_lines:
                self.printed_lines.add(line)
                print(line, flush=True)

    def finish(self) -> None:
        """Print all of the latest report that is not printed yet."""
        if self.latest is None:
            return
        if self.as_json:
            print(json.dumps(self.latest.data, indent=2))
        elif "reports" in self.latest.data:
            print(f"\n{write_suite_ending(self.latest.data)}")
        else:
            print(self.latest)
