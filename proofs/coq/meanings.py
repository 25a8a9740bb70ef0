"""Python's types, operators and built-in functions, in terms of Python.v. Trusted.

Each function here answers None for whatever it does not list, which the translator then refuses.
"""

import ast
import bisect
import functools
import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple, TypeAlias, get_args, get_origin

from fuss_spec.model import levels, numbers, pairs
from fuss_spec.model.log_value import LogValue

# A name, or a tuple such as ("list", "R"), ("dict", "Z", "R") or ("function", result, *arguments).
# An "iterator" is a list that can be read only once.
Kind: TypeAlias = Any

KINDS: dict[object, Kind] = {
    bool: "bool",
    int: "Z",
    Fraction: "R",
    LogValue: "LogValue",
    pairs.Probability: "LogValue",
    levels.Levels: "Levels",
    pairs.Scheme: "Scheme",
    Random: "Random",
    # The caller's input. "Fitness" and "Number" can only be passed on or parsed, since Python
    # would treat a data frame or the text "1" otherwise than the values that they stand for.
    Iterable[numbers.Number]: "Fitness",
    numbers.Number: "Number",
    numbers.Epsilon: "Epsilon",
}
COQ_TYPES = {"LogValue": "R", "Fitness": "(list R)", "Number": "Epsilon", "Random": "Draws.rounds"}
SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}
EQUALITY: dict[Kind, str] = {
    "bool": "Bool.eqb",
    "Z": "Z.eqb",
    "R": "Reqb",
    "Scheme": "Python.same_scheme",
    ("list", "Z"): "Python.same_list",
}


class Term(NamedTuple):
    """Coq's text for a value: an option of it if the step `may_raise`, a draw if it `draws` too."""

    text: str
    kind: Kind
    may_raise: bool = False
    draws: bool = False


def constant(value: object) -> Term | None:
    """A literal, or a global that holds a number. Other text is only for messages."""
    if type(value) is int:
        return Term(f"({value})%Z", "Z")
    if type(value) is Fraction:
        return Term(f"(IZR ({value.numerator}) / IZR {value.denominator})", "R")
    if type(value) is str:
        if value in pairs.SCHEMES:
            return Term(f"Python.{value.title()}", "Scheme")
        return Term("Datatypes.tt", "auto" if value == "auto" else "text")
    return Term("Datatypes.true", "true") if value is True else None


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
            outcome = "Draws.draw" if "Random" in arguments else "option"
            return f"({' -> '.join(map(coq_type, arguments))} -> {outcome} {coq_type(result)})"
    return COQ_TYPES.get(kind, str(kind))


def is_read_once(kind: Kind) -> bool:
    """Return whether a value of this kind may be an iterator, which a first reading empties."""
    return bool(kind == "Fitness" or kind[0] == "iterator")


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
        case ("Epsilon", "Number") | (("list", "R"), "Fitness"):
            return Term(value.text, kind)
    return Term(value.text, kind) if _fits(value.kind, kind) else None


def _fits(kind: Kind, declared: Kind) -> bool:
    """A Fraction can do all that is listed here for a LogValue."""
    if kind[0] == declared[0] and kind[0] in ("list", "pair"):
        return all(map(_fits, kind[1:], declared[1:]))
    return kind == declared or (kind, declared) == ("R", "LogValue")


def arithmetic(a: Term, operator: ast.operator, b: Term) -> Term | None:
    """a + b, and the like."""
    match a.kind, operator, b.kind:
        case "Z", ast.Add() | ast.Sub() | ast.Mult(), "Z":
            return Term(f"({a.text} {SIGNS[type(operator)]} {b.text})%Z", "Z")
        case "Z" | "R", ast.Add() | ast.Sub() | ast.Mult(), "Z" | "R":
            return Term(f"({real(a)} {SIGNS[type(operator)]} {real(b)})", "R")
        case ("LogValue", ast.Add() | ast.Sub(), "LogValue" | "R") | ("R", ast.Sub(), "LogValue"):
            return Term(f"({a.text} {SIGNS[type(operator)]} {b.text})", "LogValue")
        case ("R", ast.Div(), "Z" | "R") | ("Z", ast.Div(), "R"):
            return Term(f"Python.divide {real(a)} {real(b)}", "R", True)
        case "LogValue", ast.Mult(), "Z" | "R":
            return Term(f"({a.text} * {real(b)})", "LogValue")
        case "LogValue", ast.Div(), "Z":
            return Term(f"Python.divide {a.text} {real(b)}", "LogValue", True)
        case "R", ast.FloorDiv(), "R":
            return Term(f"Datatypes.option_map Rfloor (Python.divide {a.text} {b.text})", "Z", True)
        case "Z", ast.FloorDiv(), "Z":
            return Term(f"Python.floor_divide {a.text} {b.text}", "Z", True)
        case "Z", ast.LShift(), "Z":
            return Term(f"Python.shift_left {a.text} {b.text}", "Z", True)
        case ("list", _), ast.Mult(), "Z":
            return Term(f"(Python.repeated {a.text} {b.text})", a.kind)
        case "R", ast.Pow(), "Z":
            return Term(f"Python.power {a.text} {b.text}", "R", True)
    return None


