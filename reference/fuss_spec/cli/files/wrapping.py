"""The cause, where a file is refused only for the lines around its values."""

import json
import re

from fuss_spec.cli.files.cells import Cell
from fuss_spec.cli.files.decoding import line_at
from fuss_spec.model.errors import FussError

_FENCE = re.compile(r"^[ \t]*(```|~~~)[\w \t]*$", re.MULTILINE)
_LIST = re.compile(r"^[ \t]*(?=\[)", re.MULTILINE)
_FILLED = re.compile(r"\S.*")


def refuse_wrapping(text: str) -> None:
    """Refuse text that has a Markdown fence, or anything above a JSON list, and name that line."""
    fence = _FENCE.search(text)
    if fence:
        line = Cell(line_at(text, fence.start()), fence[0].strip())
        raise FussError(f"{line} is a Markdown fence; keep only the lines inside it")
    start = _json_list_start(text)
    above = _FILLED.search(text, 0, start)
    if above:
        line = Cell(line_at(text, above.start()), above[0].strip())
        kind = "a comment" if line.text.startswith(("#", "//", "/*")) else "other text"
        raise FussError(
            f"{line} is {kind} above a JSON list, which must stand alone; "
            f"keep only the list that starts on line {line_at(text, start)}"
        )


def _json_list_start(text: str) -> int:
    """Return where a list starts that has its lines to itself, or else 0."""
    opening = _LIST.search(text)
    if not opening:
        return 0
    try:
        items, end = json.JSONDecoder(parse_int=str).raw_decode(text, opening.end())
    except (json.JSONDecodeError, RecursionError):
        return 0
    rest_of_line, _, below = text[end:].partition("\n")
    # `[2.5]` or `[1, 2],3` is rather a row of a table, and so is one list among several.
    is_row = len(items) < 2 or rest_of_line.strip() or _LIST.search(below)
    return 0 if is_row else opening.end()
