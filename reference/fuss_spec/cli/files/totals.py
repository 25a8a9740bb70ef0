"""Rows that sum up or close a table, and so are no individuals."""

import re
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import fsum, isclose

from fuss_spec.cli.files.cells import Cell, is_name
from fuss_spec.cli.files.hints import note
from fuss_spec.cli.files.rows import Row
from fuss_spec.model.errors import FussError

_TOTAL = re.compile(
    r"(grand |sub-?)?total(s|e)?\b.*|(sum|summe|somme|suma|gesamt|totaal|Σ):?", re.I
)
# Further up, these are more likely the names of methods.
_STATISTIC = re.compile(r"(mean|average|avg|median|mittelwert|std|min|max|count|all):?", re.I)


def refuse_labelled_totals(data: list[Row], last_line: int | None) -> None:
    """Refuse a row whose first word calls it a total, unless `--last-line` vouches for it."""
    for above, row in pairwise(data):
        label = Cell(row.line, next(filter(is_name, row.cells), ""))
        closing = row is data[-1] and _STATISTIC.fullmatch(label.text)
        if (closing or _TOTAL.fullmatch(label.text)) and row.line != last_line:
            raise FussError(f"{label} looks like a total; {_choice(above, row)}")


def refuse_footer(data: list[Row]) -> None:
    """Refuse words below the table, which could also be an individual with no values."""
    if len(data) < 2:
        return
    above, row = data[-2:]
    if len(row.cells) == 1 < len(above.cells) and is_name(row.cells[0]):
        raise FussError(
            f"{row.cell(0)} has no fitness value; if it is a footer, use --last-line {above.line}"
        )


def doubt_last_sum(data: list[Row], column: int, values: list[Fraction]) -> None:
    """Speak up if the last value is the sum of the others. Refuse it if its row is not filled."""
    with suppress(OverflowError):
        *others, last = map(float, values)
        if sum(map(bool, others)) < 2 or not isclose(fsum(others), last):
            return
        above, row = data[-2:]
        doubt = f"{row.cell(column)} is the sum of the values above it; {_choice(above, row)}"
        if row.cells[0] == "" and above.cells[0] != "":
            raise FussError(doubt)
        # Among a few small numbers that is no surprise.
        if sum(map(bool, others)) > 3:
            note(f"{doubt}; it is read as an individual")


def _choice(above: Row, row: Row) -> str:
    return f"use --last-line {above.line} to stop before it, or --last-line {row.line} to count it"
