"""Which suspicions to follow up, and what has been found so far."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import inf

from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.despite_dependence import find_independent_draws
from fuss_spec.oracle.evidence.sample import SUSPICIOUS, Key, Problem, Property
from fuss_spec.oracle.evidence.slowing import is_merely_slow
from fuss_spec.oracle.evidence.trials import LEAST_CALLS, glimpse, trial
from fuss_spec.oracle.explanation.clues import clues
from fuss_spec.oracle.explanation.examples import Example, Past, example_beside_history, example_of
from fuss_spec.oracle.explanation.faults import Fault
from fuss_spec.oracle.explanation.naming import faults_of
from fuss_spec.oracle.explanation.readings import survivors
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


def confirmed(bench: Bench, suspect: Problem) -> Problem | None:
    """What a look has proposed, if it needs no statistics or a trial shows it."""
    if suspect.surprise == inf and suspect.kind != "distribution":
        return suspect
    *before, call = suspect.sample.script
    if bench.one_draw and suspect.kind == "distribution":
        return trial(bench, suspect, (*before, replace(call, count=1)), LEAST_CALLS)
    if bench.task.totals_only and suspect.surprise < inf and call.count > SHORT:
        suspect = glimpse(bench, suspect, (*before, replace(call, count=SHORT))) or suspect
    return trial(bench, suspect, suspect.sample.script, LEAST_CALLS)


class Inquiry:
    """Turns suspicions into findings, one for each property and kind of input."""

    def __init__(self, bench: Bench, tell: Callable[[], None]) -> None:
        self.bench, self.tell = bench, tell
        self.findings: list[Finding] = []
        # What each finding accounts for: one kind of problem or all (None), on one kind of input.
        self.settled: dict[tuple[Key | None, Standing], Finding] = {}
        # Special input waits, since a fault that shows on ordinary input would explain it. So does
        # a subtle error, since the search may find a gross one.
        self.waiting: dict[tuple[Key, Standing], list[Problem]] = defaultdict(list)
        self.futile: Counter[Key] = Counter()
        self.losses: Counter[Standing] = Counter()
        # The time that went into following up.
        self.seconds = 0.0

    @property
    def failed(self) -> bool:
        return any(not finding.is_caution for finding in self.findings)

    def finding_for(self, key: Key, standing: Standing = "ordinary") -> Finding | None:
        """The finding that accounts for such a problem. One on ordinary input does so anywhere."""
        get = self.settled.get
        return get((key, "ordinary")) or get((key, standing)) or get((None, standing))

    def remembers(self, *pasts: Past) -> bool:
        """Whether one of these is known to matter."""
        return any(f.example.past in pasts and not f.is_caution for f in self.findings)

    def may_ask(self, call: Call) -> bool:
        standing, task = self.bench.task.standing(call), self.bench.task
        extreme = standing in ("overflow", "subnormals", "bad")
        is_bearable = (
            self.losses[standing] < MAX_DEATHS and len(call.fitness) < self.bench.slowing.too_large
        )
        return is_bearable and (task.strict or not extreme)

    def consider(self, problem: Problem, *, tried: bool = False) -> None:
        """Follow up what a look has proposed, now or at the end; or what a trial has shown."""
        if problem.kind == "no-reply" and is_merely_slow(self.bench, problem):
            return
        standing = self.bench.task.standing(problem.sample.call)
        self.losses[standing] += {"died": 1, "no-reply": MAX_DEATHS}.get(problem.kind, 0)
        started = self.bench.elapsed()
        is_fatal = problem.kind == "no-reply" and not is_caution(problem, self.bench.task)
        if finding := self.finding_for(problem.key):
            finding.cases += problem.margin >= SUSPICIOUS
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
                if not self.finding_for(key, standing):
                    self.follow(problem, standing)

    def follow(self, suspect: Problem, standing: Standing, *, tried: bool = False) -> None:
        """Confirm a suspicion, make an example of it, and explain that."""
        bench = self.bench
        problem = suspect if tried else confirmed(bench, suspect)
        if not problem or self.finding_for(problem.key):
            # A look at draws that depend on each other may go on proposing what is not there.
            if problem or bench.totals_hold:
                self.futile[suspect.key] += 1
            return
        is_open = problem.broken == "shares" and standing == "ordinary"
        if is_open and (others := survivors(bench, bench.readings[1:], problem.sample)):
            bench.adopt(others)
            self.waiting.clear()
            raise OtherReadingError
        find = example_beside_history if self.remembers("calls") else example_of
        # It stands from here on, so that an interruption loses nothing.
        finding = Finding(Example([problem]), is_caution(problem, bench.task))
        self.findings.append(finding)
        example = find(bench, problem)
        if not example or (example.by_history and self.remembers("calls", "steps")):
            self.findings.pop()
            self.futile[problem.key] += 1
            return
        finding.example = example
        # A rare crash that first came on special input may need none.
        if bench.task.standing(example.shown.sample.call) == "ordinary":
            finding.is_caution, standing = is_caution(example.shown, bench.task), "ordinary"
        if finding.is_caution or not example.by_history:
            self.settled[problem.key, standing] = finding
        # One finding speaks for its kind of input, but no caution may hide a failure.
        speaks = not finding.is_caution or (standing == "rounding" and not bench.task.strict)
        if speaks and standing not in ("ordinary", "outside"):
            self.settled[None, standing] = finding
        self.explain(finding)

    def explain(self, finding: Finding) -> None:
        """Add the clues and faults, show the finding, and stop if it spoils all other evidence."""
        bench, shown = self.bench, finding.example.shown
        if finding.broken == "shares" and bench.task.standing(shown.sample.call) == "ordinary":
            finding.clues = list(clues(bench, shown))
        spoiled = self.remembers("calls") and not bench.candidate.restarts
        if finding.broken == "independence" and not finding.is_caution:
            spoiled |= not find_independent_draws(bench)
            finding.clues = [BY_DESIGN] if bench.one_draw else []
        finding.faults = faults_of(bench, finding.example)
        self.tell()
        if spoiled or any(fault.id == "one-based" for fault in finding.faults):
            raise EnoughError
