"""The stored vectors are fresh, fit their schema, are right, and catch what their flags say."""

import json
from inspect import signature
from pathlib import Path

import jsonschema
import numpy as np
import pytest

from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.laws import LAWS, build_law
from fuss_spec.oracle.report.stored import read_call
from tests.oracle.wrong import WRONG

SPEC = Path(__file__).parents[2] / "spec"
RELEASED = Path(__file__).parent / "released"
SCHEMA = json.loads((SPEC / "vectors.schema.json").read_text())
FILES = {path.name: json.loads(path.read_text()) for path in (SPEC / "vectors").iterdir()}
CASES = [case for file in FILES.values() for case in file["cases"]]
SAME_LAW = {"two-stage": "single", "p-corrected": "correlated"} | {name: name for name in LAWS}
ORDINARY = [
    case
    for name in sorted(FILES.keys() - {"rounding.json"})
    for case in FILES[name]["cases"]
    if case["definition"] in SAME_LAW
    and not {"all-equal", "overflow", "subnormals", "no-refusal"} & {*case["flags"]}
]


def as_call(given):
    if "levels" in given:
        return Call(np.arange(given["levels"], dtype=float), 1.0)
    return read_call({"steps": [], "eps": 0, "count": 1} | given)


@pytest.mark.parametrize("path", sorted(RELEASED.glob("**/vectors/*")), ids=lambda p: p.name)
def test_released_vectors_are_still_valid_and_still_here(path):
    released = json.loads(path.read_text())
    jsonschema.validate(released, SCHEMA)
    assert all(released[key] == FILES[path.name][key] for key in ("version", "cases"))


def test_only_version_2_has_a_selection():
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(FILES["standard.json"] | {"version": 1}, SCHEMA)


@pytest.mark.parametrize("version", [1, 2])
def test_only_version_3_has_the_definition_nearest(version):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(FILES["nearest.json"] | {"version": version}, SCHEMA)


def test_a_variate_and_individuals_belong_to_nearest_alone():
    nearest = FILES["nearest.json"]["cases"][0]
    single = FILES["single.json"]["cases"][0]
    for spoiled in (
        single | {"definition": "nearest"},
        single | {"input": nearest["input"]},
        nearest | {"input": single["input"]},
        nearest | {"definition": "single", "input": single["input"]},
    ):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(FILES["nearest.json"] | {"cases": [spoiled]}, SCHEMA)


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
    assert {case["definition"] for case in CASES if "refused" not in case} == set(definitions)
    assert all(("refused" in case) == ("no-refusal" in case["flags"]) for case in CASES)


@pytest.mark.parametrize("vector", sorted(ORDINARY, key=str), ids=lambda vector: vector["id"])
def test_floats_agree(vector):
    law = build_law(SAME_LAW[vector["definition"]], **vector["input"].get("selection", {}))
    call = as_call(vector["input"])
    answer = np.array(vector["decimal"])[np.ix_(*[call.alive] * law.parents)]
    assert law.estimate_individuals(call) == pytest.approx(answer, abs=1e-9)


def flagged():
    """Each vector with each selector of the zoo that has one of its flags as its only fault."""
    for vector in ORDINARY:
        if vector in FILES["large.json"]["cases"]:
            continue  # Its probabilities are too small for draws. See test_vector_faults.py.
        given, definition = vector["input"], SAME_LAW[vector["definition"]]
        for selector, truth, options in WRONG:
            faults = {f for word in truth.split() for f in word.partition(":")[2].split("+")}
            own = options.get("pair", "deletion" if "deletion" in options else "single")
            is_alike = own == definition and ("table" in options) == ("levels" in given)
            is_plain = not {"steps", "selection"} & given.keys() and "population" not in options
            if (
                is_plain
                and is_alike
                and faults - {"other-law"}
                <= {*vector["flags"]}
                >= faults & {*vector["flags"]}
                > set()
            ):
                yield pytest.param(vector, selector, id=f"{vector['id']}-{selector.__name__}")


@pytest.mark.parametrize(("vector", "selector"), list(flagged()))
def test_a_selector_with_a_flagged_fault_gets_the_vector_wrong(vector, selector):
    call, answer = as_call(vector["input"]), np.array(vector["decimal"])
    offered = {"fitness": call.values.tolist(), "count": 40_000, "eps": call.scale, "seed": 0}
    result = np.array(
        selector(**{k: offered[k] for k in offered if k in signature(selector).parameters})
    )
    if result.dtype.kind != "f":
        cells = np.ravel_multi_index(result.reshape(len(result), -1).T, answer.shape)
        result = np.bincount(cells, minlength=answer.size).reshape(answer.shape) / len(cells)
    assert abs(result - answer).max() > 0.012  # Five standard deviations.


def test_vectors_replace_only_vectors(fuss, tmp_path):
    assert [fuss("vectors", tmp_path).returncode for _ in range(2)] == [0, 0]
    mine = tmp_path / "population.json"
    mine.write_text("[1, 2]")
    assert (fuss("vectors", tmp_path).returncode, mine.read_text()) == (2, "[1, 2]")
