"""`fuss reproduce`."""

import importlib.util
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import click

from fuss_spec.cli.common import json_option
from fuss_spec.cli.printing import print_json, tell
from fuss_spec.cli.progress import progress_bar
from fuss_spec.cli.simulation import (
    estimate_text,
    is_given,
    print_wrapped,
    range_text,
    seed_option,
    workers_option,
    working,
)
from fuss_spec.evolution.experiments import EXPERIMENTS, report
from fuss_spec.evolution.experiments.keeping import KeepingLaboratory
from fuss_spec.evolution.experiments.laboratory import Laboratory

# The \b keeps Click from joining the lines.
EPILOG = "\n  ".join(["\b\nThe ids:", *EXPERIMENTS])


@click.command("reproduce", epilog=EPILOG)
@click.argument("ids", nargs=-1, type=click.Choice(list(EXPERIMENTS)), metavar="[ID]...")
@click.option("--full", is_flag=True, help="More runs, harder problems: about an hour of CPU time.")
@click.option(
    "--plots",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Draw the figures into DIR, as PNG files.",
)
@click.option(
    "--keep",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Save each run in DIR as it ends, and repeat none that is there.",
)
@seed_option
@workers_option
@json_option
def command(
    ids: tuple[str, ...],
    full: bool,
    plots: Path | None,
    keep: Path | None,
    seed: int,
    workers: int | None,
    as_json: bool,
) -> None:
    """Measure the paper's empirical claims: those named, or all of them.

    A claim that is not reproduced is a result like any other, and the exit status is still 0.
    """
    if plots:
        prepare_for_plots(plots)
    if keep:
        prepare_directory(keep)
    laboratory = partial(KeepingLaboratory, directory=keep) if keep else Laboratory
    names = list(dict.fromkeys(ids or EXPERIMENTS))
    findings = {}
    note_idle_options(names)
    with working(workers) as pool:
        for number, name in enumerate(names, 1):
            with progress_bar(f"{name} ({number} of {len(names)})") as show:
                findings[name] = report(name, laboratory(pool, seed, full, show))
            if not as_json:
                print_finding(name, findings[name])
    if as_json:
        print_json({"seed": seed, "full": full, "experiments": findings})
    else:
        print_summary(findings)
    if plots:
        from fuss_spec.cli.plots import draw_all

        paths = list(draw_all(findings, plots))
        for path in paths:
            click.echo(f"wrote {path}", err=True)
        if not paths:
            tell(f"note: --plots has no effect on {', '.join(names)}, which has no figure")


def prepare_for_plots(directory: Path) -> None:
    """Find out before the long work, and not after it, whether figures can be made."""
    if importlib.util.find_spec("matplotlib") is None:
        raise click.UsageError("--plots needs the extra fuss-spec[plot]: pip install matplotlib")
    prepare_directory(directory)


def prepare_directory(directory: Path) -> None:
    """Make the directory, and raise an error now if no file can be written there."""
    directory.mkdir(parents=True, exist_ok=True)
    TemporaryFile(dir=directory).close()


def note_idle_options(names: list[str]) -> None:
    """Say which options these experiments have no use for."""
    if names != ["selection-effects"]:
        return
    for name in filter(is_given, ["full", "keep", "seed", "workers"]):
        tell(f"note: --{name} has no effect on selection-effects, which is computed exactly")


def verdict_text(finding: dict[str, Any]) -> str:
    """Return the verdict, with its caveat if it has one."""
    caveat = f" ({finding['caveat']})" if finding["caveat"] else ""
    return f"{finding['verdict'] or 'measured'}{caveat}"


def print_finding(name: str, finding: dict[str, Any]) -> None:
    """Print the claim, and then each quantity with what was claimed of it."""
    print_wrapped(f"{name}: {verdict_text(finding)}")
    print_wrapped(f"Claim. {finding['claim']}", indent=2)
    for row in finding["rows"]:
        text = f"{row['label']} = {estimate_text(row['estimate'])}"
        if row["unfinished"]:
            text += f" ({row['unfinished']:,} of {row['runs']:,} runs hit the budget)"
        print_wrapped(text, indent=2)
        if row["verdict"]:
            low, high = row["claimed"]
            claimed = range_text(low, high, "{:g}".format)
            print_wrapped(f"claimed {claimed}: {row['verdict']}", indent=6)
    print()


def print_summary(findings: dict[str, dict[str, Any]]) -> None:
    """Print a line with the verdict of each experiment."""
    width = max(map(len, findings))
    for name, finding in findings.items():
        print_wrapped(f"{name:{width}}  {verdict_text(finding)}", hanging=width + 2)
    print_wrapped("Brackets, 'at least' and 'at most' are from 95% confidence intervals.")
