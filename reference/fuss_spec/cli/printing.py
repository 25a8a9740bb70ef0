"""Messages, numbers and tables as plain text, which needs no more than ASCII."""

import json
import shutil
import sys
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal, Inexact
from fractions import Fraction

from fuss_spec.model.numbers import exact_text

# The bar of the largest probability has so many characters, if the terminal has room.
LONGEST_BAR = 24
# It has so many even if the terminal has none.
SHORTEST_BAR = 4
# A cell of more characters does not widen its column.
LONGEST_ALIGNED = 40
# A fitness value whose fraction has more characters is rounded.
LONGEST_FRACTION = 24
COLUMN_GAP = "  "


def tell(message: str) -> None:
    """Print one line on standard error. Control characters, perhaps a user's, are spelled out."""
    text = "".join(map(_printable, message))
    if sys.stderr:
        print(f"fuss: {text}", file=sys.stderr)


def _printable(character: str) -> str:
    """Return a character as it is, or as its escape sequence if it is not printable."""
    if character.isprintable():
        return character
    return repr(character).strip("'")


def print_json(data: dict[str, object]) -> None:
    """Print one line of JSON, with the version of its format."""
    print(json.dumps({"version": 1} | data))


def counted(amount: int, thing: str) -> str:
    """Return an amount with its noun, such as `1 level` or `2 levels`."""
    noun = thing if amount == 1 else f"{thing}s"
    return f"{amount:,} {noun}"


def decimal_text(number: Fraction, digits: int = 6) -> str:
    """Return a number rounded to significant digits, also beyond the range of a float."""
    rounded = Context(prec=digits).divide(number.numerator, number.denominator)
    return _decimal_spelling(rounded.normalize())


def short_text(number: Fraction) -> str:
    """Return a decimal or a fraction if either is short and exact, or else `~` and 15 digits."""
    context = Context(prec=20)
    decimal = context.divide(number.numerator, number.denominator)
    if not context.flags[Inexact]:
        return _decimal_spelling(decimal.normalize())
    fraction = exact_text(number)
    if len(fraction) <= LONGEST_FRACTION:
        return fraction
    return f"~{decimal_text(number, 15)}"


def _decimal_spelling(number: Decimal) -> str:
    """Return a decimal in full, or with an exponent if it is very small or very large."""
    is_moderate = -5 <= number.adjusted() < 20
    return format(number, "f" if is_moderate else "e")


def bar_table(
    titles: Sequence[str], rows: Sequence[Sequence[str]], heights: Sequence[Fraction]
) -> Iterator[str]:
    """Yield the titles and the rows as aligned lines. Each row ends in a bar of its height."""
    columns = zip(titles, *rows, strict=True)
    widths = [_column_width(column) for column in columns]
    text_width = sum(width + len(COLUMN_GAP) for width in widths)
    room = shutil.get_terminal_size().columns - text_width
    longest_bar = max(SHORTEST_BAR, min(LONGEST_BAR, room))
    blocks_per_unit = longest_bar / max(heights)
    block = _bar_character()

    yield _aligned_line(titles, widths, bar="")
    for cells, height in zip(rows, heights, strict=True):
        bar = block * round(height * blocks_per_unit)
        yield _aligned_line(cells, widths, bar)


def _column_width(cells: Sequence[str]) -> int:
    """Return the width of a column. No cell is ever cut, so a very long one overhangs it."""
    return max(len(cell) for cell in cells if len(cell) <= LONGEST_ALIGNED)


def _bar_character() -> str:
    """Return a solid block for a terminal that can show one, and else `#`."""
    if sys.stdout and sys.stdout.isatty() and sys.stdout.encoding == "utf-8":
        return "█"
    return "#"


def _aligned_line(cells: Sequence[str], widths: Sequence[int], bar: str) -> str:
    """Return the cells, each at the right edge of its column, and then the bar."""
    aligned = map(str.rjust, cells, widths)
    return COLUMN_GAP.join([*aligned, bar]).rstrip()
