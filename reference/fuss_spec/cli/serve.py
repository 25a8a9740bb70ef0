"""`fuss serve`."""

import sys

import click

from fuss_spec.oracle.answers.server import serve


@click.command("serve")
def command() -> None:
    """Answer the JSON-lines protocol from the exact model, on standard input and output."""
    serve(sys.stdin.buffer, sys.stdout.buffer)
