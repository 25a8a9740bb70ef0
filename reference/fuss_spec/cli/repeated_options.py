"""A note on an option that is given twice, since Click keeps its last value without a word."""

from collections import Counter
from collections.abc import Iterator

import click

from fuss_spec.cli.printing import tell


def note_repeated_options(command: click.Command, arguments: list[str]) -> None:
    """Say on standard error which options with one value these arguments give more than once."""
    given = list(read_single_values(command, arguments))
    times_given = Counter(flag for flag, _value in given)
    for flag, last_value in dict(given).items():
        if times_given[flag] > 1:
            tell(f"note: {flag} was given more than once; only the last counts: {last_value}")


def read_single_values(command: click.Command, arguments: list[str]) -> Iterator[tuple[str, str]]:
    """Yield the flag and the value each time that an option with a single value is given."""
    options = [each for each in command.params if isinstance(each, click.Option)]
    with_value = {flag: option for option in options if not option.is_flag for flag in option.opts}
    words = iter(arguments)
    for word in words:
        if word == "--":
            return
        flag, equals_sign, value = word.partition("=")
        if flag not in with_value:
            continue
        if not equals_sign:
            value = next(words, "")
        if not with_value[flag].multiple:
            yield flag, value
