"""A simulated clock for the oracle, so that no test depends on the speed of the machine.

A candidate's pace decides how far a check gets. Here each call takes a time that follows from its
request alone, and the oracle's own work takes none. Only the timeout of a call stays real.
"""

from bisect import bisect
from itertools import accumulate, count
from math import inf


class Clock:
    """By default, the pace of plain Python that sorts the population once and bisects it.

    A test of a much slower candidate says so, or the check would take long in real time.
    """

    def __init__(self):
        self.now = 0.0
        self.per_call, self.per_item, self.per_comparison = 2e-4, 1e-6, 0.0
        # For one that gets slower: the seconds that each call since its start adds.
        self.per_earlier_call = 0.0

    def seconds(self, request, earlier_calls):
        size = len(request.get("fitness", ())) + len(request.get("steps", ()))
        size, draws = size + request.get("levels", 0) ** 2, request.get("count", 1)
        # A living population gives one draw to a call of its method.
        items = (size + draws) * (4 if "steps" in request else 1)
        work = self.per_item * items + self.per_comparison * size * draws
        return self.per_call + work + self.per_earlier_call * earlier_calls

    def timing(self, candidate):
        """The candidate, whose batches now end and whose calls are timed by this clock."""
        ask, restart, calls = candidate.ask, candidate.restart, 0

        def ask_in_simulated_time(requests, seconds, *meanwhile):
            nonlocal calls
            costs = list(map(self.seconds, requests, count(calls)))
            replies = ask(requests[: 1 + bisect(list(accumulate(costs)), seconds)], inf, *meanwhile)
            for reply, cost in zip(replies, costs, strict=False):
                reply["seconds"] = candidate.timeout if "no-reply" in reply else cost
                self.now, calls = self.now + reply["seconds"], calls + 1
            return replies

        def restart_at_its_first_pace():
            nonlocal calls
            restart()
            calls = 0

        candidate.ask, candidate.restart = ask_in_simulated_time, restart_at_its_first_pace
        return candidate
