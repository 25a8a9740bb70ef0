"""A command whose help lists its options under headings."""

from collections.abc import Mapping
from typing import Any

import click


class GroupedCommand(click.Command):
    """Takes `groups`: each heading with its flags, in order. The last also gets all the rest."""

    def __init__(self, *args: Any, groups: Mapping[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.groups = groups

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write a section of the help for each group."""
        options = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        unlisted = {option.opts[0]: option for option in options}
        sections = {
            heading: [unlisted.pop(flag) for flag in flags.split()]
            for heading, flags in self.groups.items()
        }
        *_, last_section = sections.values()
        last_section += unlisted.values()

        for heading, section in sections.items():
            rows = [option.get_help_record(ctx) for option in section]
            with formatter.section(heading):
                formatter.write_dl([row for row in rows if row])
