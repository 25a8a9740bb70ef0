"""A warning for runs in which an unbounded loss or a huge penalty takes the draws."""

import warnings
from math import ceil, inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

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

    def look(self, values: list[Value] | NDArray[Any], *, minimize: bool, stacklevel: int) -> None:
        """Warn if the worst value dwarfs the best third of the distinct ones."""
        if self._warned:
            return
        fitness = np.asarray(values)
        costs = np.unique(fitness if minimize else -fitness)
        if len(costs) < 3:
            return
        best = costs.item(0)
        last_good = costs.item(ceil(len(costs) / 3))
        worst = costs.item(-1)
        self._good_size = min(self._good_size, max(abs(best), abs(last_good)))
        if worst > HUGE * max(self._good_size, abs(best)):
            self._warned = True
            warnings.warn(ADVICE, RuntimeWarning, stacklevel + 1)