def comparison(a: Term, operator: ast.cmpop, b: Term) -> Term | None:
    """a < b, and the like."""
    match a.kind, operator, b.kind:
        case _, ast.NotEq(), _:
            equal = comparison(a, ast.Eq(), b)
            return equal and Term(f"(Datatypes.negb {equal.text})", "bool")
        case _, ast.Gt(), _:
            return comparison(b, ast.Lt(), a)
        case "Epsilon", ast.Eq(), "auto":
            return Term(f"(Python.is_auto {a.text})", "bool")
        case "Z" | "R", ast.Eq() | ast.Lt() | ast.LtE(), "Z" | "R":
            test = {ast.Eq: "eqb", ast.Lt: "ltb", ast.LtE: "leb"}[type(operator)]
            if a.kind == b.kind == "Z":
                return Term(f"(Z.{test} {a.text} {b.text})", "bool")
            return Term(f"(R{test} {real(a)} {real(b)})", "bool")
        case kind, ast.Eq(), _ if kind == b.kind and kind in EQUALITY:
            return Term(f"({EQUALITY[kind]} {a.text} {b.text})", "bool")
        case "Z", ast.In(), ("list" | "set", "Z"):
            return Term(f"(List.existsb (Z.eqb {a.text}) {b.text})", "bool")
    return None


def subscript(container: Term, key: Term) -> Term | None:
    """container[key]."""
    match container.kind, key.kind:
        case ("list", item), "Z":
            return Term(f"Python.item {container.text} {key.text}", item, True)
        case ("dict", keys, value), _ if keys == key.kind:
            return Term(f"Python.lookup {EQUALITY[keys]} {container.text} {key.text}", value, True)
    return None


def attribute(owner: Term, name: str) -> Term | None:
    """owner.name."""
    match owner.kind, name:
        case "Levels", _ if name in levels.Levels.__annotations__:
            kind = kind_of(levels.Levels.__annotations__[name])
            return Term(f"(Python.{name} {owner.text})", kind)
        case ("list", item), "__getitem__":
            return Term(f"(Python.item {owner.text})", ("function", item, "Z"))
    return None


def method(owner: Term, name: str, arguments: Sequence[Term]) -> Term | None:
    """owner.name(arguments)."""
    match owner.kind, name, *(argument.kind for argument in arguments):
        case ("dict", _, value), "values":
            return Term(f"(List.map Datatypes.snd {owner.text})", ("iterator", value))
        case "Z", "bit_length":
            return Term(f"(Python.bit_length {owner.text})", "Z")
        case "Random", "getrandbits" | "randrange", "Z":
            return Term(f"Draws.{name} {arguments[0].text}", "Z", True, True)
        case "Random", "choice", ("pair", first, second) if first == second:
            return Term(f"Draws.choice (Python.both {arguments[0].text})", first, True, True)
        case "Random", "choice", ("list", item):
            return Term(f"Draws.choice {arguments[0].text}", item, True, True)
    return None


