"""How long a candidate takes, so that a slow one is asked for less."""

from collections import defaultdict, deque
from dataclasses import dataclass
from itertools import islice
from math import inf
from statistics import median_low

from fuss_spec.oracle.calls import Call

CHEAP_SECONDS = 0.02


@dataclass
class Slowing:
    """What `slowing` has found of a candidate, and done about it."""

    # The first call that was answered, and its seconds.
    first: tuple[Call, float] | None = None
    next_timing: float = 3
    was_restarted: bool = False
    was_given_up: bool = False
    # From this size on it is not asked, since it could not answer in time.
    too_large: float = inf


class Pace:
    """The latest times for each size, up to a factor of two."""

    def __init__(self) -> None:
        self.latest: dict[int, deque[tuple[float, float, int]]] = defaultdict(
            lambda: deque(maxlen=4)
        )
        self.quickest = inf
        self.dear_seconds = 0.0

    def note(self, size: float, count: int, seconds: float) -> None:
        self.latest[int(size).bit_length()].append((seconds, size, count))
        self.quickest = min(self.quickest, seconds)

    def is_dear(self, seconds: float) -> bool:
        """Whether a look of this length takes long, also beside the candidate's usual one."""
        return seconds > CHEAP_SECONDS and seconds > 3 * self.forecast(8, Call.count)

    def forecast(self, size: float, count: int) -> float:
        """The seconds for one call, if they grow with the count and with the square of the size."""
        below = filter(self.latest.__contains__, range(int(size).bit_length(), 0, -1))
        known = list(islice(below, 2)) or self.latest
        forecasts = [
            seconds * max(count / then_count, 1) * max(size / then_size, 1) ** 2
            for k in known
            for seconds, then_size, then_count in self.latest[k]
        ]
        # At a new size, one lucky call must not lead to a timeout, or to a table beyond all memory.
        is_known = len(self.latest.get(int(size).bit_length(), ())) > 1
        return (min if is_known else median_low)(forecasts or [0.0])
