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
        """Return the number of cells, without the empty ones at the end."""
        width = len(self.cells)
        while width > 1 and not self.cells[width - 1]:
            width -= 1
        return width

    def cell(self, column: int) -> Cell:
        """Return the cell in a column, which is empty past the end of the row."""
        text = self.cells[column] if column < len(self.cells) else ""
        return Cell(self.line, text)


def lines_of(text: str, hints: Hints) -> list[str]:
    """Return the lines up to `--last-line`, with blank ones in place of those above `--header`."""
    require_at_most(text.count("\n"), MAX_LINES, "lines")
    lines = text.split("\n")[: hints.last_line]
    filled = len(lines) - lines.count("")
    require_at_most(filled, MAX_INDIVIDUALS + TOP_LINES, "lines that are not blank")
    if hints.header:
        above_header = min(len(lines), hints.header - 1)
        lines[:above_header] = [""] * above_header
    return lines


def split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    """Yield the comments, and the rows that are not blank."""
    numbered = enumerate(lines, start=1)
    # A cell in quotes may take further lines from here, which the loop then passes over.
    following = (line for _, line in numbered)
    for number, line in numbered:
        comment = COMMENT.match(line)
        if comment:
            cells = _plain_cells(line[comment.end() :], delimiter)
            yield Row(number, cells or [""], comment=True)
            continue
        try:
            cells = _cells(line, following, delimiter)
        except csv.Error as error:
            raise FussError(f"line {number}: the quotes do not pair up ({error})") from None
        # A line with only `""` is how pandas writes a missing value.
        if any(cells) or line.strip() == '""':
            yield Row(number, cells)


def _plain_cells(line: str, delimiter: str) -> list[str]:
    """Return the trimmed cells of a line, in which quotes have no meaning."""
    if delimiter == " ":
        cells = re.findall(r"[^ \t]+", line)
    else:
        cells = line.split(delimiter, MAX_INDIVIDUALS + 1)
    require_at_most(len(cells), MAX_INDIVIDUALS, "cells in a row")
    return [cell.strip() for cell in cells]


def _cells(line: str, following: Iterator[str], delimiter: str) -> list[str]:
    """Return the cells of the row that starts on a line, and may go on within quotes."""
    if '"' not in line:
        return _plain_cells(line, delimiter)
    csv.field_size_limit(2**31 - 1)
    # Strict mode, which notices an unclosed quote, allows no space after a closing one.
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
    padded_lines = chain([line.lstrip(" ")], following)
    source = (padding.sub('"', padded) + "\n" for padded in padded_lines)
    # The reader needs a delimiter. No text has this one, as `decode` refuses control codes.
    separator = "\x1f" if delimiter == NONE else delimiter
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
    return [cell.strip() for cell in next(reader)]
