"""The proofs are about the code: a changed constant in the model breaks one."""

import inspect
import pkgutil

import pytest

from proofs.steps import Unproved

# The function, the text in it, its replacement, and a proof that must then fail.
CHANGES = [
    ("level_pairs.p_tilde", "/ (2 * n", "/ (3 * n", "p_tilde.test_p_tilde_as_printed"),
    ("level_pairs.p_tilde", "j) + 1))", "j) + 2))", "p_corrected.test_p_uniform_marginal"),
    ("level_pairs.p_tilde_marginal", "- 1) /", "- 2) /", "p_tilde.test_marginal_is_row_sum"),
    ("level_pairs.p_tilde_marginal", "(2 * n)", "(3 * n)", "p_tilde.test_total_closed_form"),
    ("level_pairs.p_corrected", "share(n)", "share(n + 1)", "p_corrected.test_p_uniform_marginal"),
    (
        "level_pairs.p_corrected",
        "(Fraction(1)",
        "(Fraction(2)",
        "p_corrected.test_p_uniform_marginal",
    ),
    (
        "selection.target_interval",
        "- eps / 2",
        "- eps / 3",
        "selection.test_share_is_nearest_length",
    ),
    ("selection.target_interval", "+ eps / 2", "+ eps", "search_times.test_fuss_time_2d"),
    ("selection.midpoint", "/ 2", "/ 3", "selection.test_selection_normalized"),
    ("levels.effective_scale", "size - 1", "size", "scale.test_effective_scale"),
    ("levels.grid_size", "+ 1", "+ 2", "scale.test_current_grid"),
    ("pure_model.occupation_after", "+ steps", "+ 2 * steps", "occupation.test_occupation_mean"),
]


@pytest.mark.parametrize(("name", "old", "new", "proof"), CHANGES)
def test_a_changed_constant_breaks_a_proof(name, old, new, proof, monkeypatch):
    function = pkgutil.resolve_name(f"fuss_spec.model.{name}")
    prove = pkgutil.resolve_name(f"proofs.test_{proof}")
    source, changed = inspect.getsource(function), {}
    assert source.count(old) == 1
    exec(source.replace(old, new), function.__globals__, changed)
    monkeypatch.setattr(function, "__code__", changed[function.__name__].__code__)
    with pytest.raises(Unproved):
        prove()
