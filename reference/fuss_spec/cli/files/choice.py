"""Which column of a table holds the fitness values."""

import re

from fuss_spec.cli.files.cells import is_value
from fuss_spec.cli.files.hints import Hints, column_at, note
from fuss_spec.cli.files.rows import TOP_LINES, Row
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief

# What pandas and R call the column of row numbers.
_ROW_NUMBERS = re.compile(r"|Unnamed: 0(\.\d+)?")
# What people call it.
_IDENTIFIERS = re.compile(r"id|index|#", re.IGNORECASE)
# The most columns that a message lists.
MAX_LISTED = 12


def column_names(header: Row | None, data: list[Row], delimiter: str) -> list[str]:
    """Return a name for each column, which is empty where the file gives none."""
    if header is None:
        return [""] * max(row.width for row in data[:TOP_LINES])
    if all(len(row.cells) == len(header.cells) for row in data):
        return header.cells
    names = header.cells[: header.width]
    # R's write.table and a printed data frame have no header cell above the row numbers.
    lacks_one_name = all(row.width == len(names) + 1 for row in data)
    if delimiter in " \t" and lacks_one_name and _starts_with_row_numbers(data):
        return ["", *names]
    return names


def _starts_with_row_numbers(data: list[Row]) -> bool:
    """Return whether the first column counts the rows, from 0 or from 1."""
    labels = [row.cells[0] for row in data]
    counting = [str(number) for number in range(len(data) + 1)]
    return labels in (counting[:-1], counting[1:])


def choose_column(names: list[str], data: list[Row], hints: Hints) -> int:
    """Return the column that is asked for, or called fitness, or the only one with numbers."""
    columns = list(range(len(names)))
    in_any_case = [column for column in columns if hints.is_wanted(names[column])]
    in_same_case = [column for column in in_any_case if names[column] == hints.column]
    named = in_same_case or in_any_case
    if len(named) > 1:
        raise FussError(f"columns {_listed(names, named)} have one name; give --column a number")
    if named:
        return named[0]
    if hints.column is not None:
        return column_at(hints.column, len(names), _listed(names, columns))
    if len(names) == 1:
        return 0
    return _only_numeric_column(names, data)


def _only_numeric_column(names: list[str], data: list[Row]) -> int:
    """Return the one column of numbers that are not row numbers, or refuse the table."""
    columns = list(range(len(names)))
    candidates = columns[_count_row_number_columns(names, data) :]
    numeric = [column for column in candidates if _is_numeric(column, data)]
    if len(numeric) > 1:
        raise _no_choice("several columns hold numbers", data, _listed(names, numeric))
    if not numeric or _IDENTIFIERS.fullmatch(names[numeric[0]]):
        raise _no_choice("no column looks like fitness", data, _listed(names, columns))

    # The fitness may be the very column that was never filled in.
    empty = [column for column in columns if names[column] and _is_empty(column, data)]
    if empty:
        note(
            f"column {_listed(names, empty)} is empty, so {_listed(names, numeric)} is read; "
            "choose with --column"
        )
    return numeric[0]


def _no_choice(cause: str, data: list[Row], choices: str) -> FussError:
    """Return the refusal of a table in which the user has to choose the column."""
    return FussError(f"line {data[0].line}: {cause}; choose with --column from {choices}")


def _is_empty(column: int, data: list[Row]) -> bool:
    """Return whether no row has anything in this column."""
    return not any(row.cell(column).text for row in data)


def _is_numeric(column: int, data: list[Row]) -> bool:
    """Return whether a column has a number, or else nothing but stand-ins such as `NaN`.

    One number is enough, so that bad cells never hand the choice to another column.
    """
    texts = [row.cell(column).text for row in data]
    if any(re.search(r"\d", text) and is_value(text) for text in texts):
        return True
    filled = [text for text in texts if text]
    return bool(filled) and all(map(is_value, filled))


def _count_row_number_columns(names: list[str], data: list[Row]) -> int:
    """Return how many leading columns of whole numbers a header leaves unnamed."""
    if not any(names):
        return 0
    for column, name in enumerate(names):
        if not _ROW_NUMBERS.fullmatch(name):
            return column
        if not all(row.cell(column).text.isdigit() for row in data):
            return column
    return 0


def _listed(names: list[str], columns: list[int]) -> str:
    """Return these columns for a message: each by its number from 1, and its name if it has one."""
    entries = []
    for column in columns[:MAX_LISTED]:
        entry = str(column + 1)
        if names[column]:
            entry += f" ({brief(names[column])})"
        entries.append(entry)
    if len(columns) > MAX_LISTED:
        entries.append(f"... {columns[-1] + 1}")
    return ", ".join(entries)
