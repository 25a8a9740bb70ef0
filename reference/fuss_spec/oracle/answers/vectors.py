"""The test vectors of `spec/vectors.md`: the exact model's answers, as JSON that can be read."""

import json
from fractions import Fraction
from typing import Any

from fuss_spec.model.errors import FussError
from fuss_spec.model.level_pairs import p_corrected, p_tilde, p_tilde_marginal
from fuss_spec.model.levels import grid
from fuss_spec.model.pure_model import expected_occupation
from fuss_spec.model.two_stage import two_stage_probabilities
from fuss_spec.oracle.answers.server import as_exact, as_floats, survivors
from fuss_spec.oracle.answers.vector_cases import FLAGS, VECTORS, Vector
from fuss_spec.oracle.explain.faults import KNOWN
from fuss_spec.oracle.laws import law_named

WIDTH = 100


def values(definition: str, given: dict[str, Any]) -> list[Any]:
    """The exact answer to an input."""
    fitness, eps, n = given.get("fitness", []), given.get("eps", 0), given.get("levels", 0)
    match definition:
        case "two-stage":
            return two_stage_probabilities(fitness, eps=eps)
        case "grid":
            return grid(fitness, eps=eps)
        case "occupation":
            return list(expected_occupation(fitness, given["selections"], eps=eps).values())
        case "p-tilde-marginal":
            return [p_tilde_marginal(n, i) for i in range(n)]
        case "p-tilde" | "p-corrected":
            p = p_tilde if definition == "p-tilde" else p_corrected
            return [[p(n, i, j) for j in range(n)] for i in range(n)]
    law = law_named(definition, **given.get("selection", {}))
    if "steps" not in given:
        return law.probabilities(fitness, eps)
    living = survivors(fitness, given["steps"])
    probability = dict(zip(living, law.probabilities([*living.values()], eps), strict=True))
    born = len(fitness) + sum(step[0] == "add" for step in given["steps"])
    return [probability.get(individual, Fraction(0)) for individual in range(born)]


def case(vector: Vector) -> dict[str, Any]:
    """One vector, with its answer or its refusal."""
    try:
        answer = values(vector.definition, vector.given)
        outcome: dict[str, Any] = {"exact": as_exact(answer), "decimal": as_floats(answer)}
    except FussError as error:
        outcome = {"refused": type(error).__name__}
    head = {"id": vector.id, "definition": vector.definition, "input": vector.given}
    return head | outcome | {"flags": vector.flags.split()}


def laid_out(value: Any, indent: str = "") -> str:
    """JSON that keeps on one line whatever fits on one."""
    line, inner = json.dumps(value), indent + "  "
    if len(indent + line) <= WIDTH or not isinstance(value, dict | list):
        return line
    if isinstance(value, dict):
        items = [f"{json.dumps(key)}: {laid_out(item, inner)}" for key, item in value.items()]
    else:
        items = [laid_out(item, inner) for item in value]
    return f"{line[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{line[-1]}"


def vector_files() -> dict[str, str]:
    """The text of each file, by name."""
    files, notes = {}, {name: fault.summary for name, fault in KNOWN.items()} | FLAGS
    for name, vectors in VECTORS.items():
        cases = list(map(case, vectors))
        flags = {flag: notes[flag] for each in cases for flag in each["flags"]}
        # Version 1 is closed, so only a file that needs the key "selection" is of version 2.
        version = 1 + any("selection" in vector.given for vector in vectors)
        content = {"version": version, "flags": flags, "cases": cases}
        files[f"{name}.json"] = laid_out(content) + "\n"
    return files
