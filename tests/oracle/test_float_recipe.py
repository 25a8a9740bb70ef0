"""The recipe of spec/floats.md gives what the exact model gives, with float64 alone."""

import importlib
import json
from fractions import Fraction
from math import inf, ldexp, nextafter
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from docs.examples import exact_floats
from fuss_spec import GridError, deletion_probabilities
from fuss_spec.model.deletion import deletion_bin
from fuss_spec.model.levels import grid_size_of, nearest_levels, occupied_levels, whole_grid_size
from fuss_spec.model.pairs import grid_pool
from fuss_spec.model.selection import target_interval
from tests.oracle.by_the_book import ByTheBook

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "docs" / "examples"
VECTORS = [
    case
    for path in sorted((ROOT / "spec" / "vectors").iterdir())
    for case in json.loads(path.read_text())["cases"]
    if case["definition"] in ("single", "nearest", "correlated", "deletion")
    and not {"steps", "selection"} & case["input"].keys()
]

# The sizes that the recipe takes without a factor.
floats = st.one_of(
    st.floats(-(2.0**960), 2.0**960),
    st.integers(-30, 30).map(lambda tenths: tenths / 10),
    st.integers(-30, 30).map(lambda units: units * 5e-324),
)
step_counts = st.integers(1, 12) | st.integers(1, 2**50) | st.just(2**50)
nudges = st.sampled_from([-inf, None, inf])


def beside(number, nudge):
    """The float nearest to a number, or its neighbour on one side."""
    assume(abs(number) < 2**960)
    return float(number) if nudge is None else nextafter(float(number), nudge)


def sign(number):
    return (number > 0) - (number < 0)


@pytest.fixture(scope="module")
def population():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(EXAMPLES)
        return importlib.import_module("float_selectors").Population


@given(st.lists(st.tuples(st.integers(-(2**51), 2**51), floats), max_size=3), step_counts, nudges)
def test_the_sign_of_a_sum_that_nearly_cancels(terms, count, nudge):
    total = sum(Fraction(value) * times for times, value in terms)
    last = beside(Fraction(-total, count), nudge)
    found = exact_floats.signed_sum([(float(k), value) for k, value in [*terms, (count, last)]])
    assert sign(found) == sign(total + count * Fraction(last))


@given(floats, floats, step_counts, nudges)
def test_whether_eps_divides_the_range(lowest, eps, steps, nudge):
    eps = abs(eps)
    highest = beside(Fraction(lowest) + steps * Fraction(eps), nudge)
    assume(lowest <= highest)
    try:
        expected = whole_grid_size(Fraction(lowest), Fraction(highest), Fraction(eps)) - 1
    except GridError:
        expected = inf
    if expected <= exact_floats.MAX_STEPS:
        assert exact_floats.grid_steps(lowest, highest, eps) == expected
    else:
        with pytest.raises(ValueError, match="eps"):
            exact_floats.grid_steps(lowest, highest, eps)


@given(st.lists(floats, min_size=3, max_size=3, unique=True), step_counts, nudges, st.data())
def test_the_levels_nearest_to_a_grid_point_beside_a_tie(values, steps, nudge, data):
    lowest, inner, highest = map(Fraction, sorted(values))
    point = data.draw(st.integers(0, steps))
    target = lowest + point * (highest - lowest) / steps
    mirrored = [beside(2 * target - value, nudge) for value in (lowest, inner, highest)]
    levels = sorted({value for value in [*values, *mirrored] if lowest <= value <= highest})
    expected = nearest_levels([*map(Fraction, levels)], target)
    assert exact_floats.nearest_to_grid_point(levels, float(steps), float(point)) == [*expected]


@given(floats, floats, st.booleans(), step_counts, nudges, st.data())
def test_the_bin_of_a_value_beside_an_edge(lowest, other, is_auto, count, nudge, data):
    if is_auto:
        lowest, end = sorted([lowest, other])
        start, steps = lowest, count
    else:
        start, end, steps = 0.0, abs(other), 1
    assume(start < end)
    eps = (Fraction(end) - Fraction(start)) / steps
    edge = data.draw(st.integers(0, count - 1)) + Fraction(1, 2)
    value = max(lowest, beside(Fraction(lowest) + edge * eps, nudge))
    assume(Fraction(value) - Fraction(lowest) < (2**50 - 1) * eps)
    found = exact_floats.deletion_bin(value, lowest, start, end, float(steps))
    centre = deletion_bin(Fraction(value), Fraction(lowest), eps)
    assert Fraction(lowest) + Fraction(found) * eps == centre


