"""`--selection auto`: find the law and check it, or say that there is none and what was seen."""

from dataclasses import replace

from fuss_spec.oracle.ask import Asker, Target, connected
from fuss_spec.oracle.course import Run, checked, first_contact
from fuss_spec.oracle.explain.clues import description
from fuss_spec.oracle.explain.finding import explained
from fuss_spec.oracle.identify.selection import is_near, likeliest, minimizing
from fuss_spec.oracle.judge import Problem, failures
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.task import Task

NO_LAW = "what it does here is described above; on other input, the likeliest law failed"


def inferred(target: Target, task: Task, run: Run) -> Outcome:
    """The check of the likeliest law. It starts afresh, so it is the very one that is pinned."""
    with connected(target, task) as asker:
        outcome = first_contact(asker, run._replace(watch=lambda _: None))
        outcome = replace(outcome, fit="none") if outcome.failed else identified(asker)
    if outcome.failed:
        return outcome
    outcome = checked(target, outcome.task, run)
    wrong = tuple(
        f for f in outcome.findings if f.broken in ("shares", "ties") and not f.is_caution
    )
    if not wrong:
        return outcome
    # A law that does not fit has no say in what the candidate must answer.
    with connected(target, task) as asker:
        return replace(outcome, findings=wrong, fit="near", description=description(asker)[1])


def identified(asker: Asker) -> Outcome:
    """The likeliest law as a task, or the failure if the probes reject it."""
    task, samples = likeliest(asker, asker.task)
    task = replace(minimizing(task) if task.minimize else task, infers_law=False)
    found = (p for s in samples if task.category(s.call) == "ordinary" for p in failures(s, task))
    if not (problem := next((p for p in found if p.broken == "shares"), None)):
        return Outcome(task)
    if (finding := explained(asker, task, problem)).by_history:
        return Outcome(task, findings=(finding,), fit="none")
    sample, told = description(asker)
    if is_near(task, samples):
        return Outcome(task, findings=(finding,), fit="near", description=told)
    bare = Problem("shares", "distribution", NO_LAW, sample or problem.sample)
    return Outcome(
        task, 0, (replace(finding, problem=bare, clues=()),), fit="none", description=told
    )
