"""Each translated function gives Python's value on exact inputs, and None where Python raises.

Coq cannot compute with real numbers, so rationals take the place of Numbers.v here, and n − 1 that
of ln n. Python.v, Draws.v and Model.v are the very files that the theorems use. A sampler gets the
same answers from its generator in both, and must use the same number of them.
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import astuple
from fractions import Fraction
from itertools import groupby, product
from math import ceil, comb, floor
from pathlib import Path
from random import Random
from typing import Any

from fuss_spec import LogValue, probabilities
from fuss_spec.model.levels import Levels, nearest_levels, occupied_levels
from fuss_spec.model.pairs import SCHEMES, Probability
from fuss_spec.model.selection import draw_level
from fuss_spec.model.shortcuts.targets import _nearest_at
from fuss_spec.model.standard_formulas import proportionate_shares, uniform_below
from proofs.coq import kernel
from proofs.coq.meanings import Kind, kind_of
from proofs.coq.translate import translate

kernel.require_coq()

CALLS = 60
# These take or give functions or LogValues, so they are compared as parts of their callers.
THROUGH_CALLERS = {
    *("level_sampler", "remembering_sampler", "_draw_nearest", "draw_by_targets"),
    *("pool_finder", "draw_correlated", "_blocks_up_to", "_block"),
}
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
# Bytes at halves and thirds leave a target undecided, so that a loop goes round again.
ANSWERS = Random(0).choices([*range(0, 1000, 7), *[0, 85, 127, 128, 170, 255] * 30], k=200)
PRELUDE = f"""
Require Import Python.
Require Draws Model.
Ltac agree := (vm_compute; reflexivity) || match goal with |- ?g => fail 2 "not" g end.
Definition answers := [{"; ".join(map(str, ANSWERS))}]%Z.
Fixpoint replay {{A}} (sampler : Draws.draw A) (answers : list Z) :=
  match sampler, answers with
  | Draws.Done result, _ => Some (result, len answers)
  | Draws.Ask n next, a :: later => replay (next (Z.to_nat (a mod Z.of_nat n))) later
  | _, _ => None
  end.
"""


class Replay:
    """A generator that gives the answers from a starting place on."""

    def __init__(self, start: int) -> None:
        self.start, self.left = start, ANSWERS[start:]

    def choice(self, options: Sequence[Any]) -> Any:
        return options[self.left.pop(0) % len(options)]

    def getrandbits(self, k: int) -> Any:
        return self.choice(range(1 << k))

    def randrange(self, stop: int) -> Any:
        return self.choice(range(stop))


# Corners of Python that the model does not reach today, and that a changed model might.
def _negative_operands(a: int, b: int, x: Fraction) -> list[Fraction]:
    return [Fraction(a // b), Fraction(ceil(x)), abs(x), Fraction(max(a, b) - min(a, -1)), x**b]


def _any_index(values: list[Fraction], k: int) -> Fraction:
    if 0 <= values[k] <= values[0] != 2:
        return values[0 - k] if k < 0 else values[k - 3]
    return min(values)


def _repeated_keys(values: list[Fraction], k: int) -> dict[Fraction, int]:
    return {values[i]: comb(i, j) for i in range(len(values)) for j in range(k) if i != j}


def _runs_and_loops(values: list[Fraction], a: int, b: int) -> list[list[int]]:
    for value in values:
        a, b = b, max([a, floor(value), value // values[0]])
    return [*[list(run) for _, run in groupby(range(b, 4), key=values.__getitem__)], [a]]


def _bits(a: int, b: int) -> list[int]:
    return [a << b, a.bit_length(), *[a, b] * a]


def _any_entries(rows: list[int], columns: list[int], zero: Probability) -> list[list[Probability]]:
    table = [[zero] * 3 for _ in range(2)]
    for (k, row), column in product(list(enumerate(rows)), columns):
        table[row][column] += Fraction(k + 1)
    return table


def draw(kind: Kind, rng: Random) -> Any:
    """A small value, often outside the function's domain."""
    match kind:
        case "bool":
            return rng.random() < 0.5
        case "Z":
            return rng.choice([-2, -1, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 7, 12])
        case "Number" | "Epsilon" if rng.random() < 0.3:
            return "auto"
        case "R" | "LogValue" | "Number" | "Epsilon":
            return Fraction(rng.randint(-2, 6), rng.choice([1, 1, 2, 3]))
        case "Scheme":
            return rng.choice(SCHEMES)
        case "Random":
            return Replay(rng.randrange(len(ANSWERS)))
        case "Fitness":
            return draw(("list", "R"), rng)
        case ("list", "Z"):
            return [rng.randint(-1, 3) for _ in range(rng.randrange(4))]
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
        case "LogValue" if isinstance(value, Fraction):
            return literal(value, "R")
        case "LogValue" if isinstance(value, LogValue):
            return literal(value.rational + value.over_ln / max(value.levels - 1, 1), "R")
        case "Number" | "Epsilon":
            return "Auto" if value == "auto" else f"(Fixed {literal(value, 'R')})"
        case "Scheme":
            return str(value).title()
        case "Random":
            return f"{len(ANSWERS)}%nat"
        case "Fitness":
            return literal(value, ("list", "R"))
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


