"""`fuss vectors`: the files of `spec/vectors.md`, as JSON that a person can read."""

import json
import re
import textwrap

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.answers.cases import FILES, VectorFile
from fuss_spec.oracle.answers.cases.flags import describe_flag
from fuss_spec.oracle.answers.cases.vector import Vector
from fuss_spec.oracle.answers.notation import as_exact, as_floats
from fuss_spec.oracle.answers.vector_answers import exact_answer, nearest_individuals

# A list or object of up to 300 characters that has no other inside it.
SHORT_INNERMOST = re.compile(r"[\[{][^\[\]{}]{0,300}[\]}]")
# The items of a list that has no list or object inside it, each on a line of its own.
ITEM_LINES = re.compile(r"(?<=\[\n)(?P<indent> +)[^\[\]{}]+(?=\n *\])")
# The items of a long list fill lines of this many characters.
LINE_WIDTH = 100


def vector_files() -> dict[str, str]:
    """Return the text of each file, by its name."""
    return {name: readable_json(file_content(file)) for name, file in FILES.items()}


def file_content(file: VectorFile) -> dict[str, object]:
    """Return what a file holds: its version, the meaning of its flags, and its cases."""
    flags = [flag for vector in file.vectors for flag in vector.flags.split()]
    return {
        "version": file.version,
        "flags": {flag: describe_flag(flag) for flag in flags},
        "cases": [answered_case(vector) for vector in file.vectors],
    }


def answered_case(vector: Vector) -> dict[str, object]:
    """Return a case as a file holds it."""
    return {
        "id": vector.id,
        "definition": vector.definition,
        "input": vector.input,
        **outcome_of(vector),
        "flags": vector.flags.split(),
    }


def outcome_of(vector: Vector) -> dict[str, object]:
    """Return the keys of a case that hold the model's answer, or its refusal."""
    try:
        if vector.definition == "nearest":
            return {"individuals": nearest_individuals(vector.input)}
        answer = exact_answer(vector.definition, vector.input)
    except FussError as error:
        return {"refused": type(error).__name__}
    return {"exact": as_exact(answer), "decimal": as_floats(answer)}


def readable_json(content: dict[str, object]) -> str:
    """Return indented JSON in which a short list or object has one line, and a long list few."""
    text = json.dumps(content, indent=2) + "\n"
    text = SHORT_INNERMOST.sub(on_one_line, text)
    return ITEM_LINES.sub(on_full_lines, text)


def on_one_line(indented: re.Match[str]) -> str:
    """Return a piece of JSON without its line breaks."""
    return json.dumps(json.loads(indented[0]))


def on_full_lines(items: re.Match[str]) -> str:
    """Return the items of a list with as many on each line as fit. No item may hold a space."""
    return textwrap.fill(
        " ".join(items[0].split()),
        LINE_WIDTH,
        initial_indent=items["indent"],
        subsequent_indent=items["indent"],
        break_long_words=False,
        break_on_hyphens=False,
    )
