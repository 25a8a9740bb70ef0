"""One whole check: the handshake, every case, then the diagnosis and the examples."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil
from typing import get_args

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Epsilon
from fuss_spec.oracle.candidates import Candidate, NoReplyError, printable
from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.catalogue import catalogue
from fuss_spec.oracle.diagnosis import Finding, diagnose, kind_of
from fuss_spec.oracle.observing import Kind, Observation, Observer, judged
from fuss_spec.oracle.protocol import HELLO, VERSION
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report_data import report_data
from fuss_spec.oracle.shrinking import Shrinker
from fuss_spec.oracle.statistics import draws_needed, threshold
from fuss_spec.oracle.task import Task
from fuss_spec.oracle.totals import SMALL_CASE_EVENTS

# A finding is of one kind, or explained by a law, or by one of four special inputs. Each takes
# one trial to confirm, and one more trial may look for dependence on earlier calls.
EXTRA_TRIALS = len(get_args(Kind)) + 6
MAX_DEATHS = 4
# After a failure the verdict stands, and the other cases serve only the diagnosis.
EFFORT_AFTER_FAILURE = 1 / 8

Progress = Callable[[float], None]


def shake_hands(candidate: Candidate, task: Task) -> Task:
    """The task, with what the candidate says of itself."""
    try:
        reply = candidate.ask(HELLO)
    except NoReplyError as error:
        raise FussError(f"the candidate did not answer the handshake: {error}") from None
    if "result" not in reply:
        raise FussError(printable(reply.get("error", reply.get("refused")), 500))
    hello = reply["result"]
    if not isinstance(hello, dict) or not isinstance(able := hello.get("capabilities"), list):
        raise FussError(f"the handshake lists no capabilities: {printable(hello, 80)}")
    if hello.get("protocol") != VERSION:
        spoken = printable(hello.get("protocol"), 20)
        raise FussError(f"the candidate speaks protocol {spoken}, and this oracle {VERSION}")
    for needed in {task.form} if task.form == "table" else (task.form, task.definition):
        if needed not in able:
            raise FussError(f"nothing was checked: the candidate lacks the capability '{needed}'")
    return replace(task, takes_eps="eps" in able, takes_seed="seed" in able and task.sampled)


def run(candidate: Candidate, task: Task, repeat: str, progress: Progress | None = None) -> Report:
    """Check a candidate. `repeat` is the command that does so again."""
    task = shake_hands(candidate, task)
    cases = catalogue(task)
    # Every trial has two families of tests: totals and independence.
    risk = task.false_alarm / (len(cases) + EXTRA_TRIALS) / 2
    limit, miss = (
        threshold(SMALL_CASE_EVENTS[task.paired], risk),
        (1 - task.power) / len(task.readings),
    )

    def draws_for(error: float) -> int:
        return draws_needed(max(error, task.tolerance), limit, miss, task.precision.slack)

    observer = Observer(candidate, task, risk)
    by_reading = observe_all(cases, observer, draws_for(task.tolerance), progress)
    findings = {reading: diagnose(seen, task) for reading, seen in by_reading.items()}
    reading = min(findings, key=lambda eps: implausibility(findings[eps]))
    observations = by_reading[reading]
    named = with_earlier_calls(findings[reading], observations, observer)
    examples = [(finding, Shrinker(finding, observer, draws_for).example()) for finding in named]
    return Report(report_data(task, reading, observations, examples, risk, miss, repeat))


def observe_all(
    cases: Sequence[Case], observer: Observer, full: int, progress: Progress | None
) -> dict[Epsilon | None, list[Observation]]:
    """Every case once, judged under each ε that the candidate may mean."""
    task = observer.task
    by_reading: dict[Epsilon | None, list[Observation]] = {eps: [] for eps in task.readings}
    failed, deaths = False, 0
    for number, case in enumerate(cases):
        effort = min(case.effort, EFFORT_AFTER_FAILURE) if failed else case.effort
        draws = max(ceil(full * effort), case.calls * case.draws_per_call, 64)
        if progress:
            progress(number / len(cases))
        observation = observer.observe(case, draws)
        for eps, seen in by_reading.items():
            seen.append(judged(read_with(eps, observation, seen), task, observer.risk))
        failed = all(any(o.problem for o in seen) for seen in by_reading.values())
        deaths += kind_of(observation) == "died"
        if observer.hung or deaths == MAX_DEATHS:
            break
    return by_reading


def read_with(
    eps: Epsilon | None, observation: Observation, before: Sequence[Observation]
) -> Observation:
    """The observation as if this ε had held for it, as it did for those `before`."""
    if eps is None:
        return observation
    earlier = tuple(each.case for each in before)
    return replace(observation, case=replace(observation.case, eps=eps), earlier=earlier)


def implausibility(findings: Sequence[Finding]) -> tuple[int, int, int]:
    """Prefer the reading of ε that leaves least unexplained, with the fewest faults."""
    return (
        sum(len(finding.failures) for finding in findings if not finding.faults),
        sum(len(finding.faults) for finding in findings),
        sum(len(finding.failures) for finding in findings),
    )


def with_earlier_calls(
    findings: list[Finding], observations: Sequence[Observation], observer: Observer
) -> list[Finding]:
    """If a case that passed now fails, the unexplained findings come from earlier calls."""
    passed = [o for o in observations if not o.problem and o.draws and o.case.span]
    if not passed or observer.hung or all(finding.faults for finding in findings):
        return findings
    # With far fewer draws, an error that was there all along is not likely to show only now.
    first = max(passed[:3], key=lambda observation: len(observation.case.fitness))
    again = observer.observe(first.case, max(first.draws // 16, 64))
    kind = kind_of(judged(again, observer.task, observer.risk))
    return [
        replace(finding, faults=["earlier-calls"])
        if not finding.faults and kind_of(finding.failures[0]) == kind == "distribution"
        else finding
        for finding in findings
    ]
