"""A warning for runs in which an unbounded loss or a huge penalty takes the draws."""

import warnings
from collections.abc import Iterable
from math import ceil, inf

from fuss_spec.fast.reading import Value

HUGE = 1_000
# It holds no number of the run, so that Python shows it once for a loop around `selFUSS`.
ADVICE = (
    f"the worst fitness is over {HUGE:,} times the size of the good ones, so FUSS spends its draws "
    "at the bad end. Bound the loss, as by maximizing 1 / (1 + loss). In place of a penalty, "
    'return NaN and pass invalid="skip"'
)


class RunawayWatch:
    """Looks at the populations of one run, and warns at most once.

    It goes by the size of the values, since their spacing cannot tell a penalty from the dips
    below a plateau in §4, which FUSS is meant to select.
    """

    def __init__(self) -> None:
        # The least so far, because a population spreads out behind a runaway and so hides it.
        self._good_size: Value = inf
        self._warned = False

    def look(self, values: Iterable[Value], *, minimize: bool, stacklevel: int) -> None:
        """Compare the worst value with the best third of the distinct ones."""
        if self._warned:
            return
        costs = sorted({value if minimize else -value for value in values})
        if len(costs) < 3:
            return
        best, good, worst = costs[0], costs[ceil(len(costs) / 3)], costs[-1]
        self._good_size = min(self._good_size, max(-best, good))
        if worst > HUGE * max(self._good_size, best, -best):
            self._warned = True
            warnings.warn(ADVICE, RuntimeWarning, stacklevel + 1)
