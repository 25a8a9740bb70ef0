"""Which suspicions to follow up, and what has been found so far."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import inf

import numpy as np

from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.independence import dependence
from fuss_spec.oracle.evidence.sample import SUSPICIOUS, Problem, Property, Sample
from fuss_spec.oracle.evidence.trials import LEAST_CALLS, glimpse, trial
from fuss_spec.oracle.explanation.clues import clues
from fuss_spec.oracle.explanation.examples import Example, example_beside_history, example_of
from fuss_spec.oracle.explanation.faults import Fault
from fuss_spec.oracle.explanation.naming import faults_of
from fuss_spec.oracle.explanation.readings import survivors
from fuss_spec.oracle.search.fixed import OPENING, case
from fuss_spec.oracle.search.shrinking import complexity
from fuss_spec.oracle.task import Standing, Task

MAX_FINDINGS = 8
# Input of one standing is given up after this many deaths, or after one hang.
MAX_DEATHS = 4
# So many suspicions of one kind are followed up, where they are rare or come to nothing.
MAX_TRIES = 4
# An error of less surprise than this for each draw takes over 40,000 draws to show.
SUBTLE = 0.002
# A trial of totals takes many calls however long they are, so it prefers calls of this length.
SHORT = 23
BY_DESIGN = (
    "calls of one draw show no dependence. If the draws of a call depend on each other by design, "
    "add --totals-only"
)


@dataclass
class Finding:
    """A broken property, with all that is known of it."""

    example: Example
    is_caution: bool
    faults: list[Fault] = field(default_factory=list)
    clues: list[str] = field(default_factory=list)
    cases: int = 1

    @property
    def broken(self) -> Property:
        return "history" if self.example.by_history else self.example.shown.broken


class OtherReadingError(Exception):
    """The candidate means another of the readings, under which the looks must start again."""


class EnoughError(Exception):
    """The verdict stands, and nothing more can be learned."""


def is_caution(problem: Problem, task: Task) -> bool:
    """Whether a problem leaves the verdict a pass."""
    call = problem.sample.call
    standing = task.standing(call)
    if problem.kind == "changed-input" or (
        problem.broken == "ties" and not task.law.shares_ties(call)
    ):
        return True
    if standing == "outside":
        return problem.broken != "ties" and not task.strict
    return standing == "rounding" and not (task.strict and task.thorough)


class Inquiry:
    """Turns suspicions into findings, one for each property and kind of input."""

    def __init__(self, bench: Bench, readings: list[Task], tell: Callable[[], None]) -> None:
        self.bench, self.readings, self.tell = bench, readings, tell
        self.findings: list[Finding] = []
        self.settled: dict[object, Finding] = {}
        # Special input waits, since a fault that shows on ordinary input would explain it. So does
        # a subtle error, since the search may find a gross one.
        self.waiting: dict[tuple[object, Standing], list[Problem]] = defaultdict(list)
        self.futile: Counter[object] = Counter()
        self.losses: Counter[Standing] = Counter()
        # Whether the law has been identified, and the time that went into following up.
        self.has_law, self.seconds = False, 0.0

    @property
    def failed(self) -> bool:
        return any(not finding.is_caution for finding in self.findings)

    def remembers(self, *, steps: bool) -> bool:
        """Whether earlier calls are known to matter, or the steps of a life."""
        found = (f.example for f in self.findings if f.example.by_history and not f.is_caution)
        return any((len(each.shown.sample.script) == 1) == steps for each in found)

    def may_ask(self, call: Call) -> bool:
        standing, task = self.bench.task.standing(call), self.bench.task
        extreme = standing in ("overflow", "subnormals", "bad")
        return self.losses[standing] < MAX_DEATHS and (task.strict or not extreme)

    def consider(self, problem: Problem, *, tried: bool = False) -> None:
        """Follow up what a look has proposed, now or at the end; or what a trial has shown."""
        standing = self.bench.task.standing(problem.sample.call)
        self.losses[standing] += {"died": 1, "no-reply": MAX_DEATHS}.get(problem.kind, 0)
        started = self.bench.elapsed()
        is_fatal = problem.kind == "no-reply" and not is_caution(problem, self.bench.task)
        if problem.key in self.settled:
            self.settled[problem.key].cases += problem.margin >= SUSPICIOUS
        elif tried or is_fatal:
            self.follow(problem, standing, tried=True)
        elif standing != "ordinary" or problem.strength < SUBTLE:
            self.waiting[problem.key, standing].append(problem)
        elif self.futile[problem.key] < MAX_TRIES:
            self.follow(problem, "ordinary")
        self.seconds += self.bench.elapsed() - started
        if is_fatal or self.losses["ordinary"] >= MAX_DEATHS or len(self.findings) >= MAX_FINDINGS:
            raise EnoughError

    def wind_up(self) -> None:
        """Follow up what has waited: ordinary input first, and of each kind the plainest."""

        def plainness(problem: Problem) -> tuple[float, ...]:
            return -min(problem.strength, 10 * SUBTLE), *complexity(problem.sample.script[-1:])

        waiting, self.waiting = self.waiting, defaultdict(list)
        for key, standing in sorted(waiting, key=lambda both: both[1] != "ordinary"):
            for problem in sorted(waiting[key, standing], key=plainness)[:MAX_TRIES]:
                if not {key, (key, standing), standing} & self.settled.keys():
                    self.follow(problem, standing)

    def follow(self, suspect: Problem, standing: Standing, *, tried: bool = False) -> None:
        """Confirm a suspicion, make an example of it, and explain that."""
        bench, (*before, call) = self.bench, suspect.sample.script
        if bench.task.totals_only and suspect.surprise < inf and call.count > SHORT and not tried:
            suspect = glimpse(bench, suspect, (*before, replace(call, count=SHORT))) or suspect
        script = suspect.sample.script
        certain = tried or (suspect.surprise == inf and suspect.kind != "distribution")
        problem = suspect if certain else trial(bench, suspect, script, LEAST_CALLS)
        if not problem or problem.key in self.settled:
            self.futile[suspect.key] += bool(problem)
            return
        rivals = self.readings[1:] if problem.broken == "shares" and standing == "ordinary" else []
        if others := survivors(bench, rivals, problem.sample):
            self.readings = others
            raise OtherReadingError
        find = example_beside_history if self.remembers(steps=False) else example_of
        # It stands from here on, so that an interruption loses nothing.
        finding = Finding(Example([problem]), is_caution(problem, bench.task))
        self.findings.append(finding)
        example = find(bench, problem)
        if not example or (example.by_history and "history" in self.settled):
            self.findings.pop()
            self.futile[problem.key] += 1
            return
        finding.example = example
        key = problem.key if standing == "ordinary" else (problem.key, standing)
        self.settled["history" if example.by_history and not finding.is_caution else key] = finding
        # One finding speaks for its kind of input, but no caution may hide a failure.
        speaks = not finding.is_caution or (standing == "rounding" and not bench.task.strict)
        if speaks and standing not in ("ordinary", "outside"):
            self.settled[standing] = finding
        self.explain(finding)

    def explain(self, finding: Finding) -> None:
        """Add the clues and faults, show the finding, and stop if it spoils all other evidence."""
        bench, shown = self.bench, finding.example.shown
        if finding.broken == "shares" and bench.task.standing(shown.sample.call) == "ordinary":
            finding.clues = list(clues(bench, shown))
        spoiled = self.remembers(steps=False) and not bench.candidate.restarts
        if finding.broken == "independence" and not finding.is_caution:
            spoiled |= not independent_way(bench)
            finding.clues = [BY_DESIGN] if bench.one_draw else []
        finding.faults = faults_of(bench, finding.example)
        self.tell()
        if spoiled or any(fault.id == "one-based" for fault in finding.faults):
            raise EnoughError


def independent_way(bench: Bench) -> bool:
    """Look for a way to get independent draws all the same, and keep to it."""
    if not (bench.one_draw or bench.one_call):
        call = case(OPENING, 1, bench.task)

        def is_independent(sample: Sample) -> bool:
            # Draws that never vary show no dependence, however they came about.
            return bool(sample.failure) or (
                np.ptp(sample.draws, (0, 1)).any() and not dependence(sample)
            )

        bench.one_draw = is_independent(bench.sample((replace(call, count=1),), 1_000))
        bench.one_call = not bench.one_draw and is_independent(
            bench.sample((bench.bearable(call, 20_000),), 1)
        )
    return bench.one_draw or bench.one_call
