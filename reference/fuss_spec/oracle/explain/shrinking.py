"""From a script that fails to a simpler one that fails too, within a budget."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from math import inf, isqrt

from fuss_spec.oracle.ask import Asker
from fuss_spec.oracle.calls import Call, Case, Script
from fuss_spec.oracle.explain.confirming import find_matching
from fuss_spec.oracle.explain.simplifying import (
    COUNT,
    QUIET_DRAWS,
    SIZE,
    Dimension,
    cut_after,
    runs_of_draws,
    with_fewer_individuals,
    with_less_history,
    with_plain_values,
    with_rounder_values,
    without_middle_individual,
)
from fuss_spec.oracle.explain.sizing import case_to_show
from fuss_spec.oracle.judge.evidence import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.problems import find_suspects
from fuss_spec.oracle.task import Task

# Rounder values may let more be removed, so the whole is done so many times.
PASSES = 2
# From here on, a size, a count or a number of draws is bisected, and its threshold is told.
LARGE = 16
# What the greedy search may spend. An attempt costs 1, and 1 more if it needs a restart.
BUDGET = 150
# What it may spend if not even one individual can go, so that most attempts will be in vain.
BUDGET_AT_THRESHOLD = 30
# What a phase of bisection may spend. It makes few attempts, but they may be large.
BISECTION_BUDGET = 300
# An attempt also costs 1 for so many draws,
DRAWS_PER_COST = 20_000
# 1 for so many calls,
CALLS_PER_COST = 100
# and 1 for so many individuals and steps in all those calls.
ITEMS_PER_COST = 100_000
# To stay plain to see, a smaller example must keep this part of the largest error so far.
KEPT_ERROR = 0.6
# An error above this is plain enough, and counts as no more than this.
LARGE_ERROR = 0.25


def shrink(asker: Asker, task: Task, failure: Problem, stretch: bool) -> list[Problem]:
    """Return the failure, and after it the same problem on ever simpler scripts.

    A large size and a long run of draws are first bisected, which ends at the threshold if the
    fault has one. The rest is greedy: it goes on from the first simpler script that still shows
    the problem. That may move a threshold, so at the end the two numbers are lowered again. The
    budgets count work and not time, so slow code gets the same example, later.

    To save draws, a suspicion is enough for each step. The caller must confirm the result. With
    `stretch`, each attempt gets its draws from one long call, and not from repeats.
    """
    shrinker = Shrinker(asker, task, failure, stretch)
    shrinker.grant(BISECTION_BUDGET)
    for dimension in (SIZE, QUIET_DRAWS):
        if dimension.measure(shrinker.script) >= LARGE:
            shrinker.bisect(dimension)

    greedy_budget = BUDGET
    if SIZE.measure(shrinker.script) >= LARGE:
        # Individuals that cannot go would use up the budget before their values had a turn.
        plainer = with_plain_values(shrinker.script, task)
        rounder = with_rounder_values(shrinker.script, task)
        if shrinker.adopt_first_failing(chain(plainer, rounder)):
            shrinker.lower_again(SIZE)
        if shrinker.needs_its_size():
            greedy_budget = BUDGET_AT_THRESHOLD

    shrinker.grant(greedy_budget)
    for _ in range(PASSES):
        for simplify in (with_less_history, with_fewer_individuals):
            while shrinker.adopt_first_failing(simplify(shrinker.script, task)):
                pass
        shrinker.adopt_first_failing(with_rounder_values(shrinker.script, task))

    shrinker.grant(BISECTION_BUDGET)
    for dimension in (SIZE, QUIET_DRAWS):
        shrinker.lower_again(dimension)
    return shrinker.failing


def shrink_count(asker: Asker, task: Task, failure: Problem) -> Problem | None:
    """Return the problem on the shortest call that shows it, or None if the count hardly matters.

    Each attempt has fresh seeds. Under one seed, any rare fault would have a shortest call.
    """
    *earlier, call = failure.sample.script
    if not task.is_sampled or call.count < LARGE:
        return None
    unseeded = replace(failure.sample, script=(*earlier, replace(call, seed=None)))
    shrinker = Shrinker(asker, task, replace(failure, sample=unseeded), stretch=False)
    shrinker.grant(BISECTION_BUDGET)

    if failure.sample.failure:
        shrinker.bisect(COUNT)
        return shrinker.failing[-1]
    if failure.kind != "distribution":
        return None
    # Short calls must be repeated often to show a law, so none under this length is tried.
    short = LARGE - 1
    short_case = case_to_show(asker, failure, COUNT.cut_down(shrinker.script, short, task))
    if cost_of(short_case, short * short_case.repeats) > BUDGET:
        return None
    if shrinker.adopt_cut(COUNT, short):
        return None
    shrinker.bisect(COUNT, passing=short)
    return shrinker.failing[-1]


class Shrinker:
    """A shrinking under way: the failures so far, and what is left of the budget."""

    def __init__(self, asker: Asker, task: Task, failure: Problem, stretch: bool) -> None:
        self.asker = asker
        self.task = task
        self.stretch = stretch
        self.failing = [failure]
        self.budget = 0.0
        # If earlier calls matter, one attempt must leave no state behind for the next.
        self.needs_restarts = len(failure.sample.script) > 1

    @property
    def script(self) -> Script:
        """The simplest script that has failed so far."""
        return self.failing[-1].sample.script

    def grant(self, budget: float) -> None:
        """Start a phase with this budget, unless an attempt has timed out."""
        if self.budget > -inf:
            self.budget = budget

    def adopt_first_failing(self, proposals: Iterable[Script]) -> bool:
        """Go on from the first proposal that still fails, and return whether there was one."""
        for proposal in proposals:
            if self.budget <= 0:
                return False
            if not is_fair_step(self.script, proposal, self.task):
                continue
            problem = self.attempt(proposal)
            if problem is not None:
                self.failing.append(problem)
                return True
        return False

    def adopt_cut(self, dimension: Dimension, number: int) -> bool:
        """Go on from the script cut down to this number, and return whether that still failed."""
        return self.adopt_first_failing([dimension.cut_down(self.script, number, self.task)])

    def bisect(self, dimension: Dimension, passing: int | None = None) -> None:
        """Lower a number until the script passes with one less. `passing` is known to pass."""
        if passing is None:
            passing = dimension.least - 1
        failing = dimension.measure(self.script)
        while failing - passing > 1 and self.budget > 0:
            middle = number_between(passing, failing)
            if self.adopt_cut(dimension, middle):
                failing = middle
            else:
                passing = middle

    def lower_again(self, dimension: Dimension) -> None:
        """Bisect a large number anew, unless the script still passes with one less."""
        number = dimension.measure(self.script)
        if number >= LARGE and self.adopt_cut(dimension, number - 1):
            self.bisect(dimension)

    def needs_its_size(self) -> bool:
        """Return whether the script is large, has no history, and passes with one less."""
        has_history = len(self.script) > 1 or bool(self.script[-1].steps)
        if has_history or SIZE.measure(self.script) < LARGE:
            return False
        return not self.adopt_first_failing([without_middle_individual(self.script, self.task)])

    def attempt(self, script: Script) -> Problem | None:
        """Run a script at the budget's cost, and return the problem if it shows plainly there."""
        if self.needs_restarts:
            self.asker.restart()
        case = case_to_show(self.asker, self.failing[-1], script, self.stretch)
        sample = self.asker.sample(case)
        self.budget -= cost_of(case, sample.draw_count)
        if self.needs_restarts:
            self.budget -= 1
        if sample.failure == "no-reply":
            self.budget = -inf  # Each further attempt might cost another timeout.

        problem = find_matching(self.failing[0], find_suspects(sample, self.task, SUSPICIOUS))
        largest_error = max(earlier.error for earlier in self.failing)
        if problem is None or problem.error < KEPT_ERROR * min(largest_error, LARGE_ERROR):
            return None
        return problem


