"""Rows that sum up or close a table, and so are no individuals."""

import re
from collections.abc import Sequence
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
        label = next(filter(is_name, row.cells), "")
        if not label or row.line == last_line:
            continue
        is_closing_statistic = row is data[-1] and _STATISTIC.fullmatch(label)
        if is_closing_statistic or _TOTAL.fullmatch(label):
            raise FussError(f"{Cell(row.line, label)} looks like a total; {_advice(above, row)}")


def refuse_footer(data: list[Row]) -> None:
    """Refuse words below the table, which could also be an individual with no values."""
    if len(data) < 2:
        return
    above, row = data[-2:]
    if len(row.cells) == 1 < len(above.cells) and is_name(row.cells[0]):
        raise FussError(
            f"{row.cell(0)} has no fitness value; if it is a footer, use --last-line {above.line}"
        )


def doubt_last_sum(data: list[Row], column: int, values: Sequence[Fraction | float]) -> None:
    """Speak up if the last value is the sum of the others. Refuse it if only it has no label."""
    try:
        *others, last = map(float, values)
        total = fsum(others)
    except OverflowError:
        return
    terms = len(others) - others.count(0)
    if terms < 2 or not isclose(total, last):
        return
    above, row = data[-2:]
    doubt = f"{row.cell(column)} is the sum of the values above it; {_advice(above, row)}"
    if row.cells[0] == "" and above.cells[0] != "":
        raise FussError(doubt)
    # Among a few small numbers that is no surprise.
    if terms > 3:
        note(f"{doubt}; it is read as an individual")


def _advice(above: Row, row: Row) -> str:
    """Return the two options that say whether a row is an individual."""
    return f"use --last-line {above.line} to stop before it, or --last-line {row.line} to count it"
