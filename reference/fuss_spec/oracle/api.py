"""The oracle's front door: from a user's arguments to a candidate, a task and a report."""

import os
import warnings
from collections.abc import Callable
from math import inf
from time import monotonic
from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number
from fuss_spec.model.pairs import Scheme
from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.ask.protocol import spell_out_non_finite
from fuss_spec.oracle.engine import Run, checked, inferred
from fuss_spec.oracle.laws.wording import command_for, keywords
from fuss_spec.oracle.options import task_of, with_stored
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.plan.rounds import plan_round, planned_rounds
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.data import report_data
from fuss_spec.oracle.report.stored import read_stored
from fuss_spec.oracle.report.text import is_short
from fuss_spec.oracle.task import Task

TIME_LIMIT = 60
NOT_REPEATED = ("time_limit", "progress", "so_far")


def check(
    candidate: Target,
    *,
    selection: str | None = None,
    law: Callable[..., Any] | str | None = None,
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
    rounds: int | None = None,
    time_limit: float | None = None,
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
    # The search overflows on purpose. The candidate, on its own thread, keeps its warnings.
    with np.errstate(all="ignore"):
        task = task_of(with_stored(options, stored.options) if stored else options)
        latest, last_round = Outcome(task), 1 if stored else int(rounds or planned_rounds(task))

        def watch(outcome: Outcome) -> None:
            nonlocal latest
            is_news, latest = outcome.findings != latest.findings, outcome
            if progress:
                progress(outcome.rounds / last_round)
            if so_far and is_news:
                so_far(report_of(options, task, outcome, finished=False))

        seconds = inf if rounds else TIME_LIMIT if time_limit is None else time_limit
        run = Run(
            stored.batches if stored else plan_round, last_round, monotonic() + seconds, watch
        )
        try:
            outcome = (inferred if task.infers_law else checked)(candidate, task, run)
        except KeyboardInterrupt as interruption:
            interruption.add_note(str(report := report_of(options, task, latest, finished=False)))
            if so_far:
                so_far(report)
            raise
        if stored and not stored.all_failed_again and not outcome.failures:
            raise FussError("an example had not failed again, so run the whole check, not a replay")
        return report_of(options, task, outcome, finished=True)


def report_of(options: dict[str, Any], asked: Task, outcome: Outcome, *, finished: bool) -> Report:
    """The report, with the commands that repeat it and that pin its law."""
    target, replay, task = options["candidate"], options["replay"], outcome.task
    data = report_data(asked, outcome, finished=finished, replay=replay is not None)
    defaults = (check.__kwdefaults__ or {}).items()
    given = {k: None if k in NOT_REPEATED or options[k] == x else options[k] for k, x in defaults}
    given["law"] = asked.law.settings().get("law")
    # The round that a timeout ended does not count, but it takes that round to see it.
    given["rounds"] = None if replay is not None else max(data["rounds"] + outcome.is_too_slow, 1)
    given["replay"] = "REPORT.json" if isinstance(replay, Report) else replay
    given["seed"] = asked.seed
    pinned = given | keywords(task.law.settings()) | {"eps": task.eps_text}
    pins = asked.infers_law and data["verdict"] == "pass" and replay is None
    pin = command_for(target, pinned) if pins else None
    return Report(spell_out_non_finite(data) | {"pin": pin, "repeat": command_for(target, given)})


def assert_conforms(candidate: Target, **options: Any) -> None:
    """`check`, for a test suite: raises AssertionError with the report unless it passes.

    It warns of a short pass, and of an option that had no effect.
    """
    __tracebackhide__ = True
    report = check(candidate, **options)
    if not report.passed:
        raise AssertionError(f"\n{report}")
    if is_short(data := report.data):
        short = "a short pass, of {rounds} rounds; rounds={planned_rounds} runs them all"
        warnings.warn(short.format(**data), stacklevel=2)
    for note in data["no_effect"]:
        warnings.warn(note, stacklevel=2)
