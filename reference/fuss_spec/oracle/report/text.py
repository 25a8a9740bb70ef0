"""A report as plain text. It reads every report of version 1, also those without the newer keys."""

from collections.abc import Iterator, Sequence
from functools import partial
from textwrap import fill
from typing import Any, TypeAlias

from fuss_spec.oracle.laws import wording

Data: TypeAlias = dict[str, Any]

wrapped = partial(fill, width=88, break_on_hyphens=False, break_long_words=False)
MAX_VALUES_SHOWN = 24
MAX_CALLS_SHOWN = 6
DEFINITIONS = {"single": "single selection", "deletion": "deletion"}
FORMS = {"population": "{} in a living population", "probabilities": "the probabilities of {}"}
PROPERTIES = {
    "answer": "it must return a valid result, in time, and leave its input alone",
    "history": "earlier calls and steps must not matter",
    "shares": "each fitness level must get its exact share",
    "ties": "equal individuals must be equally likely",
    "independence": "draws must not depend on each other",
    "seed": "the seed must decide the draws",
}
REPLAYS = {
    "fresh process": "it failed again in a fresh process",
    "same process": "it failed again, but a function in this process cannot be restarted, so "
    "earlier calls may play a part. To find out, pass it as 'FILE.py:NAME'",
    None: "no; this is how it was seen, and earlier calls may play a part",
}
OPTIONAL = {"strict": "overflow, subnormals and bad input", "thorough": "vast sizes"}


def paragraphs(data: Data) -> Iterator[str]:
    """The whole text."""
    yield headline(data)
    if data.get("description"):
        yield "\n".join(labelled("Observed", f"{fact}.") for fact in data["description"])
    if data["verdict"] == "pass" and not data.get("replay"):
        yield from coverage(data)
    yield from (finding_text(finding, data, "Broken") for finding in data["findings"])
    yield from (finding_text(caution, data, "Caution") for caution in data.get("cautions", []))
    if data.get("no_effect"):
        yield "\n".join(labelled("Note", f"{note}.") for note in data["no_effect"])
    if not data.get("finished", True) and data["findings"]:
        yield f"Interrupted at case {data['cases']:,}. There may be more to find."
    if is_short(data):
        yield f"It stopped early. To go on, give --rounds {data['planned_rounds']}."
    if data.get("pin"):
        yield f"Pin it: {data['pin']}"
    if data["findings"] or data.get("cautions") or is_short(data):
        yield f"Repeat: {data['repeat']}"


def is_short(data: Data) -> bool:
    """Whether this is a pass of fewer rounds than were planned."""
    return data["verdict"] == "pass" and not data.get("complete", True) and not data["replay"]


def selection_of(data: Data) -> Data:
    return data.get("selection") or data.get("nearest") or {"name": "fuss"}


def headline(data: Data) -> str:
    """The verdict, and what was checked."""
    selection, definition = selection_of(data), data["definition"]
    what = FORMS.get(data["form"], "{}").format(DEFINITIONS.get(definition, f"{definition} pairs"))
    if data["form"] == "table":
        what = "the table of p"
    elif selection["name"] == "fuss":
        what += " with many values of eps" if data["eps"] is None else f" with eps = {data['eps']}"
    subject = f"{wording.title(selection)}: {what}".removesuffix(": single selection")
    if "rounding" in selection:
        subject += f", with the size rounded {selection['rounding']}"
    if data["verdict"] == "none":
        return f"NO VERDICT  Interrupted at case {data['cases']:,}, with no failure so far."
    if data["verdict"] == "pass" and data.get("replay"):
        tried = f"({data['cases']} tried)" + ", but a caution stands" * bool(data["cautions"])
        return f"PASS  No stored example fails {tried}. This is not a full check."
    if is_short(data):
        rounds = f"{data['rounds']} of {data['planned_rounds']} rounds"
        return f"PASS  (short: {rounds})  Conforms so far to {subject}."
    if data["verdict"] == "pass":
        return f"PASS  Conforms to {subject}."
    if data.get("selection_inferred") and not data["selection"]:
        which = " that minimizes" * data["settings"].get("minimize", False)
        nearest = f" The nearest law is {subject}." * bool(data["nearest"])
        return f"FAIL  No known law{which} fits.{nearest}"
    if data.get("selection_inferred"):
        return f"FAIL  The likeliest law is {subject}."
    is_open = data["eps_inferred"] and definition != "correlated"
    return f"FAIL  Not {subject}{' (inferred)' * is_open}."


