"""The report of `--all` as plain text: a line for each part, the findings, and one verdict."""

from collections.abc import Iterator

from fuss_spec.oracle.report.layout import add_label, count_of
from fuss_spec.oracle.report.schema import (
    CoverageData,
    ReportData,
    UncheckedPart,
    is_on_given_populations,
    list_idle_options,
)
from fuss_spec.oracle.report.text import (
    is_short_pass,
    mention_cautions,
    write_not_covered,
    write_paragraphs,
)

# The widths of the columns for a part's verdict and for its name.
VERDICT_WIDTH = 6
NAME_WIDTH = 35


def write_suite(data: ReportData) -> str:
    """Return the whole text of a suite's report."""
    part_lines = "\n".join(write_part_lines(data))
    return f"{part_lines}\n\n{write_suite_ending(data)}".lstrip()


def name_part(form: str, definition: str, *, has_automatic_eps: bool) -> str:
    """Return what a part is called, in the words of the protocol: "population, single"."""
    if form == "table":
        return form
    name = f"{form}, {definition}"
    return f"{name}, eps auto" if has_automatic_eps else name


def write_part_lines(data: ReportData) -> list[str]:
    """Return a line for each part that has ended, or was skipped."""
    lines = [write_checked_line(report) for report in data["reports"]]
    lines += [write_unchecked_line("ERROR", part) for part in data["errors"]]
    lines += [write_unchecked_line("SKIP", part) for part in data["skipped"]]
    return lines


def write_checked_line(report: ReportData) -> str:
    """Return a part's verdict and name, and then what it broke, or how far its pass goes."""
    if report["findings"]:
        broken = dict.fromkeys(finding["property"] for finding in report["findings"])
        details = [f"broken: {', '.join(broken)}"]
    elif is_on_given_populations(report):
        details = [describe_given_population(group) for group in report["coverage"]]
    else:
        details = [count_of(report["cases"], "case")]
    if report["eps_inferred"]:
        details.append(f"eps = {report['eps']} (inferred)")
    if is_short_pass(report):
        details.append(f"short: {report['rounds']} of {report['planned_rounds']} rounds")
    if report["cautions"]:
        details.append(count_of(len(report["cautions"]), "caution"))

    was_told_auto = report["eps"] == "auto" and not report["eps_inferred"]
    name = name_part(report["form"], report["definition"], has_automatic_eps=was_told_auto)
    return align_line(report["verdict"].upper(), name, "; ".join(details))


def describe_given_population(group: CoverageData) -> str:
    """Return one of the user's own populations by name, with the error that could have escaped."""
    name = group["group"] if group["well_conditioned"] else f"{group['group']} (ill conditioned)"
    if group["detectable_error"] is None:
        return f"{name}: no error is ruled out"
    return f"{name}: an error up to {group['detectable_error']:g} could escape"


def write_unchecked_line(verdict: str, part: UncheckedPart) -> str:
    """Return the line of a part that has no report, with the reason."""
    return align_line(verdict, part["part"], part["reason"])


def align_line(verdict: str, name: str, details: str) -> str:
    """Return a part's line in columns."""
    return verdict.ljust(VERDICT_WIDTH) + name.ljust(NAME_WIDTH) + details


def write_suite_ending(data: ReportData) -> str:
    """Return all that follows the parts' lines: findings, what was not checked, and the verdict."""
    paragraphs: list[str] = []
    for report in data["reports"]:
        if has_more_to_tell(report):
            # Whether an option had an effect is told once, for the whole suite.
            without_notes: ReportData = {**report, "no_effect": []}
            paragraphs += write_paragraphs(without_notes, with_coverage=False)
    notes = list(write_notes(data))
    if notes:
        paragraphs.append("\n".join(notes))
    paragraphs.append(write_verdict(data))
    return "\n\n".join(paragraphs)


def has_more_to_tell(report: ReportData) -> bool:
    """Return whether a part has findings, or other facts that its one line does not hold."""
    if report["findings"] or report["cautions"]:
        return True
    return bool(report["pin"] or report["left_out"])


def write_notes(data: ReportData) -> Iterator[str]:
    """Yield what the suite as a whole did not try."""
    if data["unfinished"]:
        yield add_label("Unfinished", f"{'; '.join(data['unfinished'])}.")
    if data["not_offered"]:
        yield add_label("Not offered", f"{', '.join(data['not_offered'])}.")
    passes = [report for report in data["reports"] if report["verdict"] == "pass"]
    if not passes:
        return
    not_covered = write_not_covered(passes[0])
    if not_covered:
        yield add_label("Not covered", f"{not_covered}.")
    for note in list_idle_options(data):
        yield add_label("Note", f"{note}.")


def write_verdict(data: ReportData) -> str:
    """Return the last line: the verdict on the whole suite, and the counts behind it."""
    reports = data["reports"]
    failed = sum(report["verdict"] == "fail" for report in reports)
    short = sum(map(is_short_pass, reports))

    counts = [f"{count_of(len(reports) - failed, 'part')} passed"]
    if short:
        counts[0] += f" ({short} short)"
    if failed:
        counts.append(f"{failed} failed")
    if data["errors"]:
        counts.append(f"{len(data['errors'])} could not be checked")
    if data["skipped"]:
        counts.append(f"{len(data['skipped'])} skipped")
    summary = f"{', '.join(counts)}.{mention_cautions(data)}"
    if not data["finished"]:
        summary = f"Interrupted. So far {summary}"

    verdict = "NO VERDICT" if data["verdict"] == "none" else data["verdict"].upper()
    return f"{verdict}  {summary}"
