"""Faults that leave a sign in the draws, whatever the law. Of two that fit, the first is named."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from fuss_spec.oracle.evidence.independence import never_repeats
from fuss_spec.oracle.evidence.sample import Property, Sample
from fuss_spec.oracle.explanation.faults.fault import Fault, known_as

Sign: TypeAlias = Callable[[Sample], Any]

SIGNS: dict[Property, dict[Fault, Sign]] = defaultdict(dict)
TIES = (
    "selection#ties",
    "Collect all the individuals of the chosen fitness, and pick one uniformly.",
)
DRAWS = "selection#draws"
EACH_DRAW = DRAWS, "Make each draw on its own, from the whole population."


def sign_of(broken: Property, rule: str, remedy: str) -> Callable[[Sign], None]:
    return lambda sign: SIGNS[broken].update({known_as(sign, rule, remedy): sign})


def drawn(sample: Sample) -> Any:
    """The outcomes that came up, or that were given a probability."""
    return sample.draws if sample.weights is None else sample.draws[0, sample.weights > 0]


def only(sample: Sample, *ends: int) -> Any:
    """Whether each draw is the first of its equals (end 0), or the last (end 1)."""
    levels = sample.call.levels
    reachable = [levels.order[levels.starts + end * (levels.sizes - 1)] for end in ends]
    return np.isin(drawn(sample), reachable).all()


@sign_of("ties", *TIES)
def first_tie(sample: Sample) -> Any:
    """The first of equal individuals always wins."""
    return only(sample, 0)


@sign_of("ties", *TIES)
def last_tie(sample: Sample) -> Any:
    """The last of equal individuals always wins."""
    return only(sample, 1)


@sign_of("ties", *TIES)
def run_ends(sample: Sample) -> Any:
    """Only the ends of a sorted run of equals are reachable."""
    return only(sample, 0, 1)


@sign_of("ties", "pairs#dependent-pair", "Pick each parent on its own among the nearest.")
def one_parent_twice(sample: Sample) -> Any:
    """One individual is always both parents."""
    return sample.draws.shape[-1] == 2 and not np.diff(drawn(sample)).any()


@sign_of("independence", *EACH_DRAW)
def one_draw_repeated(sample: Sample) -> Any:
    """One draw serves a whole call."""
    return sample.call.count > 1 and (sample.draws == sample.draws[:, :1]).all()


@sign_of("independence", DRAWS, "Seed it once, or from the seed that is passed in.")
def same_every_call(sample: Sample) -> Any:
    """The generator starts from the same state in every call."""
    return sample.calls > 1 and (sample.draws == sample.draws[0]).all()


@sign_of("independence", *EACH_DRAW)
def without_replacement(sample: Sample) -> Any:
    """Draws are without replacement."""
    return sample.call.count > 2 and never_repeats(sample)


@sign_of("independence", *EACH_DRAW)
def stratified(sample: Sample) -> Any:
    """The draws of a call are spread out evenly."""
    copies = sample.outcomes(by_call=True) * sample.call.count
    return sample.call.count > 2 and sample.calls > 20 and np.ptp(copies, axis=0).max() < 1.5


@sign_of("independence", DRAWS, "Shuffle them, or do not sort.")
def sorted_draws(sample: Sample) -> Any:
    """The draws of a call are sorted."""
    rises = (np.diff(key[..., 0]) for key in (sample.draws, sample.call.values[sample.draws]))
    return any(each.any() and (each.min() >= 0 or each.max() <= 0) for each in rises)


@sign_of("seed", DRAWS, "Hash the seed together with the number of a chunk; do not add them.")
def overlapping_seeds(sample: Sample) -> Any:
    """Neighbouring seeds give shifted copies of one stream."""
    return sample.calls == 1  # Any other problem with a seed takes two calls with it.


@sign_of("seed", DRAWS, "Use the one seeded generator.")
def unseeded_ties(sample: Sample) -> Any:
    """The seed decides the fitness that is drawn, but not the tie-breaks."""
    return np.array_equal(*sample.call.values[sample.draws])


@sign_of("seed", DRAWS, "Seed the generator with it, also when it is 0.")
def seed_ignored(sample: Sample) -> Any:
    """The seed does not decide the draws."""
    return sample.calls == 2
