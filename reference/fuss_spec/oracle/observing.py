"""Put one case to a candidate, and say what is wrong with its answers."""

from dataclasses import dataclass, field, replace
from math import ceil
from random import Random
from typing import Any, Literal, TypeAlias

import numpy as np

from fuss_spec.model.numbers import brief, exact
from fuss_spec.oracle.candidates import Candidate, DiedError, NoReplyError, printable
from fuss_spec.oracle.cases import Case, rounding_error
from fuss_spec.oracle.independence import classes_of, dependence, opening_recurs
from fuss_spec.oracle.laws import Floats, Integers, expected_law
from fuss_spec.oracle.protocol import request_for
from fuss_spec.oracle.task import Task
from fuss_spec.oracle.totals import wrong_total

Kind: TypeAlias = Literal[
    "no-reply", "died", "crash", "malformed", "dependence", "distribution", "seed", "no-refusal"
]
LONG_CALL = 2**16


@dataclass
class Symptom(Exception):
    """What was seen, and the known fault that it shows at a glance, if any."""

    kind: Kind
    seen: str
    fault: str | None = None


@dataclass(frozen=True, eq=False)
class Observation:
    """One case's outcome. `observed` holds frequencies, or the probabilities that were returned."""

    case: Case
    # The cases that the candidate had been asked about before.
    earlier: tuple[Case, ...]
    draws: int = 0
    observed: Floats | None = None
    problem: Symptom | None = None
    # The frequencies in the first `draws // 2` draws alone.
    first_half: Floats | None = None


