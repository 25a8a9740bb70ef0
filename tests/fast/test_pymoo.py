"""`FitnessUniformSelection` in pymoo's own algorithms."""

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.population import Population
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import fuss_spec as model
from fuss_spec.fast.pymoo import FitnessUniformSelection
from fuss_spec.model.pairs import SCHEMES


def minimize_sphere(seed, scheme):
    algorithm = GA(pop_size=30, selection=FitnessUniformSelection(eps="auto", scheme=scheme))
    return minimize(get_problem("sphere", n_var=5), algorithm, ("n_gen", 40), seed=seed)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_run_nears_the_optimum_and_repeats(scheme):
    result = minimize_sphere(1, scheme)
    # Blind search would come this near in this many tries about once in a thousand runs.
    assert result.F[0] < 0.002
    assert np.array_equal(minimize_sphere(1, scheme).pop.get("X"), result.pop.get("X"))


def test_it_returns_a_row_of_parents_for_each_mating():
    population = Population.new(F=np.array([[0.0], [1.0]]))
    parents = FitnessUniformSelection(eps=0)(None, population, 5, n_parents=3)
    assert parents.shape == (5, 3)
    assert set(map(id, parents.ravel())) <= set(map(id, population))


def test_several_objectives_are_refused():
    algorithm = NSGA2(pop_size=10, selection=FitnessUniformSelection(eps="auto"))
    with pytest.raises(model.FitnessError, match="one objective, and there are 2"):
        minimize(get_problem("zdt1"), algorithm, ("n_gen", 2), seed=1)


def test_an_unevaluated_individual_is_refused():
    with pytest.raises(model.FitnessError, match="position 0 has no F"):
        FitnessUniformSelection(eps=0)(None, Population.new(X=np.zeros((2, 1))), 1, n_parents=2)


def test_a_pair_scheme_needs_two_parents():
    selection = FitnessUniformSelection(eps=1, scheme="correlated")
    with pytest.raises(model.FussError, match="2 parents, not 3"):
        selection(None, Population.new(F=np.zeros((2, 1))), 1, n_parents=3)


@pytest.mark.parametrize("options", [{"eps": -1}, {"eps": 1, "scheme": "both"}])
def test_bad_options_are_refused_before_a_run(options):
    with pytest.raises(model.FussError):
        FitnessUniformSelection(**options)
