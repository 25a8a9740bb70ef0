"""A report as plain text. It reads every report of version 1, also those without the newer keys."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import ceil, floor, frexp, log10
from textwrap import fill
from typing import Any, TypeAlias

from fuss_spec.oracle.laws import words
from fuss_spec.oracle.search.shrinking import CROWD

Data: TypeAlias = dict[str, Any]

WIDTH = 88
MAX_VALUES_SHOWN = CROWD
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
FRESH = "it failed again in a fresh process"
# By where an example failed again, and by what came before it: nothing, steps or calls.
REPLAYS = {
    ("fresh process", ""): f"{FRESH}, with no call before it",
    ("fresh process", "steps"): f"{FRESH}, and passes if built from the living",
    ("fresh process", "calls"): f"{FRESH}, and the last call passes alone",
    ("same process", ""): "it failed again, but a function in this process cannot be restarted, "
    "so earlier calls may play a part. To find out, pass it as 'FILE.py:NAME'",
    ("same process", "steps"): "it failed again, and passes if built from the living",
    (None, ""): "no; this is how it was seen, and earlier calls may play a part",
    (None, "calls"): "no; this is how it was seen, and more calls than these may play a part",
}
OPTIONAL = {"strict": "overflow, subnormals and bad input", "thorough": "vast sizes"}


def paragraphs(data: Data) -> Iterator[str]:
    """The whole text. While a check runs, a new failure leaves the paragraphs before it."""
    yield headline(data)
    if data["verdict"] == "pass" and not data.get("replay"):
        yield from coverage(data)
    for finding in data["findings"]:
        yield finding_text(finding, data, "Broken")
    for caution in data.get("cautions", []):
        yield finding_text(caution, data, "Caution")
    if not data.get("finished", True) and data["findings"]:
        yield f"Interrupted at case {data['cases']:,}. There may be more to find."
    if data.get("pin"):
        yield f"Pin it: {data['pin']}"
    if data["findings"] or data.get("cautions"):
        yield f"Repeat: {data['repeat']}"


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
    subject = f"{words.title(selection)}: {what}".removesuffix(": single selection")
    if "rounding" in selection:
        subject += f", with the size rounded {selection['rounding']}"
    if data["verdict"] == "none":
        return f"NO VERDICT  Interrupted at case {data['cases']:,}, with no failure so far."
    if data["verdict"] == "pass" and data.get("replay"):
        tried = f"({data['cases']} tried)" + ", but a caution stands" * bool(data["cautions"])
        return f"PASS  No stored example fails {tried}. This is not a full check."
    if data["verdict"] == "pass":
        return f"PASS  Conforms to {subject}."
    if data.get("selection_inferred"):
        return f"FAIL  The nearest law is {subject}."
    chosen = data["eps_inferred"] and definition != "correlated"
    return f"FAIL  Not {subject}{', the nearer of 0 and auto' if chosen else ''}."


def coverage(data: Data) -> Iterator[str]:
    """What was covered, and what could have escaped."""
    settings, selection = data["settings"], selection_of(data)
    rows = [["group", "cases", "individuals", "draws", "largest error that could escape"]]
    for group in data["coverage"]:
        sizes = " to ".join(f"{size:,}" for size in dict.fromkeys(group["sizes"]))
        error = rounded_up(group["detectable_error"]) if group["detectable_error"] else "no promise"
        last = "all were refused" if group["group"] == "bad input" else error
        rows.append(
            [group["group"], f"{group['cases']:,}", sizes, f"{group['draws'] or 0:,}", last]
        )
    yield table(rows)
    notes = []
    if data["draws"]:
        by_rank = selection["name"] in ("ranking", "tournament", "truncation")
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
    if data.get("searched", 1) < 0.5:
        notes.append(f"The candidate's pace left time for {data['searched']:.0%} of the search.")
    left_out = [f"{cases} (--{flag})" for flag, cases in OPTIONAL.items() if not settings[flag]]
    if left_out and data["form"] != "table":
        notes.append(f"Not covered: {'; '.join(left_out)}.")
    if notes:
        yield fill(" ".join(notes), WIDTH, break_on_hyphens=False)


def finding_text(finding: Data, data: Data, label: str) -> str:
    """The property, the likely fault, the example, and the remedy."""
    broken, faults, lines = finding.get("property"), finding["faults"], []
    if broken:
        lines.append(labelled(label, f"{broken}: {PROPERTIES[broken]}."))
    lines += [labelled("Likely fault", f"{fault['summary']}.") for fault in faults]
    calls = (
        [] if finding["kind"] == "slowing" else [*finding["earlier"][-MAX_CALLS_SHOWN:], finding]
    )
    if (hidden := len(finding["earlier"]) - MAX_CALLS_SHOWN) > 0:
        lines.append(labelled("Earlier", f"{hidden:,} calls that --json lists, and then:"))
    for before, call in zip([None, *calls], calls, strict=False):
        name = "Input" if call is finding else "Earlier call"
        lines.append(labelled(name, input_text(call, before, data)))
    often = "" if broken else f" ({finding['failed_cases']} of {data['cases']} cases failed)"
    lines.append(labelled("Seen", f"{finding['seen']}{often}."))
    if finding["outcomes"]:
        lines += "", outcome_table(finding["outcomes"], 4 if finding["draws"] else 9), ""
    lines += [labelled("Clue", f"{clue}.") for clue in finding.get("clues", [])]
    if "replayed_in" in finding and finding["kind"] != "slowing" and not data["replay"]:
        past = "steps" if finding["steps"] and not finding["earlier"] else "calls"
        cause = past if broken == "history" else ""
        lines.append(labelled("Replayed", REPLAYS[finding["replayed_in"], cause] + "."))
    elif finding["confirmed"] and not broken:
        lines.append(labelled("Replayed", "it failed again when retried."))
    for fault in faults:
        lines += labelled("To mend", fault["remedy"]), labelled("Rule", fault["rule"])
    return "\n".join(lines).rstrip()


def outcome_table(outcomes: Sequence[Data], digits: int) -> str:
    rows = [["individual", "fitness", "exact", "expected", "observed"]]
    for row in outcomes:
        who = [", ".join(map(number, row[key])) for key in ("individuals", "fitness")]
        exact = row["exact"] if row["exact"] and len(row["exact"]) <= 32 else "-"
        rows.append([*who, exact, *(f"{row[key]:.{digits}f}" for key in ("expected", "observed"))])
    return table(rows)


def input_text(call: Data, before: Data | None, data: Data) -> str:
    """A population, or how it differs from the one before; its ε, its count and its life story."""
    values = call["fitness"]
    if data["form"] == "table":
        return f"{len(values)} levels"
    text = f"fitness [{abridged([*map(number, values)])}]"
    if before and len(before["fitness"]) == len(values) > MAX_VALUES_SHOWN // 2:
        edits = [
            f"item {k} = {number(x)}" for k, x in enumerate(values) if x != before["fitness"][k]
        ]
        text = ", with ".join(["the same fitness", *edits]) if len(edits) <= 4 else text
    if selection_of(data)["name"] == "fuss":
        text += f", eps = {number(call['eps'])}"
    steps = [" ".join(map(number, s)).replace("remove", "remove individual") for s in call["steps"]]
    text += f"; then {abridged(steps)};" if steps else ","
    more = {"count = {:,}": call["count"], "seed = {}": call.get("seed")}
    more["asked {:,} times"] = call["calls"] if call.get("calls", 1) > 1 else None
    given = ", ".join(form.format(value) for form, value in more.items() if value is not None)
    return f"{text} {given}".rstrip(",; ")


def abridged(items: Sequence[str]) -> str:
    """A list. A long one has its runs counted, and is cut short if that is not enough."""
    if len(items) > MAX_VALUES_SHOWN:
        runs = [(item, len(list(run))) for item, run in groupby(items)]
        if len(runs) <= MAX_VALUES_SHOWN:
            return ", ".join(item + f" ({n:,} times)" * (n > 1) for item, n in runs)
    rest = len(items) - MAX_VALUES_SHOWN
    shown = ", ".join(items[:MAX_VALUES_SHOWN])
    return f"{shown} and {rest:,} more (see --json)" if rest > 0 else shown


def number(value: float | str) -> str:
    """A float exactly, in few characters: 2^-40 where the decimal would be a mouthful."""
    decimal = str(value).removesuffix(".0")
    if isinstance(value, float) and "e" in decimal and len(decimal) > 12:
        mantissa, exponent = frexp(value)
        odd, denominator = mantissa.as_integer_ratio()
        if abs(odd) < 1000:
            return f"{odd}*2^{exponent - denominator.bit_length() + 1}".removeprefix("1*")
    return decimal


def rounded_up(bound: float) -> str:
    """Two significant digits, never below the bound."""
    unit = 10.0 ** (floor(log10(bound)) - 1)
    return f"{ceil(bound / unit - 1e-9) * unit:.2g}"


def labelled(label: str, text: str) -> str:
    """A paragraph with a hanging label."""
    first, rest = f"{label + ':':14}", " " * 14
    options: dict[str, Any] = {"break_on_hyphens": False, "break_long_words": False}
    return fill(text, WIDTH, initial_indent=first, subsequent_indent=rest, **options)


def table(rows: Sequence[Sequence[str]]) -> str:
    """Aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
