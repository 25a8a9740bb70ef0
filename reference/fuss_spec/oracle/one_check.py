"""One check, from the user's options to its report, with news for the caller on the way."""

from collections.abc import Callable
from time import monotonic

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.auto_selection import find_law_and_check
from fuss_spec.oracle.engine import Run, check_task
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.plan.rounds import plan_round, planned_rounds
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.data import build_report_data
from fuss_spec.oracle.report.stored import read_stored
from fuss_spec.oracle.task_setup import build_task


# The search overflows on purpose. The candidate runs on another thread, and keeps its warnings.
@np.errstate(all="ignore")
def run_one_check(
    target: Target,
    options: Options,
    progress: Callable[[float], None] | None,
    so_far: Callable[[Report], None] | None,
) -> Report:
    """Return the report of a check, or of a replay. `check` explains the two functions."""
    if options.replay is None:
        stored = None
        task = build_task(options)
        rounds = int(options.rounds or planned_rounds(task))
    else:
        stored = read_stored(options.replay)
        task = build_task(stored.complete(options))
        rounds = 1

    latest = Outcome(task)

    def report_on(outcome: Outcome, *, finished: bool) -> Report:
        return Report(build_report_data(target, options, task, outcome, finished=finished))

    def watch(outcome: Outcome) -> None:
        nonlocal latest
        has_new_findings = outcome.findings != latest.findings
        latest = outcome
        if progress:
            progress(outcome.rounds / rounds)
        if so_far and has_new_findings:
            so_far(report_on(outcome, finished=False))

    run = Run(
        plan_round=stored.plan_round if stored else plan_round,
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
        if so_far:
            so_far(unfinished)
        raise

    # An example that did not fail twice on the faulty code cannot show that it is mended.
    if stored and not stored.all_failed_again and not outcome.failures:
        raise FussError("an example had not failed again, so run the whole check, not a replay")
    return report_on(outcome, finished=True)
