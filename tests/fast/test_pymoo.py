"""The selection and the survival in pymoo's own algorithms."""

import inspect
import runpy

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.algorithms.soo.nonconvex.ga import BGA, GA
from pymoo.core.mixed import MixedVariableDuplicateElimination, MixedVariableGA, MixedVariableMating
from pymoo.core.population import Population
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.variable import Real
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.problems.functional import FunctionalProblem

import fuss_spec as model
from fuss_spec.fast.pymoo import FitnessUniformSelection, FitnessUniformSurvival
from fuss_spec.model.pairs import SCHEMES
from tests.fast.laws import assert_follows


def minimize_sphere(generations, scheme):
    algorithm = GA(pop_size=30, selection=FitnessUniformSelection(eps="auto", scheme=scheme))
    return minimize(get_problem("sphere", n_var=5), algorithm, ("n_gen", generations), seed=1)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_run_nears_the_optimum_and_repeats(scheme):
    result = minimize_sphere(40, scheme)
    # Blind search would come this near in this many tries about once in a thousand runs.
    assert result.F[0] < 0.002
    assert np.array_equal(*(minimize_sphere(4, scheme).pop.get("X") for _ in range(2)))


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


@pytest.mark.parametrize("operator", [FitnessUniformSelection, FitnessUniformSurvival])
@pytest.mark.parametrize("options", [{"eps": -1}, {"eps": 1, "invalid": "ignore"}])
def test_bad_options_are_refused_before_a_run(operator, options):
    with pytest.raises(model.FussError):
        operator(**options)


def test_an_unknown_scheme_is_refused_before_a_run():
    with pytest.raises(model.FussError, match="scheme"):
        FitnessUniformSelection(eps=1, scheme="both")


def both(**options):
    return {
        "selection": FitnessUniformSelection(**options),
        "survival": FitnessUniformSurvival(**options),
    }


def evaluated(objectives, violations=0):
    column = np.array(objectives, float)[:, None]
    return Population.new(F=column, G=np.zeros_like(column) + np.reshape(violations, (-1, 1)))


def survivors(population, size, rng=None, **options):
    survival = FitnessUniformSurvival(**{"eps": 1} | options)
    return survival.do(None, population, n_survive=size, return_indices=True, random_state=rng)


def test_both_operators_escape_a_trap():
    problem = FunctionalProblem(20, lambda bits: -(bits.sum() or 21), xl=0, xu=1)
    result = minimize(problem, BGA(pop_size=40, **both(eps=1)), ("n_gen", 100), seed=1)
    # Blind search would find it in this many tries less than once in a hundred runs.
    assert (result.F[0], len(result.pop), result.data["invalid"]) == (-21, 40, 0)


@pytest.mark.parametrize("eps", [0, 1, "auto"])
def test_one_deletion_is_the_models(eps):
    values, rng = [0, 0.25, 1, 1, 3, 3.25, 9], np.random.default_rng(1)
    population, everyone = evaluated(values), set(range(len(values)))
    left = (survivors(population, 6, rng, eps=eps, keep_best=False) for _ in range(600))
    deleted = [everyone.difference(each).pop() for each in left]
    assert_follows(deleted, model.deletion_probabilities(values, eps=eps))


def test_deletion_evens_the_levels_out():
    values = [0, 1, 1, 2, 2, 2, 2, 5, 5, 5, 5, 5]
    assert [values[at] for at in survivors(evaluated(values), 7)] == [0, 1, 1, 2, 2, 5, 5]


@pytest.mark.parametrize("values", [[3, 2, 1, 4], [1.2, 1.1, 1.0, 9]])
def test_the_best_is_spared(values):
    rng = np.random.default_rng(2)
    assert all(survivors(evaluated(values), 1, rng) == [2] for _ in range(30))


def test_the_failed_go_first_and_then_the_most_infeasible():
    values, violations = [np.nan, 0, 0, 5, 5, -np.inf], [0, 2, 1, 0, 0, 0]
    for size in range(2, 6):
        left = survivors(evaluated(values, violations), size, invalid="skip")
        assert left == [3, 4, 2, 1, 0][:size]
    with pytest.raises(model.FitnessError, match=r'position 0 .* nan; invalid="skip"'):
        survivors(evaluated(values), 2)


@pytest.mark.parametrize(
    ("invalid", "values", "violations", "parents"),
    [
        ("skip", [np.nan, 0, 1, 2, np.inf], [0, 0, 1, 0, 0], {1, 3}),
        ("skip", [np.nan, 0, 1], [0, 1, 2], {1, 2}),
        ("raise", [0, 1], [0, 1], {0, 1}),
    ],
)
def test_who_may_be_a_parent(invalid, values, violations, parents):
    selection, rng = FitnessUniformSelection(eps=1, invalid=invalid), np.random.default_rng(3)
    drawn = selection.do(None, evaluated(values, violations), 50, 2, False, random_state=rng)
    assert set(drawn.ravel()) == parents


def test_nobody_is_valid():
    with pytest.raises(model.FitnessError, match="nobody is valid, among 2"):
        FitnessUniformSelection(eps=1, invalid="skip").do(None, evaluated([np.nan] * 2), 1, 2)


@pytest.mark.parametrize(("generations", "at_once"), [(1, True), (2, False), (8, True)])
def test_a_run_counts_the_invalid_and_reports_a_valid_optimum(generations, at_once):
    tried = []

    def objective(x):
        tried.append(x.copy())
        return np.nan if x[0] < 0.5 else x[0]

    problem = FunctionalProblem(2, objective, constr_ieq=[lambda x: x[1] - 0.3], xl=0, xu=1)
    algorithm = GA(30, **both(eps="auto", invalid="skip"), advance_after_initial_infill=at_once)
    result = minimize(problem, algorithm, ("n_gen", generations), seed=1)
    valid = [x for x, y in tried if x >= 0.5 and y <= 0.3]
    assert (result.F[0], result.data["invalid"]) == (min(valid), len(tried) - len(valid))


def test_where_pymoo_ignores_or_rejects_a_selection():
    class Mixed(ElementwiseProblem):
        def _evaluate(self, x, out):
            out["F"] = np.nan

    def run(**options):
        problem = Mixed(vars={"x": Real(bounds=(0, 1))})
        minimize(problem, MixedVariableGA(pop_size=4, **options), ("n_gen", 2), seed=1)

    # The selection would refuse the NaN, if it were asked.
    selection, unique = FitnessUniformSelection(eps=1), MixedVariableDuplicateElimination()
    run(selection=selection)
    with pytest.raises(model.FitnessError):
        run(mating=MixedVariableMating(selection=selection, eliminate_duplicates=unique))
    with pytest.raises(Exception, match="valid variant"):
        DE(selection=selection)


def load_operators_with(version, monkeypatch):
    monkeypatch.setattr("pymoo.__version__", version)
    return runpy.run_path(inspect.getfile(FitnessUniformSelection))


@pytest.mark.parametrize("version", ["0.5.0", "0.6.1", "0.6.1.5"])
def test_a_pymoo_that_passes_no_generator_is_refused(version, monkeypatch):
    with pytest.raises(ImportError, match=f"this is {version}.*one seed would give different runs"):
        load_operators_with(version, monkeypatch)


@pytest.mark.parametrize("version", ["0.6.1.6", "0.6.2rc1", "0.10.0", "1.0"])
def test_a_later_pymoo_is_taken(version, monkeypatch):
    assert "FitnessUniformSelection" in load_operators_with(version, monkeypatch)
