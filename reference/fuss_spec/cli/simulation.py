"""What `run` and `reproduce` share: workers, and estimates as text."""

import shutil
import textwrap
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager
from typing import Any

import click
from click.core import ParameterSource

from fuss_spec.evolution.pool import process_pool
from fuss_spec.evolution.trials import MAX_TASKS

MAX_WORKERS = 1024

seed_option = click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="S", help="Decides every run."
)
workers_option = click.option(
    "--workers",
    type=click.IntRange(1, MAX_WORKERS),
    metavar="N",
    help="Processes to run on. Default: one for each core.",
)


def is_given(name: str) -> bool:
    """Return whether the command line has this option."""
    source = click.get_current_context().get_parameter_source(name)
    return source == ParameterSource.COMMANDLINE


@contextmanager
def working(workers: int | None, trials: int = MAX_TASKS) -> Iterator[Executor]:
    """Yield a pool, whose sudden death is reported in one line."""
    try:
        with process_pool(workers, min(max(trials, 1), MAX_TASKS)) as pool:
            yield pool
    except BrokenExecutor:
        raise click.ClickException("a worker process was killed; was memory short?") from None


def number_text(number: float) -> str:
    """Return the number to three significant digits, or whole if that shows more."""
    return f"{number:,.0f}" if abs(number) >= 99.95 else f"{number:#.3g}"


def range_text(low: float | None, high: float | None, spell: Callable[[float], str]) -> str:
    """Return a range in words. An end that is None is open."""
    if low is None:
        return "unknown" if high is None else f"at most {spell(high)}"
    if high is None:
        return f"at least {spell(low)}"
    return spell(low) if low == high else f"{spell(low)} to {spell(high)}"


def estimate_text(estimate: dict[str, Any]) -> str:
    """Return text such as `90.1 [85.2, 95.3]`, or only a bound if runs hit their budget."""
    value, low, high = estimate["value"], estimate["low"], estimate["high"]
    if value is None:
        return range_text(low or None, high, number_text)
    if low == high or high is None:
        return number_text(value)
    return f"{number_text(value)} [{number_text(low)}, {number_text(high)}]"


def print_wrapped(text: str, indent: int = 0, hanging: int = 2) -> None:
    """Print a paragraph that fits the terminal. Later lines are indented by `hanging` more."""
    width = max(shutil.get_terminal_size().columns, 30)
    margin = " " * indent
    wrapper = textwrap.TextWrapper(width, margin, margin + " " * hanging, break_on_hyphens=False)
    print(wrapper.fill(text), flush=True)
