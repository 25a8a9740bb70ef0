"""Where the data of a table starts, and what its columns are called."""

import re
from statistics import mode

from fuss_spec.cli.files.cells import Cell, is_name, is_number, is_value
from fuss_spec.cli.files.hints import Hints, note
from fuss_spec.cli.files.rows import TOP_LINES, Row
from fuss_spec.model.errors import FussError


def split_header(rows: list[Row], named_csv: bool, hints: Hints) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows of data. Titles and comments are left out."""
    content = [row for row in rows if not row.comment]
    if hints.header == 0 or not content:
        return None, content
    if hints.header:
        if rows[0].line != hints.header:
            raise FussError(f"line {hints.header}, which --header names, is blank")
        return rows[0], [row for row in content if row.line > hints.header]
    top = content[:TOP_LINES]
    width = mode([row.width for row in reversed(top) if _holds_value(row)] or [top[0].width])
    header = _named_header(top, width, hints) or _other_header(top, width)
    if header:
        return header, content[content.index(header) + 1 :]
    data = _without_titles(content, width)
    comments = [row for row in rows[:TOP_LINES] if row.comment and row.line < data[0].line]
    if comments and comments[-1].width == width and _names_columns(comments[-1], data, hints):
        return comments[-1], data
    if len(data) > 1:
        _doubt_first_row(data, named_csv and not comments)
    return None, data


def _without_titles(content: list[Row], width: int) -> list[Row]:
    """The rows of a table with no header, from the first that is not a title."""
    start = next((at for at, row in enumerate(content) if not _is_title(row, width)), 0)
    if start and is_name(content[start].cells[0]):
        note(f"{content[start - 1].cell(0)} is read as a title, not as an individual")
    return content[start:]


def _holds_value(row: Row) -> bool:
    return any(map(is_value, row.cells))


def _is_title(row: Row, width: int) -> bool:
    """Whether a row is words that do not fill the table's columns."""
    return is_name(row.cells[0]) and not _holds_value(row) and len(row.cells) != width


def _names_columns(comment: Row, data: list[Row], hints: Hints) -> bool:
    """Whether a comment is a header, as `numpy.savetxt` writes it, and not a remark on a list."""
    return (len(data) > 1 or hints.column is not None) and all(map(is_name, comment.cells))


def _named_header(top: list[Row], width: int, hints: Hints) -> Row | None:
    """The row that names the wanted column."""
    for at, row in enumerate(top[:-1] or top):
        column = next((k for k, cell in enumerate(row.cells) if hints.is_wanted(cell)), None)
        if column is None or is_number(row.cells[column]):
            continue
        below = top[min(at + 1, len(top) - 1)]
        if any(map(is_number, row.cells)) and len(top) == 1:
            return None
        # A title may have the word in it too.
        if below is not row and not _holds_value(below):
            titled = row.width < width and below.width >= width
            if titled or any(map(hints.is_wanted, below.cells)):
                continue
        for above in top[:at]:
            if above.width == row.width and is_number(above.cell(column).text):
                raise _unclear(above.cell(column), f"is above the header on line {row.line}", row)
        return row
    return None


def _other_header(top: list[Row], width: int) -> Row | None:
    """The first row of names that spans the table, unless data comes before it."""
    for row, below in zip(top, [*top[1:], top[-1]], strict=True):
        if width > 1 and row.cells[: row.width] == ["", *map(str, range(width - 1))]:
            return row
        if _may_be_data(row, below, width):
            return None
        if row.width < width or _holds_value(row):
            continue
        if _holds_value(below) or not _stands_apart(row, below, width):
            if width == 1 and row is not top[0]:
                note(f"{row.cell(0)} is read as the header, and the text above as a title")
            return row
    return None


def _may_be_data(row: Row, below: Row, width: int) -> bool:
    """Whether a row could be an individual, perhaps with a typo."""
    if is_number(row.cells[0]) or (_holds_value(row) and width in (row.width, len(row.cells))):
        return True
    if width == 1:
        # Nothing beside it tells the name `f1` from a slip of the finger.
        return not is_name(row.cells[0]) or bool(re.fullmatch(r"[^\W\d]\d+", row.cells[0]))
    pairs = zip(row.cells, below.cells, strict=False)
    return any(text and not is_name(text) and is_number(under) for text, under in pairs)


def _stands_apart(row: Row, below: Row, width: int) -> bool:
    """Whether a row of words is a title for the next one, and not the header over a bad value."""
    return below.line > row.line + 1 or (" " in row.cells[0] if width == 1 else row.width > width)


def _doubt_first_row(data: list[Row], named_csv: bool) -> None:
    """Speak up if the first row of a table without a header may be one after all."""
    first, rest = data[0], data[1:TOP_LINES]
    for column, text in enumerate(first.cells):
        if text and not is_value(text) and all(is_number(row.cell(column).text) for row in rest):
            raise _unclear(first.cell(column), "is either a header or a mistyped number", first)
    numbers = [cell for cell in first.cells if is_number(cell)]
    if not numbers or numbers != list(map(str, range(len(numbers)))):
        return
    # That is what pandas calls unnamed columns. It would write a float as 0.0.
    zero = first.cells.index("0")
    floats_below = all(re.search(r"\d[.,e]", row.cell(zero).text) for row in rest)
    doubt = _unclear(first.cell(zero), "may be a value, or the header that pandas writes", first)
    if floats_below and named_csv:
        raise doubt
    if floats_below or named_csv:
        note(f"{doubt}; it is read as a value")


def _unclear(cell: Cell, cause: str, header: Row) -> FussError:
    return FussError(
        f"{cell} {cause}; use --header {header.line} if line {header.line} is the header, "
        "or --header 0 if there is none"
    )
