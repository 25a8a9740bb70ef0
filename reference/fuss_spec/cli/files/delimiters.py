"""Which character lies between the cells of a table."""

import re
from contextlib import suppress
from itertools import islice

from fuss_spec.cli.files.cells import Cell, is_number, is_value
from fuss_spec.cli.files.hints import Hints
from fuss_spec.cli.files.rows import COMMENT, NONE, TOP_LINES, Row, lines_of, split
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief

NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "none": NONE}
# The first wins a tie: `a;1,5` has a decimal comma.
SEPARATORS = ["\t", ";", ",", "|"]
# So much of a line is enough to see its delimiter.
LINE_START = 10_000

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)


def read_rows(text: str, hints: Hints) -> tuple[list[Row], str]:
    """The rows of a table, and its delimiter: from the option, Excel's `sep=` line or the rows."""
    declared = _DECLARED.match(text)
    lines = lines_of(text[declared.end() :] if declared else text, hints)
    given = hints.delimiter or (declared[1] if declared else None)
    delimiter = _detected(lines, hints) if given is None else _named(given)
    return list(split(lines, delimiter)), delimiter


def _named(name: str) -> str:
    delimiter = NAMES.get(name, name)
    if len(delimiter) != 1 or delimiter.isalnum() or delimiter in '"+-.\r':
        raise FussError(f"the delimiter is not tab, space, none or a separator: {brief(name)}")
    return delimiter


def _detected(lines: list[str], hints: Hints) -> str:
    """The delimiter that fits the top of the file best."""
    starts = (Cell(at, line[:LINE_START].strip(" ")) for at, line in enumerate(lines, start=1))
    top = list(islice((at for at in starts if at.text and not COMMENT.match(at.text)), TOP_LINES))
    texts = [line.text for line in top]
    best = max(_candidates(top, hints), key=lambda delimiter: _fit(texts, delimiter))
    if best == "," and all(re.search(r"\w [-+−]?\d+,\d+( |$)", text) for text in texts):
        raise FussError(
            f"{top[0]} has cells that spaces or commas may part; "
            "use --delimiter space or --delimiter ,"
        )
    return best


def _fit(lines: list[str], delimiter: str) -> tuple[int, int]:
    """In how many rows a delimiter sets a value apart, and how many rows it splits."""
    rows: list[list[str]] = []
    with suppress(FussError):
        rows.extend(row.cells for row in split(lines, delimiter))
    if delimiter == NONE:
        # `1 234` is two values, unless --delimiter says otherwise.
        return sum(is_value(text) and " " not in text for (text,) in rows), 0
    rows = [cells for cells in rows if len(cells) > 1]
    # A delimiter that splits nothing ranks below none at all.
    return sum(any(map(is_value, cells)) for cells in rows), len(rows) or -1


def _candidates(top: list[Cell], hints: Hints) -> list[str]:
    """The delimiters to try, once it is settled whether a line `1,5` is one number or two."""
    numeric = [line for line in top if all(map(_is_one_number, re.split(" +", line.text)))]
    doubtful = [line for line in numeric if "," in line.text]
    if not doubtful:
        return [*SEPARATORS, " ", NONE]
    start = top.index(numeric[0])
    header = top[start - 1].text.strip('"') if start else ""
    one_column = hints.is_wanted(header)
    is_list = len(numeric) == 1 and re.fullmatch(r"\S*,\S*,\S*", numeric[0].text)
    is_table = hints.column or re.search("[,;\t]", header) or 2 * len(numeric) < len(top[start:])
    if is_list or (is_table and not one_column):
        return SEPARATORS
    if one_column or hints.decimal:
        return [NONE, " "]
    raise FussError(
        f"{doubtful[0]} has a comma that may be part of a number or lie between two; "
        "use --decimal comma (1,5), --decimal point (1,234.5) or --delimiter ,"
    )


def _is_one_number(word: str) -> bool:
    return is_number(word) and word == word.strip(",")
