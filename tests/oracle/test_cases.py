"""The catalogue covers what it says, and holds nothing that floating point would get wrong."""

from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuss_spec import EpsilonError
from fuss_spec.model.levels import occupied_levels
from fuss_spec.model.pairs import correlated_pools
from fuss_spec.oracle.catalogue import catalogue
from fuss_spec.oracle.faulty_laws import faulty_law
from fuss_spec.oracle.laws import expected_law, pools_of_a_vast_grid
from fuss_spec.oracle.task import Task

DEFINITIONS = ["single", "independent", "dependent", "correlated", "deletion"]


@pytest.mark.parametrize("definition", DEFINITIONS)
@pytest.mark.parametrize("eps", [None, "auto", Fraction(3, 8), Fraction(1000)])
@pytest.mark.parametrize("float32", [False, True])
def test_every_setting_keeps_its_coverage(definition, eps, float32):
    cases = catalogue(Task(definition, eps=eps, float32=float32, takes_eps=eps is None))
    assert len(cases) >= 65
    assert sum(case.group == "small" for case in cases) == 14
    assert max(len(case.fitness) for case in cases) > 1_000
    if float32:
        assert all((np.float32(case.fitness) == np.array(case.fitness)).all() for case in cases)


@pytest.mark.parametrize("definition", DEFINITIONS)
@pytest.mark.parametrize("form", ["draws", "population"])
@pytest.mark.parametrize("eps", [None, "auto"])
def test_plain_float64_gets_the_exact_law(definition, form, eps):
    """With no fault in place, the diagnosis's float laws are a second implementation."""
    cases = catalogue(Task(definition, form, eps, takes_eps=eps is None, seed=1))
    small = [case for case in cases if len(case.fitness) <= 12 and case.name != "a fine grid"]
    assert len(small) > 30
    for case in small:
        exact = expected_law(case, definition)
        assert faulty_law(case, definition, {}) == pytest.approx(exact, abs=2**-13), case


def test_the_seed_decides_the_generated_cases():
    first, again, other = (catalogue(Task(seed=seed)) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(("definition", "eps"), [("deletion", "1/10"), ("single", "1e-200")])
def test_an_eps_without_fair_cases_is_refused(definition, eps):
    with pytest.raises(EpsilonError):
        catalogue(Task(definition, eps=Fraction(eps)))


@given(st.lists(st.integers(0, 30), min_size=2, max_size=6, unique=True))
def test_the_closed_form_for_vast_grids_is_the_models_sum(fitness):
    def between_pools(pools, joint):
        total = Counter()
        for (a, first), (b, second) in product(enumerate(pools), repeat=2):
            total[tuple(first), tuple(second)] += float(joint[a][b])
        return dict(total)

    levels = occupied_levels(fitness, 1)
    exact = between_pools(*correlated_pools(levels))
    assert between_pools(*pools_of_a_vast_grid(levels)) == pytest.approx(exact, abs=1e-12)
