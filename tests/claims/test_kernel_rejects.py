"""Coq's check can fail: on a wrong model, on a weaker theorem, and on an assumption."""

import shutil

import pytest

from proofs.coq import kernel
from tests.claims.changes import OUT_OF_REACH, WRONG_LOGIC

kernel.require_coq()

CHANGES = WRONG_LOGIC | OUT_OF_REACH


@pytest.fixture(scope="module")
def prelude(tmp_path_factory):
    """The compiled files that no model affects."""
    folder = tmp_path_factory.mktemp("prelude")
    kernel.lay_out(folder, [])
    kernel.build(folder, "Python")
    return folder


@pytest.mark.parametrize("name", CHANGES)
def test_a_wrong_model_breaks_a_proof(name, prelude, tmp_path, monkeypatch):
    folder = shutil.copytree(prelude, tmp_path / "build")
    CHANGES[name].apply(tmp_path, monkeypatch)
    kernel.lay_out(folder, kernel.model_functions())
    script = kernel.script_of(CHANGES[name].theorem)
    # The model translates and the statements compile, so it is a proof that fails.
    with pytest.raises(kernel.Rejected, match=f'File "./{script}.v"'):
        kernel.build(folder, script, alone=True)


def audit(script, folder, monkeypatch):
    (folder / "Theorems.v").write_text("Definition absurd : Prop := 0 = 1.\n")
    (folder / "Script.v").write_text(f"Require Import Theorems.\n{script}\n")
    monkeypatch.setattr(kernel, "SCRIPTS", {"Script": script})
    return kernel.assumptions(folder, ["absurd"])


@pytest.mark.parametrize(
    ("script", "assumed"),
    [
        ("Theorem absurd_holds : absurd. Admitted.", "Script.absurd_holds"),
        ("Axiom a : False. Theorem absurd_holds : absurd. destruct a. Qed.", "Script.a"),
        (
            "Unset Guard Checking. Fixpoint f (n : nat) : absurd := f n. Set Guard Checking.\n"
            "Theorem absurd_holds : absurd. exact (f 0). Qed.",
            "Script.f",
        ),
    ],
    ids=["admitted", "axiom", "endless recursion"],
)
def test_an_assumption_is_listed(script, assumed, tmp_path, monkeypatch):
    assert audit(script, tmp_path, monkeypatch) == {assumed}


@pytest.mark.parametrize(
    "script", ["Definition absurd := True. Theorem absurd_holds : absurd. exact I. Qed.", ""]
)
def test_a_theorem_must_be_proved_as_stated(script, tmp_path, monkeypatch):
    with pytest.raises(kernel.Rejected, match=r"Audit\.v|no script"):
        audit(script, tmp_path, monkeypatch)
