"""Fitness values from a file, as people save them. `docs/command.md` states the rules.

A path and the user's `Hints` go in, and a list of numbers comes out.

`decoding` turns bytes into text, and `arrays` reads .npy and JSON. Any other text is a table:
`delimiters` and `rows` split it, `header` finds where its data starts, `choice` picks the fitness
column, `totals` looks for a row that is no individual, and `cells` reads the numbers. `table` takes
these steps in order. If one fails, `wrapping` looks for a better explanation.
"""

import gc
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from fuss_spec.cli.files.arrays import NPY_MAGIC, json_values, npy_values
from fuss_spec.cli.files.decoding import decode
from fuss_spec.cli.files.hints import Hints
from fuss_spec.cli.files.numbers import NumberReader, Value, nearest_float
from fuss_spec.cli.files.table import table_values
from fuss_spec.cli.files.wrapping import refuse_wrapping
from fuss_spec.cli.printing import tell
from fuss_spec.model.errors import EmptyPopulationError, FussError, LimitError
from fuss_spec.model.numbers import exact

MAX_BYTES = 128 * 2**20


def read_fitness(path: str, hints: Hints) -> list[Fraction]:
    """Return the exact values in a file, or on standard input if the path is "-"."""
    return _read_file(path, hints, exact)


def read_floats(path: str, hints: Hints) -> list[float]:
    """Return the values that `read_fitness` finds, each as the nearest float64."""
    return _read_file(path, hints, nearest_float)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Pause the search for cycles, which would go through a million rows again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_garbage_collection()
def _read_file(path: str, hints: Hints, read_number: NumberReader[Value]) -> list[Value]:
    """Return the values in a file, and print the notes on it. Every refusal names the file."""
    name = "standard input" if path == "-" else path
    named_csv = path.lower().endswith((".csv", ".tsv"))
    try:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as notes:
            values = values_in(_read_bytes(path), named_csv, hints, read_number)
    except OSError as error:
        raise FussError(f"cannot read {name}: {error.strerror}") from None
    except FussError as error:
        raise type(error)(f"{name}: {error}") from None
    if not values:
        raise EmptyPopulationError(f"{name}: there are no fitness values")
    for note in notes or []:
        tell(f"note: {name}: {note.message}")
    return values


def _read_bytes(path: str) -> bytes:
    """Return all of the input. One that is past the limit, or has no end, is refused."""
    if path == "-":
        data = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
    else:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise LimitError(f"the input is past the limit of {MAX_BYTES >> 20} MiB")
    return data


def values_in(
    data: bytes, named_csv: bool, hints: Hints, read_number: NumberReader[Value]
) -> list[Value]:
    """Return the values in a file's bytes. `named_csv` says that its name ends in .csv or .tsv."""
    if data.startswith(NPY_MAGIC):
        hints.allow_only("column", within="a .npy file")
        return npy_values(data, hints.column, read_number)
    text = decode(data)
    if hints.header is None and _looks_like_json(text, named_csv):
        hints.allow_only(within="JSON")
        return json_values(text, read_number)
    try:
        return table_values(text, named_csv, hints, read_number)
    except FussError:
        refuse_wrapping(text)
        raise


def _looks_like_json(text: str, named_csv: bool) -> bool:
    """Return whether text starts as JSON does. Under the name of a table, it must end so too."""
    if not text.lstrip().startswith(("[", "{")):
        return False
    return not named_csv or text.rstrip().endswith(("]", "}"))
