"""Text to rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from fuss_spec.cli.files.cells import Cell
from fuss_spec.cli.files.hints import Hints
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import MAX_INDIVIDUALS, require_at_most

# How far into a file its delimiter and its header are looked for.
TOP_LINES = 1_000
MAX_LINES = 2 * MAX_INDIVIDUALS + TOP_LINES
# The delimiter of a file with one column: no line holds it.
NONE = "\n"

# `#N/A` and `#7` are cells.
COMMENT = re.compile(r"\s*#+(?: |$)")


class Row(NamedTuple):
    """The line on which a row starts, its trimmed cells, and whether it is a comment."""

    line: int
    cells: list[str]
    comment: bool = False

    @property
    def width(self) -> int:
        """The number of cells, without the empty ones at the end."""
        width = len(self.cells)
        while width > 1 and not self.cells[width - 1]:
            width -= 1
        return width

    def cell(self, column: int) -> Cell:
        """The cell in a column, which is empty past the end of the row."""
        return Cell(self.line, self.cells[column] if column < len(self.cells) else "")


def lines_of(text: str, hints: Hints) -> list[str]:
    """The lines up to `--last-line`. Those above `--header` are blank, so all keep their place."""
    require_at_most(text.count("\n"), MAX_LINES, "lines")
    lines = text.split("\n")[: hints.last_line]
    filled = len(lines) - lines.count("")
    require_at_most(filled, MAX_INDIVIDUALS + TOP_LINES, "lines that are not blank")
    above = min(len(lines), (hints.header or 1) - 1)
    lines[:above] = [""] * above
    return lines


def split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    """The rows. A line with only `""` is not blank: that is how pandas writes a missing value."""
    numbered = enumerate(lines, start=1)
    for number, line in numbered:
        if comment := COMMENT.match(line):
            yield Row(number, _plain_cells(line[comment.end() :], delimiter) or [""], True)
            continue
        try:
            cells = _cells(line, (more for _, more in numbered), delimiter)
        except csv.Error as error:
            raise FussError(f"line {number}: the quotes do not pair up ({error})") from None
        if any(cells) or line.strip() == '""':
            yield Row(number, cells)


def _plain_cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        cells = re.findall(r"[^ \t]+", line)
    else:
        cells = line.split(delimiter, MAX_INDIVIDUALS + 1)
    require_at_most(len(cells), MAX_INDIVIDUALS, "cells in a row")
    return [cell.strip() for cell in cells]


def _cells(line: str, following: Iterator[str], delimiter: str) -> list[str]:
    """The cells of the row that starts on a line. One in quotes may go on over the next lines."""
    if '"' not in line:
        return _plain_cells(line, delimiter)
    csv.field_size_limit(2**31 - 1)
    # Strict mode, which notices an unclosed quote, allows no space after a closing one.
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
    source = (padding.sub('"', each) + "\n" for each in chain([line.lstrip(" ")], following))
    separator = "\x1f" if delimiter == NONE else delimiter
    cells = next(csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True))
    return [cell.strip() for cell in cells]
