"""The oracle's front door: from a user's arguments to a candidate, a task and a report."""

import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number
from fuss_spec.model.pairs import Scheme
from fuss_spec.oracle.candidates import Target, connect, shake_hands
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.explanation.inquiry import Inquiry
from fuss_spec.oracle.options import task_of
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.commands import command_for
from fuss_spec.oracle.report.data import Coverage, report_data
from fuss_spec.oracle.report.stored import read_stored
from fuss_spec.oracle.search.fixed import OPENING, case
from fuss_spec.oracle.steps.course import run_course
from fuss_spec.oracle.steps.replaying import replay_stored
from fuss_spec.oracle.task import Task


def check(
    candidate: Target,
    *,
    selection: str = "fuss",
    entrants: int | None = None,
    pressure: Number | None = None,
    fraction: Number | None = None,
    distinct_entrants: bool = False,
    window: bool = False,
    minimize: bool = False,
    eps: Number | None = None,
    pair: Scheme | None = None,
    deletion: bool = False,
    population: bool = False,
    probabilities: bool = False,
    table: bool = False,
    strict: bool = False,
    thorough: bool = False,
    float32: bool = False,
    integers: bool = False,
    totals_only: bool = False,
    replay: Report | str | os.PathLike[str] | None = None,
    seed: int = Task.seed,
    false_alarm: float = Task.false_alarm,
    tolerance: float = Task.tolerance,
    power: float = Task.power,
    timeout: float = Task.timeout,
    progress: Callable[[float], None] | None = None,
    so_far: Callable[[Report], None] | None = None,
) -> Report:
    """Test whether a candidate follows a law of selection. The options are those of `fuss check`.

    The candidate is a function or class, called in this process; or "FILE.py:NAME" or
    "MODULE:NAME", run in a process of its own; or the words of a command that speaks the protocol.
    `progress` is told the part that is done. `so_far` gets an unfinished report at each finding,
    and before an interruption is raised. Raises `FussError` if nothing could be checked.
    """
    options = dict(locals())
    stored = None if replay is None else read_stored(replay)
    for name, value in stored.options.items() if stored else ():
        if options.get(name) == (check.__kwdefaults__ or {}).get(name):
            options[name] = value
        elif name != "eps" and options.get(name) != value:
            raise FussError(f"replay takes {name} from the report; leave it out")
    asked = task_of(options)

    def report(*, finished: bool) -> Report:
        task, shown = bench.task, "REPORT.json" if isinstance(replay, Report) else replay
        data = report_data(task, inquiry.findings, coverage, finished=finished)
        by_design = bench.one_draw and len(data["findings"]) == 1
        pins = task.infers_law and finished and (data["verdict"] == "pass" or by_design)
        pinned = replace(task, infers_law=False, totals_only=task.totals_only or by_design)
        return Report(
            data
            | {
                "replay": bool(stored),
                "pin": command_for(candidate, pinned) if pins else None,
                "repeat": command_for(
                    candidate, asked, None if shown is None else os.fspath(shown)
                ),
            }
        )

    def tell() -> None:
        if so_far:
            so_far(report(finished=False))

    # The search overflows on purpose. The candidate, on its own thread, keeps its warnings.
    with closing(connect(candidate, asked)) as connected, np.errstate(all="ignore"):
        bench = Bench(connected, shake_hands(connected, asked))
        if bench.task.standing(case(OPENING, 1, bench.task)) != "ordinary":
            raise FussError("no population suits this eps and this number format")
        inquiry, coverage = Inquiry(bench, tell), Coverage()
        try:
            if stored:
                replay_stored(stored, inquiry, coverage)
            else:
                run_course(inquiry, coverage, progress or (lambda done: None))
        except KeyboardInterrupt as interruption:
            interruption.add_note(str(report(finished=False)))
            tell()
            raise
        return report(finished=True)


def assert_conforms(candidate: Target, **options: Any) -> None:
    """`check`, for a test suite: raises AssertionError with the report unless it passes."""
    __tracebackhide__ = True
    report = check(candidate, **options)
    if not report.passed:
        raise AssertionError(f"\n{report}")
