"""A confirmed problem, with all that is known of it."""

from dataclasses import dataclass, replace

from fuss_spec.oracle.ask import Asker
from fuss_spec.oracle.explain.clues import measure_clues
from fuss_spec.oracle.explain.diagnosis import diagnose, diagnose_memory, sample_panel
from fuss_spec.oracle.explain.example import NOT_SHRUNK, find_examples, passes
from fuss_spec.oracle.explain.faults import Fault
from fuss_spec.oracle.explain.thresholds import measure_thresholds
from fuss_spec.oracle.explain.vetting import Clue, TotalsAdvice, vet_clues, vet_fault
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

    # The example that the report shows.
    problem: Problem
    is_caution: bool
    # Where the example failed again, if it did.
    replayed_in: str | None = None
    # Whether the example passes without the calls or steps that led up to it.
    by_history: bool = False
    fault: Fault | None = None
    clues: tuple[str, ...] = ()
    # How many cases of its batch showed it.
    cases: int = 1

    @property
    def broken_property(self) -> str:
        """The property that the report names."""
        return "history" if self.by_history else self.problem.broken_property

    def explains(self, other: Problem, task: Task) -> bool:
        """Return whether `other` is only a symptom of this finding, and needs no report of its own.

        A finding on ordinary input covers the same problem on any input. One on special input,
        such as values that overflow, covers only that kind of input, but there it covers every
        problem. A caution never covers a failure or a hang, since that would hide the verdict.
        """
        if self.is_caution and (other.kind == "no-reply" or not is_caution(other, task)):
            return False
        own_input = task.category(self.problem.sample.call)
        other_input = task.category(other.sample.call)
        if self.problem.key == other.key or self.spoils_other_tests():
            return own_input in ("ordinary", other_input)
        if own_input in ("ordinary", "all-equal", "outside"):
            # On such input, a different problem is likely to have a different cause.
            return False
        return own_input == other_input

    def spoils_other_tests(self) -> bool:
        """Return whether this is a failure that can make any other property look broken."""
        if self.is_caution:
            return False
        return (
            self.broken_property in ("history", "independence") or self.problem.kind == "malformed"
        )


def explain(asker: Asker, task: Task, problem: Problem) -> Finding:
    """Return the finding for a confirmed problem: its smallest example, and a fault or clues.

    Whether it is a caution or a failure is decided on that example, and not on the input where
    the problem was first seen. A problem that was met on ill-conditioned values, and is still
    there when they have been shrunk to ordinary ones, is a failure.
    """
    examples = find_examples(asker, task, problem)
    if not examples:
        return finding_without_example(problem, task)
    example = examples[-1]
    finding = Finding(
        problem=example,
        is_caution=is_caution(example, task),
        replayed_in="fresh process" if asker.candidate.restarts else "same process",
        by_history=needs_history(asker, task, example),
    )
    return add_cause(asker, task, finding, examples)


def finding_without_example(problem: Problem, task: Task) -> Finding:
    """Return the finding for a problem that did not come again. Such a timeout is a caution."""
    if problem.kind == "no-reply":
        return Finding(problem, is_caution=True, clues=(PAUSE,))
    return Finding(problem, is_caution(problem, task))


def needs_history(asker: Asker, task: Task, example: Problem) -> bool:
    """Return whether an example passes without its earlier calls, or without its steps."""
    *earlier, call = example.sample.script
    if earlier:
        return True  # An example keeps earlier calls only if it passes without them.
    if not call.steps:
        return False
    return passes(asker, task, example, call.without_history())


def add_cause(asker: Asker, task: Task, finding: Finding, examples: list[Problem]) -> Finding:
    """Return the finding with the likely fault and the clues that agree with its example."""
    example = finding.problem
    if may_be_slowness(example, task):
        return replace(finding, clues=(SLOW,))

    is_ordinary = task.category(example.sample.call) == "ordinary"
    has_wrong_law = is_ordinary and example.kind == "distribution"
    panel = []
    if has_wrong_law and finding.by_history:
        diagnosis = diagnose_memory(task, [each.sample for each in examples])
    else:
        panel = sample_panel(asker, task) if has_wrong_law else []
        diagnosis = diagnose(asker, task, example, panel)
    fault = vet_fault(diagnosis, example, task, by_history=finding.by_history)

    clues: list[Clue] = []
    if example.kind not in NOT_SHRUNK:
        clues += measure_thresholds(asker, task, example)
    if finding.broken_property == "independence" and example.seen not in (ACROSS_CALLS, SAME_DRAWS):
        readings = [] if task.infers_law else asker.task.readings()
        clues.append(TotalsAdvice(BY_DESIGN, readings))
    is_unexplained = fault is None and not finding.by_history and not finding.is_caution
    if has_wrong_law and is_unexplained:
        clues += measure_clues(asker, task, example, panel)
    return replace(finding, fault=fault, clues=vet_clues(clues, [example.sample], task))
