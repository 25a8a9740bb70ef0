"""How a report's text is laid out: paragraphs, labels, tables and numbers."""

from collections.abc import Sequence
from textwrap import fill

WIDTH = 88
LABEL_WIDTH = 14
MAX_ITEMS_SHOWN = 24


def wrap(text: str, indent: str = "") -> str:
    """Return text as a paragraph, with each line after the first indented. Words stay whole."""
    return fill(
        text, WIDTH, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False
    )


def add_label(label: str, text: str) -> str:
    """Return text with a label in its margin. Lines after its first are quoted, and stay whole."""
    margin = f"{label}:".ljust(LABEL_WIDTH)
    indent = " " * LABEL_WIDTH
    first_line, *quoted = text.split("\n")
    lines = [wrap(margin + first_line, indent), *(indent + line for line in quoted)]
    return "\n".join(lines)


def align_columns(rows: Sequence[Sequence[str]]) -> str:
    """Return rows of cells as an indented table."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        lines.append("  " + "  ".join(cells).rstrip())
    return "\n".join(lines)


def abridge(items: Sequence[str]) -> str:
    """Return the first items with commas between them, and say how many more there are."""
    shown = ", ".join(items[:MAX_ITEMS_SHOWN])
    hidden = len(items) - MAX_ITEMS_SHOWN
    if hidden <= 0:
        return shown
    return f"{shown} and {hidden:,} more (see --json)"


def count_of(number: int, noun: str) -> str:
    """Return a number with its noun, such as "1 caution" or "2,000 cases"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def write_number(value: float | str) -> str:
    """Return a number with all its digits, and a whole one without ".0"."""
    return str(value).removesuffix(".0")
