"""What a check has found so far. It is a value: each step gives a new one."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Literal

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Case
from fuss_spec.oracle.explain.finding import Finding
from fuss_spec.oracle.judge.evidence import Problem
from fuss_spec.oracle.laws import Category
from fuss_spec.oracle.task import Task

# A case with more individuals than this counts as large.
LARGE = 64
HANG_OR_DEATH = ("died", "no-reply")


@dataclass(frozen=True)
class Outcome:
    """The task as it was settled, the rounds that have ended, and what they showed."""

    task: Task
    rounds: int = 0
    findings: tuple[Finding, ...] = ()
    # The cases by group and size, and the draws by group.
    cases: Counter[tuple[str, int]] = field(default_factory=Counter)
    draws: Counter[str] = field(default_factory=Counter)
    # Under `auto`: how well the task's law fits, and what was seen if it does not.
    fit: Literal["fits", "near", "none"] = "fits"
    description: tuple[str, ...] = ()

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.is_caution]

    @property
    def is_too_slow(self) -> bool:
        """Whether larger calls would only time out."""
        return not self.failures and bool(self.lost_on & {"ordinary", "all-equal"})

    @property
    def has_ended(self) -> bool:
        return bool(self.failures) or self.is_too_slow

    @property
    def lost_on(self) -> set[Category]:
        """The kinds of input on which the candidate hangs or dies."""
        replayed = (finding.problem for finding in self.findings if finding.replayed_in)
        return {self.task.category(p.sample.call) for p in replayed if p.kind in HANG_OR_DEATH}

    def may_ask(self, case: Case) -> bool:
        return self.task.category(case.script[-1]) not in self.lost_on

    def is_news(self, problem: Problem) -> bool:
        return not any(finding.explains(problem, self.task) for finding in self.findings)

    def adding(self, new: Finding) -> "Outcome":
        """With a finding, and without the cautions that it explains."""
        idle = [f for f in self.findings if f.is_caution and new.explains(f.problem, self.task)]
        return replace(self, findings=(*(f for f in self.findings if f not in idle), new))

    def covering(self, cases: list[Case], samples: list[Sample]) -> "Outcome":
        """With these cases counted. One that comes again, or just to try a seed, counts once."""
        counted, draws = self.cases.copy(), self.draws.copy()
        for case, sample in zip(cases, samples, strict=False):
            call = case.script[-1]
            size, is_bad = len(call.values), self.task.category(call) == "bad"
            group = case.group or ("bad input" if is_bad else "large" if size > LARGE else "varied")
            is_again = case.stage > 1 or (case.error and self.rounds)
            counted[group, size] += not is_again and (call.seed is None or group == "stored")
            draws[group] += sample.size
        return replace(self, cases=counted, draws=draws)
