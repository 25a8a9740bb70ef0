"""A report as plain text. It reads every report of version 1, also one without the newer keys."""

from collections.abc import Iterator

from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.report.finding_text import write_finding
from fuss_spec.oracle.report.layout import (
    abridge,
    add_label,
    align_columns,
    count_of,
    wrap,
    write_number,
)
from fuss_spec.oracle.report.schema import (
    CoverageData,
    ReportData,
    found_no_law,
    is_failed_by_caution,
    is_on_given_populations,
    parts_of,
    selection_of,
)

# Whose probability is checked to the tolerance, under each law that may tell equals apart.
COVERED_BY_TOLERANCE = {
    "ranking": "a level",
    "tournament": "a level",
    "truncation": "a level",
    "own": "a level, or of an individual that the law weighs like its equals,",
}
ILL_CONDITIONED = (
    "is ill conditioned: floats may merge, misplace or overflow on its values. So a fault that "
    "shows only there may be a mere caution."
)
ADVICE_ON_OWN_LAW = (
    "If it is meant to follow another law, write that law as a function from the fitness values "
    "to weights, and give it with --law FILE.py:NAME."
)


def write_report(data: ReportData) -> str:
    """Return the whole text of a report."""
    return "\n\n".join(write_paragraphs(data))


def write_paragraphs(data: ReportData, *, with_coverage: bool = True) -> Iterator[str]:
    """Yield the verdict, what a pass covered, the findings, and what to do next."""
    yield write_headline(data)
    if data.get("description"):
        yield "\n".join(add_label("Observed", f"{fact}.") for fact in data["description"])
    if with_coverage and data["verdict"] == "pass" and not data.get("replay"):
        yield write_coverage_table(data["coverage"])
        notes = list(write_coverage_notes(data))
        if notes:
            yield wrap(" ".join(notes))
    if data["verdict"] == "pass" and data.get("left_out"):
        yield write_left_out(data)

    for finding in data["findings"]:
        yield write_finding(finding, data, "Broken")
    for caution in data.get("cautions", []):
        yield write_finding(caution, data, "Caution")
    if data.get("no_effect"):
        yield "\n".join(add_label("Note", f"{note}.") for note in data["no_effect"])

    if data["findings"] and not data.get("finished", True):
        yield f"Interrupted at case {data['cases']:,}. There may be more to find."
    if is_short_pass(data):
        yield f"It stopped early. To go on, give --rounds {data['planned_rounds']}."
    if data.get("description"):
        yield wrap(ADVICE_ON_OWN_LAW)
    if data.get("pin"):
        yield f"Pin it: {data['pin']}"
    if data["findings"] or data.get("cautions") or is_short_pass(data):
        yield f"Repeat: {data['repeat']}"


def is_short_pass(data: ReportData) -> bool:
    """Return whether a check passed, but ran fewer rounds than a complete one has."""
    if data["verdict"] != "pass" or data.get("replay"):
        return False
    return not data.get("complete", True)


def write_headline(data: ReportData) -> str:
    """Return the first line: the verdict, and what was checked."""
    if data["verdict"] == "none":
        return f"NO VERDICT  Interrupted at case {data['cases']:,}, with no failure so far."
    if data["verdict"] == "pass":
        return f"PASS  {describe_pass(data)}{mention_cautions(data)}"
    return f"FAIL  {describe_failure(data)}"


def mention_cautions(data: ReportData) -> str:
    """Return what the line of a verdict ends with: the number of cautions, if there are any."""
    cautions = sum(len(part.get("cautions", [])) for part in parts_of(data))
    if cautions == 0:
        return ""
    counted = count_of(cautions, "caution")
    if is_failed_by_caution(data):
        return f" It has {counted}, so --fail-on-caution makes the exit status 1."
    return f" It has {counted}."


def describe_pass(data: ReportData) -> str:
    """Return what a pass means: a complete check, a short one, or only a replay."""
    if data.get("replay"):
        return f"No stored example fails ({data['cases']} tried). This is not a full check."
    if is_short_pass(data):
        rounds = f"{data['rounds']} of {data['planned_rounds']} rounds"
        return f"(short: {rounds})  Conforms so far to {name_subject(data)}."
    return f"Conforms to {name_subject(data)}."


def describe_failure(data: ReportData) -> str:
    """Return what the candidate is not or, under `--selection auto`, what it comes near to."""
    subject = name_subject(data)
    if found_no_law(data):
        laws = "law that minimizes" if data["settings"].get("minimize") else "law"
        if data["nearest"]:
            return f"No known {laws} fits. The nearest law is {subject}."
        return f"No known {laws} fits."
    if data.get("selection_inferred"):
        return f"The likeliest law is {subject}."
    # Correlated pairs have only one usual ε, so nothing was inferred.
    if data["eps_inferred"] and data["definition"] != "correlated":
        return f"Not {subject} (inferred)."
    return f"Not {subject}."


