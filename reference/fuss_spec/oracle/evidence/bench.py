"""Where a candidate is asked, and all that the oracle remembers of the asking."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import accumulate, chain, islice
from math import ceil, inf, log
from random import Random
from time import monotonic

from fuss_spec.oracle.calls import Call, Script
from fuss_spec.oracle.candidates.candidate import Candidate, is_lost
from fuss_spec.oracle.candidates.protocol import Message, request_for
from fuss_spec.oracle.evidence.pace import Pace, Slowing
from fuss_spec.oracle.evidence.replies import sample_of
from fuss_spec.oracle.evidence.sample import Sample
from fuss_spec.oracle.task import Task

# After this many seconds, only a promise is worth more waiting.
PATIENCE = 45
# A trial has two families of tests for shares, two for ties, and one for independence.
FAMILIES = 5
MAX_BATCH = 512


class Bench:
    """A candidate under test."""

    def __init__(self, candidate: Candidate, task: Task) -> None:
        self.candidate, self.pace, self.slowing = candidate, Pace(), Slowing()
        self.started, self.trials = monotonic(), 0
        # The time that went into calls on which it hung or died.
        self.seconds_lost = 0.0
        self.rng, self.used_seeds = Random(f"calls {task.seed}"), {0}
        # The calls since the candidate last started.
        self.transcript: list[Call] = []
        # Once draws are known to depend on each other, frequencies come from calls of one draw, or
        # from one long call. If a long call still has the right totals, it will do for a look.
        self.one_draw = self.one_call = self.totals_hold = False
        # An early sample with nothing wrong, to tell later whether the candidate has changed.
        self.control: Sample | None = None
        self.adopt(task.readings())

    def adopt(self, readings: Sequence[Task], rivals: Sequence[Task] = ()) -> None:
        """Take the first of the readings that are left to be meant, also in the calls so far.

        `rivals` are readings that were rejected like this one, and so may be meant as well.
        """
        self.task, self.readings, self.rivals = readings[0], readings, rivals
        self.transcript[:] = map(cache(self.task.relabelled), self.transcript)
        # Samples that were taken around a failure, which a named fault must fit.
        self.notes: list[Sample] = []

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
        requests = list(map(cache(partial(request_for, task=self.task)), calls))
        if self.task.takes_seed:
            requests = [each | {"seed": seed} for each, seed in zip(requests, seeds, strict=True)]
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
        if not self.slowing.first and "result" in replies[0]:
            self.slowing.first = calls[0], min(reply["seconds"] for reply in replies)
        if is_lost(replies[-1]):
            self.seconds_lost += replies[-1]["seconds"]
            self.restart()
        return replies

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
        return self.repeated(call, draws, paced=paced)

    def repeated(self, call: Call, draws: int, *, paced: bool = True) -> list[Call]:
        """The call as often as it takes for so many draws, independent or not."""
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
        transcript = self.transcript
        starts = accumulate(map(len, plans), initial=len(transcript))
        replies = iter(self.run(list(chain(*plans)), self.allowance(seconds), meanwhile))
        samples = []
        for plan, start in zip(plans, starts, strict=False):
            if own := list(islice(replies, len(plan))):
                samples.append(sample_of(own, (plan[0],), self.task, transcript, start))
                spent = sum(reply["seconds"] for reply in own if not is_lost(reply))
                self.pace.dear_seconds += spent * self.pace.is_dear(spent)
        return samples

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
            if is_lost(more[-1]):
                break
        return sample_of(replies, script, self.task, transcript, start)
