"""Each translated function gives Python's value on exact inputs, and None where Python raises.

Coq cannot compute with real numbers, so rationals take the place of Numbers.v here, and n − 1 that
of ln n. Python.v and Model.v are the very files that the theorems use.
"""

import inspect
from collections.abc import Callable
from dataclasses import astuple
from fractions import Fraction
from math import ceil, comb
from pathlib import Path
from random import Random
from typing import Any

from fuss_spec import LogValue
from fuss_spec.model.levels import Levels, nearest_levels, occupied_levels
from fuss_spec.model.standard_formulas import proportionate_shares, uniform_below
from proofs.coq import kernel
from proofs.coq.meanings import Kind, kind_of
from proofs.coq.translate import translate

kernel.require_coq()

CALLS = 60
RATIONALS = """
Require Import QArith Qround.
Declare Scope R_scope.
Global Open Scope R_scope.
Definition R := Q.
Bind Scope R_scope with R.
Definition IZR (z : Z) : R := inject_Z z.
Definition Rplus (x y : R) : R := Qred (Qplus x y).
Notation "x + y" := (Rplus x y) : R_scope.
Notation "x - y" := (Qred (Qminus x y)) : R_scope.
Notation "x * y" := (Qred (Qmult x y)) : R_scope.
Notation "x / y" := (Qred (Qdiv x y)) : R_scope.
Notation "- x" := (Qopp x) : R_scope.
Notation "x ^ k" := (Qred (Qpower x (Z.of_nat k))) : R_scope.
Definition Reqb (x y : R) := Qeq_bool x y.
Definition Rltb (x y : R) := negb (Qle_bool y x).
Definition Rfloor (x : R) := Qfloor x.
Definition ln (x : R) := x - IZR 1.
Definition fraction a b : R := Qmake a (Z.to_pos b).
"""


# Corners of Python that the model does not reach today, and that a changed model might.
def _negative_operands(a: int, b: int, x: Fraction) -> list[Fraction]:
    return [Fraction(a // b), Fraction(ceil(x)), abs(x), Fraction(max(a, b) - min(a, -1)), x**b]


def _any_index(values: list[Fraction], k: int) -> Fraction:
    if 0 <= values[k] <= values[0] != 2:
        return values[0 - k] if k < 0 else values[k - 3]
    return min(values)


def _repeated_keys(values: list[Fraction], k: int) -> dict[Fraction, int]:
    return {values[i]: comb(i, j) for i in range(len(values)) for j in range(k) if i != j}


def draw(kind: Kind, rng: Random) -> Any:
    """A small value, often outside the function's domain."""
    match kind:
        case "bool":
            return rng.random() < 0.5
        case "Z":
            return rng.choice([-2, -1, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 7, 12])
        case "Number" | "Epsilon" if rng.random() < 0.3:
            return "auto"
        case "R" | "Number" | "Epsilon":
            return Fraction(rng.randint(-2, 6), rng.choice([1, 1, 2, 3]))
        case ("list", item):
            return [draw(item, rng) for _ in range(rng.randrange(7))]
        case "Levels":
            return occupied_levels([0, *draw(("list", "R"), rng)], abs(draw("R", rng)))
    return uniform_below


def literal(value: Any, kind: Kind) -> str:
    """A value in Coq's notation."""
    match kind:
        case "bool" | "Z":
            return f"({value})%Z" if kind == "Z" else str(value).lower()
        case "R" if isinstance(value, Fraction):
            return f"(fraction ({value.numerator}) {value.denominator})"
        case "LogValue" if isinstance(value, LogValue):
            return literal(value.rational + value.over_ln / max(value.levels - 1, 1), "R")
        case "Number" | "Epsilon":
            return "Auto" if value == "auto" else f"(Fixed {literal(value, 'R')})"
        case ("list", item):
            return f"[{'; '.join(literal(part, item) for part in value)}]"
        case ("pair", *kinds):
            return f"({', '.join(map(literal, value, kinds))})"
        case ("dict", *kinds):
            return literal(value.items(), ("list", ("pair", *kinds)))
        case "Levels":
            kinds = list(map(kind_of, Levels.__annotations__.values()))
            return f"(Build_Levels {' '.join(map(literal, astuple(value), kinds))})"
    return f"Model.{value.__name__}"


def comparisons(function: Callable[..., Any], rng: Random) -> list[str]:
    """Lines that Coq accepts only if it computes what Python did."""
    kinds = {name: kind_of(hint) for name, hint in function.__annotations__.items()}
    names, lines, returned = list(inspect.signature(function).parameters), [], 0
    for _ in range(CALLS):
        arguments = {name: draw(kinds[name], rng) for name in names}
        # Python.v gives None where Python bisects an unsorted list, or sums an empty one.
        if function is nearest_levels:
            arguments["values"].sort()
        if function is proportionate_shares and not arguments["weights"]:
            continue
        call = " ".join(literal(arguments[name], kinds[name]) for name in names)
        try:
            value = function(**arguments)
        except (ArithmeticError, LookupError, RecursionError, ValueError):
            result = "None"
        else:
            result, returned = f"Some {literal(value, kinds['return'])}", returned + 1
        lines.append(f"Goal Model.{function.__name__} {call} = {result}. Proof. agree. Abort.")
    assert returned >= 3, f"{function.__name__} hardly ever returned"
    return lines


def test_coq_computes_what_python_does(tmp_path: Path) -> None:
    corners = [_negative_operands, _any_index, _repeated_keys]
    functions: list[Any] = list(translate([*kernel.model_functions(), *corners]))
    kernel.lay_out(tmp_path, functions)
    (tmp_path / "Numbers.v").write_text(RATIONALS, encoding="utf-8")
    lines = [
        "Require Import Python.\nRequire Model.",
        'Ltac agree := (vm_compute; reflexivity) || match goal with |- ?g => fail 2 "not" g end.',
        *(line for function in functions for line in comparisons(function, Random(0))),
    ]
    (tmp_path / "Compare.v").write_text("\n".join(lines), encoding="utf-8")
    kernel.build(tmp_path, "Compare")
