"""spec/claims.md is complete: each row has its evidence, and each proof and erratum its row."""

import importlib
import re
import sys
from collections import Counter
from pathlib import Path

import pytest

from proofs.coq import kernel

ROOT = Path(__file__).resolve().parents[2]
CLAIMS, ERRATA, EXPERIMENTS = (
    (ROOT / page).read_text(encoding="utf-8")
    for page in ("spec/claims.md", "spec/errata.md", "docs/experiments.md")
)
SECTIONS = {text.split("\n")[0]: text for text in re.split(r"\n##+ ", CLAIMS)}


def rows(text):
    """The cells of each row after the id, by id."""
    found = re.findall(r"^\| \[?`([a-z0-9-]+)`\S* \|(.*)\|$", text, re.MULTILINE)
    return {name: [cell.strip() for cell in cells.split("|")] for name, cells in found}


def functions_in(pattern):
    sources = (path.read_text(encoding="utf-8") for path in ROOT.glob(pattern))
    return {name for text in sources for name in re.findall(r"^def (test_\w+)", text, re.MULTILINE)}


def claims_of(tests):
    """The row that each test bears the id of. One that has no row stays as it is."""
    ids = {f"test_{name.replace('-', '_')}_": name for name in rows(CLAIMS)}
    return {next((ids[id] for id in ids if f"{test}_".startswith(id)), test) for test in tests}


BOTH = rows(SECTIONS["With SymPy and in Coq"])
CORRECTED = rows(SECTIONS["Corrected"])
THEOREMS = {name.replace("_", "-") for name in kernel.THEOREMS}


def corrected_by(tool):
    return {name for name, cells in CORRECTED.items() if tool in cells[-1]}


def test_each_row_is_read_once():
    assert len(rows(CLAIMS)) == len(re.findall(r"^\| \[?`", CLAIMS, re.MULTILINE))


def test_the_rows_that_cite_coq_are_its_theorems():
    assert BOTH.keys() | rows(SECTIONS["In Coq"]).keys() | corrected_by("Coq") == THEOREMS


def test_the_rows_that_cite_sympy_are_its_derivations():
    derived = claims_of(functions_in("proofs/test_*.py"))
    # The derivation under this id shows only where the theorem ends.
    derived.remove("affine-invariance")
    assert BOTH.keys() | rows(SECTIONS["With SymPy"]).keys() | corrected_by("SymPy") == derived


def test_a_row_with_both_leads_to_its_derivation():
    for name, (*_, link, left_to_the_reader) in BOTH.items():
        assert name in claims_of(functions_in(re.search(r"proofs/\w+\.py", link)[0]))
        assert left_to_the_reader


class ModelCalled(Exception):
    """Ends a derivation at its first call of the model."""


def stop_in_the_model(frame, event, _):
    if event == "call" and frame.f_globals.get("__name__", "").startswith("fuss_spec.model."):
        raise ModelCalled


@pytest.mark.parametrize("name", BOTH)
def test_a_row_with_both_is_derived_from_the_model(name):
    module = importlib.import_module("proofs." + re.search(r"proofs/(\w+)\.py", BOTH[name][-2])[1])
    derivations = [value for key, value in vars(module).items() if claims_of([key]) == {name}]

    def derive():
        previous = sys.getprofile()
        sys.setprofile(stop_in_the_model)
        try:
            for derivation in derivations:
                derivation()
        finally:
            sys.setprofile(previous)

    with pytest.raises(ModelCalled):
        derive()


def test_each_test_that_is_named_exists():
    named = set(re.findall(r"`(test_\w+)`", CLAIMS))
    assert named <= functions_in("tests/claims/test_*.py") | functions_in("proofs/**/test_*.py")


def test_each_measured_claim_has_its_result():
    measured = rows(SECTIONS["Measured"])
    assert measured
    assert measured.keys() <= set(re.findall(r"^## (\S+)$", EXPERIMENTS, re.MULTILINE))


def test_each_erratum_has_a_row_and_an_example():
    overview, *errata = ERRATA.split("\n## ")
    assert [erratum.split()[0] for erratum in errata] == list(CORRECTED)
    assert corrected_by("Coq") | corrected_by("SymPy") == CORRECTED.keys()
    for erratum, (name, (_, kind, *_)) in zip(errata, CORRECTED.items(), strict=True):
        assert re.search(rf"^\| {kind.title()} \|.*\(#{name}\)", overview, re.MULTILINE)
        remedy = "**Condition" if kind == "condition" else "**Correction"
        assert all(part in erratum for part in ("**Printed", "```pycon", remedy)), name


def test_the_errata_are_counted_rightly():
    words = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
    count = {kind: words[n] for kind, n in Counter(row[1] for row in CORRECTED.values()).items()}
    sentence = "{slip} slips of the pen, {error} errors and {conjecture} conjecture that fails. "
    assert (sentence + "{condition} more").format(**count) in " ".join(ERRATA.lower().split())


def test_no_derivation_is_skipped_or_makes_its_own_facts():
    for path in (ROOT / "proofs").glob("*.py"):
        if path.name != "steps.py":
            source = path.read_text(encoding="utf-8")
            assert not re.search(r"skip|xfail|\b(except|assert|_fact|vars)\b", source), path.name
