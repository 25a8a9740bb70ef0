"""The options that describe a standard scheme, and those that say how to read a file."""

from collections.abc import Mapping
from typing import Any

import click

from fuss_spec.cli.common import Decorator, flag_of, together
from fuss_spec.cli.files.hints import Hints
from fuss_spec.model.standard import (
    SETTING_OWNERS,
    STANDARD_SCHEMES,
    Ranking,
    StandardScheme,
    Tournament,
    Truncation,
    standard_scheme,
)


def scheme_options(*, minimize: bool = True) -> Decorator:
    """Return an option for each keyword of `standard_scheme`. An absent one is None or False."""
    options = [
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
    ]
    if minimize:
        options.append(click.option("--minimize", is_flag=True, help="Lower values are fitter."))
    return together(*options)


def refuse_foreign_options(
    selection: str, options: Mapping[str, Any], owners: Mapping[str, str] = SETTING_OWNERS
) -> None:
    """Refuse an option that another selection owns, since it would silently change nothing."""
    for name, owner in owners.items():
        value = options.get(name)
        is_given = value is not None and value is not False
        if is_given and selection != owner:
            raise click.UsageError(f"{flag_of(name)} needs --selection {owner}")


def chosen_scheme(selection: str, options: Mapping[str, Any]) -> StandardScheme | None:
    """Return the standard scheme that the options describe, or None for any other selection."""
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


def reading_options() -> Decorator:
    """Return the options that say how to read a file, which `reading_hints` collects."""
    return together(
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


def reading_hints(options: Mapping[str, Any], *, has_file: bool) -> Hints:
    """Return what a command's options say about reading a file. Without one, any is refused."""
    hints = Hints.among(options)
    given = hints.given()
    if given and not has_file:
        raise click.UsageError(f"{flag_of(given[0])} needs --file")
    return hints
