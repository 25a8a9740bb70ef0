"""Each kind of step accepts a true statement, and refuses a false or undefined neighbour."""

import pytest
from sympy import Abs, Dummy, Function, I, Rational, Symbol, exp, harmonic, log, oo, pi, sin, sqrt

from fuss_spec.model.levels import effective_scale
from proofs.domains import natural, nonnegative, positive, real
from proofs.guards import guarded
from proofs.logarithm import harmonic_above_log, midpoint_rule, trapezoid_rule
from proofs.steps import (
    Fact,
    Unproved,
    at_most,
    by_derivative,
    by_induction,
    equal,
    instance,
    less,
    total,
)

k, r, x, z = natural("k"), real("r"), positive("x"), nonnegative("z")
TINY = Rational(1, 10**100)

TRUE_AND_FALSE = {
    "equal": (lambda c: equal((r + 1) ** 2, r**2 + 2 * r + c), 1, 1 + TINY),
    "each link of a chain": (lambda c: equal(r, r, c), r, -r),
    "logarithms": (lambda c: equal(log(6 * x / (x + 1)), log(x) - log(x + 1) + c), log(6), log(5)),
    "harmonic numbers": (lambda c: equal(harmonic(k + 1), harmonic(k) + 1 / (k + c)), 1, 2),
    "at most": (lambda c: at_most(x / (x + 1), c), 1, 1 - TINY),
    "a symbol's sign": (lambda c: at_most(0, c), z, r),
    "less": (lambda c: less(0, c), x, z),
    "less than itself": (lambda c: less(r, r + c), TINY, 0),
    "a product that may be 0": (lambda c: less(0, x * c), x, k),
    "the sign of ln": (lambda c: at_most(0, log(x + c)), 1, Rational(1, 2)),
    "ln 1 is 0": (lambda c: less(0, log(k + c)), 2, 1),
    "H(0) is 0": (lambda c: less(0, harmonic(k + c)), 1, 0),
    "the sign of exp": (lambda c: less(0, c * exp(r)), 1, -1),
    "H of a product": (lambda c: at_most(c, k**2 * harmonic((k - 1) * (k + 1) + 1)), 0, 1),
    "ln of two negative factors": (lambda c: equal(log((k + c) ** 2), 2 * log(k + c)), 1, -TINY),
    "a cited fact": (lambda c: less(c, log(3), since=midpoint_rule(1, 3)), 1, Rational(11, 10)),
    "a negative weight": (lambda c: at_most(0, c * x, since=c * less(0, x)), 1, -1),
    "a claim as its own reason": (lambda c: at_most(0, x, since=c), less(0, x), x),
    "a weight that may be 0": (lambda c: less(0, c * x, since=c * less(0, x)), x, z),
    "a divisor": (lambda c: at_most(0, x / c, since=less(0, x) / c), 2, -2),
    "a weak fact for a strict claim": (lambda c: less(c, z, since=at_most(0, z)), -1, 0),
    "the base of an induction": (lambda c: by_induction(c, k, k), 0, 1),
    "the step of an induction": (lambda c: by_induction(c * k, 100 + k, k), 1, 2),
    "induction over reals": (lambda c: by_induction(0, c, c), k, z),
    "the start of a derivative": (lambda c: by_derivative(c, x, x), 0, TINY),
    "a derivative": (lambda c: by_derivative(log(1 + x), c * x, x), 1, 1 - TINY),
    "a derivative over all reals": (lambda c: by_derivative(0, c, c), x, r),
    "a pole at 0": (lambda c: by_derivative(0, x / (x + c), x), 1, 0),
    "an instance's sign": (lambda c: instance(less(0, x), {x: c}), 1 + z, z),
    "a whole instance": (lambda c: instance(at_most(0, k), {k: c}), 2 * k, k / 2),
    "the first term of a sum": (lambda c: total(1, k, 3, partial=k + c), 0, 1),
    "a term of a sum": (lambda c: total(2 * k + c, k, 3, partial=k**2), 1, 0),
    "the length of a sum": (lambda c: total(1, k, k - c, partial=k), 0, 1),
    "a sum over reals": (lambda c: total(1, c, 3, partial=c), k, z),
    "a Python function": (lambda c: total(1, k, 3, partial=c), k, lambda m: 99 if m == 3 else m),
    "the midpoint rule's domain": (lambda c: midpoint_rule(2, c), 3, 2),
    "the trapezoid rule's domain": (lambda c: trapezoid_rule(c, 3), 1, 0),
    "the harmonic lemma's domain": (lambda c: harmonic_above_log(k + c), 1, 0),
}


