"""Options that several subcommands declare."""

from collections.abc import Callable
from typing import TypeAlias

import click

Command: TypeAlias = Callable[..., None]
Decorator: TypeAlias = Callable[[Command], Command]

json_option = click.option("--json", "as_json", is_flag=True, help="Print everything, as JSON.")


def together(*options: Decorator) -> Decorator:
    """Return one decorator that declares these options, in this order."""

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def flag_of(name: str) -> str:
    """Return an option as a user types it: `--last-line` for `last_line`."""
    return "--" + name.replace("_", "-")
