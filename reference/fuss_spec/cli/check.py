"""`fuss check`."""

import json
import shlex
import sys
from typing import Any

import click

from fuss_spec.cli.progress import progress_bar
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle import check
from fuss_spec.oracle.task import Task


@click.command("check", context_settings={"show_default": True})
@click.argument("target", required=False, metavar="[FILE.py:NAME | MODULE:NAME]")
@click.option(
    "--cmd", metavar="'PROGRAM ARGS'", help="A program that speaks the JSON-lines protocol."
)
@click.option("--eps", metavar="E", help="The eps that the candidate implements: a number or auto.")
@click.option("--pair", type=click.Choice(SCHEMES), help="Check pairs of parents.")
@click.option("--deletion", is_flag=True, help="Check the choice of whom to delete.")
@click.option("--population", is_flag=True, help="It is a population with add and remove.")
@click.option("--probabilities", is_flag=True, help="It returns probabilities, not draws.")
@click.option("--table", is_flag=True, help="It returns the table of p for n levels.")
@click.option("--strict", is_flag=True, help="Add overflow, subnormals and bad input.")
@click.option("--thorough", is_flag=True, help="Add huge sizes; with --strict, rounding too.")
@click.option("--float32", is_flag=True, help="Keep to cases that float32 holds.")
@click.option("--seed", default=Task.seed, help="Decides the generated cases and the calls' seeds.")
@click.option("--false-alarm", default=Task.false_alarm, help="Most likely a right one fails.")
@click.option("--tolerance", default=Task.tolerance, help="The error to catch on a small case.")
@click.option("--power", default=Task.power, help="Least likely that error is caught.")
@click.option("--timeout", default=float(Task.timeout), help="Seconds to wait for any one reply.")
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
def command(target: str | None, cmd: str | None, as_json: bool, **options: Any) -> None:
    """Test whether an implementation is FUSS.

    A Python candidate is select(fitness, count), and returns count indices. It is passed eps and
    seed if it declares them. Without an eps parameter and without --eps, it passes if eps = 0 or
    the automatic eps fits every case.
    """
    if (target is None) == (cmd is None):
        raise click.UsageError("give either FILE.py:NAME, MODULE:NAME or --cmd 'PROGRAM ARGS'")
    try:
        candidate = target if target is not None else shlex.split(cmd or "")
    except ValueError as error:
        raise click.BadParameter(str(error).lower(), param_hint="--cmd") from None
    with progress_bar("Checking") as show:
        report = check(candidate, progress=show, **options)
    print(json.dumps(report.data, indent=2) if as_json else report)
    sys.exit(0 if report.passed else 1)
