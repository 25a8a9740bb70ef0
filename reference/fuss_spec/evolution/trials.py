"""Independent trials, on any executor, with results that do not depend on which."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import nullcontext
from functools import partial
from random import Random
from typing import TypeAlias, TypeVar

from fuss_spec.evolution.pool import Pool
from fuss_spec.model.numbers import require_whole

Outcome = TypeVar("Outcome")
Progress: TypeAlias = Callable[[float], object]

MAX_TRIALS = 1_000_000
# More trials than this go out in batches, since a task costs more than a short trial does.
MAX_TASKS = 256


def trial_seeds(count: int, seed: int, purpose: str = "") -> list[int]:
    """A seed for each trial. `Random` hashes text, so different purposes share nothing."""
    require_whole(count, "the number of trials", 1, MAX_TRIALS)
    require_whole(seed, "seed", 0)
    rng = Random(f"{seed} {purpose}")
    return [rng.getrandbits(63) for _ in range(count)]


def run_trials(
    trial: Callable[[int], Outcome],
    count: int,
    *,
    seed: int,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[Outcome]:
    """`trial(s)` for `count` independent seeds s, in order. More trials extend the same list.

    With no executor, a pool of processes runs them, so `trial` must be importable by name.
    `progress` is told the part that is done.
    """
    calls = [partial(trial, each) for each in trial_seeds(count, seed)]
    with nullcontext(executor) if executor else Pool() as running:
        return run_calls(calls, running, progress)


def run_calls(
    calls: Sequence[Callable[[], Outcome]], executor: Executor, progress: Progress | None = None
) -> list[Outcome]:
    """What each call returns, in order. The first error is raised at once."""
    tasks = min(len(calls), MAX_TASKS)
    futures = [executor.submit(_run_batch, calls[first::tasks]) for first in range(tasks)]
    try:
        for done, future in enumerate(as_completed(futures), 1):
            future.result()
            if progress:
                progress(done / tasks)
    except BaseException:
        # Leaving a Pool ends its tasks, and Python 3.11 trips over any that were cancelled first.
        if not isinstance(executor, Pool):
            for future in futures:
                future.cancel()
        raise
    return [futures[at % tasks].result()[at // tasks] for at in range(len(calls))]


def _run_batch(calls: Sequence[Callable[[], Outcome]]) -> list[Outcome]:
    return [call() for call in calls]
