"""A progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """A function that shows the done part on standard error, if that is a terminal."""
    columns = title, BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    hidden = not (sys.stderr and sys.stderr.isatty())
    with Progress(*columns, console=Console(stderr=True), transient=True, disable=hidden) as bar:
        line = bar.add_task(title, total=1)
        # Rich stops the clock for good at 100%, and an experiment may have more batches to run.
        yield lambda done: bar.update(line, completed=min(done, 0.99))
