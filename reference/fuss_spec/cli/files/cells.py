"""What a cell of a table says: a number, with a decimal point or comma, or a name."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from fuss_spec.cli.files.hints import note
from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.numbers import brief, exact

MARKS = {"point": ".", "comma": ","}


class Cell(NamedTuple):
    """A cell's text, and the line of the file that it is on."""

    line: int
    text: str

    def __str__(self) -> str:
        return f"line {self.line}: {brief(self.text)}"


def _notation(mark: str, other: str) -> re.Pattern[str]:
    """Numbers with this decimal mark, whose thousands may be set apart."""
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{other} '’\xa0\u2009\u202f])\d{{3}}(?:(?P=gap)\d{{3}})*"
    digits = rf"(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[-+−]?(?:{digits})(?:[eE][-+−]?\d+)?(?:/\d+)?")


_NOTATIONS = {"point": _notation(".", ","), "comma": _notation(",", ".")}
_NO_VALUE = re.compile(
    r"[-+−]?(nan|inf|infinity|∞)|<?n/?a>?|n\.a\.|null|none|missing|#(n/a|\S+[!?])|[-–—?.]+", re.I
)
# It starts like a number, has decimals, has a letter for a 1 or a 0, or is a truth value.
_MISTYPED = re.compile(r"\W*\d.*|.*\.\d.*|\W*[lIoO][\d,]+|(?i:true|false)", re.DOTALL)


def notations(text: str) -> list[str]:
    """The decimal marks with which the text is a number."""
    return [name for name, pattern in _NOTATIONS.items() if pattern.fullmatch(text)]


def is_number(text: str) -> bool:
    """Whether the text is a number with either mark."""
    return bool(_NOTATIONS["point"].fullmatch(text) or _NOTATIONS["comma"].fullmatch(text))


def is_value(text: str) -> bool:
    """Whether the text stands where a number would: also `NaN`, `#N/A` or `12%`."""
    return is_number(text.strip("%$€£¥() \xa0")) or bool(_NO_VALUE.fullmatch(text))


def is_name(text: str) -> bool:
    """Whether the text is words, and no value, not even a mistyped one such as `1O` or `l.5`."""
    return bool(text) and not is_value(text) and not _MISTYPED.fullmatch(text)


def decimal_mark(cells: Sequence[Cell], commas_expected: bool) -> str:
    """The one decimal mark that a column shows, where `1,234` alone shows neither."""
    shown: dict[str, list[Cell]] = {"point": [], "comma": []}
    doubtful: dict[str, Cell] = {}
    for cell in cells:
        if len(fits := notations(cell.text)) == 1:
            shown[fits[0]].append(cell)
        elif fits:
            doubtful = {name: cell for name, mark in MARKS.items() if mark in cell.text} | doubtful
    if shown["point"] and shown["comma"]:
        first, second = sorted([shown["point"][0], shown["comma"][0]])
        raise FussError(f"{second} has another decimal mark than {first}; use one throughout")
    decimal = "comma" if shown["comma"] or "comma" in doubtful else "point"
    decimal = "point" if shown["point"] else decimal
    for name, cell in doubtful.items():
        if any(MARKS[name] in other.text for other in shown[decimal]):
            continue
        if name != decimal or commas_expected != (name == "comma"):
            raise FussError(
                f"{cell} may have a decimal {name} or a thousands separator; "
                "name the decimal mark with --decimal point or --decimal comma"
            )
        if name == "comma":
            note(f"{cell} is read with a decimal comma; if it has none, use --decimal point")
    return decimal


def cell_value(cell: Cell, position: int, decimal: str) -> Fraction:
    """The exact number in a cell."""
    name, text = f"line {cell.line}: fitness at position {position}", cell.text
    if not text:
        raise FitnessError(f"{name} is missing")
    if number := _NOTATIONS[decimal].fullmatch(text):
        text = text.replace(number["gap"] or " ", "").replace(",", ".")
    elif is_number(text):
        raise FitnessError(f"{name} is no number with a decimal {decimal}: {brief(text)}")
    return exact(text, name)
