"""A wrong model is noticed without Coq too. test_kernel_rejects.py has Coq's part."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fuss_spec import sample_pairs
from proofs import test_harmonic, test_occupation, test_pair_marginals, test_selection
from proofs.coq import kernel
from proofs.coq.translate import Untranslatable, translate
from proofs.guards import guarded
from proofs.steps import Unproved
from tests.claims import test_limits
from tests.claims.changes import CHANGES
from tests.model import test_containers, test_large, test_samplers

ROOT = Path(__file__).parents[2]
BROKEN_DERIVATION = {
    "a midpoint off centre": test_selection.test_selection_normalized,
    "0/0 at a single value": test_selection.test_selection_normalized,
    "a wider interval at eps = 0": test_selection.test_selection_normalized,
    "a share not divided among equals": test_selection.test_inverse_occupation,
    "a gain at every step": test_occupation.test_occupation_mean,
    "a sum of 1/k²": test_harmonic.test_harmonic_bounds_are_about_the_model,
    "p̃ doubled at n = 7": test_pair_marginals.test_p_as_printed,
    "a marginal that counts a term twice": test_pair_marginals.test_p_uniform_marginal,
    "a correction that takes away": test_pair_marginals.test_p_uniform_marginal,
    "a LogValue's sign": test_pair_marginals.test_p_uniform_marginal,
}


@pytest.mark.parametrize("name", BROKEN_DERIVATION)
def test_a_wrong_formula_breaks_a_derivation(name, tmp_path, monkeypatch):
    CHANGES[name].apply(tmp_path, monkeypatch)
    with guarded(), pytest.raises(Unproved):
        BROKEN_DERIVATION[name]()


@pytest.mark.parametrize(
    "name",
    [
        "sorting by float from 100 up",
        "a population that is read twice",
        "a branch on eps as it was given",
        "a wider interval at eps = 0",
    ],
)
def test_the_translator_refuses_what_coq_could_not_see(name, tmp_path, monkeypatch):
    CHANGES[name].apply(tmp_path, monkeypatch)
    with pytest.raises(Untranslatable):
        translate(kernel.model_functions())


BROKEN_TEST = {
    "sorting by float from 100 up": (test_large.test_probabilities, "nearly equal"),
    "a class with one entrant too many": (test_large.test_standard_schemes, "nearly equal"),
    "a population that is read twice": (
        test_containers.test_each_container_gives_what_a_list_gives,
        "deletion_probabilities",
    ),
    "a limit that is not listed": (
        test_limits.test_a_function_has_just_the_limits_that_are_listed_for_it,
        sample_pairs,
    ),
    "a dart that gives up after eight misses": (
        test_samplers.test_a_dart_is_thrown_again_after_hundreds_of_misses,
        "over the curve",
        0,
    ),
}


@pytest.mark.parametrize("name", BROKEN_TEST)
def test_a_wrong_model_fails_a_test(name, tmp_path, monkeypatch):
    CHANGES[name].apply(tmp_path, monkeypatch)
    test, *arguments = BROKEN_TEST[name]
    with pytest.raises(AssertionError):
        test(*arguments)


def pytest_without_coq(folder, *arguments, **variables):
    environment = os.environ | {"PATH": str(folder), "FUSS_REQUIRE_COQ": ""} | variables
    command = [sys.executable, "-m", "pytest", "-qx", "-p", "no:cacheprovider", *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8")


def test_the_command_fails_on_an_edited_model_and_says_what_it_left_out(tmp_path):
    shutil.copytree(ROOT / "reference/fuss_spec", tmp_path / "fuss_spec")
    change, path = CHANGES["a midpoint off centre"], tmp_path / "fuss_spec/model/selection.py"
    path.write_bytes(path.read_bytes().replace(change.old.encode(), change.new.encode()))
    done = pytest_without_coq(tmp_path, "proofs", PYTHONPATH=str(tmp_path))
    assert done.returncode == pytest.ExitCode.TESTS_FAILED
    assert "FAILED proofs/test_counterexamples.py::test_nearest_neighbour" in done.stdout
    (skipped,) = (line for line in done.stdout.splitlines() if line.startswith("SKIPPED"))
    assert "apt install coq" in skipped


def test_ci_fails_without_coq(tmp_path):
    assert "export FUSS_REQUIRE_COQ=1" in (ROOT / ".ci/run").read_text(encoding="utf-8")
    done = pytest_without_coq(tmp_path, "proofs/coq", FUSS_REQUIRE_COQ="1")
    assert done.returncode not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)
    assert "apt install coq" in done.stdout
