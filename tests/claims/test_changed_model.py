"""A wrong model breaks `pytest proofs`, even without Coq. test_kernel_rejects.py has Coq's part."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from proofs.instances import test_occupation, test_pairs, test_selection
from tests.claims.changes import NOT_TRANSLATED, WRONG_LOGIC

ROOT = Path(__file__).parents[2]
CHANGES = WRONG_LOGIC | NOT_TRANSLATED
INSTANCES = vars(test_occupation) | vars(test_pairs) | vars(test_selection)


@pytest.mark.parametrize("name", CHANGES)
def test_an_instance_of_the_theorem_fails(name, tmp_path, monkeypatch):
    change = CHANGES[name]
    tests = [test for key, test in INSTANCES.items() if key.startswith(f"test_{change.theorem}")]
    change.apply(tmp_path, monkeypatch)
    with pytest.raises(AssertionError):
        [test() for test in tests]


def pytest_without_coq(folder, *arguments, **variables):
    environment = os.environ | {"PATH": str(folder), "FUSS_REQUIRE_COQ": ""} | variables
    command = [sys.executable, "-m", "pytest", "-qx", "-p", "no:cacheprovider", *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8")


def test_the_command_fails_on_an_edited_model_and_says_what_it_left_out(tmp_path):
    shutil.copytree(ROOT / "reference/fuss_spec", tmp_path / "fuss_spec")
    change, path = WRONG_LOGIC["p̃ doubled at n = 7"], tmp_path / "fuss_spec/model/level_pairs.py"
    path.write_bytes(path.read_bytes().replace(change.old.encode(), change.new.encode()))
    done = pytest_without_coq(tmp_path, "proofs", PYTHONPATH=str(tmp_path))
    assert done.returncode == pytest.ExitCode.TESTS_FAILED
    assert "FAILED proofs/instances/test_pairs.py::test_p_as_printed" in done.stdout
    (skipped,) = (line for line in done.stdout.splitlines() if line.startswith("SKIPPED"))
    assert "apt install coq" in skipped


def test_ci_fails_without_coq(tmp_path):
    assert "export FUSS_REQUIRE_COQ=1" in (ROOT / ".ci/run").read_text(encoding="utf-8")
    done = pytest_without_coq(tmp_path, "proofs/coq", FUSS_REQUIRE_COQ="1")
    assert done.returncode not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)
    assert "apt install coq" in done.stdout
