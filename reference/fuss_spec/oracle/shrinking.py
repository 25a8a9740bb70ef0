"""From a finding's failures to one smallest example, confirmed on fresh draws."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.diagnosis import Finding, fits, kind_of, special_inputs
from fuss_spec.oracle.laws import expected_law
from fuss_spec.oracle.observing import Observation, Observer, judged
from fuss_spec.oracle.simpler_cases import intricacy, simpler_cases
from fuss_spec.oracle.task import Task

# In draws: what the search may cost beyond five small cases, and what a call and a restart cost.
BUDGET, CALL, RESTART = 600_000, 50, 100_000
MAX_TRIALS = 300
MAX_CALLS = 2_000
STATEFUL = {"remembered-range", "stale-cache", "earlier-calls"}


@dataclass(frozen=True)
class Example:
    """The observation to show for a finding."""

    observation: Observation
    confirmed: bool


@dataclass(frozen=True)
class Shrinker:
    """Looks for a smaller failure of one finding. `draws_for(error)` shows such an error."""

    finding: Finding
    observer: Observer
    draws_for: Callable[[float], int]

    def example(self) -> Example:
        """The smallest failure that could be found and then seen again."""
        first = self.finding.failures[0]
        if self.observer.hung or first.case.group == "bad input":
            return Example(first, confirmed=False)
        if STATEFUL & set(self.finding.faults):
            # Each try would change the very state that is at fault, so this one is not shrunk.
            self.observer.observe(first.earlier[-1] if first.earlier else first.case, 2)
            return Example(first, confirmed=bool(self.attempt(first.case, first.draws)))
        telling = filter(self.shows_finding, self.finding.failures)
        start = min(telling, key=effort_to_shrink, default=first)
        best = self.search(start)
        # The search picked its result from many tries, so only fresh draws can vouch for it.
        fresh = self.attempt(best.case, 2 * self.draws_to_show(best))
        return Example(fresh or start, confirmed=bool(fresh))

    def search(self, best: Observation) -> Observation:
        """Take the first simpler case that fails, again and again, within the budget."""
        budget: float = BUDGET + 5 * self.draws_for(0)
        tried = {repr(best.case)}  # As text, -0.0 differs from 0.0.
        pending = self.moves(best)
        while budget > 0 and len(tried) < MAX_TRIALS and (case := next(pending, None)):
            if repr(case) in tried:
                continue
            tried.add(repr(case))
            draws = min(self.draws_to_show(best), MAX_CALLS * case.draws_per_call)
            budget -= (draws / 100 + CALL) * len(case.fitness)
            budget -= draws + CALL * draws / case.draws_per_call
            if smaller := self.attempt(case, draws):
                best, pending = smaller, self.moves(smaller)
                budget -= RESTART * (kind_of(smaller) == "died")
        return best

    def moves(self, observation: Observation) -> Iterator[Case]:
        """Simpler cases. Shorter calls are simpler too, where they show as much."""
        case, task = observation.case, self.observer.task
        if kind_of(observation) not in ("distribution", "seed") and task.sampled:
            counts = (100,) if kind_of(observation) == "dependence" else (1, 2, 3, 10, 100)
            fewer = (count for count in counts if count < case.draws_per_call)
            yield from (replace(case, draws_per_call=count) for count in fewer)
        yield from simpler_cases(case, task)

    def attempt(self, case: Case, draws: int) -> Observation | None:
        """A new observation of a case, if it shows the finding."""
        if self.observer.hung:
            return None
        observed = self.observer.observe(case, draws)
        observation = judged(observed, self.observer.task, self.observer.risk)
        return observation if self.shows_finding(observation) else None

    def draws_to_show(self, observation: Observation) -> int:
        """Enough draws to show a failure like this one, also at half its size."""
        case, observed = observation.case, observation.observed
        if observed is None or kind_of(observation) == "seed":
            return 2 * case.draws_per_call
        if kind_of(observation) != "distribution" or case.group == "large":
            return observation.draws
        error = abs(observed - expected_law(case, self.observer.task.definition)).max()
        return min(self.draws_for(error / 2), MAX_CALLS * case.draws_per_call)

    def shows_finding(self, observation: Observation) -> bool:
        """Whether an observation is a failure of the finding's own sort."""
        return shows(observation, self.finding, self.observer.task)


def effort_to_shrink(observation: Observation) -> tuple[bool, float]:
    """Start from long calls, which give their draws cheaply, and from few and plain values."""
    case = observation.case
    slow = case.group == "many calls" and kind_of(observation) == "distribution"
    return slow, intricacy(case) + len(case.fitness)


def shows(observation: Observation, finding: Finding, task: Task) -> bool:
    """Whether it fails as the finding does, and bears out the faults that the finding names."""
    if finding.mechanisms:
        wrong_law = kind_of(observation) == "distribution"
        return wrong_law and bool(fits(observation, finding.mechanisms, task))
    if not observation.problem or kind_of(observation) != kind_of(finding.failures[0]):
        return False
    special = special_inputs(task)
    glanced = {o.problem.fault for o in finding.failures if o.problem}
    return all(
        special[fault](observation.case)
        if fault in special
        else fault not in glanced or fault == observation.problem.fault
        for fault in finding.faults
    )
