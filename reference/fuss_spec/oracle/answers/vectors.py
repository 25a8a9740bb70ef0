"""`fuss vectors`: the files of `spec/vectors.md`, as JSON that a person can read."""

import json
import re

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.answers.notation import as_exact, as_floats
from fuss_spec.oracle.answers.vector_answers import exact_answer
from fuss_spec.oracle.answers.vector_cases import VECTORS, Vector
from fuss_spec.oracle.answers.vector_flags import describe_flag

# A list or object of up to 300 characters that has no other inside it.
SHORT_INNERMOST = re.compile(r"[\[{][^\[\]{}]{0,300}[\]}]")


def vector_files() -> dict[str, str]:
    """Return the text of each file, by its name."""
    return {name: readable_json(file_content(vectors)) for name, vectors in VECTORS.items()}


def file_content(vectors: list[Vector]) -> dict[str, object]:
    """Return what a file holds: its version, the meaning of its flags, and its cases."""
    flags = [flag for vector in vectors for flag in vector.flags.split()]
    return {
        "version": lowest_version(vectors),
        "flags": {flag: describe_flag(flag) for flag in flags},
        "cases": [answered_case(vector) for vector in vectors],
    }


def lowest_version(vectors: list[Vector]) -> int:
    """Return the oldest version of the format that has every key that these vectors need."""
    if any("selection" in vector.input for vector in vectors):
        return 2
    return 1


def answered_case(vector: Vector) -> dict[str, object]:
    """Return a case as a file holds it, with the model's answer or its refusal."""
    case: dict[str, object] = {
        "id": vector.id,
        "definition": vector.definition,
        "input": vector.input,
    }
    try:
        answer = exact_answer(vector.definition, vector.input)
    except FussError as error:
        case["refused"] = type(error).__name__
    else:
        case["exact"] = as_exact(answer)
        case["decimal"] = as_floats(answer)
    case["flags"] = vector.flags.split()
    return case


def readable_json(content: dict[str, object]) -> str:
    """Return indented JSON in which each short list or object stays on one line."""
    indented = json.dumps(content, indent=2) + "\n"
    return SHORT_INNERMOST.sub(on_one_line, indented)


def on_one_line(indented: re.Match[str]) -> str:
    """Return a piece of JSON without its line breaks."""
    return json.dumps(json.loads(indented[0]))
