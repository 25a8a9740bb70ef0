"""Coq's check can fail: on a wrong model, on a weaker theorem, and on an assumption."""

import pytest

from proofs.coq import kernel
from tests.claims.changes import CHANGES
from tests.claims.one_proof import check_proofs

kernel.require_coq()

# Each wrong model translates, and the statements compile. It is this proof that fails.
BROKEN_PROOF = {
    "a falling order": "sorted_ok",
    "the farther neighbour": "nearest_levels_ok",
    "a share not divided among equals": "split_shares_ok",
    "0/0 at a single value": "level_shares_ok",
    "uniform beyond five levels": "level_shares_ok",
    "a two-stage share too small": "two_stage_ok",
    "deletion from the emptiest bin": "most_crowded_ok",
    "uniform shares in the occupation": "expected_occupation_ok",
    "a sum of 1/k²": "reciprocals_ok",
    "p̃ doubled at n = 7": "p_tilde_ok",
    "no correction in the pair table": "p_by_runs_ok",
    "the first parent's share twice": "level_table_ok",
    "a dependent pair on two levels": "level_table_ok",
    "a sampler that aims too low": "listed_ok",
    "7 random bits for 8": "draw_level_mean",
    "a literal target in the lower half": "draw_shortcut_holds",
    "a double sum of the diagonal": "correlated_probability_ok",
    "a table with a diagonal alone": "pair_table_ok",
    "a dart that gives up after eight misses": "draw_distance_tends",
    "a rectangle too high": "draw_distance_tends",
    "a curve too low": "corner_is_under_ok",
    "steps that only go up": "draw_level_pair_tends",
    "both parents from one grid point": "correlated_draws_holds",
    "two stages in one": "two_stage_draws_holds",
    "copies of the best": "draw_copies_tends",
    "one entrant too many": "tournament_law_holds",
    "an inverted pressure": "ranking_law_holds",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", BROKEN_PROOF)
def test_a_wrong_model_breaks_a_proof(name, tmp_path, monkeypatch):
    CHANGES[name].apply(tmp_path, monkeypatch)
    kernel.lay_out(tmp_path, kernel.model_functions())
    assert check_proofs(tmp_path, {BROKEN_PROOF[name]}) == BROKEN_PROOF[name]


@pytest.mark.slow
def test_the_right_model_breaks_none_of_them(tmp_path):
    kernel.lay_out(tmp_path, kernel.model_functions())
    assert check_proofs(tmp_path, set(BROKEN_PROOF.values())) is None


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
