"""What `fuss probs` and `fuss sample` are asked: a population, and how to select from it."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import click

from fuss_spec.cli.common import Decorator, json_option, together
from fuss_spec.cli.files import read_fitness, read_floats
from fuss_spec.cli.files.numbers import nearest_float
from fuss_spec.cli.options import (
    chosen_scheme,
    reading_hints,
    reading_options,
    refuse_foreign_options,
    scheme_options,
)
from fuss_spec.cli.printing import tell
from fuss_spec.model.errors import EpsilonError, FitnessError
from fuss_spec.model.levels import effective_scale
from fuss_spec.model.numbers import Epsilon, exact, exact_epsilon, exact_text
from fuss_spec.model.pairs import SCHEMES, Scheme
from fuss_spec.model.standard import STANDARD_SCHEMES, StandardScheme

# The options that only FUSS has, each with the selection that owns it.
FUSS_OPTIONS = {"eps": "fuss", "pair": "fuss", "deletion": "fuss"}


def request_options() -> Decorator:
    """Return the arguments and options that `read_request` reads, and --json."""
    return together(
        click.argument("values", nargs=-1),
        click.option("--file", metavar="F", help="Read the values from F; - is standard input."),
        click.option(
            "--selection",
            type=click.Choice(["fuss", *STANDARD_SCHEMES]),
            default="fuss",
            help="Default: fuss.",
        ),
        click.option("--eps", metavar="E", help="For fuss: a number >= 0. Default: auto."),
        click.option("--pair", type=click.Choice(SCHEMES), help="For fuss: select two parents."),
        click.option("--deletion", is_flag=True, help="For fuss: choose whom to delete."),
        scheme_options(),
        click.option(
            "--float64", is_flag=True, help="Read each value, and --eps, as the nearest float."
        ),
        json_option,
        reading_options(),
    )


@dataclass(frozen=True)
class Request:
    """Fitness values, and how to select from them: by a standard scheme, or else by FUSS."""

    fitness: list[Fraction]
    eps: Epsilon
    pair: Scheme | None
    standard: StandardScheme | None
    # Whether the individual is chosen to be deleted, and not to breed.
    deletion: bool
    # Whether the values and a given ε were rounded to floats as they were read.
    float64: bool

    @property
    def scale(self) -> Fraction:
        """Return ε as a number."""
        # Not `scale_of`: a fixed ε should cost no scan of the population.
        if self.eps == "auto":
            return effective_scale(min(self.fitness), max(self.fitness), len(self.fitness))
        return self.eps

    def settings_text(self) -> str:
        """Return the standard scheme or ε, and any switch that is on, for a reader."""
        if self.standard:
            text = f"selection = {self.standard}"
        elif self.eps == "auto":
            text = f"eps = {exact_text(self.scale)} (auto)"
        else:
            text = f"eps = {exact_text(self.eps)}"
        if self.float64:
            text += ", read as float64"
        if self.deletion:
            text += ", deletion"
        return text

    def settings_data(self) -> dict[str, object]:
        """Return the keys of the JSON output that say how individuals were chosen."""
        data: dict[str, object]
        if self.standard:
            data = {"eps": None, "auto": False, "pair": None, "selection": self.standard.settings()}
        else:
            data = {"eps": exact_text(self.scale), "auto": self.eps == "auto", "pair": self.pair}
        if self.float64:
            data["float64"] = True
        if self.deletion:
            data["deletion"] = True
        return data


def read_request(options: Mapping[str, Any]) -> Request:
    """Return the request that the command line makes, with the values of any file that it names."""
    selection = options["selection"]
    refuse_foreign_options(selection, options, FUSS_OPTIONS)
    if options["deletion"] and options["pair"]:
        raise click.UsageError("--deletion chooses one individual, so it takes no --pair")
    if options["deletion"] and options["minimize"]:
        raise click.UsageError("--deletion takes no --minimize: its bins start at the lowest value")
    standard = chosen_scheme(selection, options)
    eps = read_eps(options["eps"], options["float64"])
    fitness = read_population(options)
    if options["minimize"] and selection in ("fuss", "uniform"):
        tell(f"note: --minimize has no effect on {selection}, which treats both ends alike")
    return Request(fitness, eps, options["pair"], standard, options["deletion"], options["float64"])


def read_eps(word: str | None, float64: bool) -> Epsilon:
    """Return the ε that --eps gives. The automatic one is no input, so it is never rounded."""
    if word is None:
        return "auto"
    eps = exact_epsilon(word)
    if float64 and eps != "auto":
        return Fraction(nearest_float(word, "eps", EpsilonError))
    return eps


def read_population(options: Mapping[str, Any]) -> list[Fraction]:
    """Return the values on the command line, or those in the file."""
    words: Sequence[str] = options["values"]
    has_file = options["file"] is not None
    if bool(words) == has_file:
        raise click.UsageError("give either fitness values or --file F (- for standard input)")
    hints = reading_hints(options, has_file=has_file)
    float64 = options["float64"]
    if not has_file:
        return [read_word(word, position, float64) for position, word in enumerate(words)]
    if float64:
        return [Fraction(value) for value in read_floats(options["file"], hints)]
    return read_fitness(options["file"], hints)


def read_word(word: str, position: int, float64: bool) -> Fraction:
    """Return a value from the command line. A refusal has advice on the two usual slips."""
    # An ASCII locale leaves the bytes of a Unicode minus undecoded.
    word = word.encode(errors="surrogateescape").decode(errors="replace")
    read_number = nearest_float if float64 else exact
    try:
        return Fraction(read_number(word, f"fitness at position {position}"))
    except FitnessError as error:
        if word == "-" or os.path.isfile(word):
            raise FitnessError(f"{error}; to read a file, put --file before it") from None
        if re.search(r"\d[,; ]", word):
            raise FitnessError(f"{error}; give the values one by one, as in 1.5 2 3") from None
        raise
