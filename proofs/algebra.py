"""The decisions that every step comes down to: is it defined, is it zero, is it positive?

Each is sound and none is complete: `False` means "not shown".
"""

from sympy import (
    QQ,
    Add,
    Dummy,
    Expr,
    Mul,
    Pow,
    cancel,
    exp,
    expand_func,
    expand_log,
    factor,
    field,
    harmonic,
    log,
    preorder_traversal,
)
from sympy.core.function import AppliedUndef
from sympy.polys.fields import FracElement


def is_defined(expression: Expr) -> bool:
    """Whether it is made of known, exact parts, and is real for all values of its symbols."""
    return all(map(_part_is_defined, set(preorder_traversal(expression))))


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
    """Whether it is one of 0, 1, 2, …"""
    return expression.is_integer is True and has_sign(expression, strict=False)


def _part_is_defined(part: Expr) -> bool:
    if isinstance(part, Pow):
        base, exponent = part.args
        return bool(exponent.is_Integer) and (exponent > 0 or _is_positive(base))
    if isinstance(part, log):
        return _is_positive(*part.args)
    if isinstance(part, harmonic):
        return len(part.args) == 1 and is_defined(*part.args) and is_natural(*part.args)
    if isinstance(part, Dummy | AppliedUndef):
        return part.is_real is True
    return isinstance(part, Add | Mul | exp) or getattr(part, "is_Rational", False) is True


def _is_positive(expression: Expr) -> bool:
    return is_defined(expression) and has_sign(expression, strict=True)


def _one_fraction(expression: Expr) -> FracElement:
    """Apply ln xy = ln x + ln y and H(k + 1) = H(k) + 1/(k + 1), then cancel exactly."""
    expression = expression.replace(log, lambda x: expand_log(log(factor(x)), factor=True))
    expression = expression.replace(harmonic, lambda k: expand_func(harmonic(k)))
    expression = expression.replace(exp, lambda x: exp(cancel(x)))
    values = expression.atoms(log, exp, harmonic, AppliedUndef)
    rational = expression.xreplace({value: _letter(value) for value in values})
    fractions, *_ = field(sorted(rational.free_symbols, key=str), QQ)
    return fractions.from_expr(rational)


def _letter(value: Expr) -> Dummy:
    """A new symbol for a function's value, so that only its sign is used and never its digits."""
    if isinstance(value, log):
        return Dummy(positive=True) if has_sign(value.args[0] - 1, strict=True) else Dummy()
    if isinstance(value, exp):
        return Dummy(positive=True)
    if isinstance(value, harmonic):
        return Dummy(nonnegative=True)
    return Dummy(**value.default_assumptions)
