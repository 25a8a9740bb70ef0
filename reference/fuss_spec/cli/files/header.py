"""Where the data of a table starts, and what its columns are called."""

import re
from statistics import mode

from fuss_spec.cli.files.cells import Cell, is_name, is_number, is_value
from fuss_spec.cli.files.hints import Hints, note
from fuss_spec.cli.files.rows import TOP_LINES, Row
from fuss_spec.model.errors import FussError

# As in `f1`.
_LETTER_THEN_DIGITS = re.compile(r"[^\W\d]\d+")
# A digit before a decimal mark or an exponent.
_FLOAT = re.compile(r"\d[.,e]")


def split_header(rows: list[Row], named_csv: bool, hints: Hints) -> tuple[Row | None, list[Row]]:
    """Return the header, if there is one, and the rows of data, without titles and comments."""
    content = [row for row in rows if not row.comment]
    if hints.header == 0 or not content:
        return None, content
    if hints.header:
        if rows[0].line != hints.header:
            raise FussError(f"line {hints.header}, which --header names, is blank")
        return rows[0], [row for row in content if row.line > hints.header]

    top = content[:TOP_LINES]
    width = _table_width(top)
    header = _named_header(top, width, hints) or _other_header(top, width)
    if header:
        return header, content[content.index(header) + 1 :]

    data = _without_titles(content, width)
    comments_above = [row for row in rows[:TOP_LINES] if row.comment and row.line < data[0].line]
    if comments_above and _names_columns(comments_above[-1], data, width, hints):
        return comments_above[-1], data
    if len(data) > 1:
        _refuse_word_above_numbers(data)
        _doubt_pandas_header(data, named_csv and not comments_above)
    return None, data


def _table_width(top: list[Row]) -> int:
    """Return the most common width of the rows that hold a value. A tie goes to the later rows."""
    widths = [row.width for row in reversed(top) if _holds_value(row)]
    return mode(widths) if widths else top[0].width


def _holds_value(row: Row) -> bool:
    """Return whether a row has a number, or something that stands where one would."""
    return any(map(is_value, row.cells))


def _without_titles(content: list[Row], width: int) -> list[Row]:
    """Return the rows of a table with no header, from the first that is not a title."""
    not_titles = (index for index, row in enumerate(content) if not _is_title(row, width))
    start = next(not_titles, 0)
    if start > 0 and is_name(content[start].cells[0]):
        note(f"{content[start - 1].cell(0)} is read as a title, not as an individual")
    return content[start:]


def _is_title(row: Row, width: int) -> bool:
    """Return whether a row is words that do not fill the table's columns."""
    return is_name(row.cells[0]) and not _holds_value(row) and len(row.cells) != width


def _names_columns(comment: Row, data: list[Row], width: int, hints: Hints) -> bool:
    """Return whether a comment is a header, as `numpy.savetxt` writes it, and not a remark."""
    if len(data) == 1 and hints.column is None:
        # The only row is a list of values, which has no columns.
        return False
    return comment.width == width and all(map(is_name, comment.cells))


def _named_header(top: list[Row], width: int, hints: Hints) -> Row | None:
    """Return the row that names the wanted column, if one does."""
    # A header has a row below it, unless it is all that the file has.
    for index, row in enumerate(top[:-1] or top):
        column = _wanted_column(row, hints)
        if column is None or is_number(row.cells[column]):
            continue
        if len(top) == 1:
            is_labelled_list = any(map(is_number, row.cells))
            return None if is_labelled_list else row
        if _is_title_with_wanted_word(row, top[index + 1], width, hints):
            continue
        for above in top[:index]:
            cell = above.cell(column)
            if above.width == row.width and is_number(cell.text):
                raise _unclear(cell, f"is above the header on line {row.line}", row)
        return row
    return None


def _wanted_column(row: Row, hints: Hints) -> int | None:
    """Return the first column in which a row has the name of the fitness column."""
    for column, text in enumerate(row.cells):
        if hints.is_wanted(text):
            return column
    return None


def _is_title_with_wanted_word(row: Row, below: Row, width: int, hints: Hints) -> bool:
    """Return whether a row that names the wanted column is only a title above the real header."""
    if _holds_value(below):
        return False
    only_below_spans_table = row.width < width <= below.width
    return only_below_spans_table or _wanted_column(below, hints) is not None


def _other_header(top: list[Row], width: int) -> Row | None:
    """Return the first row of names that spans the table, unless data comes before it."""
    # What pandas writes above its row numbers and unnamed columns.
    numbered_columns = ["", *map(str, range(width - 1))]
    rows_below = [*top[1:], top[-1]]
    for row, below in zip(top, rows_below, strict=True):
        if width > 1 and row.cells[: row.width] == numbered_columns:
            return row
        if _may_be_data(row, below, width):
            return None
        if row.width < width or _holds_value(row):
            continue
        if not _holds_value(below) and _stands_apart(row, below, width):
            continue
        if width == 1 and row is not top[0]:
            note(f"{row.cell(0)} is read as the header, and the text above as a title")
        return row
    return None


def _may_be_data(row: Row, below: Row, width: int) -> bool:
    """Return whether a row could be an individual, perhaps with a typo."""
    first = row.cells[0]
    if is_number(first):
        return True
    if _holds_value(row) and width in (row.width, len(row.cells)):
        return True
    if width == 1:
        # Nothing beside it tells the name `f1` from a slip of the finger.
        return not is_name(first) or bool(_LETTER_THEN_DIGITS.fullmatch(first))
    for text, text_below in zip(row.cells, below.cells, strict=False):
        if text and not is_name(text) and is_number(text_below):
            return True
    return False


def _stands_apart(row: Row, below: Row, width: int) -> bool:
    """Return whether words are a title for the next row, and not the header over a bad value."""
    has_blank_line_below = below.line > row.line + 1
    if has_blank_line_below:
        return True
    if width == 1:
        return " " in row.cells[0]
    return row.width > width


def _refuse_word_above_numbers(data: list[Row]) -> None:
    """Refuse a first row that has a word where all the next rows have a number."""
    first = data[0]
    for column, text in enumerate(first.cells):
        if not text or is_value(text):
            continue
        if all(is_number(row.cell(column).text) for row in data[1:TOP_LINES]):
            raise _unclear(first.cell(column), "is either a header or a mistyped number", first)


def _doubt_pandas_header(data: list[Row], named_csv: bool) -> None:
    """Speak up if the first row is 0, 1, 2 and so on, which is how pandas names columns.

    The file's name is one sign of pandas. Floats below the 0 are another, since pandas would
    write that value as 0.0. One sign gives a note, and both give a refusal.
    """
    first = data[0]
    numbers = [text for text in first.cells if is_number(text)]
    counting = [str(number) for number in range(len(numbers))]
    if not numbers or numbers != counting:
        return
    column = first.cells.index("0")
    floats_below = all(_FLOAT.search(row.cell(column).text) for row in data[1:TOP_LINES])
    doubt = _unclear(first.cell(column), "may be a value, or the header that pandas writes", first)
    if floats_below and named_csv:
        raise doubt
    if floats_below or named_csv:
        note(f"{doubt}; it is read as a value")


def _unclear(cell: Cell, cause: str, header: Row) -> FussError:
    """Return the refusal of a file in which this row may or may not be the header."""
    return FussError(
        f"{cell} {cause}; use --header {header.line} if line {header.line} is the header, "
        "or --header 0 if there is none"
    )
