"""Messages, numbers and tables as plain text, which needs no more than ASCII."""

import json
import shutil
import sys
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal, Inexact
from fractions import Fraction

from fuss_spec.model.numbers import exact_text

LONGEST_BAR = 24
SHORTEST_BAR = 4
LONGEST_ALIGNED = 40


def tell(message: str) -> None:
    """One line on standard error. Control characters are spelled out, as they may be a user's."""
    text = "".join(each if each.isprintable() else repr(each)[1:-1] for each in message)
    if sys.stderr:
        print(f"fuss: {text}", file=sys.stderr)


def print_json(data: dict[str, object]) -> None:
    """One line of JSON, with the version of its format."""
    print(json.dumps({"version": 1} | data))


def counted(amount: int, thing: str) -> str:
    """`1 level`, `2 levels`."""
    return f"{amount:,} {thing}{'' if amount == 1 else 's'}"


def decimal_text(number: Fraction, digits: int = 6) -> str:
    """A number rounded to significant digits, also beyond the range of a float."""
    rounded = Context(prec=digits).divide(number.numerator, number.denominator)
    return _decimal_spelling(rounded.normalize())


def short_text(number: Fraction) -> str:
    """A decimal or a fraction if either is short and exact, and else `~` and a rounded value."""
    context = Context(prec=20)
    decimal = context.divide(number.numerator, number.denominator)
    if not context.flags[Inexact]:
        return _decimal_spelling(decimal.normalize())
    fraction = exact_text(number)
    return fraction if len(fraction) <= 24 else f"~{decimal_text(number, 15)}"


def _decimal_spelling(number: Decimal) -> str:
    return format(number, "f" if -5 <= number.adjusted() < 20 else "e")


def bar_table(
    titles: Sequence[str], rows: Sequence[Sequence[str]], heights: Sequence[Fraction]
) -> Iterator[str]:
    """Aligned lines, each ending in a bar. No cell is ever cut: a long one overhangs its column."""
    widths = [
        max(len(cell) for cell in column if len(cell) <= LONGEST_ALIGNED)
        for column in zip(titles, *rows, strict=True)
    ]
    room = shutil.get_terminal_size().columns - sum(width + 2 for width in widths)
    scale = max(SHORTEST_BAR, min(LONGEST_BAR, room)) / max(heights)
    block = "█" if sys.stdout and sys.stdout.isatty() and sys.stdout.encoding == "utf-8" else "#"
    for cells, height in zip([titles, *rows], [Fraction(0), *heights], strict=True):
        aligned = map(str.rjust, cells, widths)
        yield "  ".join([*aligned, block * round(height * scale)]).rstrip()
