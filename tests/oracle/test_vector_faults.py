"""The large, nearest and rounding vectors are right by the book, and catch what they flag."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from tests.oracle.by_the_book import ByTheBook, RefusedError
from tests.oracle.float_faults import FAULTS

VECTORS = Path(__file__).parents[2] / "spec" / "vectors"


def cases_of(*names):
    files = [json.loads((VECTORS / f"{name}.json").read_text()) for name in names]
    return [case for file in files for case in file["cases"]]


def each(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: case["id"])


CASES = cases_of("large", "nearest", "rounding")
ANSWERED = [case for case in CASES if "refused" not in case]
# The flag no-refusal says only that a case is refused.
FLAGGED = [(case, flag) for case in CASES for flag in case["flags"] if flag != "no-refusal"]


def passes(implementation, case):
    """Test an implementation as spec/vectors.md tells its readers to."""
    try:
        answer = getattr(implementation(case["input"]), case["definition"])()
    except RefusedError:
        return "refused" in case
    except (IndexError, ZeroDivisionError):
        return False
    if "refused" in case:
        return False
    if "individuals" in case:
        return set(answer) <= set(case["individuals"])
    return np.allclose(np.array(answer, dtype=float), case["decimal"], rtol=0, atol=1e-9)


@each(CASES)
def test_an_implementation_without_a_fault_passes(case):
    assert passes(ByTheBook, case)


@each(ANSWERED)
def test_the_answer_is_exact(case):
    book = ByTheBook(case["input"])
    if case["definition"] == "nearest":
        assert case["individuals"] == book.nearest()
    elif case["definition"] == "correlated":
        n, rational, over_ln = book.correlated_parts()
        for a, b in np.ndindex(len(book.fitness), len(book.fitness)):
            parts = {"rational": str(rational[a, b]), "over_ln": str(over_ln[a, b]), "levels": n}
            assert case["exact"][a][b] == parts
    else:
        assert list(map(Fraction, case["exact"])) == getattr(book, case["definition"])()


@pytest.mark.parametrize(
    ("case", "flag"), FLAGGED, ids=[f"{case['id']}-{flag}" for case, flag in FLAGGED]
)
def test_an_implementation_with_a_flagged_fault_fails(case, flag):
    assert not passes(FAULTS[flag], case)


@pytest.mark.parametrize("flag", sorted({flag for _, flag in FLAGGED}))
def test_a_fault_is_plausible_enough_to_pass_some_other_case(flag):
    """So it is the case that catches it, and not a slip in the faulty implementation."""
    definitions = {case["definition"] for case, flagged in FLAGGED if flagged == flag}
    alike = [
        case
        for case in cases_of("single", "pairs", "population", "nearest")
        if case["definition"] in definitions and "steps" not in case["input"]
    ]
    assert any(passes(FAULTS[flag], case) for case in alike)


@each(cases_of("nearest"))
@pytest.mark.parametrize("error", [-(2**-20), 2**-20])
def test_a_sampler_may_round_its_target(case, error):
    moved = case["input"] | {"u": case["input"]["u"] + error}
    assert passes(ByTheBook, case | {"input": moved})
