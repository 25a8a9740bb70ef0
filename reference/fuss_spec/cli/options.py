"""The options that say how to select, and from which population."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from difflib import get_close_matches
from fractions import Fraction
from typing import Any

import click

from fuss_spec.cli.common import Decorator, json_option, together
from fuss_spec.cli.files import read_fitness
from fuss_spec.cli.files.hints import Hints
from fuss_spec.cli.printing import tell
from fuss_spec.model.errors import FitnessError
from fuss_spec.model.levels import effective_scale
from fuss_spec.model.numbers import Epsilon, exact, exact_epsilon, exact_text
from fuss_spec.model.pairs import SCHEMES, Scheme
from fuss_spec.model.standard import (
    SETTING_OWNERS,
    STANDARD_SCHEMES,
    Ranking,
    StandardScheme,
    Tournament,
    Truncation,
    standard_scheme,
)

_OPTION = re.compile(r"--|-(?!(inf|infinity|nan)$)[a-z]", re.IGNORECASE)


class TakesNegativeValues(click.Command):
    """A command for which `-3` is a value, while `-x` is still an unknown option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Move the values behind a `--`, where Click takes them as they are."""
        known = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        is_flag = {name: option.is_flag for option in known for name in option.opts}
        options: list[str] = []
        values: list[str] = []
        words = iter(args)
        for word in words:
            if word == "--":
                values += words
            elif not _OPTION.match(word):
                values.append(word)
            elif (name := word.partition("=")[0]) not in is_flag:
                raise click.NoSuchOption(name, possibilities=get_close_matches(name, is_flag, 1))
            elif is_flag.get(word, True):
                options.append(word)
            elif (argument := next(words, None)) is None:
                raise click.UsageError(f"{word} needs a value")
            else:
                options += word, argument
        return super().parse_args(ctx, [*options, "--", *values])


def scheme_options(*, minimize: bool = True) -> Decorator:
    """The keywords of `standard_scheme`, each None or False when it is absent."""
    direction = click.option("--minimize", is_flag=True, help="Lower values are fitter.")
    return together(
        click.option(
            "--entrants",
            metavar="K",
            type=int,
            help=f"For tournament: its size. Default: {Tournament.size}.",
        ),
        click.option("--distinct-entrants", is_flag=True, help="For tournament: no replacement."),
        click.option(
            "--pressure",
            metavar="S",
            help=f"For ranking: 1 to 2, or ranks for weights 1 to n. Default: {Ranking.pressure}.",
        ),
        click.option(
            "--fraction",
            metavar="Q",
            help=f"For truncation: the part that breeds. Default: {Truncation.fraction}.",
        ),
        click.option("--window", is_flag=True, help="For proportionate: measure from the worst."),
        *([direction] if minimize else []),
    )


def refuse_foreign_options(
    selection: str, options: Mapping[str, Any], owners: Mapping[str, str] = SETTING_OWNERS
) -> None:
    """An option of another selection would change nothing, and the result would mislead."""
    for name, owner in owners.items():
        value = options.get(name)
        if selection != owner and value is not None and value is not False:
            raise click.UsageError(f"--{name.replace('_', '-')} needs --selection {owner}")


def chosen_scheme(selection: str, options: Mapping[str, Any]) -> StandardScheme | None:
    """The standard scheme that the options describe, or None if the selection is no such scheme."""
    refuse_foreign_options(selection, options)
    if selection not in STANDARD_SCHEMES:
        return None
    minimize = options.get("minimize", False)
    if selection == "proportionate" and minimize and not options["window"]:
        raise click.UsageError(
            "--selection proportionate with --minimize needs --window, "
            "which selects in proportion to the distance from the worst"
        )
    settings = {name: options[name] for name in SETTING_OWNERS}
    return standard_scheme(selection, **settings, minimize=minimize)


def population_options() -> Decorator:
    """The arguments of `read_population`, and --json."""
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
        scheme_options(),
        json_option,
        click.option("--column", metavar="C", help="The file's column: a name, or 1, 2, ..."),
        click.option(
            "--header",
            metavar="LINE",
            type=click.IntRange(min=0),
            help="The line of the file's header, or 0 for none.",
        ),
        click.option(
            "--last-line",
            metavar="LINE",
            type=click.IntRange(min=1),
            help="The line of the file's last individual.",
        ),
        click.option(
            "--decimal", type=click.Choice(["point", "comma"]), help="The file's decimal mark."
        ),
        click.option(
            "--delimiter", metavar="D", help="Between cells: a character, tab, space or none."
        ),
    )


@dataclass(frozen=True)
class Request:
    """Fitness values, and how to select from them: by a standard scheme, or else by FUSS."""

    fitness: list[Fraction]
    eps: Epsilon
    pair: Scheme | None
    standard: StandardScheme | None

    @property
    def scale(self) -> Fraction:
        """ε as a number."""
        # Not `scale_of`: a fixed ε should cost no scan of the population.
        if self.eps == "auto":
            return effective_scale(min(self.fitness), max(self.fitness), len(self.fitness))
        return self.eps

    def settings_text(self) -> str:
        """The standard scheme or ε, for a reader."""
        if self.standard:
            return f"selection = {self.standard}"
        return f"eps = {exact_text(self.scale)}{' (auto)' if self.eps == 'auto' else ''}"

    def settings_data(self) -> dict[str, object]:
        """The same and the pair scheme, for JSON."""
        if self.standard:
            return {"eps": None, "auto": False, "pair": None, "selection": self.standard.settings()}
        return {"eps": exact_text(self.scale), "auto": self.eps == "auto", "pair": self.pair}


def read_population(
    values: Sequence[str], file: str | None, selection: str, **options: Any
) -> Request:
    """The population that the command line gives or points to, and how to select from it."""
    refuse_foreign_options(selection, options, {"eps": "fuss", "pair": "fuss"})
    standard = chosen_scheme(selection, options)
    eps = "auto" if options["eps"] is None else exact_epsilon(options["eps"])
    hints = {hint.name: options[hint.name] for hint in fields(Hints)}
    fitness = given_fitness(values, file, hints)
    if options["minimize"] and selection in ("fuss", "uniform"):
        tell(f"note: --minimize has no effect on {selection}, which treats both ends alike")
    return Request(fitness, eps, options["pair"], standard)


def given_fitness(values: Sequence[str], file: str | None, hints: dict[str, Any]) -> list[Fraction]:
    """The values on the command line, or those in the file."""
    if bool(values) == (file is not None):
        raise click.UsageError("give either fitness values or --file F (- for standard input)")
    if file is not None:
        return read_fitness(file, Hints(**hints))
    for name, hint in hints.items():
        if hint is not None:
            raise click.UsageError(f"--{name.replace('_', '-')} needs --file")
    return [typed_value(word, at) for at, word in enumerate(values)]


def typed_value(word: str, position: int) -> Fraction:
    """A value from the command line, with advice on the two usual slips."""
    # An ASCII locale leaves the bytes of a Unicode minus undecoded.
    word = word.encode(errors="surrogateescape").decode(errors="replace")
    try:
        return exact(word, f"fitness at position {position}")
    except FitnessError as error:
        if word == "-" or os.path.isfile(word):
            raise FitnessError(f"{error}; to read a file, put --file before it") from None
        if re.search(r"\d[,; ]", word):
            raise FitnessError(f"{error}; give the values one by one, as in 1.5 2 3") from None
        raise
