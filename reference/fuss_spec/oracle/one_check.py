"""One check, from the user's options to its report, with unfinished reports on the way."""

from collections.abc import Callable
from functools import partial
from time import monotonic

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.auto_selection import find_law_and_check
from fuss_spec.oracle.engine import Planner, Run, check_task
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.plan.given_rounds import plan_given_round
from fuss_spec.oracle.plan.rounds import plan_round, planned_rounds
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.data import build_report_data
from fuss_spec.oracle.report.stored import Stored, read_stored
from fuss_spec.oracle.task_setup import build_task


def ignore(argument: object) -> None:
    """Do nothing. It stands in for a callback that the caller did not give."""


# The search overflows on purpose. The candidate runs on another thread, and keeps its warnings.
@np.errstate(all="ignore")
def run_one_check(
    target: Target,
    options: Options,
    on_progress: Callable[[float], None] = ignore,
    on_unfinished: Callable[[Report], None] = ignore,
) -> Report:
    """Return the report of a check, or of a replay of a stored report's examples.

    `on_progress` is told the fraction of the rounds that has ended. `on_unfinished` gets the report
    so far at each finding, and again if the user interrupts the check.
    """
    stored = None if options.replay is None else read_stored(options.replay)
    task = build_task(stored.add_its_options(options) if stored else options)
    rounds = 1 if stored else int(options.rounds or planned_rounds(task))
    latest = Outcome(task)

    def report_on(outcome: Outcome, *, finished: bool) -> Report:
        return Report(build_report_data(target, options, task, outcome, finished=finished))

    def watch(outcome: Outcome) -> None:
        nonlocal latest
        has_new_findings = outcome.findings != latest.findings
        latest = outcome
        on_progress(outcome.rounds / rounds)
        if has_new_findings:
            on_unfinished(report_on(outcome, finished=False))

    run = Run(
        plan_round=choose_planner(options, stored),
        rounds=rounds,
        deadline=monotonic() + options.time_budget(),
        watch=watch,
    )
    run_check = find_law_and_check if task.infers_law else check_task
    try:
        outcome = run_check(target, task, run)
    except KeyboardInterrupt as interruption:
        unfinished = report_on(latest, finished=False)
        interruption.add_note(str(unfinished))
        on_unfinished(unfinished)
        raise

    if stored and stored.has_unreliable_example and not outcome.failures:
        raise FussError(
            "an example had not failed again when the report was made, so its passing now shows "
            "no fix; run the whole check, not a replay"
        )
    return report_on(outcome, finished=True)


def choose_planner(options: Options, stored: Stored | None) -> Planner:
    """Return the source of a check's cases: a stored report, given populations, or the search."""
    if stored:
        return stored.plan_round
    if options.populations:
        return partial(plan_given_round, options.populations)
    return plan_round