def name_subject(data: ReportData) -> str:
    """Return what was checked, such as "FUSS: single selection with eps = 0"."""
    selection = selection_of(data)
    what_is_drawn = name_definition_and_form(data)
    if selection["name"] == "fuss" and data["form"] != "table":
        eps = "many values of eps" if data["eps"] is None else f"eps = {data['eps']}"
        what_is_drawn += f" with {eps}"

    subject = wording.write_title(selection)
    if what_is_drawn != "single selection":
        subject += f": {what_is_drawn}"
    if "rounding" in selection:
        subject += f", with the size rounded {selection['rounding']}"
    return subject


def name_definition_and_form(data: ReportData) -> str:
    """Return what the candidate draws and in which form, such as "dependent pairs"."""
    definition = data["definition"]
    names = {"single": "single selection", "deletion": "deletion"}
    drawn = names.get(definition, f"{definition} pairs")
    match data["form"]:
        case "population":
            return f"{drawn} in a living population"
        case "probabilities":
            return f"the probabilities of {drawn}"
        case "table":
            return "the table of p"
        case _:
            return drawn


def write_coverage_table(coverage: list[CoverageData]) -> str:
    """Return a table of the cases that a pass covered, and of what could have escaped on them."""
    rows = [["group", "cases", "individuals", "draws", "largest error that could escape"]]
    for group in coverage:
        least, most = group["sizes"]
        sizes = f"{least:,}" if least == most else f"{least:,} to {most:,}"
        cases = f"{group['cases']:,}"
        draws = f"{group['draws']:,}"
        rows.append([group["group"], cases, sizes, draws, describe_escaping_error(group)])
    return align_columns(rows)


def describe_escaping_error(group: CoverageData) -> str:
    """Return the last cell of a group's row: the largest error that could escape, if known."""
    if group["group"] == "bad input":
        return "all were refused"
    if group["detectable_error"]:
        return f"{group['detectable_error']:g}"
    return "no promise"


def write_coverage_notes(data: ReportData) -> Iterator[str]:
    """Yield the sentences under a pass's table: what it promises, and what it did not try."""
    if data["draws"]:
        yield from write_statistical_notes(data)
    if data["eps_inferred"]:
        yield f"No eps was given; eps = {data['eps']} fits every case."
    # A release without rounds stored the part of its search that it had time for.
    if "rounds" not in data and data.get("searched", 1) < 0.5:
        yield f"The candidate's pace left time for {data['searched']:.0%} of the search."
    for group in data["coverage"]:
        if not group.get("well_conditioned", True):
            yield f"The {group['group']} {ILL_CONDITIONED}"
    not_covered = write_not_covered(data)
    if not_covered:
        yield f"Not covered: {not_covered}."


def write_not_covered(data: ReportData) -> str:
    """Return the kinds of input that a check did not try, or "" if it tried all."""
    settings = data["settings"]
    if data["form"] == "table":
        return ""
    if is_on_given_populations(data):
        return "any other population"
    not_covered = []
    if not settings["strict"]:
        not_covered.append("overflow, subnormals and bad input (--strict)")
    if not settings["thorough"]:
        not_covered.append("vast sizes (--thorough)")
    return "; ".join(not_covered)


def write_left_out(data: ReportData) -> str:
    """Return how many cases an own law could not be trusted on, and one of them."""
    example = data["left_out_example"]
    assert example is not None
    cases = count_of(data["left_out"], "case")
    values = abridge([write_number(value) for value in example["fitness"]])
    return add_label(
        "Left out",
        f"{cases}, because the law itself overflows or rounds there. The candidate was not tried "
        f"on them. One is fitness [{values}]: {example['reason']}.",
    )


def write_statistical_notes(data: ReportData) -> Iterator[str]:
    """Yield what a pass of a candidate that draws says about chance, dependence and seeds."""
    settings = data["settings"]
    outcomes = COVERED_BY_TOLERANCE.get(selection_of(data)["name"], "a level or an individual")
    if selection_of(data)["name"] == "own" and "left_out" not in data:
        # The release that made this report did not yet hold individuals to an own law.
        outcomes = "a level"
    yield (
        f"Where an error is given, a larger one in the probability of {outcomes} is caught with "
        f"probability {settings['power']:g} or more."
    )
    yield f"A right selector fails with probability {settings['false_alarm']:g} or less."

    if settings.get("totals_only"):
        dependence = "Only the totals of calls were checked"
    else:
        dependence = "No dependence between draws was found"
    yield f"{dependence}, and seeds repeat." if data["seed_checked"] else f"{dependence}."
