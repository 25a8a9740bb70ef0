"""The fitness values of a table: its only row, or one of its columns."""

import re
from fractions import Fraction

from fuss_spec.cli.files.cells import (
    Cell,
    cell_value,
    decimal_mark,
    is_name,
    is_number,
    is_value,
    notations,
)
from fuss_spec.cli.files.delimiters import read_rows
from fuss_spec.cli.files.header import split_header
from fuss_spec.cli.files.hints import Hints, column_at, note
from fuss_spec.cli.files.rows import TOP_LINES, Row
from fuss_spec.cli.files.totals import doubt_last_sum, refuse_footer, refuse_labelled_totals
from fuss_spec.model.errors import EmptyPopulationError, FitnessError, FussError
from fuss_spec.model.numbers import MAX_INDIVIDUALS, brief, require_at_most

# What pandas and R call the column of row numbers, and what people do.
_ROW_NUMBERS = re.compile(r"|Unnamed: 0(\.\d+)?")
_IDENTIFIERS = re.compile(r"id|index|#", re.IGNORECASE)


def table_values(text: str, named_csv: bool, hints: Hints) -> list[Fraction]:
    """The fitness values in text that is not JSON."""
    rows, delimiter = read_rows(text, hints)
    header, data = split_header(rows, named_csv, hints)
    if header and not data:
        only = Cell(header.line, delimiter.join(header.cells))
        raise EmptyPopulationError(f"{only} is not a number, and no fitness values follow it")
    if not data:
        return []
    require_at_most(len(data), MAX_INDIVIDUALS, "individuals")
    if len(data) == 1 and _is_list(header, data[0], hints):
        return _numbers(_list_cells(data[0], hints), delimiter == ";", hints)
    return _column_values(header, data, delimiter, hints)


def _column_values(
    header: Row | None, data: list[Row], delimiter: str, hints: Hints
) -> list[Fraction]:
    """The numbers in the fitness column, once every row is known to be an individual."""
    names = _column_names(header, data, delimiter)
    column = _chosen_column(names, data, hints)
    cells = [row.cell(column) for row in data]
    if header and is_name((first := cells[0]).text):
        raise FitnessError(f"{first} is not a number; if it is a header, use --header {first.line}")
    refuse_labelled_totals(data, hints.last_line)
    refuse_footer(data)
    _require_aligned(data, names, column, delimiter)
    commas_expected = delimiter == ";" or (delimiter == "\t" and _has_decimal_commas(data))
    values = _numbers(cells, commas_expected, hints)
    if hints.last_line is None:
        doubt_last_sum(data, column, values)
    return values


def _numbers(cells: list[Cell], commas_expected: bool, hints: Hints) -> list[Fraction]:
    decimal = hints.decimal or decimal_mark(cells, commas_expected)
    return [cell_value(cell, position, decimal) for position, cell in enumerate(cells)]


def _has_decimal_commas(data: list[Row]) -> bool:
    return any(notations(cell) == ["comma"] for row in data[:TOP_LINES] for cell in row.cells)


def _is_list(header: Row | None, row: Row, hints: Hints) -> bool:
    """Whether the only row of data holds all the values."""
    if header is None:
        return hints.column is None
    return header.width < row.width and (header.width == 1 or bool(hints.header))


def _list_cells(row: Row, hints: Hints) -> list[Cell]:
    """The cells of a list on one line, which may begin with the word fitness."""
    labelled = row.width > 1 and hints.is_wanted(row.cells[0].removesuffix(":"))
    return [Cell(row.line, text) for text in row.cells[labelled : row.width]]


def _column_names(header: Row | None, data: list[Row], delimiter: str) -> list[str]:
    """A name for each column, which is empty where the file gives none."""
    if header is None:
        return [""] * max(row.width for row in data[:TOP_LINES])
    if all(len(row.cells) == len(header.cells) for row in data):
        return header.cells
    names = header.cells[: header.width]
    # R's write.table and a printed data frame have no header cell above the row numbers.
    if delimiter in " \t" and all(row.width == len(names) + 1 for row in data):
        labels = [row.cells[0] for row in data]
        if any(labels == [str(start + k) for k in range(len(data))] for start in (0, 1)):
            return ["", *names]
    return names


def _chosen_column(names: list[str], data: list[Row], hints: Hints) -> int:
    """The column that is asked for, or called fitness, or the only one with numbers."""
    every = list(range(len(names)))
    named = [column for column in every if hints.is_wanted(names[column])]
    named = [column for column in named if names[column] == hints.column] or named
    if len(named) > 1:
        raise FussError(f"columns {_listed(names, named)} have one name; give --column a number")
    if named:
        return named[0]
    if hints.column is not None:
        return column_at(hints.column, len(names), _listed(names, every))
    if len(names) == 1:
        return 0
    numeric = [k for k in every[_row_number_columns(names, data) :] if _is_numeric(k, data)]
    if len(numeric) == 1 and not _IDENTIFIERS.fullmatch(names[numeric[0]]):
        # The fitness may be the very column that was never filled in.
        if empty := [k for k in every if names[k] and not any(row.cell(k).text for row in data)]:
            note(
                f"column {_listed(names, empty)} is empty, so {_listed(names, numeric)} is read; "
                "choose with --column"
            )
        return numeric[0]
    cause = "several columns hold numbers" if len(numeric) > 1 else "no column looks like fitness"
    choices = _listed(names, numeric if len(numeric) > 1 else every)
    raise FussError(f"line {data[0].line}: {cause}; choose with --column from {choices}")


def _is_numeric(column: int, data: list[Row]) -> bool:
    """One number is enough, so that bad cells never hand the choice to another column."""
    texts = [row.cell(column).text for row in data]
    return any(is_value(text) for text in texts if re.search(r"\d", text)) or (
        any(texts) and all(map(is_value, filter(None, texts)))
    )


def _row_number_columns(names: list[str], data: list[Row]) -> int:
    """How many leading columns of whole numbers a header leaves unnamed."""
    for column, name in enumerate(names if any(names) else []):
        if not _ROW_NUMBERS.fullmatch(name):
            return column
        if not all(row.cell(column).text.isdigit() for row in data):
            return column
    return 0


def _listed(names: list[str], columns: list[int]) -> str:
    shown = [f"{k + 1} ({brief(names[k])})" if names[k] else f"{k + 1}" for k in columns[:12]]
    return ", ".join(shown) + (f", ... {columns[-1] + 1}" if len(columns) > 12 else "")


def _require_aligned(data: list[Row], names: list[str], column: int, delimiter: str) -> None:
    """Refuse a row whose cells may have slipped. It may leave out only remarks at its end."""
    width = len(names)
    needed = width
    if delimiter != " ":
        top = (row.cells[:width] for row in data[:TOP_LINES])
        needed = 1 + max(
            [column, *(k for row in top for k in range(len(row)) if is_number(row[k]))]
        )
    for row in data:
        if row.width > width or column < len(row.cells) < needed:
            found = row.width if row.width > width else len(row.cells)
            text = Cell(row.line, delimiter.join(row.cells))
            raise FussError(
                f"{text} has {found} of the table's {width} columns; mend the row, "
                "or say how the file is laid out with --delimiter, --header or --last-line"
            )
