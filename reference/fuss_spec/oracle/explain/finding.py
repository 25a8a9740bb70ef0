"""A confirmed problem, with all that is known of it."""

from dataclasses import dataclass, replace

from fuss_spec.oracle.ask import Asker
from fuss_spec.oracle.explain.clues import clues
from fuss_spec.oracle.explain.example import examples, passes
from fuss_spec.oracle.explain.faults import Fault, likely_fault, memory_fault, panel
from fuss_spec.oracle.judge.evidence import Problem
from fuss_spec.oracle.judge.independence import ACROSS_CALLS, SAME_DRAWS
from fuss_spec.oracle.judge.problems import is_caution, may_be_slowness
from fuss_spec.oracle.task import Task

BY_DESIGN = "if the draws of a call depend on each other by design, add --totals-only"
PAUSE = "the silence did not come again, so it is taken for a pause"
SLOW = "it may merely be slow on so large a call. Raise --timeout; with --thorough this fails"


@dataclass(frozen=True)
class Finding:
    """A broken property: a failure, or a caution that leaves the verdict a pass."""

    problem: Problem
    is_caution: bool
    # Where the example failed again, if it did.
    replayed_in: str | None = None
    by_history: bool = False
    fault: Fault | None = None
    clues: tuple[str, ...] = ()
    # How many cases of its batch showed it.
    cases: int = 1

    @property
    def broken(self) -> str:
        return "history" if self.by_history else self.problem.broken

    def explains(self, other: Problem, task: Task) -> bool:
        """It stands for its key or for its special input. No caution hides a failure or a hang."""
        if self.is_caution and (other.kind == "no-reply" or not is_caution(other, task)):
            return False
        spoils_all = self.broken in ("history", "independence") or self.problem.kind == "malformed"
        own, theirs = task.category(self.problem.sample.call), task.category(other.sample.call)
        if self.problem.key == other.key or (spoils_all and not self.is_caution):
            return own in ("ordinary", theirs)
        return own == theirs and own not in ("ordinary", "all-equal", "outside")


def explain(asker: Asker, task: Task, problem: Problem) -> Finding:
    """The smallest example of a problem, with its likely fault or else with clues."""
    if not (failing := examples(asker, task, problem)):
        is_pause = problem.kind == "no-reply"
        return Finding(problem, is_pause or is_caution(problem, task), clues=(PAUSE,) * is_pause)
    shown, (*earlier, call) = failing[-1], failing[-1].sample.script
    is_history = earlier or (call.steps and passes(asker, task, shown, call.without_history()))
    where = "fresh process" if asker.candidate.restarts else "same process"
    finding = Finding(shown, is_caution(shown, task), where, bool(is_history))
    is_wrong_law = task.category(call) == "ordinary" and shown.kind == "distribution"
    if may_be_slowness(shown, task):
        return replace(finding, clues=(SLOW,))
    if is_history and is_wrong_law:
        return replace(finding, fault=memory_fault(task, [each.sample for each in failing]))
    others = panel(asker, task) if is_wrong_law else []
    finding = replace(finding, fault=likely_fault(asker, task, shown, others))
    if finding.broken == "independence" and shown.seen not in (ACROSS_CALLS, SAME_DRAWS):
        return replace(finding, clues=(BY_DESIGN,))
    if is_wrong_law and not finding.fault and not finding.is_caution:
        return replace(finding, clues=tuple(clues(asker, task, shown, others)))
    return finding
