"""A simulated clock for the oracle, so that no test depends on the speed of the machine.

A candidate's pace decides how far a check gets. Here each call takes a time that follows from its
request alone, and the oracle's own work takes none. Only the timeout of a call stays real.
"""

from bisect import bisect
from itertools import accumulate
from math import inf

from fuss_spec.oracle.candidates.candidate import Candidate


class Clock:
    """By default, the pace of plain Python that sorts the population once and bisects it."""

    def __init__(self):
        self.now = 0.0
        self.per_call, self.per_item, self.per_comparison = 2e-4, 1e-6, 0.0

    def seconds(self, request):
        size = len(request.get("fitness", ())) + len(request.get("steps", ()))
        size, count = size + request.get("levels", 0) ** 2, request.get("count", 1)
        return self.per_call + self.per_item * (size + count) + self.per_comparison * size * count

    def timing(self, candidate: Candidate) -> Candidate:
        """The candidate, whose batches now end and whose calls are timed by this clock."""
        ask = candidate.ask

        def ask_in_simulated_time(requests, seconds, *meanwhile):
            costs = list(map(self.seconds, requests))
            replies = ask(requests[: 1 + bisect(list(accumulate(costs)), seconds)], inf, *meanwhile)
            for reply, cost in zip(replies, costs, strict=False):
                reply["seconds"] = candidate.timeout if "no-reply" in reply else cost
                self.now += reply["seconds"]
            return replies

        candidate.ask = ask_in_simulated_time
        return candidate
