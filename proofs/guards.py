"""Refuse what SymPy would settle unsoundly before any step could see it.

It turns k/k into 1 and exp(ln x) into x as they are built. It answers `n == 7`, `if eps` and
`eps in {0}` by the form of a symbol, and not by its value. So while a derivation runs, each of
these is checked at the place where it is written.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest.mock import patch

from sympy import Basic, E, Expr, I, Pow, S, harmonic, log, pi

from proofs.algebra import has_sign, is_defined
from proofs.steps import Unproved

# These rewrite expressions that they have already found to be defined.
CHECKERS = ("proofs.algebra", "proofs.steps", __name__)


@contextmanager
def guarded() -> Iterator[None]:
    """Within it, every quotient, ln and H must be defined, and the model must branch by value."""
    with ExitStack() as stack:
        for kind in (Pow, log, harmonic):
            stack.enter_context(patch.object(kind, "__new__", _only_if_defined(kind.__new__)))
        for name in ("__eq__", "__ne__"):
            stack.enter_context(patch.object(Basic, name, _by_value(getattr(Basic, name))))
        stack.enter_context(patch.object(Expr, "__bool__", _is_nonzero, create=True))
        stack.enter_context(patch.object(Basic, "__hash__", _not_as_a_key(Basic.__hash__)))
        yield


def _only_if_defined(build: Callable[..., Expr]) -> Callable[..., Expr]:
    def checked(kind: type, *parts: Any, **options: Any) -> Expr:
        # SymPy's exp itself builds powers of π, i and e, which no step would accept.
        if _author() not in CHECKERS and parts[0] not in (pi, I, E):
            written = build(kind, *parts, evaluate=False)
            if not is_defined(written):
                raise Unproved(f"not shown: {written} is exact and defined everywhere")
        return build(kind, *parts, **options)

    return checked


def _by_value(compare: Callable[[Basic, object], bool]) -> Callable[[Basic, object], bool]:
    def checked(left: Basic, right: object) -> bool:
        if _is_asked_by_the_model():
            _require_one_answer(left, S(right))
        return compare(left, right)

    return checked


def _is_nonzero(value: Expr) -> bool:
    """Return True, as SymPy does for all but its own 0. For the model, that must be shown."""
    if _is_asked_by_the_model():
        _require_one_answer(value, S.Zero)
    return True


def _not_as_a_key(hash_of: Callable[[Basic], int]) -> Callable[[Basic], int]:
    def checked(value: Basic) -> int:
        # A set or a dict compares only keys of equal hash, so no `==` would be there to check.
        if _is_asked_by_the_model():
            raise Unproved(f"not shown: which keys are equal to {value}")
        return hash_of(value)

    return checked


def _require_one_answer(left: Expr, right: Expr) -> None:
    """Raise unless the two are the same expression, or differ for all values of their symbols."""
    gap = left - right
    differ = has_sign(gap, strict=True) or has_sign(-gap, strict=True)
    if not (gap is S.Zero or differ):
        raise Unproved(f"not shown: {left} = {right} always or never")


def _is_asked_by_the_model() -> bool:
    """Return whether the guard that asks was itself called from the project's own code."""
    return str(sys._getframe(2).f_globals["__name__"]).startswith("fuss_spec.")


def _author() -> str:
    """The module that asked SymPy for the expression in hand."""
    frame = sys._getframe(2)
    while frame.f_back and frame.f_globals["__name__"].startswith("sympy."):
        frame = frame.f_back
    return str(frame.f_globals["__name__"])
