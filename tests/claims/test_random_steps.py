"""Offer the steps random statements, and evaluate each one that they accept, without SymPy.

Rational values are exact. A value with ln or exp is an interval of 60 digits that holds it.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from math import prod
from random import Random

import pytest
from mpmath.ctx_iv import MPIntervalContext
from sympy import Add, Mul, Pow, Rational, S, exp, expand, expand_func, expand_log, harmonic, log

from proofs import algebra, steps
from proofs.domains import natural, nonnegative, positive, real

INTERVALS = MPIntervalContext()
INTERVALS.dps = 60
k, m, x, z, r = natural("k"), natural("m"), positive("x"), nonnegative("z"), real("r")
VALUES = {
    k: [0, 0, 1, 2, 5],
    m: [0, 0, 1, 3],
    x: [Fraction(1, 50), Fraction(1, 2), 1, 4],
    z: [0, 0, Fraction(1, 3), 1, 3],
    r: [-3, -1, Fraction(-1, 2), 0, 1, 2],
}
# Rewritings that are right on part of the domain only, and so make tempting statements.
REWRITINGS = [expand, expand_func, lambda e: expand_log(e.factor(), force=True), lambda e: e]


def interval(value):
    exact = isinstance(value, Fraction)
    return INTERVALS.mpf(value.numerator) / value.denominator if exact else value


def evaluate(expression, point):
    """A Fraction or an interval. Where it is undefined, an assertion fails."""
    if expression.is_Rational:
        return Fraction(expression.p, expression.q)
    if expression in point:
        return Fraction(point[expression])
    if expression is S.Exp1:
        return +INTERVALS.e
    parts = [evaluate(part, point) for part in expression.args]
    if isinstance(expression, Add | Mul):
        parts = parts if all(isinstance(p, Fraction) for p in parts) else map(interval, parts)
        return sum(parts) if isinstance(expression, Add) else prod(parts)
    argument = parts[0]
    if isinstance(expression, harmonic):
        assert argument >= 0
        assert argument.denominator == 1
        return sum((Fraction(1, i + 1) for i in range(argument.numerator)), Fraction(0))
    if isinstance(expression, Pow):
        assert parts[1] > 0 or 0 not in interval(argument)
        return argument ** int(parts[1])
    if isinstance(expression, log):
        assert interval(argument).a > 0
    return {log: INTERVALS.log, exp: INTERVALS.exp}[type(expression)](interval(argument))


def holds(relation, gap, point):
    value = interval(evaluate(S(gap), point))
    return {"=": 0 in value, "<=": value.b >= 0, "<": value.a > 0}[relation]


class Offers:
    """Each method tries a step, and returns what it then asserts: (relation, larger − smaller)."""

    def __init__(self, seed):
        self.rng, self.facts = Random(seed), [steps.less(0, x)]

    def whole(self):
        """Often a natural number in disguise, and often not quite one."""
        a, c, d = self.rng.choice([k, m]), self.rng.randint(-1, 2), self.rng.randint(-1, 2)
        return self.rng.choice(
            [a + c, a + m + c, (a - c) * (a + c) + c * c + d, a * (m + c), a / 2]
        )

    def term(self, depth=2):
        if depth == 0 or self.rng.random() < 0.2:
            return self.rng.choice([*VALUES, x, k, S(1), S(2), S(-1), Rational(1, 2)])
        a, b, n = self.term(depth - 1), self.term(depth - 1), self.whole()
        sums = [a + b, a + b, a - b, a * b, a * b, a**2, 1 / (a + 1), a / (b + 1)]
        return self.rng.choice(
            [*sums, log(a + 1), log(a * b), exp(self.term(0)), harmonic(n), n * harmonic(n)]
        )

    def slack(self):
        return self.rng.choice([S(0), S(0), S(0), self.term(0), self.term(1), -self.term(0)])

    def keep(self, fact):
        if fact.gap.count_ops() < 12:
            self.facts.append(fact)
        return "<" if fact.strict else "<=", fact.gap

    def equal(self):
        left = self.term()
        right = self.rng.choice(REWRITINGS)(left) + self.slack()
        steps.equal(left, right)
        return [("=", right - left)]

    def compare(self):
        small, large = self.slack() + self.rng.choice([0, 1]), self.term()
        if self.rng.random() < 0.3:
            small += self.rng.choice(REWRITINGS)(large)
        step, relation = self.rng.choice([(steps.at_most, "<="), (steps.less, "<")])
        return [(relation, large - small), self.keep(step(small, large))]

    def cite(self):
        first, second = self.rng.choices(self.facts, k=2)
        a, b, small = self.term(0), self.term(0), self.term(1)
        large = small + a * first.gap + second.gap / b + self.slack()
        step, relation = self.rng.choice([(steps.at_most, "<="), (steps.less, "<")])
        fact = step(small, large, since=a * first + second / b)
        return [(relation, large - small), self.keep(fact)]

    def instance(self):
        fact = self.rng.choice(self.facts)
        symbols = sorted(fact.gap.free_symbols, key=str) or [x]
        values = {self.rng.choice(symbols): self.rng.choice([self.whole(), self.term(1)])}
        # It is not kept, since instances of instances make H's argument too large to evaluate.
        result = steps.instance(fact, values)
        return [("<" if result.strict else "<=", result.gap)]

    def by_induction(self):
        small, large, over = self.slack(), self.term(), self.rng.choice([k, k, k, z, r])
        return [("<=", large - small), self.keep(steps.by_induction(small, large, over))]

    def by_derivative(self):
        large = self.term().xreplace({self.rng.choice([k, z, r]): x}) + x * self.term(0)
        small = large.xreplace({x: S(0)}) + self.slack()
        return [("<", large - small), self.keep(steps.by_derivative(small, large, x))]

    def total(self):
        partial, count = self.term(), self.rng.randrange(4)
        partial += self.slack() - partial.xreplace({k: S(0)})
        term = self.rng.choice(REWRITINGS)(partial.xreplace({k: k + 1}) - partial) + self.slack()
        result = steps.total(term, k, count, partial=partial)
        return [("=", result - sum(term.xreplace({k: S(i)}) for i in range(count)))]


STEPS = ["equal", "compare", "cite", "instance", "by_induction", "by_derivative", "total"]


def offer(rounds, kinds=STEPS, seed=0):
    """How many statements of each kind were accepted. A false one fails an assertion."""
    offers, accepted = Offers(seed), Counter()
    for kind in kinds * rounds:
        try:
            claims = getattr(offers, kind)()
        except steps.Unproved:
            continue
        accepted[kind] += 1
        for _ in range(8):
            point = {symbol: offers.rng.choice(values) for symbol, values in VALUES.items()}
            for relation, gap in claims:
                assert holds(relation, gap, point), f"{kind}: 0 {relation} {gap} at {point}"
    return accepted


def test_whatever_is_accepted_is_true():
    accepted = offer(150)
    assert min(accepted[kind] for kind in STEPS) >= 15, accepted


@pytest.mark.slow
@pytest.mark.parametrize(
    ("module", "name", "unsound", "kinds"),
    [
        (algebra, "_split_harmonic", lambda n: expand_func(harmonic(n)), ["compare"]),
        (algebra, "is_natural", lambda n: n.is_integer, ["compare"]),
        (algebra, "_letter", lambda value: positive("value"), ["compare"]),
        (steps, "_is_in", lambda domain, value: True, ["compare", "instance"]),
    ],
    ids=["H expanded anywhere", "H of an integer", "ln always positive", "any instance"],
)
def test_an_unsound_step_is_found(module, name, unsound, kinds, monkeypatch):
    monkeypatch.setattr(module, name, unsound)
    # An empty cache of its own, so that no sound result hides the fault and no unsound one stays.
    monkeypatch.setattr(algebra, "_one_fraction", cache(algebra._one_fraction.__wrapped__))
    with pytest.raises(AssertionError):
        offer(3000, kinds)
