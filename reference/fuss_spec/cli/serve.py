"""`fuss serve`."""

import sys

import click

from fuss_spec.oracle.answers.server import answer
from fuss_spec.oracle.ask.protocol import answer_lines


@click.command("serve")
def command() -> None:
    """Answer the JSON-lines protocol from the exact model, on standard input and output."""
    answer_lines(answer, sys.stdin.buffer, sys.stdout.buffer)
