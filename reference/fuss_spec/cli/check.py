"""`fuss check`: the flags of the oracle's `check`, and its report on standard output."""

import gc
import json
import sys
from typing import Any

import click

from fuss_spec.cli.command_words import split_command
from fuss_spec.cli.grouped_help import GroupedCommand
from fuss_spec.cli.options import chosen_scheme, scheme_options
from fuss_spec.cli.progress import progress_bar
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.model.standard import STANDARD_SCHEMES
from fuss_spec.oracle import Report, check
from fuss_spec.oracle.options import DEFAULT_TIME_LIMIT, Options

HELP_GROUPS = {
    "Common options": "--cmd --eps --strict --rounds --seed --json --replay",
    "What the candidate offers": (
        "--pair --deletion --population --probabilities --table --totals-only --float32 --integers"
    ),
    "Another law than FUSS": (
        "--selection --law --minimize --entrants --distinct-entrants --pressure --fraction --window"
    ),
    "How long and how hard to look": (
        "--thorough --time-limit --timeout --tolerance --power --false-alarm"
    ),
}


@click.command(
    "check", cls=GroupedCommand, groups=HELP_GROUPS, context_settings={"show_default": True}
)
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
    help=f"Count only the rounds that end in this time.  [default: {DEFAULT_TIME_LIMIT}]",
)
@click.option(
    "--seed", default=Options.seed, help="Decides the generated cases and the calls' seeds."
)
@click.option(
    "--false-alarm",
    default=Options.false_alarm,
    help="The greatest probability that a right candidate fails.",
)
@click.option("--tolerance", default=Options.tolerance, help="The error to catch on a small case.")
@click.option(
    "--power", default=Options.power, help="The least probability that such an error is caught."
)
@click.option(
    "--timeout", default=float(Options.timeout), help="Seconds to wait for any one reply."
)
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
    unfinished_reports: list[Report] = []

    # Otherwise each garbage collection would visit all that NumPy has imported.
    gc.freeze()
    try:
        with progress_bar("Checking") as progress:
            report = check(
                candidate, progress=progress, so_far=unfinished_reports.append, **options
            )
    except KeyboardInterrupt:
        if unfinished_reports:
            print_report(unfinished_reports[-1], as_json)
        raise
    print_report(report, as_json)
    sys.exit(0 if report.passed else 1)


def print_report(report: Report, as_json: bool) -> None:
    """Print a report as text or as JSON."""
    print(json.dumps(report.data, indent=2) if as_json else report)