@dataclass
class Observer:
    """Asks a candidate about case after case. Each family of tests may err with `risk`."""

    candidate: Candidate
    task: Task
    risk: float
    history: list[Case] = field(default_factory=list)
    hung: bool = False

    def __post_init__(self) -> None:
        self.rng = Random(f"calls {self.task.seed}")
        self.used_seeds = {0}

    def observe(self, case: Case, draws: int) -> Observation:
        """Gather at least this many draws, and test all that does not depend on ε."""
        case = replace(case, draws_per_call=min(case.draws_per_call, ceil(draws / 2)))
        blank = Observation(case, tuple(self.history))
        self.history.append(case)
        try:
            if case.group == "bad input":
                self.expect_refusal(case)
                return blank
            if not self.task.sampled:
                shape = (len(case.fitness),) * (1 + self.task.paired)
                return replace(blank, observed=as_probabilities(self.result(case), shape))
            return self.sample(blank, draws)
        except Symptom as problem:
            return replace(blank, problem=problem)

    def sample(self, blank: Observation, draws: int) -> Observation:
        """Draw in calls of the case's own length."""
        case, count = blank.case, blank.case.draws_per_call
        calls = np.array([self.call(case, count) for _ in range(ceil(draws / count))])
        size, total = len(case.fitness), len(calls) * count
        cells = calls[..., 0] * size + calls[..., 1] if self.task.paired else calls
        shape = (size,) * (1 + self.task.paired)
        observed, first_half = (
            np.bincount(cells.ravel()[:part], minlength=size ** len(shape)).reshape(shape) / part
            for part in (total, total // 2)
        )
        problem = None
        if found := dependence(case, calls, self.risk):
            problem = plain_dependence(cells, np.take(case.fitness, calls))
            problem = problem or Symptom("dependence", *found)
        elif self.task.takes_seed:
            problem = self.unrepeated_seed(case, min(count, 64)) or self.overlapping_seeds(case)
        return replace(
            blank, draws=total, observed=observed, problem=problem, first_half=first_half
        )

    def unrepeated_seed(self, case: Case, count: int) -> Symptom | None:
        """Use a seed twice. Seed 0 gets its turn, since `if seed:` takes it for none."""
        for seed in [self.fresh_seed(), *[0] * (case.group == "small")]:
            first, second = self.call(case, count, seed), self.call(case, count, seed)
            if not np.array_equal(first, second):
                same_levels = (np.take(case.fitness, first) == np.take(case.fitness, second)).all()
                fault = "unseeded-ties" if same_levels else "seed-ignored"
                return Symptom("seed", f"two calls with seed {seed} gave different draws", fault)
        return None

    def overlapping_seeds(self, case: Case) -> Symptom | None:
        """In long calls, seed + 1 must not give a later part of what the seed gives."""
        if case.draws_per_call < LONG_CALL:
            return None
        seed = self.fresh_seed() - 1
        calls = np.array([self.call(case, case.draws_per_call, seed + k) for k in (0, 1)])
        first, second = classes_of(case, calls)
        if not opening_recurs(second, first[1:]):
            return None
        seen = f"the draws of seed {seed + 1} are a later part of those of seed {seed}"
        return Symptom("seed", seen, "overlapping-seeds")

    def fresh_seed(self) -> int:
        """A seed that is new, and small enough for a 32-bit signed integer."""
        while (seed := self.rng.getrandbits(31)) in self.used_seeds:
            pass
        self.used_seeds.add(seed)
        return seed

    def call(self, case: Case, count: int, seed: int | None = None) -> Integers:
        """The draws of one call."""
        shape = (count, 2) if self.task.paired else (count,)
        result = self.result(case, count, self.fresh_seed() if seed is None else seed)
        return as_indices(result, shape, len(case.fitness))

    def reply(self, case: Case, count: int, seed: int) -> dict[str, Any]:
        """The reply to one request."""
        try:
            return self.candidate.ask(request_for(case, self.task, count, seed))
        except DiedError as error:
            raise Symptom("died", str(error)) from None
        except NoReplyError as error:
            self.hung = True
            raise Symptom("no-reply", str(error)) from None

    def result(self, case: Case, count: int = 0, seed: int = 0) -> Any:
        """The result of one request, on input that is valid."""
        reply = self.reply(case, count, seed)
        if "error" in reply:
            raise Symptom("crash", f"it failed with {printable(reply['error'])}")
        if "refused" in reply:
            raise Symptom("crash", f"it refused valid input with {printable(reply['refused'])}")
        return reply["result"]

    def expect_refusal(self, case: Case) -> None:
        """Neither a result nor a crash will do."""
        reply = self.reply(case, case.draws_per_call, self.fresh_seed())
        if "refused" not in reply:
            did = f"crashed with {printable(reply['error'])}" if "error" in reply else "answered"
            raise Symptom("no-refusal", f"given {case.name}, it {did}", "no-refusal")


def as_array(result: Any, shape: tuple[int, ...], things: str) -> Any:
    """A copy of a result as an array, if it has this shape."""
    if hasattr(result, "tolist") and getattr(result, "dtype", None) != np.intp:
        result = result.tolist()
    try:
        array = np.array(result)
    except (ValueError, TypeError):
        array = np.array(None)
    if array.shape == shape:
        return array
    wanted = f"{shape[0]:,} {things}"
    if array.ndim and array.shape[1:] == shape[1:]:
        raise Symptom("malformed", f"it returned {len(array):,} in place of {wanted}")
    raise Symptom("malformed", f"it returned {printable(brief(result))} in place of {wanted}")


def as_indices(result: Any, shape: tuple[int, ...], size: int) -> Integers:
    """A result as positions in a population of this size."""
    array = as_array(result, shape, "pairs of indices" if len(shape) == 2 else "indices")
    if array.dtype.kind not in "iu":
        items = np.array(result, dtype=object).ravel()
        odd = next((x for x in items if type(x) is not int or not 0 <= x < size), items[0])
        raise Symptom("malformed", f"it returned {printable(brief(odd))}, which is not an index")
    low, high = array.min(), array.max()
    if low < 0 or high >= size:
        seen = f"it returned the index {low if low < 0 else high}, out of the range 0 to {size - 1}"
        raise Symptom("malformed", seen, "one-based" if low >= 1 and high == size else None)
    return np.asarray(array, dtype=np.intp)


def as_probabilities(result: Any, shape: tuple[int, ...]) -> Floats:
    """A result as finite floats."""
    array = as_array(result, shape, "rows of probabilities" if len(shape) == 2 else "probabilities")
    if array.dtype.kind in "fiu" and np.isfinite(array).all():
        return np.asarray(array, dtype=float)
    try:
        numbers = [x if hasattr(x, "over_ln") else exact(x, "one") for x in array.ravel().tolist()]
        return np.array(numbers, dtype=float).reshape(shape)
    except (ValueError, OverflowError) as error:
        raise Symptom("malformed", f"of its probabilities, {printable(error)}") from None


def plain_dependence(calls: Integers, fitness: Floats) -> Symptom | None:
    """The cause of dependence, where the calls show one at a glance."""
    if calls.shape[1] > 1 and (calls == calls[:, :1]).all():
        return Symptom("dependence", "each call gave one draw over and over", "one-draw-repeated")
    if (calls == calls[0]).all():
        return Symptom("dependence", "every call gave the same draws", "same-every-call")
    for rises in (np.diff(calls), np.diff(fitness, axis=1)):
        if calls.shape[1] >= 10 and rises.any() and ((rises >= 0).all() or (rises <= 0).all()):
            return Symptom("dependence", "each call gave its draws in order", "sorted-draws")
    return None


def returned_tolerance(case: Case, task: Task) -> float:
    """How far a returned probability may be from the exact one."""
    precision = task.precision
    return min(precision.slack, precision.accuracy + 2 * rounding_error(case, precision))


def mismatch(observation: Observation, law: Floats, task: Task, risk: float) -> str | None:
    """How an observation contradicts a law, in words, if it does."""
    case, observed = observation.case, observation.observed
    if observed is None:
        return None
    if (half := observation.first_half) is not None:
        return wrong_total(case, observed, half, law, observation.draws, risk, task.precision.slack)
    worst = np.unravel_index(abs(observed - law).argmax(), law.shape)
    if abs(observed[worst] - law[worst]) <= returned_tolerance(case, task):
        return None
    who = ("the pair ({}, {})" if task.paired else "individual {}").format(*worst)
    return f"it gives {who} {observed[worst]:.10g}, where FUSS gives {law[worst]:.10g}"


def judged(observation: Observation, task: Task, risk: float) -> Observation:
    """The observation, held against the exact law. Dependent draws have no meaningful totals."""
    problem = observation.problem
    if observation.observed is None or (problem and problem.kind != "seed"):
        return observation
    seen = mismatch(observation, expected_law(observation.case, task.definition), task, risk)
    return replace(observation, problem=Symptom("distribution", seen)) if seen else observation
