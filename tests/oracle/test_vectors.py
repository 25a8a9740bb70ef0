"""The stored vectors are fresh, fit their schema, are right, and catch what their flags say."""

import json
from fractions import Fraction
from pathlib import Path

import jsonschema
import numpy as np
import pytest

from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.faulty_laws import fault_of, faulty_law, mechanisms_of

SPEC = Path(__file__).parents[2] / "spec"
SCHEMA = json.loads((SPEC / "vectors.schema.json").read_text())
FILES = {path.name: json.loads(path.read_text()) for path in (SPEC / "vectors").iterdir()}
CASES = [case for file in FILES.values() for case in file["cases"]]
LAWS = {"two-stage": "single", "p-corrected": "correlated"} | {
    name: name for name in ("single", "independent", "dependent", "correlated", "deletion")
}
CRASHES = {"all-equal", "overflow", "subnormals", "no-refusal"}


def as_case(given):
    fitness, steps = list(given.get("fitness", range(given.get("levels", 0)))), []
    for action, argument in given.get("steps", []):
        steps.append((action, len(fitness) if action == "add" else argument))
        fitness += [argument] * (action == "add")
    eps = given.get("eps", 1)
    return Case(
        "", tuple(map(float, fitness)), eps if eps == "auto" else Fraction(eps), tuple(steps)
    )


def test_the_stored_vectors_are_fresh(fuss, tmp_path):
    assert fuss("vectors", tmp_path).returncode == 0
    written = {path.name: json.loads(path.read_text()) for path in tmp_path.iterdir()}
    assert written == FILES, "run `fuss vectors`"


@pytest.mark.parametrize("name", sorted(FILES))
def test_each_file_fits_the_closed_schema(name):
    file = FILES[name]
    jsonschema.validate(file, SCHEMA)
    first = file["cases"][0]
    for spoiled in (first | {"note": 1}, first | {"input": first["input"] | {"note": 1}}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(file | {"cases": [spoiled]}, SCHEMA)


def test_ids_are_unique_and_every_definition_has_a_vector():
    assert len({case["id"] for case in CASES}) == len(CASES)
    definitions = SCHEMA["$defs"]["case"]["properties"]["definition"]["enum"]
    assert {case["definition"] for case in CASES if "exact" in case} == set(definitions)
    assert all(("refused" in case) == ("no-refusal" in case["flags"]) for case in CASES)


@pytest.mark.parametrize(
    "vector",
    sorted((c for c in CASES if c["definition"] in LAWS and not CRASHES & {*c["flags"]}), key=str),
    ids=lambda vector: vector["id"],
)
def test_floats_agree_and_each_flagged_fault_does_not(vector):
    case, definition = as_case(vector["input"]), LAWS[vector["definition"]]
    answer = np.array(vector["decimal"])
    assert faulty_law(case, definition, {}) == pytest.approx(answer, abs=1e-9)
    for flag in vector["flags"]:
        ways = [
            {stage: name} for stage, name in mechanisms_of(definition) if fault_of(name) == flag
        ]
        laws = [faulty_law(case, definition, way) for way in ways]
        assert any(law is not None and abs(law - answer).max() > 1e-3 for law in laws), flag


def test_vectors_replace_only_vectors(fuss, tmp_path):
    assert [fuss("vectors", tmp_path).returncode for _ in range(2)] == [0, 0]
    mine = tmp_path / "population.json"
    mine.write_text("[1, 2]")
    assert (fuss("vectors", tmp_path).returncode, mine.read_text()) == (2, "[1, 2]")
