"""What a file leaves open: the options that settle it, and notes on a likely reading."""

import warnings
from dataclasses import asdict, dataclass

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

    def is_wanted(self, name: str) -> bool:
        """Whether a column of this name holds the fitness values."""
        return name.casefold() == (self.column or "fitness").strip().casefold()

    def allow_only(self, *names: str, within: str) -> None:
        """Refuse an option that would have no effect."""
        for name, hint in asdict(self).items():
            if hint is not None and name not in names:
                raise FussError(f"--{name.replace('_', '-')} does not apply to {within}")


def note(message: str) -> None:
    """Tell the user of a doubt, later: only if the file is not refused after all."""
    warnings.warn(message, stacklevel=2)


def column_at(number: str, width: int, choices: str = "") -> int:
    """The index of the column that `--column` counts from 1."""
    if number not in map(str, range(1, width + 1)):
        raise FussError(f"there is no column {brief(number)}; there are {choices or width}")
    return int(number) - 1
