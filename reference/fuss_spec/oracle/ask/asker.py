"""The asker makes the calls of each case, gives them seeds, and remembers which it has made."""

from collections.abc import Sequence
from math import inf
from random import Random
from time import monotonic

from fuss_spec.oracle.ask.answer import Answer, UnsupportedError
from fuss_spec.oracle.ask.candidate import Candidate
from fuss_spec.oracle.ask.protocol import SEED_BITS, Request
from fuss_spec.oracle.ask.requests import build_request
from fuss_spec.oracle.ask.sample import Sample
from fuss_spec.oracle.ask.sample_building import Exchange, fill_sample
from fuss_spec.oracle.calls import Call, Case
from fuss_spec.oracle.task import Task

# After this many calls the candidate is restarted, so that a very long search fits in memory.
MAX_TRANSCRIPT_CALLS = 100_000


class Asker:
    """Turns cases into samples. What it sends depends on the task's seed, and on no clock."""

    def __init__(self, candidate: Candidate, task: Task) -> None:
        self.candidate = candidate
        self.task = task
        self.samples_taken = 0
        self.seed_source = Random(f"calls {task.seed}")
        # The seed 0 is kept for the case that tests it.
        self.used_seeds = {0}
        # The calls since the candidate last started.
        self.transcript: list[Call] = []

    def restart(self) -> None:
        """Make the candidate forget all earlier calls, if it can."""
        if self.candidate.restarts and self.transcript:
            self.candidate.restart()
            self.transcript = []

    def sample(self, case: Case) -> Sample:
        """Return the answers to one case, however long they take."""
        return self.samples([case])[0]

    def samples(self, cases: Sequence[Case], deadline: float = inf) -> list[Sample]:
        """Return a sample of each case, in order, or an empty list if the deadline passes.

        If the candidate hangs or dies, the sample of that case says so and is the last. The
        candidate is then started again for whatever is asked next.
        """
        if not cases or is_past(deadline):
            return []
        if len(self.transcript) > MAX_TRANSCRIPT_CALLS:
            self.restart()
            self.transcript = []
            self.used_seeds = {0}

        cases = [self.as_sent(case) for case in cases]
        # All requests go at once, since a round trip for each would take longer than most calls.
        requests_by_case = [self.list_requests(case) for case in cases]
        all_requests = [request for requests in requests_by_case for _, request in requests]
        answers = self.candidate.ask(all_requests, deadline)
        if self.samples_taken == 0 and answers[0].status == "unsupported":
            # Only the first answer may say so, or else a program could dodge any hard case.
            raise UnsupportedError(f"the program does not support it: {answers[0].reason}")
        if is_past(deadline):
            return []

        samples = []
        start = 0
        for case, requests in zip(cases, requests_by_case, strict=True):
            its_answers = answers[start : start + len(requests)]
            start += len(requests)
            if its_answers:
                samples.append(self.record_sample(case, requests, its_answers))
        if answers[-1].is_lost:
            self.restart()
        return samples

    def as_sent(self, case: Case) -> Case:
        """Return a case with each call as the candidate gets it, so that its sample shows that."""
        return case._replace(script=tuple(map(self.task.as_sent, case.script)))

    def list_requests(self, case: Case) -> list[tuple[Call, Request]]:
        """Return each call that a case makes, in order, with its request."""
        unseeded = {call: build_request(call, self.task) for call in set(case.script)}
        # Probabilities are the same each time, so there is no point in repeating them.
        repeats = case.repeats if self.task.is_sampled else 1
        requests = []
        for repeat in range(repeats):
            calls = case.script if repeat == 0 else case.script[-2:]
            for call in calls:
                request = unseeded[call].copy()
                if self.task.takes_seed:
                    request["seed"] = self.choose_seed(call, repeat)
                requests.append((call, request))
        return requests

    def choose_seed(self, call: Call, repeat: int) -> int:
        """Return the seed that the call prescribes for this repeat, or else an unused one."""
        if call.seed is not None:
            return (call.seed + repeat // 2) % (1 << SEED_BITS)
        while True:
            seed = self.seed_source.getrandbits(SEED_BITS)
            if seed not in self.used_seeds:
                self.used_seeds.add(seed)
                return seed

    def record_sample(
        self, case: Case, requests: list[tuple[Call, Request]], answers: list[Answer]
    ) -> Sample:
        """Return the sample of a case, and add the calls that were made to the transcript."""
        self.samples_taken += 1
        blank = Sample(case.script, self.samples_taken, self.transcript, len(self.transcript))
        exchanges = []
        for (call, request), answer in zip(requests, answers, strict=False):
            self.transcript.append(call)
            exchanges.append(Exchange(request, answer))
        return fill_sample(blank, exchanges, self.task)


def is_past(deadline: float) -> bool:
    """Return whether a deadline, by the clock of `time.monotonic`, has passed."""
    return monotonic() > deadline
