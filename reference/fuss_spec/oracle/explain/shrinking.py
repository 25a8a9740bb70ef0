"""From a script that fails to a simpler one that fails too, within a budget."""

from collections.abc import Iterable
from math import inf

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Script
from fuss_spec.oracle.explain.confirming import find_matching
from fuss_spec.oracle.explain.simplifying import (
    cut_after,
    with_fewer_individuals,
    with_less_history,
    with_rounder_values,
)
from fuss_spec.oracle.explain.sizing import case_to_show
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.problems import find_suspects
from fuss_spec.oracle.task import Task

# Rounder values may let more be removed, so the whole is done so many times.
PASSES = 2
# What one shrinking may spend. An attempt costs 1, and 1 more if it needs a restart.
BUDGET = 150
# An attempt also costs 1 for so many draws,
COSTLY_DRAWS = 20_000
# and 1 for so many calls.
COSTLY_CALLS = 100
# To stay plain to see, a smaller example must keep this part of the largest error so far.
KEPT_ERROR = 0.6
# An error above this is plain enough, and counts as no more than this.
LARGE_ERROR = 0.25


def shrink(asker: Asker, task: Task, failure: Problem, stretch: bool) -> list[Problem]:
    """Return the failure, and after it the same problem on ever simpler scripts.

    The search is greedy: it goes on from the first simpler script that still shows the problem.
    It removes calls and steps, then individuals, and then rounds the values that are left. The
    budget counts work and not time, so slow code gets the same example, later.

    To save draws, a suspicion is enough for each step. The caller must confirm the result.
    """
    shrinker = Shrinker(asker, task, failure, stretch)
    for _ in range(PASSES):
        for simplify in (with_less_history, with_fewer_individuals):
            while shrinker.adopt_first_failing(simplify(shrinker.script, task)):
                pass
        shrinker.adopt_first_failing(with_rounder_values(shrinker.script, task))
    return shrinker.failing


class Shrinker:
    """A shrinking under way: the failures so far, and what is left of the budget."""

    def __init__(self, asker: Asker, task: Task, failure: Problem, stretch: bool) -> None:
        self.asker = asker
        self.task = task
        self.stretch = stretch
        self.failing = [failure]
        self.budget = float(BUDGET)
        # If earlier calls matter, one attempt must not be the past of the next.
        self.needs_restarts = len(failure.sample.script) > 1

    @property
    def script(self) -> Script:
        """The simplest script that has failed so far."""
        return self.failing[-1].sample.script

    def adopt_first_failing(self, proposals: Iterable[Script]) -> bool:
        """Go on from the first proposal that still fails, and return whether there was one."""
        for proposal in proposals:
            if self.budget <= 0:
                return False
            if not self.is_allowed(proposal):
                continue
            problem = self.attempt(proposal)
            if problem is not None:
                self.failing.append(problem)
                return True
        return False

    def is_allowed(self, proposal: Script) -> bool:
        """Return whether a failure on the proposed script would count as the present one does."""
        new_calls = set(proposal) - set(self.script)
        if not all(is_legal(call, self.task) for call in new_calls):
            return False
        # Special input may turn out not to be needed, but no other special kind may come in.
        present_category = self.task.category(self.script[-1])
        return self.task.category(proposal[-1]) in (present_category, "ordinary")

    def attempt(self, script: Script) -> Problem | None:
        """Run a script at the budget's cost, and return the problem if it shows plainly there."""
        if self.needs_restarts:
            self.asker.restart()
        case = case_to_show(self.asker, self.failing[-1], script, self.stretch)
        sample = self.asker.sample(case)
        self.budget -= self.cost_of(case, sample)

        problem = find_matching(self.failing[0], find_suspects(sample, self.task, SUSPICIOUS))
        largest_error = max(earlier.error for earlier in self.failing)
        if problem is None or problem.error < KEPT_ERROR * min(largest_error, LARGE_ERROR):
            return None
        return problem

    def cost_of(self, case: Case, sample: Sample) -> float:
        """Return what an attempt takes from the budget. One that timed out takes all of it."""
        if sample.failure == "no-reply":
            return inf
        calls = len(case.script) + case.repeats
        cost = 1 + sample.size / COSTLY_DRAWS + calls / COSTLY_CALLS
        return cost + 1 if self.needs_restarts else cost


def is_legal(call: Call, task: Task) -> bool:
    """Return whether a candidate must answer this call, and every draw among its steps."""
    if call.founders == 0 or not task.admits(call):
        return False
    if task.law.cost(call) > task.law.most_cost:
        return False
    draws = (place for place, (action, _) in enumerate(call.steps) if action == "draw")
    return all(task.category(cut_after(call, place)) == "ordinary" for place in draws)
