"""Where a loop or a sort stops symbols, the model equals the form that the proofs use, exactly."""

from collections import Counter
from fractions import Fraction
from itertools import product

import sympy
from hypothesis import given
from hypothesis import strategies as st

import fuss_spec
from fuss_spec.model.level_pairs import harmonic
from fuss_spec.model.pure_model import occupation_after
from proofs import pair_formulas
from proofs.shares import Level
from tests.claims.populations import populations, quick, scales


def shares_of_the_proofs(fitness, eps):
    """Each level's share from five values alone."""
    values = sorted(set(fitness))
    around = zip([values[0], *values], values, [*values[1:], values[-1]], strict=False)
    levels = [Level(values[0], *neighbours, values[-1]) for neighbours in around]
    scale = levels[0].effective_scale(len(fitness)) if eps == "auto" else eps
    return {level.value: level.share(scale) for level in levels}


@quick
@given(populations(), scales | st.just("auto"))
def test_share_depends_on_five_values(fitness, eps):
    share = shares_of_the_proofs(fitness, eps)
    expected = [share[value] / fitness.count(value) for value in fitness]
    assert fuss_spec.probabilities(fitness, eps=eps) == expected


@quick
@given(populations(), scales)
def test_pairs_follow_shares(fitness, eps):
    share = shares_of_the_proofs(fitness, eps)
    independent, dependent = Counter(), Counter()
    for scheme, joint in [("independent", independent), ("dependent", dependent)]:
        table = fuss_spec.pair_probabilities(fitness, eps=eps, scheme=scheme)
        for (i, first), (j, second) in product(enumerate(fitness), repeat=2):
            joint[first, second] += table[i][j]
    for first, second in product(share, repeat=2):
        assert independent[first, second] == share[first] * share[second]
        assert dependent[first, second] == (share[first] if first == second else 0)


@quick
@given(populations(), scales, st.integers(0, 10**6), st.data())
def test_copies_keep_shares(fitness, eps, steps, data):
    share = shares_of_the_proofs(fitness, eps)
    grown = fitness + data.draw(st.lists(st.sampled_from(fitness), max_size=5))
    for value, probability in zip(grown, fuss_spec.probabilities(grown, eps=eps), strict=True):
        assert probability * grown.count(value) == share[value]
    assert fuss_spec.expected_occupation(fitness, steps, eps=eps) == {
        value: occupation_after(fitness.count(value), share[value], steps) for value in share
    }


@quick
@given(st.integers(1, 400))
def test_harmonic_is_sympys(k):
    assert harmonic(k) == sum(Fraction(1, i) for i in range(1, k + 1)) == sympy.harmonic(k)


@quick
@given(st.integers(2, 200), st.data())
def test_pair_formulas_on_numbers(n, data):
    """A formula made from symbols, with numbers put in, is the model's value on those numbers."""
    i = data.draw(st.integers(0, n - 1))
    j = data.draw(st.integers(0, n - 1) | st.just(i))
    size, row, column = sympy.symbols("n i j", integer=True)
    column = row if i == j else column
    for formula, value in [
        (pair_formulas.p_tilde(size, row, column), fuss_spec.p_tilde(n, i, j)),
        (pair_formulas.marginal(size, row), fuss_spec.p_tilde_marginal(n, i)),
        (pair_formulas.p(size, row, column), fuss_spec.p_corrected(n, i, j)),
    ]:
        number = formula.xreplace({size: sympy.S(n), row: sympy.S(i), column: sympy.S(j)})
        assert number == value.rational + value.over_ln / sympy.log(n)
