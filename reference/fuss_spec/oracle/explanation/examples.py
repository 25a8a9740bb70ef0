"""The example of a failure: what a fresh process shows it to need, such as earlier calls."""

from dataclasses import dataclass, replace
from math import inf
from typing import Literal, TypeAlias

from fuss_spec.oracle.calls import Call, Script
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.sample import Problem
from fuss_spec.oracle.evidence.trials import glimpse, is_free_of, trial, wrong_frequencies
from fuss_spec.oracle.explanation.in_place import history_in_place
from fuss_spec.oracle.explanation.simplifying import grosser, lengthened, simplified
from fuss_spec.oracle.search.fixed import case

# Where the example failed again.
Replay: TypeAlias = Literal["fresh process", "same process"] | None
# Earlier calls, or the steps in the life of a population.
Past: TypeAlias = Literal["calls", "steps"]

# A bad answer may come only now and then. It gets this many chances to come alone.
CHANCES = 200
# So many seconds stand for a hang while it is shrunk. The result then gets the whole timeout.
BRIEF_SILENCE = 0.5


@dataclass(frozen=True)
class Example:
    """The failures that were seen on the way, of which the last is shown."""

    trail: list[Problem]
    replay: Replay = None
    # Whether the last call was seen to pass without the calls or steps before it.
    by_history: bool = False

    @property
    def shown(self) -> Problem:
        return self.trail[-1]

    @property
    def past(self) -> Past | None:
        """What the last call fails only after."""
        if not self.by_history:
            return None
        return "calls" if len(self.shown.sample.script) > 1 else "steps"


def afresh(bench: Bench, like: Problem, script: Script, least_calls: int = 1) -> Problem | None:
    """A trial in a fresh process, if there can be one."""
    bench.restart()
    found = trial(bench, like, script, least_calls)
    return found if found and found.key == like.key else None


def example_of(bench: Bench, problem: Problem) -> Example:
    """The smallest example, and whether it needs earlier calls."""
    if not bench.candidate.restarts and (script := history_in_place(bench, problem)):
        return Example([problem.after(script)], None, True)
    return (
        shrunk_in_place(bench, problem)
        or shrunk_afresh(bench, problem)
        or on_any_input(bench, problem)
        or with_history(bench, problem)
    )


def shrunk_in_place(bench: Bench, problem: Problem) -> Example | None:
    """Shrinking where the candidate stands is quick, and sound unless earlier calls matter."""
    hangs = problem.kind == "no-reply"
    with bench.candidate.hurried(BRIEF_SILENCE if hangs else inf):
        if not (first := glimpse(bench, problem, problem.sample.script[-1:])):
            return None
        trail = simplified(bench, [first, *grosser(bench, first)], glimpse, 10 if hangs else 300)
    small = trail[-1].sample.script
    if shown := afresh(bench, trail[-1], small):
        return without_earlier_calls(bench, [*trail, shown])
    if not bench.candidate.restarts or hangs:
        return None
    # The call may be spoiled by nothing but itself. Chance would not keep to this pattern.
    again = afresh(bench, trail[-1], small * 2)
    pattern = [small, small * 2] * (8 if problem.sample.failure else 1)
    if again and all(bool(afresh(bench, again, s)) == (s is not small) for s in pattern):
        return Example([again], "fresh process", True)
    return None


def shrunk_afresh(bench: Bench, problem: Problem) -> Example | None:
    """The slow way, with a fresh process for each attempt."""
    chances = CHANCES if problem.sample.failure else 1
    if not (shown := afresh(bench, problem, problem.sample.script[-1:], chances)):
        return None
    if shown.sample.failure and shown.sample.calls > 1 and (plain := on_any_input(bench, shown)):
        return plain
    return simplified_afresh(bench, shown)


def simplified_afresh(bench: Bench, shown: Problem) -> Example:
    """The example from a failure in a fresh process. A hang is too dear to try again and again."""
    trail = [shown] if shown.kind == "no-reply" else simplified(bench, [shown], afresh, 30)
    return without_earlier_calls(bench, trail)


def on_any_input(bench: Bench, problem: Problem) -> Example | None:
    """A bad answer that the plainest call gets too, if only it is made often enough."""
    if not problem.sample.failure or problem.kind == "no-reply":
        return None
    plain, chances = case([0, 1], 1, bench.task, 1), 20 * (problem.sample.start + CHANCES)
    shown = afresh(bench, problem, (plain,), chances)
    return without_earlier_calls(bench, [shown]) if shown else None


def example_beside_history(bench: Bench, problem: Problem) -> Example | None:
    """Once earlier calls are known to matter: an example that fails as the very first call."""
    shown = afresh(bench, problem, (lengthened(bench, problem),))
    if shown and (shown.sample.calls == 1 or shown.kind in ("dependence", "seed")):
        return simplified_afresh(bench, shown)
    return None


def without_earlier_calls(bench: Bench, trail: list[Problem]) -> Example:
    """The example of a failure that needs no earlier call, though it may need its own steps."""
    shown, call = trail[-1], trail[-1].sample.call
    by_steps = bool(call.steps) and passes_alone(bench, shown, call.afresh())
    return Example(trail, "fresh process" if bench.candidate.restarts else "same process", by_steps)


def passes_alone(bench: Bench, like: Problem, call: Call) -> bool:
    """Whether a call is free of a problem by itself: in a fresh process, if there can be one."""
    bench.restart()
    return is_free_of(bench, like, (call,))


def with_history(bench: Bench, problem: Problem) -> Example:
    """The fewest earlier calls after which a call fails that passes alone."""
    sample, past = problem.sample, problem.sample.calls_before()
    others = [call for call in past if call.fitness is not sample.call.fitness]
    can_tell = bench.candidate.restarts and problem.kind != "no-reply"
    if not (can_tell and passes_alone(bench, problem, sample.call)):
        return Example([problem])
    for earlier in dict.fromkeys(map(tuple, (others[-1:], others[:1], others[-8:], past))):
        if bench.allowance(8) > 1 and (shown := afresh(bench, problem, (*earlier, sample.call), 3)):
            shown = at_one_asking(bench, shown) or shown
            trail = simplified(bench, [shown], afresh, 120)
            is_history = passes_alone(bench, trail[-1], trail[-1].sample.call)
            return Example(trail if is_history else [shown], "fresh process", True)
    # A crash may be rare and random. Two laws for one call cannot be.
    if problem.kind != "distribution":
        return Example([problem])
    return Example([problem.after((*others[-2:], sample.call))], None, True)


def at_one_asking(bench: Bench, problem: Problem) -> Problem | None:
    """Calls whose law changes look like draws that depend on each other. Show one wrong law."""
    sample = problem.sample
    if problem.kind != "dependence":
        return None
    askings = (replace(sample, calls=1, draws=draws[None]) for draws in sample.draws[:50])
    if wrong := next((p for one in askings for p in wrong_frequencies(one, bench.task)), None):
        return afresh(bench, wrong, (*sample.script[:-1], lengthened(bench, wrong)))
    return None
