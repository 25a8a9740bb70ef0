"""What users install: the wheel, the directions of imports, and the public names."""

import ast
import importlib
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "reference"
# What each part may import of the others.
ALLOWED = {
    "model": set(),
    "fast": {"model"},
    "oracle": {"model"},
    "evolution": {"model", "fast"},
    "strategies": {"model"},
}
PUBLIC = ["", ".oracle", ".fast", ".fast.deap", ".fast.pymoo", ".evolution", ".strategies"]


def imported_by(part):
    """Every dotted name that a part's files import, also inside functions."""
    base = SOURCE / "fuss_spec" / part
    for path in base.rglob("*.py") if base.is_dir() else [base.with_suffix(".py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("part", ALLOWED)
def test_imports_point_one_way(part):
    used = {name[1] for name in imported_by(part) if name[0] == "fuss_spec"}
    assert used - {part} == ALLOWED[part]


ROOMS = ["laws", "plan", "ask", "judge", "identify", "explain", "report"]


@pytest.mark.parametrize("room", ROOMS[:-1])
def test_no_room_of_the_oracle_imports_a_later_one(room):
    used = {
        name[2] for name in imported_by(f"oracle/{room}") if name[:2] == ["fuss_spec", "oracle"]
    }
    assert not used & set(ROOMS[ROOMS.index(room) + 1 :])


def test_the_model_needs_only_the_standard_library():
    assert {name[0] for name in imported_by("model")} - sys.stdlib_module_names == {"fuss_spec"}


@pytest.mark.parametrize("module", PUBLIC)
def test_each_public_name_is_in_the_manual(module):
    manual = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    (row,) = (line for line in manual.splitlines() if line.startswith(f"| `fuss_spec{module}` |"))
    listed = row.split("|")[2].replace("`", "").replace(",", " ").split()
    assert sorted(listed) == sorted(importlib.import_module(f"fuss_spec{module}").__all__)


def test_ci_runs_the_test_command_of_the_readme():
    lines = (ROOT / "README.md").read_text(encoding="utf-8").splitlines()
    (command,) = (line for line in lines if ".venv/bin/pytest" in line)
    assert command in (ROOT / ".ci/run").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    """A fresh wheel's content, outside the checkout."""
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(folder / "site")
    return folder / "site"


def python_with(unpacked, *arguments, given=""):
    return subprocess.run(
        [sys.executable, *arguments],
        env=os.environ | {"PYTHONPATH": str(unpacked)},
        cwd=unpacked.parent,
        input=given,
        capture_output=True,
        text=True,
    )


def test_the_wheel_holds_the_package_and_its_command(unpacked):
    def files(folder):
        found = (folder / "fuss_spec").rglob("*.*")
        return {path.relative_to(folder) for path in found if path.suffix != ".pyc"}

    assert Path("fuss_spec/py.typed") in files(unpacked) == files(SOURCE)
    (metadata,) = set(unpacked.iterdir()) - {unpacked / "fuss_spec"}
    assert "fuss = fuss_spec.cli.main:main" in (metadata / "entry_points.txt").read_text()


def test_the_model_imports_without_any_other_package(unpacked):
    result = python_with(unpacked, "-S", "-c", "import fuss_spec; print(fuss_spec.__file__)")
    assert result.stdout.startswith(str(unpacked)), result.stderr


@pytest.mark.parametrize(
    ("line", "printed"),
    [
        ("probs 0 1 10 --eps 0", "9/20"),
        ("sample 5 --json", '"draws": [0]'),
        ("check fuss_spec:probabilities --probabilities --eps 1 --rounds 1", "PASS"),
        ("serve", '"protocol":1'),
        ("vectors written", "single.json"),
        ("run deceptive --dim 2 --delta 0.2 --selection fuss --trials 2 --json", '"times"'),
        ("reproduce selection-effects", "selection-effects: measured"),
    ],
)
def test_each_subcommand_runs_from_the_wheel(unpacked, line, printed):
    hello = '{"id":0,"op":"hello","protocol":1}\n'
    result = python_with(unpacked, "-m", "fuss_spec.cli", *line.split(), given=hello)
    assert result.returncode == 0, result.stderr
    assert printed in result.stdout + result.stderr


def test_the_model_loads_the_standard_library_alone():
    program = (
        "import sys; before = set(sys.modules); import fuss_spec;"
        "print(*{name.split('.')[0] for name in set(sys.modules) - before})"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert set(loaded) - sys.stdlib_module_names == {"fuss_spec"}
