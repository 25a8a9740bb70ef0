"""The command that repeats a check, with each word quoted for the shell."""

import inspect
import os
import shlex
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fuss_spec.oracle.candidates import Target
from fuss_spec.oracle.laws import words
from fuss_spec.oracle.report.data import eps_text
from fuss_spec.oracle.task import BOUNDS, Task

join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join


def command_for(target: Target, task: Task, replay: str | None = None) -> str:
    """`fuss check` with this target and task."""
    if isinstance(target, str):
        line = [f"./{target}" if target.startswith("-") else target]
    elif isinstance(target, Sequence):
        line = ["--cmd", join([os.fspath(word) for word in target])]
    else:
        line = [importable_name(target)]
    line += options_for(task) if replay is None else [f"--replay={replay}"]
    return join(["fuss", "check", *line, "--seed", str(task.seed)])


def options_for(task: Task) -> list[str]:
    """The options that differ from the defaults."""
    law, line = task.law, [] if task.form == "draws" else [f"--{task.form}"]
    if task.infers_law or law.settings()["name"] != "fuss":
        line += words.options({"name": "auto"} if task.infers_law else law.settings())
    if law.parents == 2 and task.form != "table":
        line += ["--pair", law.definition]
    if eps := eps_text(task):
        line += ["--eps", eps]
    flags = {"deletion": law.definition == "deletion"} | task.flags()
    line += [f"--{name.replace('_', '-')}" for name in flags if flags[name]]
    for name in BOUNDS:
        if getattr(task, name) != getattr(Task, name):
            line += [f"--{name.replace('_', '-')}", str(getattr(task, name))]
    return line


def importable_name(function: Any) -> str:
    """How the command can find a function; a placeholder for a lambda, a closure or the like."""
    module, name = inspect.getmodule(function), getattr(function, "__qualname__", "")
    file = getattr(module, "__file__", None)
    if not module or not file or getattr(module, name, None) is not function:
        return "FILE.py:NAME"
    path = Path(file).resolve()
    if "site-packages" in path.parts and module.__spec__:
        return f"{module.__spec__.name}:{name}"
    nearby = path.is_relative_to(Path.cwd()) and not path.name.startswith("-")
    return f"{path.relative_to(Path.cwd()) if nearby else path}:{name}"
