"""`LiteralPopulation` asks the model the right question, about those who are alive now."""

from functools import partial

import numpy as np
import pytest

import fuss_spec as model
from fuss_spec.evolution import LiteralPopulation
from fuss_spec.model.pairs import SCHEMES
from tests.fast.laws import assert_follows


@pytest.mark.parametrize("eps", [1, "auto"])
def test_each_kind_of_draw_as_individuals_come_and_go(eps):
    alive = dict(enumerate([5, 0, 0, 1]))
    population = LiteralPopulation(alive.values(), eps=eps, seed=1)
    kinds = {
        population.select: model.probabilities,
        population.select_for_deletion: model.deletion_probabilities,
    }
    for scheme in SCHEMES:
        law = partial(model.pair_probabilities, scheme=scheme)
        kinds[partial(population.select_pair, scheme)] = law

    def assert_draws_follow():
        # In turn, and so many that each kind has draws left over, which a change must discard.
        drawn = [[draw() for draw in kinds] for _ in range(1_100)]
        for law, ids in zip(kinds.values(), zip(*drawn, strict=True), strict=True):
            positions = np.vectorize(list(alive).index)(ids)
            assert_follows(positions, law(alive.values(), eps=eps))

    assert_draws_follow()
    alive[population.add(-9)] = -9
    assert_draws_follow()
    population.remove(1)
    del alive[1]
    assert_draws_follow()


def test_a_seed_repeats():
    def draws(seed):
        population = LiteralPopulation(range(9), eps=1, seed=seed)
        return [population.select() for _ in range(20)]

    assert draws(1) == draws(1) != draws(2)


def test_ids_are_never_reused():
    population = LiteralPopulation([0, 1], eps=0)
    population.remove(1)
    assert (population.add(1), len(population)) == (2, 2)
    with pytest.raises(model.FussError, match="id 1"):
        population.remove(1)
