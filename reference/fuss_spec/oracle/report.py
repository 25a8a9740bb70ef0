"""The report of a check, and its plain text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, floor, frexp, log10
from textwrap import fill
from typing import Any

WIDTH = 88
MAX_VALUES_SHOWN = 24
TITLES = {
    "single": "single selection",
    "independent": "independent pairs",
    "dependent": "dependent pairs",
    "correlated": "correlated pairs",
    "deletion": "deletion",
}
FORMS = {
    "draws": "{}",
    "population": "{} in a living population",
    "probabilities": "the probabilities of {}",
    "table": "the table of p",
}
OPTIONAL = {"strict": "overflow, subnormals and bad input", "thorough": "vast sizes"}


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
        return "\n".join(pass_lines(self.data) if self.passed else fail_lines(self.data))


def subject(data: dict[str, Any]) -> str:
    """What was checked."""
    what = FORMS[data["form"]].format(TITLES[data["definition"]])
    if data["form"] == "table":
        return what
    eps = "many values of eps" if data["eps"] is None else f"eps = {data['eps']}"
    return f"{what} with {eps}"


def pass_lines(data: dict[str, Any]) -> Iterator[str]:
    """What was covered, and what could have escaped."""
    settings, sampled = data["settings"], data["draws"] > 0
    yield f"PASS  Conforms to FUSS: {subject(data)}.\n"
    rows = [["group", "cases", "individuals", "draws", "largest error that could escape"]]
    for group in data["coverage"]:
        sizes = " to ".join(f"{size:,}" for size in dict.fromkeys(group["sizes"]))
        draws = f"{group['draws']:,}" if group["draws"] else "-"
        error = rounded_up(group["detectable_error"]) if group["detectable_error"] else "-"
        last = "all were refused" if group["group"] == "bad input" else error
        rows.append([group["group"], group["cases"], sizes, draws, last])
    yield from table(rows)
    notes = []
    if sampled:
        notes += [
            "A larger error in the probability of an individual, a level or a range of them is "
            f"caught with probability {settings['power']:g} or more. A right selector fails with "
            f"probability {settings['false_alarm']:g} or less.",
            "No dependence between draws was found"
            + (", and seeds repeat." if data["seed_checked"] else "."),
        ]
    if data["eps_inferred"]:
        notes.append(f"No eps was given; eps = {data['eps']} fits every case.")
    left_out = [f"{cases} (--{flag})" for flag, cases in OPTIONAL.items() if not settings[flag]]
    if left_out and data["form"] != "table":
        notes.append(f"Not covered: {'; '.join(left_out)}.")
    if notes:
        yield "\n" + fill(" ".join(notes), WIDTH, break_on_hyphens=False)


def fail_lines(data: dict[str, Any]) -> Iterator[str]:
    """Each finding, then how to see it again."""
    chosen = data["eps_inferred"] and data["definition"] != "correlated"
    yield f"FAIL  Not FUSS: {subject(data)}{', the nearer of 0 and auto' if chosen else ''}."
    for finding in data["findings"]:
        yield ""
        yield from finding_lines(finding, data)
    yield f"\nRepeat: {data['repeat']}"


def finding_lines(finding: dict[str, Any], data: dict[str, Any]) -> Iterator[str]:
    """The likely fault, the example, and the remedy."""
    for fault in finding["faults"]:
        yield labelled("Likely fault", f"{fault['summary']}.")
    for earlier in finding["earlier"]:
        yield labelled("Earlier call", input_text(earlier, data, with_eps=not data["eps_inferred"]))
    yield labelled("Input", input_text(finding, data))
    if finding["kind"] != "distribution" and finding["count"]:
        yield labelled("Count", f"{finding['count']:,}")
    evidence = f"{finding['failed_cases']} of {data['cases']} cases failed"
    if finding["confirmed"]:
        evidence += "; this example failed again when retried"
    yield labelled("Seen", f"{finding['seen']} ({evidence}).")
    if finding["outcomes"]:
        digits = 4 if data["draws"] else 9
        yield ""
        yield from table(
            [["individual", "fitness", "exact", "expected", "observed"]]
            + [
                [
                    ", ".join(map(str, row["individuals"])),
                    ", ".join(map(number, row["fitness"])),
                    row["exact"] if row["exact"] and len(row["exact"]) <= 32 else "-",
                    f"{row['expected']:.{digits}f}",
                    f"{row['observed']:.{digits}f}",
                ]
                for row in finding["outcomes"]
            ]
        )
    if finding["outcomes"] and finding["faults"]:
        yield ""
    for fault in finding["faults"]:
        yield labelled("To mend", fault["remedy"])
        yield labelled("Rule", fault["rule"])


def input_text(case: dict[str, Any], data: dict[str, Any], with_eps: bool = True) -> str:
    """A population, its ε and its life story."""
    if data["form"] == "table":
        return f"{len(case['fitness'])} levels"
    text = f"fitness [{abridged([*map(number, case['fitness'])])}]"
    if with_eps:
        text += f", eps = {number(case['eps'])}"
    steps = [
        " ".join(map(number, step)).replace("remove", "remove individual") for step in case["steps"]
    ]
    return f"{text}; then {abridged(steps)}" if steps else text


def abridged(items: Sequence[str]) -> str:
    """A list, cut short if it is long."""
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
    first = f"{label + ':':14}"
    return fill(
        text,
        WIDTH,
        initial_indent=first,
        subsequent_indent=" " * 14,
        break_on_hyphens=False,
        break_long_words=False,
    )


def table(rows: Sequence[Sequence[object]]) -> Iterator[str]:
    """Aligned columns."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
