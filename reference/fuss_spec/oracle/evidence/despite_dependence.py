"""How to go on with a candidate whose draws depend on each other, so that no fault hides."""

from dataclasses import replace

import numpy as np

from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.independence import dependence, never_repeats
from fuss_spec.oracle.evidence.sample import Sample
from fuss_spec.oracle.search.fixed import OPENING, case, opening

# Four standard deviations, at most, between the frequencies in 1,000 and in 2,000 draws.
AGREEMENT = 0.08


def find_independent_draws(bench: Bench) -> bool:
    """Look for a way to get independent draws all the same, and keep to it."""
    if bench.one_draw or bench.one_call:
        return True
    call = case(OPENING, 1, bench.task)
    singles = bench.sample((replace(call, count=1),), 1_000)
    bench.one_draw = is_independent(singles)
    if not bench.one_draw:
        bench.one_call = is_independent(bench.sample((bench.bearable(call, 20_000),), 1))
    # Without replacement, a long call might never end.
    elif not singles.failure and has_repeats(bench.sample(next(opening(bench.task)).script, 200)):
        long = bench.sample((bench.bearable(call, 2_000),), 1)
        if not long.failure:
            bench.totals_hold = abs(long.outcomes() - singles.outcomes()).max() < AGREEMENT
    return bench.one_draw or bench.one_call


def has_repeats(sample: Sample) -> bool:
    return not (sample.failure or never_repeats(sample))


def is_independent(sample: Sample) -> bool:
    """Draws that never vary show no dependence, however they came about, so they do not count."""
    return bool(sample.failure or (np.ptp(sample.draws, (0, 1)).any() and not dependence(sample)))
