"""Coq accepts every theorem about the model as it stands, from the known axioms alone."""

from pathlib import Path

from proofs.coq import kernel

kernel.require_coq()

# The standard library builds the real numbers, ln and exp on these.
AXIOMS = {
    "Classical_Prop.classic",
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}


def test_theorems(tmp_path: Path) -> None:
    kernel.lay_out(tmp_path, kernel.model_functions())
    assert kernel.assumptions(tmp_path, kernel.THEOREMS) == AXIOMS
