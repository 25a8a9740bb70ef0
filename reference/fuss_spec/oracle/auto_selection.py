"""`--selection auto`: find the law that a candidate follows, and check it against that law."""

from dataclasses import replace
from math import inf

from fuss_spec.oracle.ask import Asker, Sample, Target, connect
from fuss_spec.oracle.calls import Case
from fuss_spec.oracle.engine import Run, check_task, run_batch, run_opening_case
from fuss_spec.oracle.explain.clues import describe_selector
from fuss_spec.oracle.explain.finding import explain
from fuss_spec.oracle.identify import find_likeliest_law, minimizing_counterpart, probe_calls
from fuss_spec.oracle.judge.evidence import Problem
from fuss_spec.oracle.judge.problems import find_failures
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.task import Task

NO_LAW = "what it does here is described above; on other input, the likeliest law failed"


def find_law_and_check(target: Target, task: Task, run: Run) -> Outcome:
    """Return the outcome of checking the likeliest law, or the failure that no known law fits.

    The check starts on a new connection. So it is the very check that the user gets by naming
    that law, and the report can offer its command.
    """
    silent_and_untimed = run._replace(deadline=inf, watch=lambda outcome: None)
    with connect(target, task) as asker:
        outcome = run_opening_case(asker, silent_and_untimed)
        if outcome.failures:
            return replace(outcome, fit="none")
        outcome = identify_law(asker, silent_and_untimed)
        if outcome.failures:
            return outcome

    outcome = check_task(target, outcome.task, run)
    wrong_frequencies = [
        each for each in outcome.failures if each.broken_property in ("shares", "ties")
    ]
    if not wrong_frequencies:
        return outcome

    # The candidate is only near to this law. The other findings assume the law, so they go.
    shown_samples = [finding.problem.sample for finding in wrong_frequencies]
    with connect(target, task) as asker:
        _, description = describe_selector(asker, shown_samples)
    return replace(outcome, findings=tuple(wrong_frequencies), fit="near", description=description)


def identify_law(asker: Asker, run: Run) -> Outcome:
    """Return an outcome whose task has the likeliest law. It fails if even that law does not fit.

    The law is chosen on a few populations, the probes. If they reject it, the candidate follows
    no known law, and the outcome describes what it does.
    """
    task, probe_samples = find_likeliest_law(asker, asker.task)
    if task.minimize:
        task = minimizing_counterpart(task)
    task = replace(task, infers_law=False)

    if not probe_samples:
        # The candidate answered no probe. As an ordinary case, one gives a finding that says why.
        first_probe = Case((next(probe_calls(task)),))
        return run_batch(asker, Outcome(task, fit="none"), [first_probe], run)

    wrong_shares = find_failure_of_shares(probe_samples, task)
    if wrong_shares is None:
        return Outcome(task)

    finding = explain(asker, task, wrong_shares)
    if finding.by_history:
        # The candidate's law changes with earlier calls, so it has no single law to describe.
        return Outcome(task, findings=(finding,), fit="none")

    if finding.fault:
        # A fault is told only beside the example that bears it out.
        _, description = describe_selector(asker, [finding.problem.sample])
        return Outcome(task, findings=(finding,), fit="none", description=description)

    # The user never named this law, so how the candidate differs from it is of no interest. The
    # report describes what the candidate does instead.
    described_sample, description = describe_selector(asker)
    no_law = Problem("shares", "distribution", NO_LAW, described_sample or wrong_shares.sample)
    finding = replace(finding, problem=no_law, clues=())
    return Outcome(task, findings=(finding,), fit="none", description=description)


def find_failure_of_shares(samples: list[Sample], task: Task) -> Problem | None:
    """Return the first failure of the levels' shares on ordinary input, if there is one."""
    for sample in samples:
        if task.category(sample.call) != "ordinary":
            continue
        for problem in find_failures(sample, task):
            if problem.broken_property == "shares":
                return problem
    return None
