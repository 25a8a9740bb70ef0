"""The keywords of `check` as one object, and the rules for giving them."""

import os
from collections.abc import Callable
from dataclasses import dataclass, fields
from math import inf
from typing import TYPE_CHECKING, Any

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number, brief, require_whole
from fuss_spec.model.pairs import Scheme
from fuss_spec.model.standard import SETTING_OWNERS
from fuss_spec.oracle.given_populations import GivenPopulation

if TYPE_CHECKING:
    from fuss_spec.oracle.report import Report

DEFAULT_TIME_LIMIT = 60
# A small case takes three million draws at this tolerance.
MIN_TOLERANCE = 0.002
# One day.
MAX_TIMEOUT = 86_400
# The options that set up a standard scheme.
SCHEME_SETTINGS = (*SETTING_OWNERS, "minimize")
# An own law is the whole law, so nothing else may describe one.
NOT_WITH_OWN_LAW = ("selection", *SCHEME_SETTINGS, "eps", "pair", "deletion", "table")
# Of each of these groups, at most one option may be given.
EXCLUSIVE = [
    ("population", "probabilities", "table"),
    ("pair", "deletion"),
    ("table", "deletion"),
    ("table", "eps"),
    ("table", "populations"),
    ("replay", "rounds", "time_limit"),
    ("replay", "all"),
    ("replay", "populations"),
    *(("law", name) for name in NOT_WITH_OWN_LAW),
]
# For each statistical setting and the timeout: a test of its range, and that range in words.
RANGES: dict[str, tuple[Callable[[float], bool], str]] = {
    "false_alarm": (lambda value: 1e-100 <= value < 1, "from 1e-100 to below 1"),
    "tolerance": (lambda value: MIN_TOLERANCE <= value <= 0.5, f"from {MIN_TOLERANCE} to 0.5"),
    "power": (lambda value: 0 < value < 1, "between 0 and 1"),
    "timeout": (lambda value: 0 < value <= MAX_TIMEOUT, f"above 0 and at most {MAX_TIMEOUT}"),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """What the user asked for. The docstring of `check` explains each field."""

    all: bool = False
    populations: tuple[GivenPopulation, ...] | None = None
    selection: str | None = None
    law: Callable[..., Any] | str | None = None
    entrants: int | None = None
    pressure: Number | None = None
    fraction: Number | None = None
    distinct_entrants: bool = False
    window: bool = False
    minimize: bool = False
    eps: Number | None = None
    pair: Scheme | None = None
    deletion: bool = False
    population: bool = False
    probabilities: bool = False
    table: bool = False
    strict: bool = False
    thorough: bool = False
    float32: bool = False
    integers: bool = False
    totals_only: bool = False
    fail_on_caution: bool = False
    replay: "Report | str | os.PathLike[str] | None" = None
    rounds: int | None = None
    time_limit: float | None = None
    seed: int = 0
    false_alarm: float = 1e-6
    tolerance: float = 0.01
    power: float = 0.999
    timeout: float = 20

    def is_given(self, name: str) -> bool:
        """Return whether the option of this name differs from its default."""
        value = getattr(self, name)
        default = getattr(Options, name)
        if default is None:
            return value is not None and value is not False
        return bool(value != default)

    def given(self) -> dict[str, Any]:
        """Return every option by name, in order, with None for each that was not given."""
        names = [option.name for option in fields(self)]
        return {name: getattr(self, name) if self.is_given(name) else None for name in names}

    def time_budget(self) -> float:
        """Return the seconds that the check may take. A fixed number of rounds has no limit."""
        if self.rounds is not None:
            return inf
        if self.time_limit is not None:
            return self.time_limit
        return DEFAULT_TIME_LIMIT


def require_consistent(options: Options) -> None:
    """Raise `FussError` if two options exclude each other, or if a number is out of its range."""
    for group in EXCLUSIVE:
        given = [name for name in group if options.is_given(name)]
        # The flag is --file, and --population is another one.
        given = [name.replace("populations", "populations (--file)") for name in given]
        if len(given) > 1:
            raise FussError(f"{given[0]} and {given[1]} exclude each other")

    require_whole(options.seed, "seed")
    if options.rounds is not None:
        require_whole(options.rounds, "rounds", 1)
    if options.time_limit is not None:
        require_number(options.time_limit, "time_limit", lambda seconds: seconds >= 0, ">= 0")
    for name, (is_in_range, range_in_words) in RANGES.items():
        require_number(getattr(options, name), name, is_in_range, range_in_words)


def require_number(
    value: object, name: str, is_in_range: Callable[[float], bool], range_in_words: str
) -> None:
    """Raise `FussError` unless the value is an int or a float in the range."""
    if not isinstance(value, int | float) or not is_in_range(value):
        raise FussError(f"{name} must be a number {range_in_words}, not {brief(value)}")