def kinds_of(function: Callable[..., Any]) -> dict[str, Kind]:
    return {name: kind_of(hint) for name, hint in function.__annotations__.items()}


def comparison(function: Callable[..., Any], **arguments: Any) -> str:
    """A line that Coq accepts only if it computes what Python did."""
    kinds, rng = kinds_of(function), arguments.get("rng")
    given = (literal(value, kinds[name]) for name, value in arguments.items())
    call = f"Model.{function.__name__} {' '.join(given)}"
    try:
        value = function(**arguments)
    except (ArithmeticError, LookupError, RecursionError, ValueError):
        result = "None"
    else:
        result = literal(value, kinds["return"])
        result = f"Some ({result}, {len(rng.left)}%Z)" if rng else f"Some {result}"
    if rng:
        call = f"replay ({call}) (skipn {rng.start} answers)"
    return f"Goal {call} = {result}. Proof. agree. Abort."


def comparisons(function: Callable[..., Any], rng: Random) -> list[str]:
    """Seeded calls, but none that is given no meaning in Coq."""
    kinds, lines = kinds_of(function), []
    for _ in range(CALLS):
        arguments = {
            name: draw(kinds[name], rng) for name in inspect.signature(function).parameters
        }
        if function in (nearest_levels, draw_level, _nearest_at):
            arguments["values"].sort()
        empty_sum = function is proportionate_shares and not arguments["weights"]
        if not empty_sum:
            lines.append(comparison(function, **arguments))
    assert sum("= Some" in line for line in lines) >= 3, f"{function.__name__} hardly ever returned"
    return lines


def test_coq_computes_what_python_does(tmp_path: Path) -> None:
    corners = [_negative_operands, _any_index, _repeated_keys, _runs_and_loops, _bits, _any_entries]
    functions: list[Any] = list(translate([*kernel.model_functions(), *corners]))
    kernel.lay_out(tmp_path, functions)
    (tmp_path / "Numbers.v").write_text(RATIONALS, encoding="utf-8")
    lines = [PRELUDE]
    for function in functions:
        if function.__name__ not in THROUGH_CALLERS:
            lines += comparisons(function, Random(0))
    # Too close for a float, or for the first part of the sort key, to tell apart.
    close = [Fraction(1, 3) + Fraction(step, 2**67) for step in Random(0).choices(range(80), k=120)]
    lines.append(comparison(probabilities, fitness=close, eps="auto"))
    (tmp_path / "Compare.v").write_text("\n".join(lines), encoding="utf-8")
    kernel.build(tmp_path, "Compare")
