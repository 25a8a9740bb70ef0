"""What a cell of a table says: a number, with a decimal point or comma, or a name."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fuss_spec.cli.files.hints import note
from fuss_spec.cli.files.numbers import NumberReader, Value
from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.numbers import brief

# The decimal marks, by the names that --decimal takes.
MARKS = {"point": ".", "comma": ","}


class Cell(NamedTuple):
    """A cell's text, and the line of the file that it is on."""

    line: int
    text: str

    def __str__(self) -> str:
        return f"line {self.line}: {brief(self.text)}"


def _notation(mark: str, other_mark: str) -> re.Pattern[str]:
    """Return the pattern of numbers with this decimal mark, whose thousands may be set apart."""
    gap = rf"(?P<gap>[{other_mark} '’\xa0\u2009\u202f])"
    grouped = rf"[1-9]\d{{0,2}}{gap}\d{{3}}(?:(?P=gap)\d{{3}})*"
    digits = rf"(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+"
    exponent = r"[eE][-+−]?\d+"
    return re.compile(rf"[-+−]?(?:{digits})(?:{exponent})?(?:/\d+)?")


_NOTATIONS = {"point": _notation(".", ","), "comma": _notation(",", ".")}
# A number as programs write it, which needs no closer look.
_PLAIN = re.compile(r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?")
# What programs and people write where a number is missing or not finite.
_NO_VALUE = re.compile(
    r"[-+−]?(nan|inf|infinity|∞)|<?n/?a>?|n\.a\.|null|none|missing|#(n/a|\S+[!?])|[-–—?.]+", re.I
)
# It starts like a number, has decimals, has a letter for a 1 or a 0, or is a truth value.
_NUMBER_LIKE = re.compile(r"\W*\d.*|.*\.\d.*|\W*[lIoO][\d,]+|(?i:true|false)", re.DOTALL)


def notations(text: str) -> list[str]:
    """Return the names of the decimal marks with which the text is a number."""
    return [name for name, pattern in _NOTATIONS.items() if pattern.fullmatch(text)]


def is_number(text: str) -> bool:
    """Return whether the text is a number with either mark."""
    return bool(_NOTATIONS["point"].fullmatch(text) or _NOTATIONS["comma"].fullmatch(text))


def is_value(text: str) -> bool:
    """Return whether the text stands where a number would: also `NaN`, `#N/A` or `12%`."""
    return is_number(text.strip("%$€£¥() \xa0")) or bool(_NO_VALUE.fullmatch(text))


def is_name(text: str) -> bool:
    """Return whether the text is words, and no value, not even a mistyped one such as `1O`."""
    return bool(text) and not _NUMBER_LIKE.fullmatch(text) and not is_value(text)


def decimal_mark(cells: Sequence[Cell], commas_expected: bool) -> str:
    """Return "point" or "comma": the decimal mark of a column.

    A cell such as `1,5` is clear, since it is a number with one mark only. `1,234` is doubtful,
    since it is a number with either. `commas_expected` says whether the rest of the file suggests
    decimal commas.
    """
    if not commas_expected and all(_PLAIN.fullmatch(cell.text) for cell in cells):
        return "point"

    clear: dict[str, list[Cell]] = {"point": [], "comma": []}
    first_doubtful: dict[str, Cell] = {}
    for cell in cells:
        fitting = notations(cell.text)
        if len(fitting) == 1:
            clear[fitting[0]].append(cell)
        elif fitting:
            holding = {name: cell for name, mark in MARKS.items() if mark in cell.text}
            first_doubtful = holding | first_doubtful

    if clear["point"] and clear["comma"]:
        first, second = sorted([clear["point"][0], clear["comma"][0]])
        raise FussError(f"{second} has another decimal mark than {first}; use one throughout")
    suggests_comma = bool(clear["comma"]) or "comma" in first_doubtful
    decimal = "comma" if suggests_comma and not clear["point"] else "point"

    for name, cell in first_doubtful.items():
        is_settled = any(MARKS[name] in other.text for other in clear[decimal])
        if not is_settled:
            _doubt_mark(cell, name, decimal, commas_expected)
    return decimal


def _doubt_mark(cell: Cell, name: str, decimal: str, commas_expected: bool) -> None:
    """Refuse a cell whose mark `name` may separate thousands, unless all else says decimals."""
    expected = "comma" if commas_expected else "point"
    if name != decimal or name != expected:
        raise FussError(
            f"{cell} may have a decimal {name} or a thousands separator; "
            "name the decimal mark with --decimal point or --decimal comma"
        )
    if name == "comma":
        note(f"{cell} is read with a decimal comma; if it has none, use --decimal point")


def cell_value(cell: Cell, position: int, decimal: str, read_number: NumberReader[Value]) -> Value:
    """Return the number in the cell of the individual at this position."""
    name = f"line {cell.line}: fitness at position {position}"
    text = cell.text
    if not text:
        raise FitnessError(f"{name} is missing")
    if decimal == "point" and _PLAIN.fullmatch(text):
        return read_number(text, name)
    number = _NOTATIONS[decimal].fullmatch(text)
    if number:
        if number["gap"]:
            text = text.replace(number["gap"], "")
        text = text.replace(",", ".")
    elif is_number(text):
        raise FitnessError(f"{name} is no number with a decimal {decimal}: {brief(text)}")
    return read_number(text, name)
