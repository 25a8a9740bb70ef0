"""Fitness values from a file, as people save them. `docs/command.md` states the rules.

`decoding` turns bytes into text, and `arrays` reads .npy and JSON. Any other text is a table:
`delimiters` and `rows` split it, `header` finds where its data starts, `columns` picks the fitness
values, `totals` looks for a row that is no individual, and `cells` reads the numbers. If that
fails, `wrapping` looks for a better explanation.
"""

import sys
import warnings
from fractions import Fraction

from fuss_spec.cli.files.arrays import NPY_MAGIC, json_values, npy_values
from fuss_spec.cli.files.columns import table_values
from fuss_spec.cli.files.decoding import decode
from fuss_spec.cli.files.hints import Hints
from fuss_spec.cli.files.wrapping import refuse_wrapping
from fuss_spec.cli.printing import tell
from fuss_spec.model.errors import EmptyPopulationError, FussError, LimitError

MAX_BYTES = 128 * 2**20


def read_fitness(path: str, hints: Hints) -> list[Fraction]:
    """The values in a file, or on standard input for "-". Every refusal names the file."""
    name = "standard input" if path == "-" else path
    try:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as notes:
            values = values_in(read_bytes(path), path.lower().endswith((".csv", ".tsv")), hints)
    except OSError as error:
        raise FussError(f"cannot read {name}: {error.strerror}") from None
    except FussError as error:
        raise type(error)(f"{name}: {error}") from None
    if not values:
        raise EmptyPopulationError(f"{name}: there are no fitness values")
    for note in notes or []:
        tell(f"note: {name}: {note.message}")
    return values


def read_bytes(path: str) -> bytes:
    """All of the input, which may have no end."""
    if path == "-":
        data = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
    else:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise LimitError(f"the input is past the limit of {MAX_BYTES >> 20} MiB")
    return data


def values_in(data: bytes, named_csv: bool, hints: Hints) -> list[Fraction]:
    """The values, in the format that the content shows."""
    if data.startswith(NPY_MAGIC):
        hints.allow_only("column", within="a .npy file")
        return npy_values(data, hints.column)
    text = decode(data)
    opens, closes = text.lstrip().startswith(("[", "{")), text.rstrip().endswith(("]", "}"))
    if opens and (closes or not named_csv) and hints.header is None:
        hints.allow_only(within="JSON")
        return json_values(text)
    try:
        return table_values(text, named_csv, hints)
    except FussError:
        refuse_wrapping(text)
        raise
