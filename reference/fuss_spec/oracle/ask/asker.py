"""A connection to a candidate: it makes the calls of a case, and remembers which it has made."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import repeat
from math import inf
from random import Random
from time import monotonic
from typing import Any, TypeAlias

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask.candidate import Candidate
from fuss_spec.oracle.ask.function import FunctionCandidate
from fuss_spec.oracle.ask.process import ProgramCandidate, WorkerCandidate
from fuss_spec.oracle.ask.protocol import HELLO, LOST, SEED_BITS, VERSION, Message, request_for
from fuss_spec.oracle.ask.sample import Sample, printable, sample_of
from fuss_spec.oracle.calls import Call, Case
from fuss_spec.oracle.task import Task

Target: TypeAlias = Callable[..., Any] | str | Sequence[str]

# After this many calls the candidate is restarted, so that a search of all night fits in memory.
MAX_TRANSCRIPT = 100_000


class Asker:
    """What is asked next depends on the task's seed and on the earlier cases, and on no clock."""

    def __init__(self, candidate: Candidate, task: Task) -> None:
        self.candidate, self.task, self.samples_taken = candidate, task, 0
        self.rng, self.used_seeds = Random(f"calls {task.seed}"), {0}
        # The calls since the candidate last started.
        self.transcript: list[Call] = []

    def restart(self) -> None:
        """Make the candidate forget all earlier calls, if it can."""
        if self.candidate.restarts and self.transcript:
            self.candidate.restart()
            self.transcript = []

    def sample(self, case: Case) -> Sample:
        """The answers to one case, however long they take."""
        return self.samples([case])[0]

    def samples(self, cases: Sequence[Case], deadline: float = inf) -> list[Sample]:
        """A sample of each case, up to one on which the candidate is lost. None, if time is up."""
        if not cases or is_past(deadline):
            return []
        if len(self.transcript) > MAX_TRANSCRIPT:
            self.restart()
            self.transcript, self.used_seeds = [], {0}
        cases = [case if self.task.is_sampled else case._replace(repeats=1) for case in cases]
        requests = [list(self.requests(case)) for case in cases]
        replies = self.candidate.ask([each for own in requests for _, each in own], deadline)
        if is_past(deadline):
            return []
        samples, unread = [], iter(replies)
        for case, own in zip(cases, requests, strict=True):
            pairs = zip(own, unread, strict=False)
            if exchanges := [(request, reply) for (_, request), reply in pairs]:
                self.samples_taken += 1
                start = len(self.transcript)
                blank = Sample(case.script, self.samples_taken, self.transcript, start)
                samples.append(sample_of(blank, exchanges, self.task))
                self.transcript += [call for call, _ in own[: len(exchanges)]]
        if LOST & replies[-1].keys():
            self.restart()
        return samples

    def requests(self, case: Case) -> Iterator[tuple[Call, Message]]:
        """Each call of a case in order, with its request."""
        unseeded = {call: request_for(call, self.task) for call in set(case.script)}
        for turn in range(case.repeats):
            for call in case.script[-2:] if turn else case.script:
                seed = {"seed": self.seed_for(call, turn)} if self.task.takes_seed else {}
                yield call, unseeded[call] | seed

    def seed_for(self, call: Call, turn: int) -> int:
        """The call's own seed, or else a new one."""
        if call.seed is not None:
            return (call.seed + turn // 2) % (1 << SEED_BITS)
        while (seed := self.rng.getrandbits(SEED_BITS)) in self.used_seeds:
            pass
        self.used_seeds.add(seed)
        return seed


def is_past(deadline: float) -> bool:
    return monotonic() > deadline


@contextmanager
def connect(target: Target, task: Task) -> Iterator[Asker]:
    """An asker for the target. Its task has what the candidate says of itself."""
    with closing(candidate_for(target, task)) as candidate:
        able = capabilities(candidate)
        for needed in [task.form] if task.form == "table" else [task.form, task.law.definition]:
            if needed not in able:
                lack = f"the candidate lacks the capability '{needed}'"
                raise FussError(f"nothing was checked: {lack}")
        takes_seed = "seed" in able and task.is_sampled
        yield Asker(candidate, replace(task, takes_eps="eps" in able, takes_seed=takes_seed))


def candidate_for(target: Target, task: Task) -> Candidate:
    """The target as something that answers requests."""
    if isinstance(target, str):
        return WorkerCandidate(target, task)
    if not isinstance(target, Sequence):
        return FunctionCandidate(target, task)
    if not target:
        raise FussError("the command is empty")
    return ProgramCandidate(repeat([os.fspath(word) for word in target]), task.timeout)


def capabilities(candidate: Candidate) -> list[Any]:
    """What the candidate lists in the handshake."""
    (reply,) = candidate.ask([HELLO])
    if "result" not in reply:
        lost = "the candidate did not answer the handshake (see --timeout): " * len(LOST & {*reply})
        raise FussError(lost + printable(next(iter(reply.values())), 500))
    hello = reply["result"]
    if not isinstance(hello, dict) or not isinstance(able := hello.get("capabilities"), list):
        raise FussError(f"the handshake lists no capabilities: {printable(hello, 80)}")
    if hello.get("protocol") != VERSION:
        spoken = printable(hello.get("protocol"), 20)
        raise FussError(f"the candidate speaks protocol {spoken}, and this oracle {VERSION}")
    return able
