"""The command that repeats a check, with each word quoted for the shell."""

import inspect
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

from fuss_spec.oracle.laws.words import flags

join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join


def command_for(target: Any, options: dict[str, Any]) -> str:
    """`fuss check` with this target, and with these keywords of `check`."""
    if isinstance(target, str) or callable(target):
        line = [name if not (name := name_of(target)).startswith("-") else f"./{name}"]
    else:
        line = ["--cmd", join([os.fspath(word) for word in target])]
    return join(["fuss", "check", *line, *flags(options)])


def name_of(function: Any) -> str:
    """How the command can find a function; a placeholder for a lambda, a closure or the like."""
    module, name = inspect.getmodule(function), getattr(function, "__qualname__", "")
    file = getattr(module, "__file__", None)
    if not module or not file or getattr(module, name, None) is not function:
        return function if isinstance(function, str) else "FILE.py:NAME"
    path = Path(file).resolve()
    if "site-packages" in path.parts and module.__spec__:
        return f"{module.__spec__.name}:{name}"
    return f"{path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path}:{name}"