@pytest.mark.parametrize("kind", TRUE_AND_FALSE)
def test_step_tells_true_from_false(kind):
    step, true, false = TRUE_AND_FALSE[kind]
    step(true)
    with pytest.raises(Unproved):
        step(false)


@pytest.mark.parametrize(
    "expression",
    [
        *(0.5, x + 0.5, oo, x / 0, I, pi, Dummy("complex"), sqrt(x), sin(x), Abs(r)),
        *(1 / z, 1 / (x - 1), 1 / log(k + 1), log(z), harmonic(k - 1), harmonic(z), x > 1),
        *(Dummy("odd", odd=True), Symbol("x", positive=True), Function("f", real=True)(x)),
        *(harmonic(k, 2), harmonic(k / 2), x**k),
    ],
    ids=str,
)
def test_what_is_inexact_undefined_or_unknown_does_not_even_equal_itself(expression):
    with pytest.raises(Unproved, match="exact and defined"):
        equal(expression, expression)


REWRITTEN = {
    "k/k": (lambda c: equal(c / c, 1), x, k),
    "exp(ln x)": (lambda c: equal(exp(log(c)), c), x, r),
    "0·ln x": (lambda c: equal(0 * log(c), 0), x, z),
    "1/(1/z)": (lambda c: equal(1 / (1 / c), c), x, z),
    "H − H": (lambda c: equal(harmonic(c) - harmonic(c), 0), k, k - 2),
    "a substitution": (lambda c: equal((r / x).subs({r: c, x: c}), 1), 1 + k, k),
    "a branch of the model": (lambda c: at_most(0, effective_scale(0, x, c)), 2 + k, 1 + k),
}


@pytest.mark.parametrize("kind", REWRITTEN)
def test_the_guards_see_what_sympy_rewrites(kind):
    step, defined, undefined = REWRITTEN[kind]
    with guarded():
        step(defined)
        with pytest.raises(Unproved):
            step(undefined)


@pytest.mark.parametrize(
    "question",
    ["1 if eps else 0", "not eps", "eps or 1", "all([eps])", "eps != 0", "eps in [0]"],
)
def test_the_model_may_ask_only_what_has_one_answer(question):
    def ask(eps):
        return eval(question, {"__name__": "fuss_spec.model.changed", "eps": eps})

    with guarded():
        assert bool(ask(x)) == bool(ask(1))
        with pytest.raises(Unproved):
            ask(z)


@pytest.mark.parametrize("question", ["eps in {0}", "{0: 1}.get(eps)", "len({eps, 0})"])
def test_the_model_may_not_look_a_symbol_up(question):
    with guarded(), pytest.raises(Unproved):
        eval(question, {"__name__": "fuss_spec.model.changed", "eps": z})


@pytest.mark.parametrize("true_but_undecided", [(r - 1) ** 2, log(3) - 1, exp(x) - 1], ids=str)
def test_an_undecided_step_fails(true_but_undecided):
    with pytest.raises(Unproved):
        at_most(0, true_but_undecided)


@pytest.mark.parametrize("fact", [Fact(), less(0, x)], ids=["new", "proved"])
def test_only_a_step_makes_a_fact(fact):
    with pytest.raises(Unproved):
        fact.gap = -x
