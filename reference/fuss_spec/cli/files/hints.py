"""What a file leaves open: the options that settle it, and notes on a likely reading."""

import warnings
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any, Self

from fuss_spec.cli.common import flag_of
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief


@dataclass(frozen=True)
class Hints:
    """Each is the option of that name, and None leaves the matter to the file."""

    column: str | None = None
    header: int | None = None
    last_line: int | None = None
    decimal: str | None = None
    delimiter: str | None = None

    @classmethod
    def among(cls, options: Mapping[str, Any]) -> Self:
        """Return the hints among all the options of a command."""
        return cls(**{field.name: options[field.name] for field in fields(cls)})

    def given(self) -> list[str]:
        """Return the names of the hints that the user gave."""
        return [name for name, hint in asdict(self).items() if hint is not None]

    def is_wanted(self, name: str) -> bool:
        """Return whether a column of this name holds the fitness values."""
        wanted = self.column or "fitness"
        return name.casefold() == wanted.strip().casefold()

    def allow_only(self, *names: str, within: str) -> None:
        """Refuse any hint but these, since it would have no effect within this kind of file."""
        for name in self.given():
            if name not in names:
                raise FussError(f"{flag_of(name)} does not apply to {within}")


def note(message: str) -> None:
    """Tell the user of a doubt, later: only if the file is not refused after all."""
    warnings.warn(message, stacklevel=2)


def column_at(number: str, width: int, choices: str = "") -> int:
    """Return the index of the column that `--column` counts from 1."""
    if number not in map(str, range(1, width + 1)):
        raise FussError(f"there is no column {brief(number)}; there are {choices or width}")
    return int(number) - 1
