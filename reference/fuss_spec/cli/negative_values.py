"""A command that takes negative numbers as arguments, which Click would take for options."""

import re
from difflib import get_close_matches

import click

# Two dashes, or a dash and a letter. `-inf` and `-nan` are values, and are refused as such.
_OPTION = re.compile(r"--|-(?!(inf|infinity|nan)$)[a-z]", re.IGNORECASE)


class TakesNegativeValues(click.Command):
    """A command for which `-3` is a value, while `-x` is still an unknown option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parse the arguments with the values moved behind a `--`, where Click leaves them be."""
        takes_argument = self._takes_argument(ctx)
        options: list[str] = []
        values: list[str] = []
        words = iter(args)
        for word in words:
            if word == "--":
                values.extend(words)
                break
            if not _OPTION.match(word):
                values.append(word)
                continue
            name, equals_sign, _ = word.partition("=")
            if name not in takes_argument:
                similar = get_close_matches(name, takes_argument, n=1)
                raise click.NoSuchOption(name, possibilities=similar)
            options.append(word)
            if takes_argument[name] and not equals_sign:
                argument = next(words, None)
                if argument is None:
                    raise click.UsageError(f"{word} needs a value")
                options.append(argument)
        return super().parse_args(ctx, [*options, "--", *values])

    def _takes_argument(self, ctx: click.Context) -> dict[str, bool]:
        """Return, for each name of an option, whether an argument must follow it."""
        options = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
        return {name: not option.is_flag for option in options for name in option.opts}
