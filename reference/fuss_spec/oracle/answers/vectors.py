"""The test vectors of `spec/vectors.md`: the exact model's answers, as JSON that can be read."""

import json
import re
from fractions import Fraction
from typing import Any

from fuss_spec.model.errors import FussError
from fuss_spec.model.level_pairs import p_corrected, p_tilde, p_tilde_marginal
from fuss_spec.model.levels import grid
from fuss_spec.model.pure_model import expected_occupation
from fuss_spec.model.two_stage import two_stage_probabilities
from fuss_spec.oracle.answers.server import exact_reply, survivors
from fuss_spec.oracle.answers.vector_cases import FLAGS, VECTORS, Vector
from fuss_spec.oracle.explain.faults import KNOWN
from fuss_spec.oracle.laws import build_law

# A short list or object with no other inside it, which stays on one line.
INNERMOST = re.compile(r"[\[{][^\[\]{}]{0,300}[\]}]")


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
    law = build_law(definition, **given.get("selection", {}))
    if "steps" not in given:
        return law.probabilities(fitness, eps)
    living = survivors(fitness, given["steps"])
    probability = dict(zip(living, law.probabilities([*living.values()], eps), strict=True))
    born = len(fitness) + sum(step[0] == "add" for step in given["steps"])
    return [probability.get(individual, Fraction(0)) for individual in range(born)]


def case(vector: Vector) -> dict[str, Any]:
    """One vector, with its answer or its refusal."""
    try:
        answer = exact_reply(values(vector.definition, vector.given))
        outcome = {"exact": answer["exact"], "decimal": answer["result"]}
    except FussError as error:
        outcome = {"refused": type(error).__name__}
    head = {"id": vector.id, "definition": vector.definition, "input": vector.given}
    return head | outcome | {"flags": vector.flags.split()}


def vector_files() -> dict[str, str]:
    """The text of each file, by name."""
    files, notes = {}, {name: fault.summary for name, fault in KNOWN.items()} | FLAGS
    for name, vectors in VECTORS.items():
        cases = list(map(case, vectors))
        flags = {flag: notes[flag] for each in cases for flag in each["flags"]}
        # Version 1 is closed, so only a file that needs the key "selection" is of version 2.
        version = 1 + any("selection" in vector.given for vector in vectors)
        text = json.dumps({"version": version, "flags": flags, "cases": cases}, indent=2) + "\n"
        files[f"{name}.json"] = INNERMOST.sub(lambda found: json.dumps(json.loads(found[0])), text)
    return files