def test_too_many_bins_are_refused():
    with pytest.raises(ValueError, match="too small"):
        exact_floats.deletion_bin(1.0, -1e30, 0.0, 1.0, 1.0)


@st.composite
def scaled_inputs(draw):
    """Tenths and an ε, all times one power of two, from the subnormal range to overflow."""
    exponent = draw(st.sampled_from([-1072, -1030, -900, 0, 959, 1022]))
    tenths = draw(st.lists(st.integers(-30, 30), min_size=1, max_size=7))
    eps = draw(st.just("auto") | st.integers(0, 8).map(lambda k: ldexp(k / 10, exponent)))
    return [ldexp(k / 10, exponent) for k in tenths], eps


@given(scaled_inputs(), st.floats(0, 1, exclude_max=True), st.sampled_from([-1, 1]))
def test_an_edge_between_shares_is_where_it_should_be(population, given_input, part, side):
    levels = occupied_levels(*given_input)
    assume(len(levels.values) > 1)
    below = int(part * (len(levels.values) - 1))
    low, high = target_interval(levels.values[0], levels.values[-1], levels.eps)
    edge = (sum(levels.values[below : below + 2]) / 2 - low) / (high - low)
    u = float(edge + side * Fraction(9, 8) / 2**50)  # The eighth allows for rounding u itself.
    assert population(*given_input).nearest(u) == levels.members[below + (side > 0)]


@given(scaled_inputs())
def test_whom_to_delete_at_any_scale(population, given_input):
    fitness, eps = given_input
    expected = [k for k, chance in enumerate(deletion_probabilities(fitness, eps=eps)) if chance]
    assert sorted(population(fitness, eps).most_crowded()) == expected


@given(scaled_inputs())
def test_the_pools_of_the_grid_at_any_scale(population, given_input):
    fitness, _ = given_input
    levels = occupied_levels(fitness, "auto")
    expected = [grid_pool(levels, point) for point in range(grid_size_of(levels))]
    in_floats = population(fitness, "auto")
    steps = in_floats.steps()
    assert [in_floats.pool(steps, point) for point in range(int(steps) + 1)] == expected


@pytest.mark.parametrize("case", VECTORS, ids=lambda case: case["id"])
def test_the_vectors(population, case):
    fitness = [float(value) for value in case["input"]["fitness"]]
    eps = case["input"]["eps"]
    if "refused" in case:
        with pytest.raises(ValueError, match=r"eps|fitness"):
            population(fitness, eps).steps()
        return
    in_floats = population(fitness, eps)
    if case["definition"] == "nearest":
        assert sorted(in_floats.nearest(case["input"]["u"])) == case["individuals"]
    elif case["definition"] == "deletion":
        at_risk = [k for k, chance in enumerate(case["decimal"]) if chance]
        assert sorted(in_floats.most_crowded()) == at_risk
    elif case["definition"] == "single":
        assert_shares(in_floats, case["decimal"])
    elif len(set(fitness)) == 1:
        assert in_floats.pool(in_floats.steps(), 0) == list(range(len(fitness)))
    else:
        book = ByTheBook(case["input"])
        book.steps = lambda: int(in_floats.steps())
        book.pool = lambda point, steps: in_floats.pool(float(steps), point)
        assert book.correlated() == [pytest.approx(row, abs=1e-9) for row in case["decimal"]]


def assert_shares(in_floats, probabilities):
    """Each level is drawn from just after the shares below it to just before the end of its own."""
    start = 0
    for members in in_floats.members:
        share = sum(probabilities[individual] for individual in members)
        assert [probabilities[individual] for individual in members] == pytest.approx(
            [share / len(members)] * len(members)
        )
        if share > 2e-9:
            assert in_floats.nearest(start + 1e-9) == members
            assert in_floats.nearest(start + share - 1e-9) == members
        start += share


@pytest.mark.slow
@pytest.mark.parametrize("line", ["select", "select_pairs --pair correlated", "delete --deletion"])
def test_the_selectors_pass_with_no_caution(fuss, line):
    name, *options = line.split()
    target = f"{EXAMPLES / 'float_selectors.py'}:{name}"
    result = fuss("check", target, *options, "--strict", "--rounds", 2, "--seed", 0, "--json")
    report = json.loads(result.stdout)
    assert (result.returncode, report["findings"], report["cautions"]) == (0, [], [])
