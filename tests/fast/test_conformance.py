"""Everything in `fuss_spec.fast` goes through the oracle's public door, with `strict`."""

import pytest

from fuss_spec.fast import Population, select, select_pairs
from fuss_spec.oracle import check
from tests.fast import wrappers

# A busy machine must not pass for a hang.
TIMEOUT = 300
# The oracle tries huge penalties on purpose.
pytestmark = pytest.mark.filterwarnings("ignore:the worst fitness")


def conforms(candidate, **options):
    """Not even with a caution, since nothing here is subject to rounding.

    Two rounds reach the tolerance. Most variants share their draws with one that gets all eight.
    """
    defaults = {"strict": True, "rounds": 2, "tolerance": 0.05, "timeout": TIMEOUT}
    report = check(candidate, **defaults | options)
    assert (report.passed, report.data["cautions"]) == (True, []), str(report)
    assert report.data["coverage"][0]["detectable_error"] <= 0.05


@pytest.mark.slow
def test_select_by_the_command(fuss):
    result = fuss("check", "fuss_spec.fast:select", "--strict", "--rounds", 8, "--timeout", TIMEOUT)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("pair", [None, "correlated"])
def test_vast_sizes(pair):
    conforms(select_pairs if pair else select, pair=pair, thorough=True, rounds=3)


@pytest.mark.slow
def test_correlated_pairs_at_the_default_tolerance():
    conforms(select_pairs, pair="correlated", tolerance=0.01, rounds=8)


@pytest.mark.parametrize("scheme", ["independent", "dependent"])
def test_other_pairs(scheme):
    conforms(select_pairs, pair=scheme)


def test_select_with_auto():
    conforms(wrappers.select_auto, eps="auto")


def test_correlated_pairs_with_auto():
    conforms(wrappers.select_pairs_auto, pair="correlated", eps="auto")


@pytest.mark.slow
def test_population_in_all_rounds():
    conforms(Population, population=True, rounds=8)


@pytest.mark.parametrize("eps", [None, "auto"])
@pytest.mark.parametrize("options", [{}, {"deletion": True}, {"pair": "correlated"}], ids=str)
def test_population(options, eps):
    conforms(Population, population=True, eps=eps, **options)


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["independent", "dependent"])
def test_other_pairs_of_a_population(scheme):
    """Only the draw of a level sees ε, and that is the one of single selection."""
    conforms(Population, population=True, pair=scheme)


@pytest.mark.parametrize("operator", [wrappers.deap_select, wrappers.pymoo_select])
def test_operators(operator):
    conforms(operator)


@pytest.mark.parametrize("operator", [wrappers.deap_pairs, wrappers.pymoo_pairs])
def test_operators_with_correlated_pairs(operator):
    conforms(operator, pair="correlated")
