"""A check from start to end: identify, and then round by round plan, ask, judge and explain."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple, get_args

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask import Asker, Target, connect, is_past
from fuss_spec.oracle.calls import Case
from fuss_spec.oracle.explain.clues import describe_selector
from fuss_spec.oracle.explain.example import confirm
from fuss_spec.oracle.explain.finding import Finding, explain
from fuss_spec.oracle.identify import (
    find_likeliest_law,
    minimizing_counterpart,
    probe_calls,
    settle_reading,
)
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Kind, Problem
from fuss_spec.oracle.judge.problems import find_failures, find_suspects, is_caution, refutes
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.plan import fixed_cases
from fuss_spec.oracle.task import Task

# Of one batch's suspicions of a kind, so many get a trial.
MAX_SUSPECTS = 3
# What is wrong under any law, and would spoil the search for one.
LAW_FREE: Sequence[Kind] = ("dependence", "no-reply")
NO_LAW = "what it does here is described above; on other input, the likeliest law failed"


class Run(NamedTuple):
    """Each round's batches, when to stop, who is shown the outcome, and which problems count."""

    batches: Callable[[Task, int], Iterable[list[Case]]]
    rounds: int
    deadline: float
    watch: Callable[[Outcome], None]
    kinds: Sequence[Kind] = get_args(Kind)


def checked(target: Target, task: Task, run: Run) -> Outcome:
    """All the rounds, or those up to a failure, or those that end before the deadline."""
    with connect(target, task) as asker:
        outcome = first_contact(asker, run)
        if not outcome.has_ended:
            outcome = replace(outcome, task=settle_reading(asker))
        while outcome.rounds < run.rounds and not outcome.has_ended:
            after, limited = outcome, run if outcome.rounds else run._replace(deadline=inf)
            for batch in run.batches(outcome.task, outcome.rounds + 1):
                after = examined(asker, after, batch, limited)
                if after.has_ended or is_past(limited.deadline):
                    break
            if not after.has_ended and is_past(limited.deadline):
                break  # A round that the clock interrupts leaves no trace.
            outcome = after if after.has_ended else replace(after, rounds=after.rounds + 1)
    if outcome.is_too_slow and not outcome.rounds:
        raise FussError(f"nothing was checked: {outcome.findings[-1].problem.seen}; see --timeout")
    return outcome


def first_contact(asker: Asker, run: Run) -> Outcome:
    """Whether the candidate answers at all, and with independent draws."""
    task = asker.task.readings()[0]
    case = fixed_cases.first_contact_case(task)
    if task.law.usual_eps and task.category(case.script[0]) != "ordinary":
        raise FussError("no population suits this eps and this number format")
    return examined(asker, Outcome(task), [case], run._replace(deadline=inf, kinds=LAW_FREE))


def examined(asker: Asker, outcome: Outcome, cases: list[Case], run: Run) -> Outcome:
    """The outcome after a batch, with a finding for each new problem."""
    task = outcome.task
    while not outcome.has_ended and (cases := list(filter(outcome.may_ask, cases))):
        if cases[0].group == "stored":
            asker.restart()
        if not (samples := asker.samples(cases, run.deadline)):
            break
        run.watch(outcome := outcome.covering(cases, samples))
        seen = [p for s in samples for p in find_suspects(s, task) if p.kind in run.kinds]
        outcome = with_findings(asker, outcome, seen, run)
        # A small case is asked again until it keeps the promise: twice as often, if it answered.
        cases = [
            case._replace(repeats=case.repeats * (1 if got.failure else 2), stage=case.stage + 1)
            for case, got in zip(cases, samples, strict=False)
            if case.error and not refutes(got, task, case.error, case.stage)
        ] + cases[len(samples) :]
    return outcome


def with_findings(asker: Asker, outcome: Outcome, seen: list[Problem], run: Run) -> Outcome:
    """Confirm and explain what is suspected. Once a failure stands, the clock has no more say."""
    task = outcome.task
    for suspect in most_telling(seen, task):
        deadline = inf if outcome.failures else run.deadline
        problem = outcome.is_news(suspect) and confirm(asker, task, suspect, deadline)
        if problem and outcome.is_news(problem):
            if problem.kind != "no-reply":  # So that an interruption does not lose it.
                run.watch(outcome.adding(Finding(problem, is_caution(problem, task))))
            showing = sum(p.key == problem.key and p.margin >= SUSPICIOUS for p in seen)
            finding = replace(explain(asker, task, problem), cases=max(showing, 1))
            run.watch(outcome := outcome.adding(finding))
        elif is_past(deadline):
            break
    return outcome


def most_telling(problems: list[Problem], task: Task) -> Iterable[Problem]:
    """A few of each kind. Ordinary input explains special input, and dependence any frequency."""

    def rank(problem: Problem) -> tuple[float, ...]:
        is_special = task.category(problem.sample.call) != "ordinary"
        is_faint = problem.margin < SUSPICIOUS
        return is_special, problem.kind != "dependence", is_faint, -problem.strength

    counts = Counter[object]()
    for problem in sorted(problems, key=rank):
        counts[kind := (problem.key, task.category(problem.sample.call))] += 1
        if counts[kind] <= MAX_SUSPECTS:
            yield problem


def inferred(target: Target, task: Task, run: Run) -> Outcome:
    """The check of the likeliest law. It starts afresh, so it is the very one that is pinned."""
    with connect(target, task) as asker:
        outcome = first_contact(asker, quiet := run._replace(deadline=inf, watch=lambda _: None))
        outcome = replace(outcome, fit="none") if outcome.failures else identified(asker, quiet)
    if outcome.failures:
        return outcome
    outcome = checked(target, outcome.task, run)
    wrong = tuple(f for f in outcome.failures if f.broken in ("shares", "ties"))
    if not wrong:
        return outcome
    # A law that does not fit has no say in what the candidate must answer.
    with connect(target, task) as asker:
        return replace(outcome, findings=wrong, fit="near", description=describe_selector(asker)[1])


def identified(asker: Asker, run: Run) -> Outcome:
    """The likeliest law as a task, or the failure if the probes reject it."""
    task, samples = find_likeliest_law(asker, asker.task)
    task = replace(minimizing_counterpart(task) if task.minimize else task, infers_law=False)
    if not samples:  # It answered no probe, and this shows why.
        return examined(asker, Outcome(task, fit="none"), [Case((next(probe_calls(task)),))], run)
    found = (
        p for s in samples if task.category(s.call) == "ordinary" for p in find_failures(s, task)
    )
    if not (problem := next((p for p in found if p.broken == "shares"), None)):
        return Outcome(task)
    if (finding := explain(asker, task, problem)).by_history:
        return Outcome(task, findings=(finding,), fit="none")
    sample, told = describe_selector(asker)
    bare = Problem("shares", "distribution", NO_LAW, sample or problem.sample)
    finding = replace(finding, problem=bare, clues=())
    return Outcome(task, findings=(finding,), fit="none", description=told)
