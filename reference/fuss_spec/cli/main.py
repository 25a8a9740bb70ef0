"""The entry point: finds a subcommand, and turns every refusal into one line and status 2."""

import importlib
import io
import os
import signal
import sys
import traceback
from contextlib import suppress

import click

from fuss_spec import FussError
from fuss_spec.cli.printing import tell
from fuss_spec.cli.repeated_options import note_repeated_options

# Each is the function `command` of the module of that name, and is loaded only when it is called.
SUMMARIES = {
    "check": "Test whether a selector is FUSS or a standard scheme.",
    "probs": "Print exact selection probabilities.",
    "sample": "Draw individuals or pairs, exactly.",
    "serve": "Answer the JSON-lines protocol from the exact model.",
    "vectors": "Write the JSON test vectors.",
    "run": "Run the evolutionary algorithm on one of the paper's problems.",
    "reproduce": "Measure the paper's empirical claims.",
}
COULD_NOT_RUN = 2
# What a shell reports for a program that SIGINT or SIGPIPE ended.
INTERRUPTED = 130
CLOSED_PIPE = 141


class Commands(click.Group):
    """Subcommands that load on demand, so that none pays for another's libraries."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(SUMMARIES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in SUMMARIES:
            return None
        command: click.Command = importlib.import_module(f"fuss_spec.cli.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, arguments = super().resolve_command(ctx, args)
        if command:
            note_repeated_options(command, arguments)
        return name, command, arguments

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(SUMMARIES.items()))


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="fuss-spec")
def fuss() -> None:
    """The exact reference for Hutter's Fitness Uniform Selection Scheme (FUSS).

    Exit status: 0 done or conforming, 1 not conforming, 2 bad input or could not run.
    """


def run(arguments: list[str]) -> int | str | None:
    """Run a subcommand to the end of its output, and return the status that it asks for.

    Click's own `main` and Rich both answer a closed pipe with status 1, which here is a verdict.
    So the one is not used, and the other's exit is turned back into its cause.
    """
    status: int | str | None = 0
    try:
        with fuss.make_context("fuss", arguments) as context:
            fuss.invoke(context)
    except click.exceptions.Exit as end:
        status = end.exit_code
    except SystemExit as end:
        if isinstance(end.__context__, BrokenPipeError):
            raise end.__context__ from None
        status = end.code
    print(end="", flush=True)
    return status


def explain(error: Exception) -> None:
    """Say why the command could not run: in one line, unless the fault is the program's own."""
    if isinstance(error, click.exceptions.NoArgsIsHelpError):
        print(error.format_message(), file=sys.stderr)
    elif isinstance(error, click.ClickException):
        tell(" ".join(error.format_message().split()))
    elif isinstance(error, FussError | OSError):
        tell(str(error))
    elif isinstance(error, MemoryError):
        tell("out of memory")
    else:
        traceback.print_exception(error)


def flush_or_discard(stream: io.TextIOWrapper) -> None:
    """Leave nothing for Python to write at exit, where a failure would replace the status."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def main() -> None:
    """Run the command line."""
    streams = [each for each in (sys.stdout, sys.stderr) if isinstance(each, io.TextIOWrapper)]
    for stream in streams:
        stream.reconfigure(errors="backslashreplace")
    # Unwinding, where the default is to stop dead, lets child processes be ended too.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        status = run(sys.argv[1:])
    except BrokenPipeError:
        status = CLOSED_PIPE
    except (KeyboardInterrupt, click.Abort):
        status = INTERRUPTED
    except Exception as error:
        status = COULD_NOT_RUN
        with suppress(OSError):
            explain(error)
    for stream in streams:
        flush_or_discard(stream)
    sys.exit(status)
