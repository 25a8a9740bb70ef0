"""Independent trials, on any executor, with results that do not depend on which."""

import pickle
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future, as_completed
from functools import partial
from random import Random
from typing import Any, TypeAlias, TypeVar

from fuss_spec.evolution.pool import OWN_POOLS, process_pool, scratch_file
from fuss_spec.evolution.sending.copying import Homebound
from fuss_spec.evolution.sending.packing import pack
from fuss_spec.evolution.sending.worker import call_trial
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief, require_whole

Outcome = TypeVar("Outcome")
Progress: TypeAlias = Callable[[float], object]
# A trial and its seed.
Call: TypeAlias = tuple[Callable[[int], Outcome], int]

MAX_TRIALS = 1_000_000
# More trials than this go out in batches, since a task costs more than a short trial does.
MAX_TASKS = 256


def trial_seeds(count: int, seed: int, purpose: str = "") -> list[int]:
    """Return a seed for each trial. `Random` hashes text, so two purposes share nothing."""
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
    """Return `trial(s)` for `count` independent seeds s, in order. More trials extend the list.

    With no executor, a pool of processes runs them. `progress` is told the part that is done.
    The first error is raised at once. It, or Ctrl-C, carries `finished_trials`, a dict from seed
    to outcome, and `trial_seed`, which is None if no trial raised it.
    """
    if not callable(trial):
        raise FussError(f"trial is not a function of the seed: {brief(trial)}")
    seeds = trial_seeds(count, seed)
    if executor:
        return run_calls([(trial, each) for each in seeds], executor, progress)
    # Whoever calls this is a user, even from a package that is installed.
    package = sys._getframe(1).f_globals.get("__package__") or ""
    try:
        with scratch_file() as parcel, process_pool(None, len(seeds)) as pool:
            pack(trial, pool, parcel, calling_package=package.split(".")[0])
            packed_trial = partial(call_trial, parcel)
            return run_calls([(packed_trial, each) for each in seeds], pool, progress)
    except BaseException as error:
        # It may have come before the first trial.
        vars(error).setdefault("trial_seed", None)
        vars(error).setdefault("finished_trials", {})
        raise


def run_calls(
    calls: Sequence[Call[Outcome]], executor: Executor, progress: Progress | None = None
) -> list[Outcome]:
    """Return what each call returns, in order. With t tasks, task k has the calls k, k + t, …"""
    tasks = min(len(calls), MAX_TASKS)
    futures: list[Future[list[Outcome]]] = []
    try:
        for first in range(tasks):
            futures.append(executor.submit(_run_batch, calls[first::tasks]))
        for done, future in enumerate(as_completed(futures), 1):
            future.result()
            if progress:
                progress(done / tasks)
        batches = [future.result() for future in futures]
        return [batches[at % tasks][at // tasks] for at in range(len(calls))]
    except BatchError as failure:
        error = failure.cause()
        seed = failure.seed
        error.add_note(f"in the trial with the seed {seed}")
    except BaseException as other:
        error = other
        seed = None
    if executor not in OWN_POOLS:
        for future in futures:
            future.cancel()
    finished = {
        first + tasks * at: outcome
        for first, future in enumerate(futures)
        for at, outcome in enumerate(_outcomes_so_far(future))
    }
    by_seed = {calls[at][1]: finished[at] for at in sorted(finished)}
    vars(error).update(trial_seed=seed, finished_trials=by_seed)
    raise error


class BatchError(Exception):
    """Brings a trial's error home, with its seed and the outcomes of the batch before it."""

    def __init__(self, error: BaseException, seed: int, outcomes: list[Any]) -> None:
        super().__init__(f"the trial with the seed {seed} failed")
        self.error = error
        self.seed = seed
        self.outcomes = outcomes

    def __reduce__(self) -> tuple[Any, ...]:
        error: object = Homebound(self.error)
        try:
            pickle.loads(pickle.dumps(error))
        except Exception:
            # An error that cannot be rebuilt would break the pool, and hide what happened.
            error = RuntimeError(f"{type(self.error).__name__}: {self.error}")
        return BatchError, (error, self.seed, self.outcomes)

    def cause(self) -> BaseException:
        """Return the trial's own error. From another process, its traceback comes as text."""
        if self.error.__traceback__ is None:
            self.error.__cause__ = self.__cause__
        return self.error


def _run_batch(calls: Sequence[Call[Outcome]]) -> list[Outcome]:
    outcomes: list[Outcome] = []
    for trial, seed in calls:
        try:
            outcomes.append(trial(seed))
        except BaseException as error:
            raise BatchError(error, seed, outcomes) from error
    return outcomes


def _outcomes_so_far(future: Future[list[Outcome]]) -> list[Outcome]:
    """Return the outcomes of a batch that has ended, up to any error."""
    if not future.done() or future.cancelled():
        return []
    error = future.exception()
    if error is None:
        return future.result()
    return error.outcomes if isinstance(error, BatchError) else []
