"""`--selection auto`: find the law that a candidate follows, and check it against that law."""

from dataclasses import replace
from math import inf

from fuss_spec.oracle.ask import Asker, Sample, Target, connect
from fuss_spec.oracle.calls import Case
from fuss_spec.oracle.engine import Run, check_task, make_first_contact, run_batch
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
    unwatched = run._replace(deadline=inf, watch=lambda outcome: None)
    with connect(target, task) as asker:
        outcome = make_first_contact(asker, unwatched)
        if outcome.failures:
            return replace(outcome, fit="none")
        outcome = identify_law(asker, unwatched)
        if outcome.failures:
            return outcome

    outcome = check_task(target, outcome.task, run)
    misfits = [finding for finding in outcome.failures if finding.broken in ("shares", "ties")]
    if not misfits:
        return outcome

    # The law was only near, so the other findings, which rest on it, are dropped.
    with connect(target, task) as asker:
        _, description = describe_selector(asker)
    return replace(outcome, findings=tuple(misfits), fit="near", description=description)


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
        # It answered no probe. Asking one as an ordinary case gives a finding that says why.
        first_probe = Case((next(probe_calls(task)),))
        return run_batch(asker, Outcome(task, fit="none"), [first_probe], run)

    misfit = find_wrong_shares(probe_samples, task)
    if misfit is None:
        return Outcome(task)

    finding = explain(asker, task, misfit)
    if finding.by_history:
        # Its law changes with earlier calls, so there is none to describe.
        return Outcome(task, findings=(finding,), fit="none")

    # A departure from a law that was never meant says nothing. The description takes its place.
    described_sample, description = describe_selector(asker)
    no_law = Problem("shares", "distribution", NO_LAW, described_sample or misfit.sample)
    finding = replace(finding, problem=no_law, clues=())
    return Outcome(task, findings=(finding,), fit="none", description=description)


def find_wrong_shares(samples: list[Sample], task: Task) -> Problem | None:
    """Return the first failure of the levels' shares on ordinary input, if there is one."""
    for sample in samples:
        if task.category(sample.call) != "ordinary":
            continue
        for problem in find_failures(sample, task):
            if problem.broken == "shares":
                return problem
    return None
