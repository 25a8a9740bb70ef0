"""What a check has found so far. It is a value: each step gives a new one."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Literal

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Call, Case
from fuss_spec.oracle.explain.finding import Finding
from fuss_spec.oracle.judge.evidence import Problem
from fuss_spec.oracle.laws import Category
from fuss_spec.oracle.laws.own import OwnLaw
from fuss_spec.oracle.task import Task

# A case with more individuals than this counts as large.
LARGE = 64
# The kinds of input on which rounding excuses no error.
WELL_CONDITIONED: tuple[Category, ...] = ("ordinary", "all-equal")


@dataclass(frozen=True)
class Outcome:
    """The task as it was settled, the rounds that have ended, and what they showed."""

    task: Task
    rounds: int = 0
    findings: tuple[Finding, ...] = ()
    # How many cases were asked, by their group in the report and their number of individuals.
    cases: Counter[tuple[str, int]] = field(default_factory=Counter)
    # How many draws were made, by group.
    draws: Counter[str] = field(default_factory=Counter)
    # How many cases were not asked because an own law cannot be trusted on them.
    left_out: int = 0
    # The call of one such case, for the report to show.
    left_out_example: Call | None = None
    # How well the law that `--selection auto` chose fits the candidate. It is "near" if the law
    # fitted the populations that it was chosen on but failed later, and "none" if it never fitted.
    fit: Literal["fits", "near", "none"] = "fits"
    # Under `auto`: what the candidate was seen to do, if no law fits.
    description: tuple[str, ...] = ()

    @property
    def has_law(self) -> bool:
        """Whether there is a law to speak of. There is none if `auto` found none that is near."""
        return self.fit != "none"

    @property
    def failures(self) -> list[Finding]:
        """The findings that fail the check."""
        return [finding for finding in self.findings if not finding.is_caution]

    @property
    def cautions(self) -> list[Finding]:
        """The findings that do not fail the check."""
        return [finding for finding in self.findings if finding.is_caution]

    @property
    def fatal_categories(self) -> set[Category]:
        """The kinds of input on which the candidate has twice hung or died."""
        repeated = [finding.problem for finding in self.findings if finding.replayed_in]
        fatal = [problem for problem in repeated if problem.kind in ("died", "no-reply")]
        return {self.task.category(problem.sample.call) for problem in fatal}

    @property
    def is_too_slow(self) -> bool:
        """Whether the candidate has no failure, but timed out on well-conditioned input.

        Later rounds have larger calls, on which it would time out too.
        """
        if self.failures:
            return False
        return not self.fatal_categories.isdisjoint(WELL_CONDITIONED)

    @property
    def has_ended(self) -> bool:
        """Whether there is no point in asking more."""
        return bool(self.failures) or self.is_too_slow

    def may_ask(self, case: Case) -> bool:
        """Return whether a case is judged, and of no category that hangs or kills the candidate."""
        category = self.task.category(case.script[-1])
        return self.task.law.is_judged(category) and category not in self.fatal_categories

    def is_excused_on(self, call: Call) -> bool:
        """Return whether a call is ill conditioned, and a caution says that such input goes wrong.

        More draws on that call would neither rule out an error nor fail the candidate.
        """
        category = self.task.category(call)
        if category in WELL_CONDITIONED:
            return False
        cautioned_calls = [caution.problem.sample.call for caution in self.cautions]
        return category in map(self.task.category, cautioned_calls)

    def is_new(self, problem: Problem) -> bool:
        """Return whether a problem is more than a symptom of what has been found already."""
        return not any(finding.explains(problem, self.task) for finding in self.findings)

    def with_finding(self, new: Finding) -> "Outcome":
        """Return the outcome with one more finding, and without the cautions that it explains."""

        def is_superseded(old: Finding) -> bool:
            return old.is_caution and new.explains(old.problem, self.task)

        kept = [old for old in self.findings if not is_superseded(old)]
        return replace(self, findings=(*kept, new))

    def with_left_out_counted(self, cases: list[Case]) -> "Outcome":
        """Return the outcome with `left_out` raised by the cases that an own law cannot judge."""
        calls = [case.script[-1] for case in cases if not self.was_counted_before(case)]
        left_out = [call for call in calls if self.task.category(call) == "unsound"]
        if not left_out:
            return self
        earlier = [self.left_out_example] if self.left_out_example else []
        example = min([*earlier, *left_out], key=self.rank_as_example)
        return replace(self, left_out=self.left_out + len(left_out), left_out_example=example)

    def rank_as_example(self, call: Call) -> tuple[bool, bool, int]:
        """Return a key that sorts left-out calls: no weights first, then no steps, then by size."""
        law = self.task.law
        assert isinstance(law, OwnLaw)
        has_weights = not isinstance(law.weights(call.values), str)
        return has_weights, bool(call.steps), len(call.values)

    def with_cases_counted(self, cases: list[Case], samples: list[Sample]) -> "Outcome":
        """Return the outcome with these cases and their draws added to the counts."""
        case_counts = self.cases.copy()
        draw_counts = self.draws.copy()
        for case, sample in zip(cases, samples, strict=False):
            group = self.group_of(case)
            size = len(case.script[-1].values)
            # Adding 0 still creates the key, so the report's range of sizes includes this one.
            case_counts[group, size] += 0 if self.was_counted_before(case) else 1
            draw_counts[group] += sample.draw_count
        return replace(self, cases=case_counts, draws=draw_counts)

    def group_of(self, case: Case) -> str:
        """Return the row of the report that counts a case."""
        call = case.script[-1]
        if case.group:
            return case.group
        if self.task.category(call) == "bad":
            return "bad input"
        return "large" if len(call.values) > LARGE else "varied"

    def was_counted_before(self, case: Case) -> bool:
        """Return whether a case repeats an earlier population, for more draws or to test a seed."""
        is_later_stage = case.stage > 1
        is_small_case_again = case.error is not None and self.rounds > 0
        only_tries_a_seed = case.script[-1].seed is not None and case.group != "stored"
        return case.is_follow_up or is_later_stage or is_small_case_again or only_tries_a_seed
