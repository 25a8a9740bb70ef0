"""Python's types, operators and built-in functions, in terms of Python.v. Trusted.

Each function here answers None for whatever it does not list, which the translator then refuses.
"""

import ast
import bisect
import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias, get_args, get_origin

from fuss_spec.model import level_pairs, levels, numbers
from fuss_spec.model.log_value import LogValue

# A name, or a tuple such as ("list", "R"), ("dict", "Z", "R") or ("function", result, *arguments).
# An "iterator" is a list that can be read only once.
Kind: TypeAlias = Any

KINDS: dict[object, Kind] = {
    bool: "bool",
    int: "Z",
    Fraction: "R",
    LogValue: "LogValue",
    levels.Levels: "Levels",
    # The model's input: exact fitness values, and ε before and after it is read.
    Iterable[numbers.Number]: ("list", "R"),
    numbers.Number: "Number",
    numbers.Epsilon: "Epsilon",
}
SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}


class Term(NamedTuple):
    """Coq's text for a value. If the step `may_raise`, the text is an option of that value."""

    text: str
    kind: Kind
    may_raise: bool = False


def kind_of(annotation: object) -> Kind | None:
    """What an annotation stands for."""
    origin, parts = get_origin(annotation), get_args(annotation)
    kind: Kind
    if annotation in KINDS:
        return KINDS[annotation]
    if origin in (list, Sequence, Iterable) or (origin is tuple and parts[1:] == (...,)):
        kind = "list", kind_of(parts[0])
    elif origin in (tuple, dict) and len(parts) == 2:
        kind = "pair" if origin is tuple else "dict", *map(kind_of, parts)
    elif origin is Callable:
        kind = "function", kind_of(parts[1]), *map(kind_of, parts[0])
    else:
        return None
    return None if None in kind else kind


def coq_type(kind: Kind) -> str:
    """The type of the values of this kind."""
    match kind:
        case ("list", item):
            return f"(list {coq_type(item)})"
        case ("pair", first, second):
            return f"({coq_type(first)} * {coq_type(second)})%type"
        case ("dict", key, value):
            return coq_type(("list", ("pair", key, value)))
        case ("function", result, *arguments):
            return f"({' -> '.join(map(coq_type, arguments))} -> option {coq_type(result)})"
    return {"LogValue": "R", "Number": "Epsilon"}.get(kind, str(kind))


def real(number: Term) -> str:
    """An int or a Fraction, as a real number."""
    return f"(IZR {number.text})" if number.kind == "Z" else number.text


def converted(value: Term, kind: Kind) -> Term | None:
    """A value where `kind` is declared. An int is no Fraction, as int / int would be a float."""
    match value.kind, kind:
        case "Epsilon", "R":
            return Term(f"Python.number {value.text}", "R", True)
        case "Z" | "R", "Number":
            return Term(f"(Fixed {real(value)})", "Number")
    return value if value.kind == kind else None


def arithmetic(a: Term, operator: ast.operator, b: Term) -> Term | None:
    """a + b, and the like."""
    match a.kind, operator, b.kind:
        case "Z", ast.Add() | ast.Sub() | ast.Mult(), "Z":
            return Term(f"({a.text} {SIGNS[type(operator)]} {b.text})%Z", "Z")
        case "Z" | "R", ast.Add() | ast.Sub() | ast.Mult(), "Z" | "R":
            return Term(f"({real(a)} {SIGNS[type(operator)]} {real(b)})", "R")
        case "LogValue", ast.Add() | ast.Sub(), "LogValue":
            return Term(f"({a.text} {SIGNS[type(operator)]} {b.text})", "LogValue")
        case ("R", ast.Div(), "Z" | "R") | ("Z", ast.Div(), "R"):
            return Term(f"Python.divide {real(a)} {real(b)}", "R", True)
        case "Z", ast.FloorDiv(), "Z":
            return Term(f"Python.floor_divide {a.text} {b.text}", "Z", True)
        case "R", ast.Pow(), "Z":
            return Term(f"Python.power {a.text} {b.text}", "R", True)
    return None


def comparison(a: Term, operator: ast.cmpop, b: Term) -> Term | None:
    """a < b, and the like."""
    match a.kind, operator, b.kind:
        case _, ast.NotEq(), _:
            equal = comparison(a, ast.Eq(), b)
            return equal and Term(f"(Datatypes.negb {equal.text})", "bool")
        case "Number" | "Epsilon", ast.Eq(), "auto":
            return Term(f"(Python.is_auto {a.text})", "bool")
        case "Z" | "R", ast.Eq() | ast.Lt() | ast.LtE(), "Z" | "R":
            test = {ast.Eq: "eqb", ast.Lt: "ltb", ast.LtE: "leb"}[type(operator)]
            if a.kind == b.kind == "Z":
                return Term(f"(Z.{test} {a.text} {b.text})", "bool")
            return Term(f"(R{test} {real(a)} {real(b)})", "bool")
    return None


