"""The words of a problem say what was counted: each is counted again here, as they read."""

import re

import numpy as np
import pytest

from fuss_spec.oracle.ask.sample import Sample
from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.judge.events import share_events, split_evenly_on, tie_events
from fuss_spec.oracle.judge.frequencies import find_wrong_shares
from fuss_spec.oracle.task import Task

# The two highest agree in their first 15 digits.
FITNESS = np.array([0.2, -1, 0.1 + 0.2, 0.2, 0.3, -4, -1, 0.2, -1, 0])
# Of the levels -4, -1, 0, 0.2, 0.3 and 0.1 + 0.2.
SHARES = np.array([0.3, 0.05, 0.1, 0.25, 0.12, 0.18])
RANK = np.unique(FITNESS, return_inverse=True)[1]
EARLIEST_AMONG_EQUALS = [1, 0, 6, 3, 8, 7]

# For each name, whether a draw counts: of one individual `i`, or of the parents `a` and `b`.
OF_ONE = {
    r"the fitness (\S+)": lambda i, x: FITNESS[i] == x,
    r"the levels up to the fitness (\S+), taken together,": lambda i, x: FITNESS[i] <= x,
    r"the levels of the first (\d+) individuals, taken together,": (
        lambda i, k: np.isin(FITNESS[i], FITNESS[: int(k)])
    ),
    r"(\d+) levels with the smallest shares, taken together,": (
        lambda i, k: SHARES[RANK[i]] <= sorted(SHARES)[int(k) - 1]
    ),
    r"individual (\d+)": lambda i, k: i == k,
    r"(\d+) individuals that come earliest among their equals, taken together,": (
        lambda i, k: np.isin(i, EARLIEST_AMONG_EQUALS[: int(k)])
    ),
}
OF_PAIR = {
    r"a first parent of fitness (\S+) with a second of fitness (\S+)": (
        lambda a, b, x, y: (FITNESS[a] == x) & (FITNESS[b] == y)
    ),
    r"a pair of equal fitness": lambda a, b: FITNESS[a] == FITNESS[b],
    r"a pair whose levels differ in rank by at most (\d+)": (
        lambda a, b, k: abs(RANK[a] - RANK[b]) <= k
    ),
    r"a pair whose second parent has the higher fitness": lambda a, b: FITNESS[b] > FITNESS[a],
    r"a pair of one individual with itself": lambda a, b: a == b,
    r"the pair of individuals \((\d+), (\d+)\)": lambda a, b, i, j: (a == i) & (b == j),
}


def as_sample(draws, fitness=FITNESS):
    return Sample((Call(fitness, 0.0, len(draws)),), 1, [], 0, 1, draws[None])


def count_again(name, role, draws):
    parents = [draws[:, 1 if "second" in role else 0]]
    meanings = OF_ONE
    if draws.shape[1] == 2 and not role:
        parents, meanings = draws.T, OF_PAIR
    for pattern, counts in meanings.items():
        if match := re.fullmatch(pattern, name):
            return counts(*parents, *map(float, match.groups())).mean()
    raise AssertionError(f"no meaning is known for: {name}")


@pytest.mark.parametrize("parents", [1, 2])
def test_each_event_counts_what_its_name_says(parents):
    draws = np.random.default_rng(0).integers(len(FITNESS), size=(5_000, parents))
    sample = as_sample(draws)
    shares = SHARES if parents == 1 else np.outer(SHARES, SHARES)
    split = split_evenly_on(sample.call.levels.sizes > 1, sample.call)
    for events in [*share_events(sample, shares), *tie_events(sample, split)]:
        for event, seen in enumerate(events.seen[0]):
            name = events.fill(events.name, event)
            assert seen == pytest.approx(count_again(name, events.role, draws)), name


def test_scattered_errors_are_told_as_a_set_that_the_later_draws_were_counted_on():
    rng = np.random.default_rng(0)
    law = rng.permutation(np.resize([0.8, 1.2], 400)) / 400
    draws = rng.choice(400, (20_000, 1), p=law)
    problem = find_wrong_shares(as_sample(draws, np.arange(400.0)), Task(), np.full(400, 1 / 400))

    too_often = np.bincount(draws[:10_000, 0], minlength=400) > 25
    assert problem.seen == (
        "the levels that came up too often in the early draws, taken together, came up in "
        f"{too_often[draws[10_000:]].mean():.2%} of 10,000 later draws, where they should have "
        f"{too_often.mean():.2%}"
    )
