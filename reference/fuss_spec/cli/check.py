"""`fuss check`."""

import gc
import json
import re
import shlex
import sys
from typing import Any

import click

from fuss_spec.cli.options import chosen_scheme, scheme_options
from fuss_spec.cli.progress import progress_bar
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.model.standard import STANDARD_SCHEMES
from fuss_spec.oracle import Report, check
from fuss_spec.oracle.api import TIME_LIMIT
from fuss_spec.oracle.task import Task

# What is quoted, or else a backslash and the character after it.
QUOTED_OR_ESCAPED = re.compile(r"""'[^']*'|"(?:\\.|[^"\\])*"|\\(.)""")


def split_command(line: str) -> list[str]:
    """The words of a command. A backslash stays where it can only be part of a Windows path."""

    def kept(match: re.Match[str]) -> str:
        return "\\" + match[0] if match[1] and re.match(r"[\w.]", match[1]) else match[0]

    on_windows = sys.platform == "win32"
    lexer = shlex.shlex(line if on_windows else QUOTED_OR_ESCAPED.sub(kept, line), posix=True)
    lexer.whitespace_split, lexer.commenters, lexer.escape = True, "", "" if on_windows else "\\"
    try:
        return list(lexer)
    except ValueError as error:
        raise click.BadParameter(str(error).lower(), param_hint="--cmd") from None


@click.command("check", context_settings={"show_default": True})
@click.argument("target", required=False, metavar="[FILE.py:NAME | MODULE:NAME]")
@click.option(
    "--cmd", metavar="'PROGRAM ARGS'", help="A program that speaks the JSON-lines protocol."
)
@click.option(
    "--selection",
    type=click.Choice(["fuss", *STANDARD_SCHEMES, "auto"]),
    help="The law to check; auto finds it.  [default: fuss]",
)
@click.option("--law", metavar="FILE.py:NAME", help="Your own law: from fitness values to weights.")
@scheme_options()
@click.option("--eps", metavar="E", help="The eps that the candidate implements: a number or auto.")
@click.option("--pair", type=click.Choice(SCHEMES), help="Check pairs of parents.")
@click.option("--deletion", is_flag=True, help="Check the choice of whom to delete.")
@click.option("--population", is_flag=True, help="It is a population with add and remove.")
@click.option("--probabilities", is_flag=True, help="It returns probabilities, not draws.")
@click.option("--table", is_flag=True, help="It returns the table of p for n levels.")
@click.option("--totals-only", is_flag=True, help="The draws of a call may depend on each other.")
@click.option("--strict", is_flag=True, help="Add overflow, subnormals and bad input.")
@click.option("--thorough", is_flag=True, help="Search longer; with --strict, rounding fails too.")
@click.option("--float32", is_flag=True, help="Keep to values that float32 holds.")
@click.option("--integers", is_flag=True, help="Keep to whole numbers that int32 holds.")
@click.option("--replay", metavar="REPORT.json", help="Run just the examples of a stored report.")
@click.option("--rounds", metavar="N", type=int, help="Run exactly N rounds, with no time limit.")
@click.option(
    "--time-limit",
    metavar="SECONDS",
    type=float,
    help=f"Count only the rounds that end in this time.  [default: {TIME_LIMIT}]",
)
@click.option("--seed", default=Task.seed, help="Decides the generated cases and the calls' seeds.")
@click.option("--false-alarm", default=Task.false_alarm, help="Most likely a right one fails.")
@click.option("--tolerance", default=Task.tolerance, help="The error to catch on a small case.")
@click.option("--power", default=Task.power, help="Least likely that error is caught.")
@click.option("--timeout", default=float(Task.timeout), help="Seconds to wait for any one reply.")
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
def command(target: str | None, cmd: str | None, as_json: bool, **options: Any) -> None:
    """Test whether a selector is FUSS or a standard scheme, and if not, why.

    A Python candidate is select(fitness, count), and returns count indices. It is passed eps and
    seed if it declares them. Without an eps parameter and without --eps, it passes as FUSS if
    eps = 0 or the automatic eps fits every case.
    """
    if (target is None) == (cmd is None):
        raise click.UsageError("give either FILE.py:NAME, MODULE:NAME or --cmd 'PROGRAM ARGS'")
    if not options["replay"]:
        # Refuses a wrong mix in the words of flags.
        chosen_scheme(options["selection"] or "fuss", options)
    candidate = split_command(cmd or "") if target is None else target
    so_far: list[Report] = []

    def show(report: Report) -> None:
        print(json.dumps(report.data, indent=2) if as_json else report)

    gc.freeze()  # Else each collection would visit all that NumPy has imported.
    try:
        with progress_bar("Checking") as progress:
            report = check(candidate, progress=progress, so_far=so_far.append, **options)
    except KeyboardInterrupt:
        if so_far:
            show(so_far[-1])
        raise
    show(report)
    sys.exit(0 if report.passed else 1)