SAME_KEY = {"Z": "Z.eqb", "R": "Reqb"}


def subscript(container: Term, key: Term) -> Term | None:
    """container[key]."""
    match container.kind, key.kind:
        case ("list", item), "Z":
            return Term(f"Python.item {container.text} {key.text}", item, True)
        case ("dict", keys, value), _ if keys == key.kind:
            return Term(f"Python.lookup {SAME_KEY[keys]} {container.text} {key.text}", value, True)
    return None


def call(function: object, keyword: str, arguments: Sequence[Term]) -> Term | None:
    """A call of a function that Python.v defines. `keyword` names the last argument, or is empty.

    The function is matched by identity, so no other one can pass under its name.
    """
    texts = " ".join(argument.text for argument in arguments)

    def total(name: str, kind: Kind) -> Term:
        return Term(f"({name} {texts})", kind)

    def partial(name: str, kind: Kind) -> Term:
        return Term(f"{name} {texts}", kind, True)

    match NAMES.get(function), keyword, *(argument.kind for argument in arguments):
        case "Fraction", "", "Z" | "R":
            return Term(real(arguments[0]), "R")
        case "Fraction", "", "Z" | "R", "Z" | "R":
            return Term(f"Python.divide {real(arguments[0])} {real(arguments[1])}", "R", True)
        case "abs", "", "Z" | "R" as kind:
            return total("Z.abs" if kind == "Z" else "Python.abs", kind)
        case "min" | "max" as name, "", "Z", "Z":
            return total(f"Z.{name}", "Z")
        case "ceil", "", "R":
            return total("Python.ceil", "Z")
        case "comb", "", "Z", "Z":
            return partial("Python.comb", "Z")
        case "len", "", ("list", _):
            return total("Python.len", "Z")
        case "range", "", "Z":
            return total("Python.range", ("list", "Z"))
        case "list" | "tuple", "", ("list" | "iterator", item):
            return Term(texts, ("list", item))
        case "dict", "", ("iterator", ("pair", "Z" | "R" as key, value)):
            return total(f"Python.dict {SAME_KEY[key]}", ("dict", key, value))
        case "pairwise", "", ("list", item):
            return total("Python.pairwise", ("iterator", ("pair", item, item)))
        case "zip", "strict", ("list", a), ("list", b), "true":
            both = f"{arguments[0].text} {arguments[1].text}"
            return Term(f"Python.zip {both}", ("iterator", ("pair", a, b)), True)
        case "accumulate", "initial", ("list" | "iterator", "Z"), "Z":
            return total("Python.accumulate", ("iterator", "Z"))
        case "sum", "", ("list", "R"):
            return partial("Python.nonempty_sum", "R")
        case "min", "", ("list" | "iterator", "R"):
            return partial("Python.min", "R")
        case "bisect_left", "", ("list", "R"), "R":
            return partial("Python.bisect_left", "Z")
        # The parts of the model that are not translated.
        case "Levels", "", ("list", "R"), ("list", ("list", "Z")), "Z", "R":
            return total("Build_Levels", "Levels")
        case "LogValue", "", "R", "R", "Z":
            return partial("Python.log_value", "LogValue")
        case "exact_epsilon", "", "Number":
            return partial("Python.exact_epsilon", "Epsilon")
        case "exact_fitness", "", ("list", "R"):
            return partial("Python.exact_fitness", ("list", "R"))
        case "require_whole", "", "Z", "text":
            return Term(f"Python.require_whole {arguments[0].text}", "None", True)
        case "require_at_most", "", "Z", "Z", "text":
            return Term("Datatypes.tt", "None")
        case ("_on_grid", "", "Z", "Z") | ("_on_grid", "", "Z", "Z", "Z"):
            n, *rest = (argument.text for argument in arguments)
            check = f"Python.on_grid {n} [{'; '.join(rest)}]"
            kind = "pair" if len(rest) == 1 else "triple", *["Z"] * len(arguments)
            return Term(f"(do _ <- {check}; Some ({', '.join([n, *rest])}))", kind, True)
        case "group_equals", "", ("list", "R"):
            return total("Python.group_equals", ("list", ("list", "Z")))
    return None


BUILT_IN = (
    *(abs, dict, len, list, max, min, range, sum, tuple, zip, Fraction),
    *(bisect.bisect_left, itertools.accumulate, itertools.pairwise, math.ceil, math.comb),
)
NOT_TRANSLATED = (
    *(levels.Levels, LogValue, levels.group_equals, level_pairs._on_grid),
    *(numbers.exact_epsilon, numbers.exact_fitness, numbers.require_at_most, numbers.require_whole),
)
NAMES: dict[object, str] = {function: function.__name__ for function in BUILT_IN + NOT_TRANSLATED}
