"""Which character lies between the cells of a table."""

import re
from contextlib import suppress

from fuss_spec.cli.files.cells import Cell, is_number, is_value
from fuss_spec.cli.files.hints import Hints
from fuss_spec.cli.files.rows import COMMENT, NONE, TOP_LINES, Row, lines_of, split
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief

# The words that --delimiter takes in place of a character.
NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "none": NONE}
# The first wins a tie: `a;1,5` has a decimal comma.
SEPARATORS = ["\t", ";", ",", "|"]
# So much of a line is enough to see its delimiter.
LINE_START = 10_000

# The first line with which Excel names a delimiter.
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
# As in `a 1,5`.
_SPACE_THEN_DECIMAL_COMMA = re.compile(r"\w [-+−]?\d+,\d+( |$)")
# As in `1,234,567`.
_SEVERAL_COMMAS = re.compile(r"\S*,\S*,\S*")


def read_rows(text: str, hints: Hints) -> tuple[list[Row], str]:
    """Return the rows of a table and its delimiter, which is given, declared or detected."""
    given = hints.delimiter or None
    declaration = _DECLARED.match(text)
    if declaration:
        given = given or declaration[1]
        text = text[declaration.end() :]
    lines = lines_of(text, hints)
    delimiter = _detect(lines, hints) if given is None else _delimiter_called(given)
    return list(split(lines, delimiter)), delimiter


def _delimiter_called(name: str) -> str:
    """Return the character that a user means. One that can be part of a number is refused."""
    delimiter = NAMES.get(name, name)
    if len(delimiter) != 1 or delimiter.isalnum() or delimiter in '"+-.\r':
        raise FussError(f"the delimiter is not tab, space, none or a separator: {brief(name)}")
    return delimiter


def _detect(lines: list[str], hints: Hints) -> str:
    """Return the delimiter that fits the top of the file best."""
    top = _top_lines(lines)
    texts = [line.text for line in top]
    best = max(_candidates(top, hints), key=lambda delimiter: _fit(texts, delimiter))
    if best == "," and all(map(_SPACE_THEN_DECIMAL_COMMA.search, texts)):
        raise FussError(
            f"{top[0]} has cells that spaces or commas may part; "
            "use --delimiter space or --delimiter ,"
        )
    return best


def _top_lines(lines: list[str]) -> list[Cell]:
    """Return the start of each of the first lines that are neither blank nor comments."""
    top = []
    for number, line in enumerate(lines, start=1):
        start = line[:LINE_START].strip(" ")
        if start and not COMMENT.match(start):
            top.append(Cell(number, start))
        if len(top) == TOP_LINES:
            break
    return top


def _fit(lines: list[str], delimiter: str) -> tuple[int, int]:
    """Return in how many rows a delimiter sets a value apart, and how many rows it splits."""
    rows = []
    # The rows above a pair of quotes that does not close still count.
    with suppress(FussError):
        for row in split(lines, delimiter):
            rows.append(row.cells)
    if delimiter == NONE:
        # `1 234` is two values, unless --delimiter says otherwise.
        single_values = [text for (text,) in rows if is_value(text) and " " not in text]
        return len(single_values), 0
    split_rows = [cells for cells in rows if len(cells) > 1]
    if not split_rows:
        # A delimiter that splits nothing ranks below none at all.
        return 0, -1
    rows_with_value = [cells for cells in split_rows if any(map(is_value, cells))]
    return len(rows_with_value), len(split_rows)


def _candidates(top: list[Cell], hints: Hints) -> list[str]:
    """Return the delimiters to try, once it is settled whether a line `1,5` is one number."""
    numeric = [line for line in top if _has_only_numbers(line.text)]
    doubtful = [line for line in numeric if "," in line.text]
    if not doubtful:
        return [*SEPARATORS, " ", NONE]
    if len(numeric) == 1 and _SEVERAL_COMMAS.fullmatch(numeric[0].text):
        return SEPARATORS

    first_numeric = top.index(numeric[0])
    header = top[first_numeric - 1].text.strip('"') if first_numeric else ""
    if hints.is_wanted(header):
        return [NONE, " "]
    header_has_cells = re.search("[,;\t]", header)
    most_lines_are_rows = 2 * len(numeric) < len(top) - first_numeric
    if hints.column or header_has_cells or most_lines_are_rows:
        return SEPARATORS
    if hints.decimal:
        return [NONE, " "]
    raise FussError(
        f"{doubtful[0]} has a comma that may be part of a number or lie between two; "
        "use --decimal comma (1,5), --decimal point (1,234.5) or --delimiter ,"
    )


def _has_only_numbers(line: str) -> bool:
    """Return whether each word of a line could be one number, with any comma inside it."""
    words = re.split(" +", line)
    return all(is_number(word) and word == word.strip(",") for word in words)
