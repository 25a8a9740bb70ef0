"""Whether earlier calls cause a failure, for a function that cannot be restarted.

A population that it has never seen has to stand in for a fresh process. That shows history where it
works, and nothing where it does not.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from fuss_spec.oracle.calls import Call, Script
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.frequencies import wrong_shares
from fuss_spec.oracle.evidence.sample import SUSPICIOUS, Problem, Sample
from fuss_spec.oracle.evidence.trials import glimpse, is_free_of, problems
from fuss_spec.oracle.laws.law import by_level
from fuss_spec.oracle.search.fitting import fitted
from fuss_spec.oracle.task import Task


def answers_for(sample: Sample, other: Call, task: Task) -> bool:
    """Whether the answers are those that are right for another call."""
    if sample.failure or len(other.values) != len(sample.call.values):
        return False
    if task.standing(other) not in ("ordinary", "all-equal"):
        return False
    law = by_level(task.law.individuals(other), sample.call.levels)
    return not (problem := wrong_shares(sample, law, task)) or problem.margin < SUSPICIOUS


def disguises(bench: Bench) -> Iterator[Callable[[Script], Script]]:
    """Ways to keep a script's calls from being known again, or outweighed by earlier ones."""

    def padded(script: Script) -> Script:
        sizes, more = {len(call.fitness) for call in bench.transcript}, 1
        while any(len(call.fitness) + more in sizes for call in script):
            more += 1
        return tuple(replace(c, fitness=np.pad(c.fitness, (0, more), "edge")) for c in script)

    def rescaled(script: Script, unit: float, origin: float = 0) -> Script:
        return tuple(
            fitted((c.fitness - origin) * unit, c.scale * unit, bench.task, c.count) for c in script
        )

    def multiplied(script: Script) -> Script:
        return rescaled(script, 2 * len(bench.transcript) + 1)  # A new factor each time.

    def widened(script: Script) -> Script:
        reach = max(call.magnitude for call in set(bench.transcript) if len(call.values))
        last = script[-1]
        unit = 2.0 ** np.ceil(np.log2(4 * reach / (last.span or 1)))
        return rescaled(script, unit, last.levels.values[[0, -1]].mean())

    yield from (lambda script: script, padded, multiplied, widened)


def history_in_place(bench: Bench, problem: Problem) -> Script | None:
    """Earlier calls and a last one, if that fails after them and passes without them."""
    sample, task = problem.sample, bench.task
    call = sample.call
    if problem.kind not in ("distribution", "malformed", "crash") or call.steps:
        return None
    past = dict.fromkeys(sample.calls_before())
    others = [c for c in past if not (c.steps or np.array_equal(c.fitness, call.fitness))]
    if not others or task.standing(call) != "ordinary":
        return None
    if (control := bench.control) and has_worn_out(bench, problem, control):
        return others[0], others[-1], call
    # Many small calls have one law, and a cache is likeliest to confuse those that share values.
    alike = [c for c in others if len(c.fitness) == len(call.fitness)]
    alike.sort(key=lambda c: np.isin(c.fitness, call.fitness).mean() + (c.eps == call.eps))
    sources = islice((c for c in reversed(alike) if answers_for(sample, c, task)), 4)

    def goes_as_expected(script: Script) -> bool:
        """Whether two calls fail, or one alone passes."""
        if any(task.standing(each) != "ordinary" for each in script):
            return False
        bench.run(others[:1])  # Takes the place of a single cached population.
        return bool((glimpse if len(script) == 2 else is_free_of)(bench, problem, script))

    for earlier in dict.fromkeys([*sources, others[-1]]):
        order = [(earlier, call), (call,), (call,), (earlier, call)] * 3
        for disguised in disguises(bench):
            if all(goes_as_expected(disguised(script)) for script in order):
                return earlier, call
    return None


def has_worn_out(bench: Bench, problem: Problem, control: Sample) -> bool:
    """Whether a call that passed at the start now shows the problem, on far fewer draws."""
    again = bench.sample(control.script, -(-control.calls // 16))
    return any(p.key == problem.key and p.margin > 20 for p in problems(again, bench.task))
