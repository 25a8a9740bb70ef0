"""Where a candidate is asked, and all that the oracle remembers of the asking."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate, chain, islice, repeat
from math import ceil, inf, log
from random import Random
from time import monotonic

import numpy as np

from fuss_spec.oracle.calls import Call, Integers, Script
from fuss_spec.oracle.candidates.candidate import Candidate, is_lost
from fuss_spec.oracle.candidates.protocol import Message, request_for
from fuss_spec.oracle.candidates.results import printable
from fuss_spec.oracle.evidence.pace import Pace
from fuss_spec.oracle.evidence.sample import Sample
from fuss_spec.oracle.task import Task

# After this many seconds, only a promise is worth more waiting.
PATIENCE = 45
# A trial has two families of tests for shares, two for ties, and one for independence.
FAMILIES = 5
MAX_BATCH = 512
FAILURES = ("refused", "error", "malformed", "died", "no-reply", "earlier")


class Bench:
    """A candidate under test."""

    def __init__(self, candidate: Candidate, task: Task) -> None:
        self.candidate, self.task, self.pace = candidate, task, Pace()
        self.started, self.trials = monotonic(), 0
        # The first call that was answered and its seconds, to tell whether the candidate slows.
        self.first: tuple[Call, float] | None = None
        self.next_timing, self.slows, self.is_patient = 3.0, False, True
        # Whether the last trial ended for want of draws, with the problem neither shown nor gone.
        self.undecided = False
        self.rng, self.used_seeds = Random(f"calls {task.seed}"), {0}
        # The calls since the candidate last started.
        self.transcript: list[Call] = []
        # Once draws are known to depend on each other, frequencies come from calls of one draw, or
        # from one long call, whichever is still independent.
        self.one_draw = self.one_call = False
        # Samples that were taken around a failure, which a named fault must fit.
        self.notes: list[Sample] = []
        # An early sample with nothing wrong, to tell later whether the candidate has changed.
        self.control: Sample | None = None
        # Where no reading fits, the others that may be meant.
        self.rivals: list[Task] = []

    def elapsed(self) -> float:
        """The one clock that decides how far a check gets."""
        return monotonic() - self.started

    def allowance(self, seconds: float) -> float:
        """So many seconds, or a small part of them once patience has run out."""
        return min(seconds, max(PATIENCE - self.elapsed(), seconds / 8))

    def timer(self, seconds: float) -> Callable[[], float]:
        """What tells how much of that allowance is left, from now on."""
        deadline = self.elapsed() + self.allowance(seconds)
        return lambda: max(deadline - self.elapsed(), 0)

    def next_trial(self) -> float:
        """The margin at which a new trial fails. Trial k has 1/(k(k + 1)) of the false alarms."""
        self.trials += 1
        return log(FAMILIES * self.trials * (self.trials + 1) / self.task.false_alarm)

    def restart(self) -> None:
        """Make the candidate forget all earlier calls, if it can."""
        if self.candidate.restarts and self.transcript:
            self.candidate.restart()
            self.transcript = []

    def fresh_seed(self) -> int:
        """A seed that is new, and small enough for a 32-bit signed integer."""
        while (seed := self.rng.getrandbits(31)) in self.used_seeds:
            pass
        self.used_seeds.add(seed)
        return seed

    def adopt(self, task: Task) -> None:
        """Take the candidate to mean another law or ε, also in the calls that were made."""
        self.task, self.notes = task, []
        self.transcript[:] = map(cache(task.relabelled), self.transcript)

    def size(self, call: Call) -> float:
        return self.task.law.cost(call) + len(call.steps) / 8 + 1

    def forecast(self, call: Call, count: int) -> float:
        """The seconds that one call for so many draws may take."""
        return self.pace.forecast(self.size(call), count if self.task.sampled else 1)

    def run(
        self,
        calls: Sequence[Call],
        seconds: float = inf,
        meanwhile: Callable[[], None] = lambda: None,
    ) -> list[Message]:
        """Make these calls, as far as time and the candidate last."""
        seeds = [self.fresh_seed() if call.seed is None else call.seed for call in calls]
        requests = list(map(request_for, calls, repeat(self.task), seeds))
        replies = self.candidate.ask(requests, seconds, meanwhile)
        self.transcript += calls[: len(replies)]
        for reply, seed in zip(replies, seeds, strict=False):
            reply["seed"] = seed
        for call, reply in dict(zip(calls, replies, strict=False)).items():
            # Equal values often take a shortcut, which says nothing of the pace.
            if "result" in reply and len(call.fitness) and call.fitness.min() < call.fitness.max():
                self.pace.note(
                    self.size(call), call.count if self.task.sampled else 1, reply["seconds"]
                )
        if not self.first and "result" in replies[0]:
            self.first = calls[0], min(reply["seconds"] for reply in replies)
        if is_lost(replies[-1]):
            self.restart()
        return replies

    def keep_pace(self) -> bool:
        """Restart one that has become far slower. False if that is no use and patience is out."""
        if not self.first or self.elapsed() < self.next_timing:
            return self.is_patient
        call, at_first = self.first

        def is_slow() -> bool:
            self.run([call])  # It may still be clearing up after a large call.
            seconds = min(reply["seconds"] for reply in self.run([call] * 20, 0.2))
            # On a busy machine any call may wait some milliseconds, which matters only in the end.
            leeway = 0.02 if self.elapsed() < PATIENCE else 0.001
            return bool(seconds > 10 * at_first + leeway)

        if (slow := is_slow()) and self.candidate.restarts:
            self.restart()
            self.pace, slow = Pace(), is_slow()
            self.slows |= not slow
        self.is_patient = not slow or self.elapsed() < PATIENCE
        self.slows |= not self.is_patient
        self.next_timing = self.elapsed() + max(1, 30 * at_first)
        return self.is_patient

    def longest(self) -> float:
        """The seconds that one call should take at most."""
        return max(self.task.timeout / (4 if self.task.thorough else 20), 4 * self.pace.quickest)

    def bearable(self, call: Call, count: int) -> Call:
        """The call with this count, or with less if it would take long."""
        excess = self.forecast(call, count) / self.longest()
        count = max(int(count / excess), 1) if excess > 1 else count
        return call if count == call.count else replace(call, count=count)

    def planned(self, call: Call, draws: int, *, paced: bool = True) -> list[Call]:
        """The calls that give about so many independent draws."""
        if self.one_call or not self.task.sampled:
            return [self.bearable(call, max(draws, call.count))]
        if self.one_draw and call.count > 1:
            return [replace(call, count=1)] * min(draws, max(draws // 32, 48))
        call = self.bearable(call, call.count) if paced else call
        return [call] * ceil(draws / call.count)

    def gather(self, call: Call, draws: int, seconds: float = 1.5) -> Sample:
        """About so many independent draws."""
        return self.gather_each([self.planned(call, draws)], seconds)[0]

    def gather_each(
        self,
        plans: Sequence[Sequence[Call]],
        seconds: float,
        meanwhile: Callable[[], None] = lambda: None,
    ) -> list[Sample]:
        """A sample for each plan, as far as time and the candidate last. All are asked at once."""
        if not plans:
            meanwhile()
            return []
        transcript, starts = (
            self.transcript,
            accumulate(map(len, plans), initial=len(self.transcript)),
        )
        replies = iter(self.run(list(chain(*plans)), self.allowance(seconds), meanwhile))
        return [
            self.sampled((plan[0],), own, transcript, start)
            for plan, start in zip(plans, starts, strict=False)
            if (own := list(islice(replies, len(plan))))
        ]

    def sample(self, script: Script, calls: int, seconds: float = 1.5) -> Sample:
        """Run a script, then its last two calls over and over, as far as time allows.

        A call's own seed serves its first asking alone.
        """
        *earlier, call = script
        calls, time_left = calls if self.task.sampled else 1, self.timer(seconds)
        transcript, start = self.transcript, len(self.transcript)
        *before, reply = self.run(script)
        lost = {"earlier": reply.get("died", reply.get("no-reply")), "seed": 0}
        replies = [reply if len(before) == len(earlier) else lost]
        again = (*earlier[-1:], call if call.seed is None else replace(call, seed=None))
        while len(replies) < calls and all("result" in reply for reply in replies[-MAX_BATCH:]):
            if not (left := time_left()):
                break
            more = self.run(again * min(calls - len(replies), MAX_BATCH), left)
            replies += more[len(again) - 1 :: len(again)]
        return self.sampled(script, replies, transcript, start)

    def sampled(
        self, script: Script, replies: list[Message], past: list[Call], start: int
    ) -> Sample:
        """The replies to a script's last call, which was first made after `past[:start]`."""
        *earlier, call = script
        draws, weights, failed = read(replies, call, self.task)
        if not failed:
            changed = bool(replies[0].get("changed"))
            return Sample(script, len(replies), past, start, draws, weights, None, changed)
        at, key, words = failed
        pinned = replace(call, seed=replies[at]["seed"]) if self.task.takes_seed else call
        start += len(earlier) + at * min(len(script), 2)
        return Sample((*earlier, pinned), at + 1, past, start, draws, None, (key, words))


