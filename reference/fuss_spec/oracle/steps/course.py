"""One whole check, in the order of its steps."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import count
from math import ceil

from fuss_spec.oracle.evidence.frequencies import returned_tolerance
from fuss_spec.oracle.evidence.promise import stages
from fuss_spec.oracle.evidence.slowing import slowing_problem
from fuss_spec.oracle.evidence.trials import failures
from fuss_spec.oracle.explanation.examples import Example
from fuss_spec.oracle.explanation.inquiry import EnoughError, Finding, Inquiry, OtherReadingError
from fuss_spec.oracle.report.data import Coverage
from fuss_spec.oracle.search import fixed
from fuss_spec.oracle.search.scripts import Look
from fuss_spec.oracle.steps.looking import BATCH, GLANCE, look_at, search
from fuss_spec.oracle.steps.opening import opening


def run_course(inquiry: Inquiry, coverage: Coverage, progress: Callable[[float], None]) -> None:
    """The whole check. It starts again whenever another reading turns out to be meant."""
    bench = inquiry.bench
    with suppress(EnoughError):
        for restarts in count():
            found = opening(bench, coverage, identify=bench.task.infers_law and not restarts)
            with suppress(OtherReadingError):
                for problem in found:
                    inquiry.consider(problem)
                examine(inquiry, coverage, progress)
                return


def examine(inquiry: Inquiry, coverage: Coverage, progress: Callable[[float], None]) -> None:
    """Gross faults first, and the long draws of the promise last."""
    bench, task = inquiry.bench, inquiry.bench.task
    look = partial(look_at, inquiry=inquiry, coverage=coverage)
    glance = ceil(GLANCE * min(task.effort, 1))
    small = [Look((call,), glance, seeds=True) for call in fixed.small(task)]
    look(small, group="small")
    look(search(inquiry, coverage, lambda done: progress(0.7 * done)), group="varied", batch=BATCH)
    look(fixed.traps(task), group="varied")
    if inquiry.remembers("calls"):  # Earlier calls may have hidden other faults.
        inquiry.futile.clear()
        for each in small:
            bench.restart()
            look([each], group="small")
    inquiry.wind_up()
    keep_promise(inquiry, coverage, lambda done: progress(0.7 + 0.3 * done))
    if not inquiry.failed and (slowing := slowing_problem(bench)):
        inquiry.findings.append(Finding(Example([slowing]), is_caution=True))
    if task.strict:
        look((Look((call,), 1) for call in fixed.bad_input(task)), group="bad input")
        inquiry.wind_up()


def keep_promise(inquiry: Inquiry, coverage: Coverage, progress: Callable[[float], None]) -> None:
    """Draw on each small case until an error of the tolerance is refuted, or a trial fails."""
    bench, task = inquiry.bench, inquiry.bench.task
    calls = list(fixed.small(task))
    coverage.errors = [] if task.sampled else [returned_tolerance(call, task) for call in calls]
    for at, call in enumerate(calls):
        if inquiry.failed or not task.sampled:
            return
        progress(at / len(calls))
        for sample, error in stages(bench, call):
            for problem in failures(bench, sample):
                inquiry.consider(problem, tried=True)
            is_cut_short = inquiry.failed or sample.failure or bench.slowing.was_given_up
            if error <= task.tolerance or is_cut_short:
                coverage.add("small", sample)
                coverage.errors.append(max(error, task.tolerance))
                break
