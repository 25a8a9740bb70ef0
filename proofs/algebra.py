"""The decisions that every step comes down to: is it defined, is it zero, is it positive?

Each is sound and none is complete: `False` means "not shown". All but `is_defined` take a defined
expression, and each identity that they apply to it leaves it defined.
"""

from functools import cache

from sympy import (
    QQ,
    Add,
    Dummy,
    Expr,
    Mul,
    Pow,
    Rational,
    cancel,
    exp,
    expand,
    factor,
    factorrat,
    field,
    harmonic,
    log,
)
from sympy.polys.fields import FracElement

from proofs.domains import domain_of, natural


def is_defined(expression: Expr) -> bool:
    """Whether it is made of known, exact parts, and is real for all values of its symbols."""
    if isinstance(expression, Rational) or domain_of(expression):
        return True
    if type(expression) not in (Add, Mul, Pow, exp, log, harmonic):
        return False
    if not all(map(is_defined, expression.args)):
        return False
    match expression, expression.args:
        case Pow(), (base, exponent):
            return bool(exponent.is_Integer) and (exponent.p > 0 or has_sign(base, strict=True))
        case log(), (argument,):
            return has_sign(argument, strict=True)
        case harmonic(), (argument,):
            return is_natural(argument)
    return isinstance(expression, Add | Mul | exp)


def is_zero(expression: Expr) -> bool:
    """Whether it cancels to 0."""
    return not _one_fraction(expression).numer


def has_sign(expression: Expr, *, strict: bool) -> bool:
    """Whether it is ≥ 0, or > 0 if `strict`: as one fraction, it has no term that can be < 0."""
    fraction = _one_fraction(expression)

    def letters(powers: tuple[int, ...]) -> list[Expr]:
        return [x for x, power in zip(fraction.field.symbols, powers, strict=True) if power]

    terms = [*fraction.numer.terms(), *fraction.denom.terms()]
    if not all(c > 0 and all(x.is_nonnegative for x in letters(powers)) for powers, c in terms):
        return False
    return not strict or any(all(x.is_positive for x in letters(term)) for term in fraction.numer)


def is_natural(expression: Expr) -> bool:
    """Whether it is one of 0, 1, 2, …: multiplied out, a sum of products of such numbers."""

    def built_of_naturals(part: Expr) -> bool:
        if isinstance(part, Add | Mul | Pow):
            return all(map(built_of_naturals, part.args))
        return part.p >= 0 if part.is_Integer else domain_of(part) is natural

    return built_of_naturals(expand(expression))


@cache
def _one_fraction(expression: Expr) -> FracElement:
    """Apply the identities of ln and H, then cancel exactly."""
    expression = expression.replace(harmonic, _split_harmonic).replace(log, _split_log)
    expression = expression.replace(exp, lambda x: exp(cancel(x)))
    values = expression.atoms(log, exp, harmonic, type(exp(1)))
    rational = expression.xreplace({value: _letter(value) for value in values})
    fractions, *_ = field(sorted(rational.free_symbols, key=str), QQ)
    return fractions.from_expr(rational)


def _split_harmonic(argument: Expr) -> Expr:
    """H(k + c) = H(k) + 1/(k + 1) + … + 1/(k + c). As k + c `is_natural`, so is k."""
    c, k = expand(argument).as_coeff_Add()
    return harmonic(k) + sum(1 / (k + i) for i in range(1, c + 1))


def _split_log(argument: Expr) -> Expr:
    """ln(x·yⁿ) = ln x + n·ln y, if each factor is positive. Integers split into primes."""
    powers = []
    for part in Mul.make_args(factor(argument)):
        if isinstance(part, Rational):
            powers += factorrat(part).items()
        else:
            powers.append(part.args if isinstance(part, Pow) else (part, 1))
    bases = [Mul(base) for base, _ in powers]
    if not all(is_defined(base) and has_sign(base, strict=True) for base in bases):
        return log(argument)
    return Add(*(n * log(base) for base, n in powers))


def _letter(value: Expr) -> Dummy:
    """A new symbol for a function's value, so that only its sign is used and never its digits."""
    if isinstance(value, log):
        return Dummy(positive=True) if has_sign(value.args[0] - 1, strict=True) else Dummy()
    return Dummy(nonnegative=True) if isinstance(value, harmonic) else Dummy(positive=True)
