"""`fuss check`: the flags of the oracle's `check`, and its report on standard output."""

import gc
import sys
from contextlib import nullcontext
from dataclasses import asdict
from typing import Any

import click
import numpy as np

from fuss_spec.cli.check_output import ReportPrinter
from fuss_spec.cli.command_words import split_command
from fuss_spec.cli.files import read_floats
from fuss_spec.cli.files.hints import Hints
from fuss_spec.cli.grouped_help import GroupedCommand
from fuss_spec.cli.options import chosen_scheme, reading_hints, reading_options, scheme_options
from fuss_spec.cli.progress import progress_bar
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.model.standard import STANDARD_SCHEMES
from fuss_spec.oracle import Report, check
from fuss_spec.oracle.ask.answer import printable
from fuss_spec.oracle.given_populations import GivenPopulation
from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.options import DEFAULT_TIME_LIMIT, Options

HELP_GROUPS = {
    "Common options": (
        "--cmd --all --file --eps --strict --fail-on-caution --rounds --seed --json --replay"
    ),
    "What the candidate offers": (
        "--pair --deletion --population --probabilities --table --totals-only --float32 --integers"
    ),
    "Another law than FUSS": (
        "--selection --law --minimize --entrants --distinct-entrants --pressure --fraction --window"
    ),
    "Reading --file": "--column --header --last-line --decimal --delimiter",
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
@click.option("--all", is_flag=True, help="Check every part that the candidate offers.")
@click.option(
    "--file",
    "files",
    metavar="F",
    multiple=True,
    help="Check the population in F, in place of generated ones. May be repeated.",
)
@reading_options()
@click.option("--fail-on-caution", is_flag=True, help="Exit with 1 if a pass has a caution.")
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
def command(
    target: str | None, cmd: str | None, files: tuple[str, ...], as_json: bool, **options: Any
) -> None:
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
    hints = reading_hints(options, has_file=bool(files))
    keywords = {name: value for name, value in options.items() if name not in asdict(hints)}
    if files:
        keywords["populations"] = read_population_files(files, hints)

    # Otherwise each garbage collection would visit all that NumPy has imported.
    gc.freeze()
    printer = ReportPrinter(as_json=as_json)
    # The lines of the parts show the progress of --all, and a bar would get in their way.
    prints_lines = options["all"] and not as_json
    try:
        with nullcontext() if prints_lines else progress_bar("Checking") as progress:
            report = check(candidate, progress=progress, so_far=printer.update, **keywords)
    except KeyboardInterrupt:
        printer.finish()
        raise
    printer.update(report)
    printer.finish()
    sys.exit(exit_status(report))


def read_population_files(paths: tuple[str, ...], hints: Hints) -> list[GivenPopulation]:
    """Return the population in each file, read as `fuss probs` reads it and rounded to floats."""
    # The hints hold for all files, so a command needs them only once.
    hint_flags = wording.write_flags(asdict(hints))
    populations = []
    for path in dict.fromkeys(paths):
        values = np.array(read_floats(path, hints))
        flags = ("--file", path, *hint_flags)
        populations.append(GivenPopulation(values, f"file {printable(path)}", flags))
        hint_flags = []
    return populations


def exit_status(report: Report) -> int:
    """Return 0 for a pass, 1 for a failure, and 2 if a part of --all could not be checked."""
    if report.passed:
        return 0
    return 2 if report.data["verdict"] == "none" else 1
