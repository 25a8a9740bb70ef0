"""The entry point: finds a subcommand, and turns every refusal into one line and status 2."""

import importlib
import io
import signal
import sys

import click

from fuss_spec import FussError

# Each is the function `command` of the module of that name, and is loaded only when it is called.
SUMMARIES = {
    "check": "Test whether an implementation is FUSS.",
    "probs": "Print exact selection probabilities.",
    "sample": "Draw individuals or pairs, exactly.",
    "serve": "Answer the JSON-lines protocol from the exact model.",
    "vectors": "Write the JSON test vectors.",
    "run": "Run the evolutionary algorithm on one of the paper's problems.",
    "reproduce": "Measure the paper's empirical claims.",
}


class Commands(click.Group):
    """Subcommands that load on demand, so that none pays for another's libraries."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(SUMMARIES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in SUMMARIES:
            return None
        command: click.Command = importlib.import_module(f"fuss_spec.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(SUMMARIES.items()))


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="fuss-spec")
def fuss() -> None:
    """The exact reference for Hutter's Fitness Uniform Selection Scheme (FUSS).

    Exit status: 0 done or conforming, 1 not conforming, 2 bad input or could not run.
    """


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Unwinding, where the default is to stop dead, lets child processes be ended too.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        sys.exit(fuss.main(prog_name="fuss", standalone_mode=False))
    except click.exceptions.NoArgsIsHelpError as error:
        message = error.format_message()
    except click.ClickException as error:
        message = f"fuss: {' '.join(error.format_message().split())}"
    except (FussError, OSError) as error:
        message = f"fuss: {error}"
    except click.Abort:
        sys.exit(128 + signal.SIGINT)
    print(message, file=sys.stderr)
    sys.exit(2)
