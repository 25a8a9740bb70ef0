"""What a trial sees in a worker, for each way in which people write and start their programs."""

import json
import os
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import pytest

from fuss_spec.evolution.sending.variables import own_modules

SCRIPTS = Path(__file__).with_name("scripts")

# `sweep` has no `__init__.py`. This is typed in, as in a notebook, so no worker can import it.
TYPED_IN = """
import sweep.late, sweep.settings
from fuss_spec.evolution import run_trials

def trial(seed):
    from sweep.late import DEPTH
    return scale, sweep.settings.RATE, DEPTH

scale, sweep.settings.RATE, sweep.late.DEPTH = 2, 0.5, 3
print(*run_trials(trial, 1, seed=0))
"""
MODULE_OF_A_PACKAGE = """
from fuss_spec.evolution import run_trials
from . import limits

class Outcome(int): ...

def trial(seed):
    return Outcome(limits.STEPS)

if __name__ == "__main__":
    limits.STEPS = 2
    (outcome,) = run_trials(trial, 1, seed=0)
    print(outcome, type(outcome) is Outcome)
"""
USERS_TEST = """
import pytest
from fuss_spec.evolution import run_trials
from sweep import settings

def trial(seed):
    assert seed
    return settings.RATE

@pytest.mark.filterwarnings("error")
def test_a_setting(monkeypatch):
    monkeypatch.setattr(settings, "RATE", 0.5)
    assert run_trials(trial, 1, seed=0) == [0.5]
"""
FAILING_IMPORT = """
import os
from fuss_spec.evolution import run_trials

open("script.py").close()
if __name__ == "__main__":
    os.chdir("..")
    run_trials(bytes(1_000_000).count, 1, seed=0)
"""


def python(*arguments, folder=SCRIPTS, typed="", libraries=SCRIPTS, **variables):
    """Run Python with `libraries` on its path."""
    path = os.pathsep.join([str(libraries), os.environ.get("PYTHONPATH", "")])
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": path} | variables,
        input=typed,
        capture_output=True,
        text=True,
        timeout=300,
    )


def lines_of(done):
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


def test_a_script_with_no_guard_runs_once():
    assert lines_of(python("unguarded.py")) == ["started", "True"]


def test_a_sweep_in_the_main_module_of_a_package():
    assert lines_of(python("-m", "sweep")) == ["(2, 0.5, 3)"]


def test_a_sweep_that_is_typed_in():
    assert lines_of(python("-", typed=TYPED_IN)) == ["(2, 0.5, 3)"]


def test_a_sweep_in_a_module_of_an_installed_package(tmp_path):
    package = tmp_path / "site-packages/study"
    package.mkdir(parents=True)
    (package / "run.py").write_text(MODULE_OF_A_PACKAGE)
    (package / "limits.py").write_text("STEPS = 1")
    assert lines_of(python("-m", "study.run", libraries=package.parent)) == ["2 True"]


def test_a_setting_in_a_users_test(tmp_path):
    (tmp_path / "test_users.py").write_text(USERS_TEST)
    done = python("-m", "pytest", folder=tmp_path, PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    assert "1 passed in" in lines_of(done)[-1]


def test_a_sweep_under_a_guard():
    lines = lines_of(python("guarded.py"))
    for line, (rate, whole) in zip(lines, [(0.25, 2), (0.5, 3)], strict=True):
        expected = {
            "script": [rate, rate**2, rate, whole],
            "module": [rate, whole, "FAST", whole],
            "replaced": 2,
            "shared": [True, 2],
            "sentinels": True,
            "libraries": [7, [1.0], "made under the guard"],
        }
        assert json.loads(line) == [expected, expected]


def test_variables_share_in_a_worker_what_they_share_in_the_caller():
    here, there = lines_of(python("aliases.py"))
    assert "'views': [4.0, 2.0]" in there
    assert there == here


def test_a_worker_keeps_what_its_own_import_makes(tmp_path):
    *imports, printed = lines_of(python(SCRIPTS / "imported.py", folder=tmp_path))
    assert imports == ["plots imported"]
    seen = json.loads(printed)
    assert set(seen.pop("draws")).isdisjoint(seen.pop("draws here"))
    assert seen == {
        "problems": ["Sphere", "Ackley"],
        "size": 6,
        "output": [3, 7],
        "workspace is left": True,
    }
    assert (tmp_path / "log.txt").read_text() == "ran\n"


def test_warnings_and_refusals_name_the_variable():
    seen, unpicklable, unloadable, generator, refusal = lines_of(python("uncopyable.py"))
    assert seen == "(0.5, 3, None, None, True)"
    assert unpicklable.startswith("cannot copy __main__.archive: a worker has")
    assert unloadable.startswith("cannot copy __main__.last_error: a worker has")
    assert "share the draws of a random generator in __main__.noise," in generator
    assert "cannot be sent to another process: cannot copy __main__.late:" in refusal


def test_an_import_that_fails_in_a_worker_ends_the_call_with_the_reason(tmp_path):
    (tmp_path / "script.py").write_text(FAILING_IMPORT)
    last_line = python("script.py", folder=tmp_path).stderr.splitlines()[-1]
    assert "FussError: a worker cannot import" in last_line
    assert "FileNotFoundError" in last_line


@pytest.mark.parametrize(
    ("folder", "recorded", "is_own"),
    [
        ("site-packages", None, False),
        ("target", "solver/core.py", False),
        ("target", "another/core.py", True),
        ("checkout", "__editable__.solver.pth", True),
        ("checkout", None, True),
    ],
)
def test_a_library_is_what_an_installer_has_put_there(
    folder, recorded, is_own, tmp_path, monkeypatch
):
    if recorded:
        metadata = tmp_path / folder / "some-1.0.dist-info"
        metadata.mkdir(parents=True)
        (metadata / "RECORD").write_text(f"{recorded},,\n")
    module = ModuleType("solver.core")
    module.__file__ = str(tmp_path / folder / "solver/core.py")
    monkeypatch.setitem(sys.modules, "solver.core", module)
    assert ("solver.core" in own_modules("")) == is_own