def read(
    replies: list[Message], call: Call, task: Task
) -> tuple[Integers, np.ndarray | None, tuple[int, str, str] | None]:
    """The draws and weights of a sample; or which reply failed first, how, and in what words."""
    nothing = np.zeros((0, 0, task.law.parents), dtype=np.intp)
    for at, reply in enumerate(replies):
        if "result" not in reply:
            key = next(key for key in FAILURES if key in reply)
            return nothing, None, (at, key, printable(reply[key], 500))
    if not task.sampled:
        law = replies[0]["result"]
        return np.indices(law.shape).reshape(1, law.ndim, -1).transpose(0, 2, 1), law.ravel(), None
    draws = np.array([reply["result"] for reply in replies]).reshape(len(replies), call.count, -1)
    size = len(call.fitness)
    if draws.min() < 0 or draws.max() >= size:
        at, *place = np.argwhere((draws < 0) | (draws >= size))[0]
        seen = f"it returned the index {draws[at, *place]}, out of the range 0 to {size - 1}"
        return draws.astype(np.intp), None, (int(at), "out-of-range", seen)
    draws = draws.astype(np.intp, copy=False)
    if len(call.alive) == size:
        return draws, None, None
    place_among_living = np.full(size, -1)
    place_among_living[call.alive] = range(len(call.alive))
    if (living := place_among_living[draws]).min() < 0:
        at, *place = np.argwhere(living < 0)[0]
        seen = f"it returned individual {draws[at, *place]}, who had been removed"
        return nothing, None, (int(at), "removed", seen)
    return living, None, None