def groups(items: Term, key: Term) -> Term | None:
    """[list(group) for _, group in groupby(items, key=key)]. Other uses could lose a group."""
    match items.kind, key.kind:
        case ("list", item), ("function", by, argument) if argument == item and by in EQUALITY:
            text = f"Python.groups {EQUALITY[by]} {key.text} {items.text}"
            return Term(text, ("list", items.kind), True)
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
        case "floor", "", "R":
            return total("Rfloor", "Z")
        case "comb", "", "Z", "Z":
            return partial("Python.comb", "Z")
        case "len", "", ("list", _):
            return total("Python.len", "Z")
        case "range", "", "Z":
            return total("Python.range", ("list", "Z"))
        case "range", "", "Z", "Z":
            return total("Python.range_from", ("list", "Z"))
        case "set", "", ("list", "Z"):
            # Only `in` is listed for a set, so its repeats and its order do not matter.
            return Term(texts, ("set", "Z"))
        case "sorted", "key", ("list", "Z"), ("function", ("pair", "Z", "R"), "Z"):
            return partial("Python.sorted", ("list", "Z"))
        case "list" | "tuple", "", ("list" | "iterator", item):
            return Term(texts, ("list", item))
        case "dict", "", ("iterator", ("pair", "Z" | "R" as key, value)):
            return total(f"Python.dict {EQUALITY[key]}", ("dict", key, value))
        case "pairwise", "", ("list", item):
            return total("Python.pairwise", ("iterator", ("pair", item, item)))
        case "enumerate", "", ("list", item):
            return total("Python.enumerate", ("iterator", ("pair", "Z", item)))
        case "product", "", ("list", a), ("list", b):
            return total("List.list_prod", ("iterator", ("pair", a, b)))
        case "product", "repeat", ("list" | "iterator", item), "Z" if arguments[1] == constant(2):
            items = arguments[0].text
            return Term(f"(List.list_prod {items} {items})", ("iterator", ("pair", item, item)))
        case "zip", "strict", ("list", a), ("list", b), "true":
            both = f"{arguments[0].text} {arguments[1].text}"
            return Term(f"Python.zip {both}", ("iterator", ("pair", a, b)), True)
        case "accumulate", "initial", ("list" | "iterator", "Z"), "Z":
            return total("Python.accumulate", ("iterator", "Z"))
        case "sum", "", ("list", "R"):
            return partial("Python.nonempty_sum", "R")
        case "sum", "", ("list", "LogValue"), "LogValue" | "R":
            return total("Python.sum_onto", "LogValue")
        case "max", "", ("list" | "iterator", "Z"):
            return partial("Python.max", "Z")
        case "min", "", ("list" | "iterator", "R"):
            return partial("Python.min", "R")
        case "bisect_left", "", ("list", "R"), "R":
            return partial("Python.bisect_left", "Z")
        case "partial", "", ("function", result, *kinds), *given if given == kinds[: len(given)]:
            # A bound generator or iterator would make two equal calls differ.
            if "Random" not in given and "Fitness" not in given:
                return Term(f"({texts})", ("function", result, *kinds[len(given) :]))
        # A function of ints alone draws nothing, so to remember its results changes none.
        case "cache", "", ("function", _, *kinds) if set(kinds) == {"Z"}:
            return arguments[0]
        case "lru_cache", "", "Z":
            return Term("Datatypes.tt", "cache")
        # The parts of the model that are not translated.
        case "Levels", "", ("list", "R"), ("list", ("list", "Z")), "Z", "R":
            return total("Build_Levels", "Levels")
        case "LogValue", "", "R", "R", "Z":
            return partial("Python.log_value", "LogValue")
        case "exact_epsilon", "", "Number":
            return partial("Python.exact_epsilon", "Epsilon")
        case "exact_fitness", "", "Fitness" | ("list", "R"):
            return partial("Python.exact_fitness", ("list", "R"))
        case ("require_whole", "", "Z", "text") | (
            ("require_draws", "", "Z", "Random") | ("require_draws", "", "Z", "Random", "text")
        ):
            return Term(f"Python.require_whole {arguments[0].text}", "None", True)
        case ("require_at_most", "", "Z", "Z", "text") | ("require_scheme", "", "Scheme"):
            return Term("Datatypes.tt", "None")
        case ("read_grid_points", "", "Z", "Z") | ("read_grid_points", "", "Z", "Z", "Z"):
            n, *rest = (argument.text for argument in arguments)
            check = f"Python.on_grid {n} [{'; '.join(rest)}]"
            kind = "pair" if len(rest) == 1 else "triple", *["Z"] * len(arguments)
            return Term(f"(do _ <- {check}; Some ({', '.join([n, *rest])}))", kind, True)
    return None


BUILT_IN = (
    *(abs, dict, enumerate, len, list, max, min, range, set, sorted, sum, tuple, zip, Fraction),
    *(bisect.bisect_left, itertools.accumulate, itertools.pairwise, itertools.product),
    *(functools.cache, functools.lru_cache, functools.partial, math.ceil, math.comb, math.floor),
)
NOT_TRANSLATED = (
    *(levels.Levels, LogValue, numbers.read_grid_points),
    *(numbers.exact_epsilon, numbers.exact_fitness, pairs.require_scheme),
    *(numbers.require_at_most, numbers.require_draws, numbers.require_whole),
)
NAMES: dict[object, str] = {function: function.__name__ for function in BUILT_IN + NOT_TRANSLATED}
