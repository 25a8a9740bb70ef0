"""Translate the model, have Coq check the theorems, and read what they assume.

`python -m proofs.coq.kernel FOLDER` leaves the build in FOLDER, to read or step through.
"""

import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from graphlib import TopologicalSorter
from pathlib import Path
from types import FunctionType

import pytest

import fuss_spec
from proofs.coq.translate import Untranslatable, translate

HERE = Path(__file__).parent
STATEMENTS = re.sub(r"(?s)\(\*.*?\*\)", "", (HERE / "Theorems.v").read_text(encoding="utf-8"))
THEOREMS = re.findall(r"^Definition (\w+) : Prop :=", STATEMENTS, re.MULTILINE)
SCRIPTS = {path.stem: path.read_text(encoding="utf-8") for path in HERE.glob("scripts/*.v")}
# By default coqc sets up a heap for far larger files, which takes a fifth of its time here.
HEAP = {"OCAMLRUNPARAM": "s=1M,o=1000"}
MODEL_HEADER = "Require Import Python.\nRequire Draws.\nImport Draws.Notations."


class Rejected(AssertionError):
    """Coq did not accept a file."""


def require_coq() -> None:
    """Leave out the calling test module if there is no Coq, unless FUSS_REQUIRE_COQ is set."""
    if not shutil.which("coqc"):
        message = "Coq's theorems were not checked: install Coq 8.16 (Debian 12: apt install coq)"
        if os.environ.get("FUSS_REQUIRE_COQ"):
            pytest.fail(message, pytrace=False)
        pytest.skip(message, allow_module_level=True)


def model_functions() -> list[object]:
    """The functions that the theorems name. Each name must mean one thing all over the model."""
    found = pkgutil.walk_packages(fuss_spec.model.__path__, "fuss_spec.model.")
    modules = [fuss_spec, *(importlib.import_module(module.name) for module in found)]
    functions: list[object] = []
    for name in dict.fromkeys(re.findall(r"Model\.(\w+)", STATEMENTS)):
        meanings = {vars(module)[name] for module in modules if name in vars(module)}
        if len(meanings) != 1:
            raise Untranslatable(f"the model has {len(meanings)} things called {name}")
        (function,) = meanings
        # A definition is named after its code, so under an alias the theorem would miss it.
        if not isinstance(function, FunctionType) or function.__code__.co_name != name:
            raise Untranslatable(f"{name} is not a function that was defined under that name")
        functions.append(function)
    return functions


def lay_out(folder: Path, functions: Iterable[object]) -> None:
    """Put all of Coq's sources in one folder, with these functions as Model.v."""
    for path in HERE.rglob("*.v"):
        shutil.copy(path, folder)
    definitions = [MODEL_HEADER, *translate(functions).values()]
    (folder / "Model.v").write_text("\n\n".join(definitions) + "\n", encoding="utf-8")


def requirements(folder: Path, target: str) -> list[str]:
    """A file and all that it requires, each after those that it needs."""
    sources = {path.stem: path.read_text(encoding="utf-8") for path in folder.glob("*.v")}
    requires, waiting = {}, [target]
    for name in waiting:
        words = " ".join(re.findall(r"^Require (.*)\.$", sources[name], re.MULTILINE)).split()
        requires[name] = [word for word in words if word in sources]
        waiting += [word for word in requires[name] if word not in waiting]
    return list(TopologicalSorter(requires).static_order())


def coqc(folder: Path, *arguments: str) -> str:
    """Run Coq's compiler, and return what it prints."""
    done = subprocess.run(
        ["coqc", "-q", "-noglob", *arguments],
        cwd=folder,
        env=os.environ | HEAP,
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode:
        raise Rejected(f"in {folder}:\n{done.stderr}")
    return done.stdout


def build(folder: Path, target: str) -> str:
    """Compile a file after those that it requires, and return what it prints."""
    return [coqc(folder, f"{name}.v") for name in requirements(folder, target)][-1]


def script_of(theorem: str) -> str:
    """The script that proves a theorem."""
    for name, text in SCRIPTS.items():
        if f"Theorem {theorem}_holds " in text:
            return name
    raise Rejected(f"no script proves {theorem}")


def assumptions(folder: Path, theorems: Iterable[str]) -> set[str]:
    """Check that each theorem is proved as Theorems.v states it. Returns all that they assume."""
    scripts = {theorem: script_of(theorem) for theorem in theorems}
    lines = [
        f"Require Theorems {' '.join(sorted(set(scripts.values())))}.",
        "Definition everything :=",
        *(
            f"  conj ({script}.{name}_holds : Theorems.{name}) ("
            for name, script in scripts.items()
        ),
        f"  I{')' * len(scripts)}.",
        "Print Assumptions everything.",
    ]
    (folder / "Audit.v").write_text("\n".join(lines) + "\n", encoding="utf-8")
    # Each assumption starts a line, whether it is an axiom, an admitted proof or a disabled check.
    return set(re.findall(r"^\S+", build(folder, "Audit"), re.MULTILINE)) - {"Axioms:"}


if __name__ == "__main__":
    (destination,) = map(Path, sys.argv[1:])
    destination.mkdir(exist_ok=True)
    lay_out(destination, model_functions())
    print(*sorted(assumptions(destination, THEOREMS)), sep="\n")