def number_between(low: int, high: int) -> int:
    """Return where to bisect two numbers that are at least 2 apart.

    If they are far apart, that is their geometric mean, since small attempts are cheap.
    """
    positive_low = max(low, 1)
    if high > 4 * positive_low:
        return isqrt(high * positive_low)
    return (low + high) // 2


def cost_of(case: Case, draws: int) -> float:
    """Return what it takes from a budget to run a case that makes so many draws."""
    calls = len(case.script) + case.repeats
    call = case.script[-1]
    items_sent = (len(call.fitness) + len(call.steps)) * case.repeats
    return 1 + draws / DRAWS_PER_COST + calls / CALLS_PER_COST + items_sent / ITEMS_PER_COST


def is_fair_step(present: Script, proposal: Script, task: Task) -> bool:
    """Return whether the proposal is input on which a failure counts as much as on `present`."""
    present_call = present[-1]
    present_category = task.category(present_call)
    # A user's own population may be larger, or worse conditioned, than any that is generated.
    max_workload = max(task.law.max_workload, task.law.workload(present_call))
    for call in set(proposal) - set(present):
        if call.founders == 0 or task.law.workload(call) > max_workload:
            return False
        is_like_present = task.category(call) == present_category != "bad"
        if not (task.admits(call) or is_like_present):
            return False
        if not draws_on_ordinary_input(call, task):
            return False
    # Special input may turn out not to be needed, but no other special kind may come in.
    return task.category(proposal[-1]) in (present_category, "ordinary")


def draws_on_ordinary_input(call: Call, task: Task) -> bool:
    """Return whether the population is ordinary input at each draw among the call's steps."""
    moments = (cut_after(call, run.start) for run in runs_of_draws(call))
    return all(task.category(moment) == "ordinary" for moment in moments)
