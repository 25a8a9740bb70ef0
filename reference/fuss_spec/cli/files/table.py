"""The fitness values of a table: its only row, or one of its columns."""

from fuss_spec.cli.files.cells import Cell, cell_value, decimal_mark, is_name, is_number, notations
from fuss_spec.cli.files.choice import choose_column, column_names
from fuss_spec.cli.files.delimiters import read_rows
from fuss_spec.cli.files.header import split_header
from fuss_spec.cli.files.hints import Hints
from fuss_spec.cli.files.numbers import NumberReader, Value
from fuss_spec.cli.files.rows import TOP_LINES, Row
from fuss_spec.cli.files.totals import doubt_last_sum, refuse_footer, refuse_labelled_totals
from fuss_spec.model.errors import EmptyPopulationError, FitnessError, FussError
from fuss_spec.model.numbers import MAX_INDIVIDUALS, require_at_most


def table_values(
    text: str, named_csv: bool, hints: Hints, read_number: NumberReader[Value]
) -> list[Value]:
    """Return the fitness values in text that is not JSON."""
    rows, delimiter = read_rows(text, hints)
    header, data = split_header(rows, named_csv, hints)
    if header and not data:
        only_line = Cell(header.line, delimiter.join(header.cells))
        raise EmptyPopulationError(f"{only_line} is not a number, and no fitness values follow it")
    if not data:
        return []
    require_at_most(len(data), MAX_INDIVIDUALS, "individuals")

    if len(data) == 1 and _is_list(header, data[0], hints):
        cells = _list_cells(data[0], hints)
        decimal = hints.decimal or decimal_mark(cells, commas_expected=delimiter == ";")
        return _numbers(cells, decimal, read_number)
    return _column_values(header, data, delimiter, hints, read_number)


def _column_values(
    header: Row | None,
    data: list[Row],
    delimiter: str,
    hints: Hints,
    read_number: NumberReader[Value],
) -> list[Value]:
    """Return the numbers in the fitness column, once every row is known to be an individual."""
    names = column_names(header, data, delimiter)
    column = choose_column(names, data, hints)
    cells = [row.cell(column) for row in data]

    first = cells[0]
    if header and is_name(first.text):
        raise FitnessError(f"{first} is not a number; if it is a header, use --header {first.line}")
    refuse_labelled_totals(data, hints.last_line)
    refuse_footer(data)
    _require_aligned(data, len(names), column, delimiter)

    decimal = hints.decimal or decimal_mark(cells, _suggests_decimal_commas(data, delimiter))
    values = _numbers(cells, decimal, read_number)
    if hints.last_line is None:
        doubt_last_sum(data, column, values)
    return values


def _numbers(cells: list[Cell], decimal: str, read_number: NumberReader[Value]) -> list[Value]:
    """Return the number in each cell."""
    return [cell_value(cell, position, decimal, read_number) for position, cell in enumerate(cells)]


def _suggests_decimal_commas(data: list[Row], delimiter: str) -> bool:
    """Return whether a table has semicolons, or else tabs and a number with a decimal comma."""
    if delimiter == "\t":
        texts = (text for row in data[:TOP_LINES] for text in row.cells)
        return any(notations(text) == ["comma"] for text in texts)
    return delimiter == ";"


def _is_list(header: Row | None, row: Row, hints: Hints) -> bool:
    """Return whether the only row of data holds all the values, and is not one individual."""
    if header is None:
        return hints.column is None
    header_is_title = header.width == 1 or bool(hints.header)
    return header_is_title and header.width < row.width


def _list_cells(row: Row, hints: Hints) -> list[Cell]:
    """Return the cells of a list on one line, without the word fitness that may begin it."""
    texts = row.cells[: row.width]
    if len(texts) > 1 and hints.is_wanted(texts[0].removesuffix(":")):
        texts = texts[1:]
    return [Cell(row.line, text) for text in texts]


def _require_aligned(data: list[Row], width: int, column: int, delimiter: str) -> None:
    """Refuse a row whose cells may have slipped into other columns."""
    fewest = _fewest_cells(data, width, column, delimiter)
    for row in data:
        if row.width > width:
            found = row.width
        elif column < len(row.cells) < fewest:
            # A row that ends before the fitness column is refused later, for its missing value.
            found = len(row.cells)
        else:
            continue
        whole_row = Cell(row.line, delimiter.join(row.cells))
        raise FussError(
            f"{whole_row} has {found} of the table's {width} columns; mend the row, "
            "or say how the file is laid out with --delimiter, --header or --last-line"
        )


def _fewest_cells(data: list[Row], width: int, column: int, delimiter: str) -> int:
    """Return how many cells a row needs. It may leave out only remarks at its end."""
    if delimiter == " ":
        # Between spaces, nothing shows which cell was left out.
        return width
    last_needed = column
    for row in data[:TOP_LINES]:
        for index, text in enumerate(row.cells[:width]):
            if is_number(text):
                last_needed = max(last_needed, index)
    return last_needed + 1
