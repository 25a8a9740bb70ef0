"""One failure or caution of a report, as plain text."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from fuss_spec.oracle.report.layout import abridge, add_label, align_columns, count_of, write_number
from fuss_spec.oracle.report.schema import (
    CallData,
    FindingData,
    OutcomeData,
    ReportData,
    selection_of,
)

MAX_EARLIER_CALLS_SHOWN = 6
MAX_FRACTION_LENGTH = 32
# What each property demands.
DEMANDS = {
    "answer": "it must return a valid result, in time, and leave its input alone",
    "history": "earlier calls and steps must not matter",
    "shares": "each fitness level must get its exact share",
    "ties": "equal individuals must be equally likely",
    "independence": "draws must not depend on each other",
    "seed": "the seed must decide the draws",
}


def write_finding(finding: FindingData, data: ReportData, label: str) -> str:
    """Return a finding of the report `data` as text, under the label "Broken" or "Caution"."""
    return "\n".join(write_lines(finding, data, label)).rstrip()


def write_lines(finding: FindingData, data: ReportData, label: str) -> Iterator[str]:
    """Yield the property, the likely fault, the example, the evidence and the remedy."""
    # The first release named no property, and told how many cases failed.
    broken = finding.get("property")
    if broken:
        yield add_label(label, f"{broken}: {describe_demand(broken, data)}.")
    for fault in finding["faults"]:
        yield add_label("Likely fault", f"{fault['summary']}.")

    yield from write_example(finding, data)
    seen = finding["seen"]
    if not broken:
        seen += f" ({finding['failed_cases']} of {data['cases']} cases failed)"
    ends_with_a_quotation = "\n" in seen
    yield add_label("Seen", seen if ends_with_a_quotation else f"{seen}.")
    if finding["outcomes"]:
        # Returned probabilities can be wrong in a later digit than draws can show.
        digits = 4 if finding["draws"] else 9
        yield f"\n{write_outcome_table(finding['outcomes'], digits)}\n"
    for clue in finding.get("clues", []):
        yield add_label("Clue", f"{clue}.")

    # Where `auto` found no law that is even near, the input only illustrates the description.
    is_illustration = bool(data.get("description")) and not data["nearest"]
    if not is_illustration:
        yield add_label("Replayed", f"{describe_replay(finding)}.")
    for fault in finding["faults"]:
        yield add_label("To mend", fault["remedy"])
        yield add_label("Rule", fault["rule"])


def describe_demand(broken: str, data: ReportData) -> str:
    """Return what a property demands under a report's law."""
    if broken == "ties" and selection_of(data)["name"] == "own":
        return "equal individuals must split their level's share by the law's weights"
    return DEMANDS[broken]


def write_example(finding: FindingData, data: ReportData) -> Iterator[str]:
    """Yield the input that fails, after the last few calls that have to come before it."""
    hidden = len(finding["earlier"]) - MAX_EARLIER_CALLS_SHOWN
    if hidden > 0:
        yield add_label("Earlier", f"{hidden:,} calls that --json lists, and then:")
    for call in finding["earlier"][-MAX_EARLIER_CALLS_SHOWN:]:
        yield add_label("Earlier call", describe_call(call, data))
    yield add_label("Input", describe_call(finding, data))


def describe_call(call: CallData, data: ReportData) -> str:
    """Return an input in words: the population, its ε, its steps, and how it was drawn from."""
    if data["form"] == "table":
        return f"{len(call['fitness'])} levels"

    values = [write_number(value) for value in call["fitness"]]
    population = f"fitness [{abridge(values)}]"
    if selection_of(data)["name"] == "fuss" and not data.get("description"):
        population += f", eps = {write_number(call['eps'])}"
        if data["eps"] == "auto" and call["eps"] != "auto":
            population += " (auto, sent as this float)"

    drawing = []
    if call["count"] is not None:
        drawing.append(f"count = {call['count']:,}")
    if call.get("seed") is not None:
        drawing.append(f"seed = {call['seed']}")
    if call.get("calls", 1) > 1:
        drawing.append(f"asked {call['calls']:,} times")

    if not call["steps"]:
        return ", ".join([population, *drawing])
    steps = describe_steps(call["steps"])
    return f"{population}; then {abridge(steps)}; {', '.join(drawing)}"


def describe_steps(steps: list[list[Any]]) -> list[str]:
    """Return the steps of a living population in words, with draws in a row as one."""
    words = []
    for action, in_a_row in groupby(steps, key=lambda step: step[0]):
        if action == "add":
            words += [f"add {write_number(value)}" for _, value in in_a_row]
        elif action == "remove":
            words += [f"remove individual {individual}" for _, individual in in_a_row]
        else:
            words.append(count_of(len(list(in_a_row)), "draw"))
    return words


def describe_replay(finding: FindingData) -> str:
    """Return whether the example failed a second time, and what that shows."""
    if not finding["confirmed"]:
        return "no; this is how it was seen, and earlier calls may play a part"

    was_restarted = finding.get("replayed_in") == "fresh process"
    failed_again = "it failed again in a fresh process" if was_restarted else "it failed again"
    if finding.get("property") == "history":
        history = "earlier calls" if finding["earlier"] else "steps, if built from the living"
        return f"{failed_again}, and it passes without the {history}"
    if was_restarted:
        return failed_again
    return (
        f"{failed_again}, but a function in this process cannot be restarted, so earlier calls "
        "may play a part. To find out, pass it as 'FILE.py:NAME'"
    )


def write_outcome_table(outcomes: list[OutcomeData], digits: int) -> str:
    """Return a table of each outcome's probability beside its frequency, to so many digits."""
    rows = [["individual", "fitness", "exact", "expected", "observed"]]
    lacks_a_fraction = False
    for outcome in outcomes:
        exact = outcome["exact"]
        if not exact or len(exact) > MAX_FRACTION_LENGTH:
            exact = "-"
            lacks_a_fraction = True
        individuals = ", ".join(map(write_number, outcome["individuals"]))
        fitness = ", ".join(map(write_number, outcome["fitness"]))
        expected = f"{outcome['expected']:.{digits}f}"
        observed = f"{outcome['observed']:.{digits}f}"
        rows.append([individuals, fitness, exact, expected, observed])

    table = align_columns(rows)
    if lacks_a_fraction:
        table += "\n  (-: too long to show here, or not worked out)"
    return table
