"""Does a step stay cheap as the population grows? 10^6 steps may cost 15 times what 10^5 do.

Nobody is deleted, and the features are too narrow to be found, so every run uses its whole budget.
"""

import sys
from time import process_time

from fuss_spec.evolution import Proportionate, Ranking, Tournament, Truncation
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.problems import Continuous, deceptive

MOST = 15
# On the first, nearly all fitness values are equal. On the second, nearly all are different.
CASES = [
    (deceptive(1e-3, 5), "fuss"),
    (Continuous(1e-6), "fuss"),
    *(
        (Continuous(1e-6), each)
        for each in (Tournament(), Ranking(), Truncation(), Proportionate())
    ),
]


def seconds(problem, selection, steps):
    """The processor time of one run."""
    start = process_time()
    result = Configuration(problem, selection, steps)(seed=1)
    if result.steps < steps:
        sys.exit(f"{selection} found the optimum after {result.steps} steps, so nothing was timed")
    return process_time() - start


def main():
    worst = 0
    for problem, selection in CASES:
        short = sum(seconds(problem, selection, 10**5) for _ in range(3)) / 3
        long = seconds(problem, selection, 10**6)
        worst = max(worst, long / short)
        name = f"{type(problem).__name__}, {selection}"
        print(f"{name:28} 10^5: {short:5.2f} s  10^6: {long:5.1f} s  ratio {long / short:4.1f}")
    sys.exit(worst > MOST)


if __name__ == "__main__":
    main()