def coverage(data: Data) -> Iterator[str]:
    """What was covered, and what could have escaped."""
    settings, selection = data["settings"], selection_of(data)
    rows = [["group", "cases", "individuals", "draws", "largest error that could escape"]]
    for group in data["coverage"]:
        sizes = " to ".join(f"{size:,}" for size in dict.fromkeys(group["sizes"]))
        error = f"{group['detectable_error']:g}" if group["detectable_error"] else "no promise"
        last = "all were refused" if group["group"] == "bad input" else error
        rows.append([group["group"], f"{group['cases']:,}", sizes, f"{group['draws']:,}", last])
    yield table(rows)
    notes = []
    if data["draws"]:
        by_rank = selection["name"] in ("ranking", "tournament", "truncation", "own")
        notes += [
            f"Where an error is given, a larger one in the probability of a level"
            f"{'' if by_rank else ' or an individual'} is caught with probability "
            f"{settings['power']:g} or more. A right selector fails with probability "
            f"{settings['false_alarm']:g} or less.",
            ("Only the totals of calls were checked" if settings.get("totals_only") else
             "No dependence between draws was found")
            + (", and seeds repeat." if data["seed_checked"] else "."),
        ]  # fmt: skip
    if data["eps_inferred"]:
        notes.append(f"No eps was given; eps = {data['eps']} fits every case.")
    if "rounds" not in data and data.get("searched", 1) < 0.5:
        notes.append(f"The candidate's pace left time for {data['searched']:.0%} of the search.")
    left_out = [f"{cases} (--{flag})" for flag, cases in OPTIONAL.items() if not settings[flag]]
    if left_out and data["form"] != "table":
        notes.append(f"Not covered: {'; '.join(left_out)}.")
    if notes:
        yield wrapped(" ".join(notes))


def finding_text(finding: Data, data: Data, label: str) -> str:
    """The property, the likely fault, the example, and the remedy."""
    broken, faults, lines = finding.get("property"), finding["faults"], []
    if broken:
        lines.append(labelled(label, f"{broken}: {PROPERTIES[broken]}."))
    lines += [labelled("Likely fault", f"{fault['summary']}.") for fault in faults]
    if (hidden := len(finding["earlier"]) - MAX_CALLS_SHOWN) > 0:
        lines.append(labelled("Earlier", f"{hidden:,} calls that --json lists, and then:"))
    for call in finding["earlier"][-MAX_CALLS_SHOWN:]:
        lines.append(labelled("Earlier call", input_text(call, data)))
    lines.append(labelled("Input", input_text(finding, data)))
    often = "" if broken else f" ({finding['failed_cases']} of {data['cases']} cases failed)"
    lines.append(labelled("Seen", f"{finding['seen']}{often}."))
    if finding["outcomes"]:
        lines += "", outcome_table(finding["outcomes"], 4 if finding["draws"] else 9), ""
    lines += [labelled("Clue", f"{clue}.") for clue in finding.get("clues", [])]
    replayed = REPLAYS[finding.get("replayed_in", "same process" if finding["confirmed"] else None)]
    if broken == "history" and finding["confirmed"]:
        past = "earlier calls" if finding["earlier"] else "steps, if built from the living"
        replayed = f"{replayed.partition(',')[0]}, and it passes without the {past}"
    if not data.get("description") or data["nearest"]:  # Else the input is only an illustration.
        lines.append(labelled("Replayed", f"{replayed}."))
    for fault in faults:
        lines += labelled("To mend", fault["remedy"]), labelled("Rule", fault["rule"])
    return "\n".join(lines).rstrip()


def outcome_table(outcomes: Sequence[Data], digits: int) -> str:
    rows = [["individual", "fitness", "exact", "expected", "observed"]]
    for row in outcomes:
        who = [", ".join(map(number, row[key])) for key in ("individuals", "fitness")]
        exact = row["exact"] if row["exact"] and len(row["exact"]) <= 32 else "-"
        rows.append([*who, exact, *(f"{row[key]:.{digits}f}" for key in ("expected", "observed"))])
    is_cut = any(row[2] == "-" for row in rows)
    return table(rows) + "\n  (-: too long to show here, or not worked out)" * is_cut


def input_text(call: Data, data: Data) -> str:
    """A population, its ε, its life story and its count."""
    if data["form"] == "table":
        return f"{len(call['fitness'])} levels"
    text = f"fitness [{abridged([*map(number, call['fitness'])])}]"
    if selection_of(data)["name"] == "fuss" and not data.get("description"):
        text += f", eps = {number(call['eps'])}"
    steps = [" ".join(map(number, s)).replace("remove", "remove individual") for s in call["steps"]]
    text += f"; then {abridged(steps)};" if steps else ","
    more = {"count = {:,}": call["count"], "seed = {}": call.get("seed")}
    more["asked {:,} times"] = call["calls"] if call.get("calls", 1) > 1 else None
    given = ", ".join(form.format(value) for form, value in more.items() if value is not None)
    return f"{text} {given}".rstrip(",; ")


def abridged(items: Sequence[str]) -> str:
    rest = len(items) - MAX_VALUES_SHOWN
    shown = ", ".join(items[:MAX_VALUES_SHOWN])
    return f"{shown} and {rest:,} more (see --json)" if rest > 0 else shown


def number(value: float | str) -> str:
    return str(value).removesuffix(".0")


def labelled(label: str, text: str) -> str:
    """A paragraph with a hanging label."""
    return wrapped(f"{label + ':':14}{text}", subsequent_indent=" " * 14)


def table(rows: Sequence[Sequence[str]]) -> str:
    """Aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
