"""spec/claims.md is complete: each row has its evidence, and each proof and erratum its row."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SPEC = ROOT / "spec"
CLAIMS = (SPEC / "claims.md").read_text(encoding="utf-8")
LINK = re.compile(r"\[`?([^\]`]+)`?\]\(([^)]+)\)")

EVIDENCE = {
    "proved for all sizes": ["function", "proof", "test"],
    "refuted": ["function", "proof", "test"],
    "measured": ["function", "result", "test"],
    "heuristic": [],
}
FOLDERS = {"function": "reference", "proof": "proofs", "result": "docs", "test": "tests"}
TIES = {"symbolic", "closed form", "numbers", "transcribed"}


def read_rows(text):
    """The rows of every table whose first column is `id`, as cells by column."""
    for table in re.findall(r"^\| id \|.*\n(?:\|.*\n)+", text, re.MULTILINE):
        header, _, *rows = (re.split(r"(?<!\\)\|", line)[1:-1] for line in table.splitlines())
        for row in rows:
            yield {key.strip(): cell.strip() for key, cell in zip(header, row, strict=True)}


def claim_id(row):
    return re.search(r"`([a-z0-9-]+)`", row["id"])[1]


@cache
def names_in(path):
    """The headings of a page, or the functions and classes of a module."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".md":
        return re.findall(r"^## `?([^`\n]+)`?$", text, re.MULTILINE)
    nodes = ast.walk(ast.parse(text))
    return [node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)]


def links(cell):
    """The file of each link, and the name in it: a page's anchor, or else the link's text."""
    for text, target in LINK.findall(cell):
        file, _, anchor = target.partition("#")
        yield (SPEC / file).resolve(), anchor if file.endswith(".md") else text


def check_row(row):
    name, status = claim_id(row), row["status"]
    assert row["§"], "no section"
    assert row["statement"], "no statement"
    assert status in EVIDENCE, "unknown status"
    for column in EVIDENCE[status]:
        assert LINK.search(row.get(column, "")), f"no {column}"
    for column, folder in FOLDERS.items():
        for path, target in links(row.get(column, "")):
            assert path.is_relative_to(ROOT / folder), f"the {column} is not in {folder}"
            assert path.is_file(), f"no file {path.name}"
            assert target in names_in(path), f"no {target} in {path.name}"
            if column in ("proof", "test"):
                assert path.name[:5] == target[:5] == "test_", f"pytest does not run {target}"
    if "proof" in EVIDENCE[status]:
        assert set(row["tie"].split(", ")) <= TIES, "unknown tie"
    if status == "refuted":
        assert (SPEC / "errata.md", name) in links(row["id"]), "no erratum"
    if status == "measured":
        assert (ROOT / "docs/experiments.md", name) in links(row["result"]), "not its result"


def check_proofs_are_named(rows):
    named = {link for row in rows for link in links(row.get("proof", ""))}
    for path in (ROOT / "proofs").rglob("*.py"):
        for name in names_in(path):
            assert not name.startswith("test") or (path, name) in named, f"no row names {name}"


ROWS = list(read_rows(CLAIMS))


@pytest.mark.parametrize("row", ROWS, ids=claim_id)
def test_row_has_its_evidence(row):
    check_row(row)


def test_each_row_is_read_once():
    ids = [claim_id(row) for row in ROWS]
    assert len(set(ids)) == len(ids) == len(re.findall(r"^\| \[?`", CLAIMS, re.MULTILINE))


def test_each_proof_has_a_row():
    check_proofs_are_named(ROWS)


def test_each_erratum_has_a_row_and_an_example():
    errata = (SPEC / "errata.md").read_text(encoding="utf-8").split("\n## ")[1:]
    refuted = [claim_id(row) for row in ROWS if row["status"] == "refuted"]
    assert [erratum.split()[0] for erratum in errata] == refuted
    for erratum in errata:
        for part in ("**Printed", "```pycon", "**Correction"):
            assert part in erratum, f"{erratum.split()[0]} lacks {part}"


def test_no_proof_is_skipped_or_makes_its_own_facts():
    for path in (ROOT / "proofs").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        assert not re.search(r"skip|xfail|\bexcept\b|\bassert\b", source), path.name
        if path.name != "steps.py":
            assert not re.search("at_least_zero|above_zero", source, re.IGNORECASE), path.name


MEASURED = {"status": "measured", "result": "[result](../docs/experiments.md#no-such-claim)"}


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"status": "obvious"}, "unknown status"),
        ({"function": ""}, "no function"),
        ({"proof": "trivial"}, "no proof"),
        ({"test": ""}, "no test"),
        ({"tie": "by eye"}, "unknown tie"),
        ({"proof": "[`test_gone`](../proofs/test_gone.py)"}, "no file"),
        ({"proof": "[`test_gone`](../proofs/test_scale.py)"}, "no test_gone"),
        ({"proof": "[`equal`](../proofs/steps.py)"}, "does not run"),
        ({"proof": "[`test_p_sums`](../tests/claims/test_pair_sweeps.py)"}, "not in proofs"),
        ({"status": "refuted"}, "no erratum"),
        ({"status": "measured"}, "no result"),
        (MEASURED, "experiments.md"),
    ],
)
def test_a_spoiled_row_is_caught(change, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_row(ROWS[0] | change)


def test_a_dropped_row_is_caught():
    with pytest.raises(AssertionError, match="no row names"):
        check_proofs_are_named(ROWS[1:])
