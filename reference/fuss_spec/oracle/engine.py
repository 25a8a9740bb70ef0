"""The main loop of a check: identify, and then round by round plan, ask, judge and explain."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple, TypeAlias, get_args

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask import Asker, Sample, Target, connect, is_past
from fuss_spec.oracle.calls import Case
from fuss_spec.oracle.explain.confirming import confirm
from fuss_spec.oracle.explain.finding import Finding, explain
from fuss_spec.oracle.identify import settle_reading
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Kind, Problem
from fuss_spec.oracle.judge.problems import find_suspects, is_caution, rules_out_error
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.plan import fixed_cases
from fuss_spec.oracle.task import Task

# Of the suspects that one batch gives, this many of each kind are followed up.
MAX_SUSPECTS = 3
# These problems are wrong under any law, and would spoil the search for the candidate's law or ε.
WRONG_UNDER_ANY_LAW: Sequence[Kind] = ("dependence", "no-reply")

# Given a round's number, it gives that round's cases in batches. A batch is asked at once.
Planner: TypeAlias = Callable[[Task, int], Iterable[list[Case]]]


class Run(NamedTuple):
    """Where a check gets its cases, when it stops, and who is told of its progress."""

    plan_round: Planner
    rounds: int
    # By the clock of `time.monotonic`.
    deadline: float
    # Is called with the outcome whenever that changes.
    watch: Callable[[Outcome], None]
    # Problems of other kinds are ignored.
    kinds: Sequence[Kind] = get_args(Kind)


def check_task(target: Target, task: Task, run: Run) -> Outcome:
    """Return the outcome of all rounds, or of those up to a failure or the deadline."""
    with connect(target, task) as asker:
        outcome = run_opening_case(asker, run)
        if not outcome.has_ended:
            outcome = replace(outcome, task=settle_reading(asker))
        while outcome.rounds < run.rounds and not outcome.has_ended:
            after_round = run_next_round(asker, outcome, run)
            if after_round is None:
                break
            outcome = after_round

    if outcome.is_too_slow and outcome.rounds == 0:
        timeout_message = outcome.findings[-1].problem.seen
        raise FussError(f"nothing was checked: {timeout_message}; see --timeout")
    return outcome


def run_opening_case(asker: Asker, run: Run) -> Outcome:
    """Return the outcome of one small case, which is asked before the law or ε is settled.

    It shows only whether the candidate answers in time, and whether its draws are independent.
    """
    task = asker.task.readings()[0]
    case = fixed_cases.opening_case(task)
    if task.law.has_eps and task.category(case.script[0]) != "ordinary":
        raise FussError("no population suits this eps and this number format")
    first_run = run._replace(deadline=inf, kinds=WRONG_UNDER_ANY_LAW)
    return run_batch(asker, Outcome(task), [case], first_run)


def run_next_round(asker: Asker, outcome: Outcome, run: Run) -> Outcome | None:
    """Return the outcome after one more round, or None if the deadline came before its end.

    A round that the clock interrupts leaves no trace, so that a report depends only on the
    number of rounds. A round that ends the check is returned at once, and is not counted.
    """
    number = outcome.rounds + 1
    if number == 1:
        # However slow the candidate is, it gets a verdict.
        run = run._replace(deadline=inf)
    for batch in run.plan_round(outcome.task, number):
        outcome = run_batch(asker, outcome, batch, run)
        if outcome.has_ended:
            return outcome
        if is_past(run.deadline):
            return None
    return replace(outcome, rounds=number)


def run_batch(asker: Asker, outcome: Outcome, cases: list[Case], run: Run) -> Outcome:
    """Return the outcome after some cases are asked and judged, with any new findings.

    Most batches take one pass. Further passes take the cases that are still due: those that were
    not reached because the candidate hung or died, and those that need more draws.
    """
    task = outcome.task
    outcome = outcome.with_left_out_counted(cases)
    while not outcome.has_ended:
        cases = [case for case in cases if outcome.may_ask(case)]
        if not cases:
            break
        if cases[0].group == "stored":
            # A stored example has its own earlier calls, and no others may come before it.
            asker.restart()
        samples = asker.samples(cases, run.deadline)
        if not samples:
            break
        outcome = outcome.with_cases_counted(cases, samples)
        run.watch(outcome)

        suspects = [problem for sample in samples for problem in find_suspects(sample, task)]
        suspects = [suspect for suspect in suspects if suspect.kind in run.kinds]
        outcome = investigate(asker, outcome, suspects, run)

        not_reached = cases[len(samples) :]
        cases = [*cases_to_ask_again(cases, samples, outcome), *not_reached]
    return outcome


def cases_to_ask_again(
    cases: list[Case], samples: list[Sample], outcome: Outcome
) -> Iterator[Case]:
    """Yield, as its next stage, each case that is to rule out an error and has not yet done so."""
    for case, sample in zip(cases, samples, strict=False):
        if case.error is None or outcome.has_ended or outcome.is_excused_on(sample.call):
            continue
        if rules_out_error(sample, outcome.task, case.error, case.stage):
            continue
        repeats = case.repeats if sample.failure else 2 * case.repeats
        yield case._replace(repeats=repeats, stage=case.stage + 1)


def investigate(asker: Asker, outcome: Outcome, suspects: list[Problem], run: Run) -> Outcome:
    """Return the outcome with a finding for each suspect that proves to be real and new.

    A suspect is only a hint from a few draws. It is first confirmed with fresh ones, which may
    also show that it is another problem than it seemed. Then it gets its example and its cause.
    """
    task = outcome.task
    for suspect in pick_most_telling(suspects, task):
        # Once a failure stands, the clock has no say in which others are reported with it.
        deadline = inf if outcome.failures else run.deadline
        problem = confirm(asker, task, suspect, deadline) if outcome.is_new(suspect) else None
        if problem is None or not outcome.is_new(problem):
            if is_past(deadline):
                break
            continue

        if problem.kind != "no-reply":
            # Explaining takes a while, and Ctrl-C must not lose the problem meanwhile. A timeout
            # is held back until it is seen again, since the machine may only have paused.
            unexplained = Finding(problem, is_caution(problem, task))
            run.watch(outcome.with_finding(unexplained))

        finding = explain(asker, task, problem)
        finding = replace(finding, cases=count_cases_that_show(problem, suspects))
        outcome = outcome.with_finding(finding)
        run.watch(outcome)
    return outcome


def count_cases_that_show(problem: Problem, suspects: list[Problem]) -> int:
    """Return how many of a batch's suspects clearly show a confirmed problem, but at least 1."""
    clear = [each for each in suspects if each.key == problem.key and each.margin >= SUSPICIOUS]
    return max(len(clear), 1)


def pick_most_telling(suspects: list[Problem], task: Task) -> Iterator[Problem]:
    """Yield a few suspects of each kind, starting with those that may explain the others.

    A fault on ordinary input explains the same one on special input, such as huge values.
    Dependent draws explain any wrong frequency. Beyond that, the clearest come first.
    """

    def priority(suspect: Problem) -> tuple[bool, bool, bool, float]:
        is_on_special_input = task.category(suspect.sample.call) != "ordinary"
        is_not_dependence = suspect.kind != "dependence"
        is_faint = suspect.margin < SUSPICIOUS
        return is_on_special_input, is_not_dependence, is_faint, -suspect.strength

    times_seen = Counter[object]()
    for suspect in sorted(suspects, key=priority):
        kind = (suspect.key, task.category(suspect.sample.call))
        times_seen[kind] += 1
        if times_seen[kind] <= MAX_SUSPECTS:
            yield suspect
