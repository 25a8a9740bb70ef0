"""Users' Python code: how it is found and named, and where it raised."""

import builtins
import importlib
import importlib.util
import inspect
import os
import sys
import traceback
from functools import cache, reduce
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError

ORACLE, NUMPY = Path(__file__).parent, Path(np.__file__).parent


def load(target: str) -> Any:
    """The object that FILE.py:NAME or MODULE:NAME names."""
    place, _, name = target.rpartition(":")
    if not place or not name:
        raise FussError(f"expected FILE.py:NAME or MODULE:NAME, not {target!r}")
    path = Path(place if place.endswith(".py") else f"{place}.py").resolve()
    if place.endswith(".py") and not path.is_file():
        raise FussError(f"there is no file {place}")
    sys.path.insert(0, os.getcwd())
    try:
        module = import_path(path) if path.is_file() else importlib.import_module(place)
    except (Exception, SystemExit) as error:
        raise FussError(f"importing {place} raised {describe_exception(error)}") from None
    try:
        return reduce(getattr, name.split("."), module)
    except AttributeError:
        raise FussError(f"{place} has nothing called {name}") from None


def import_path(path: Path) -> Any:
    """A file as part of its package or, if it is in none, as a script among its neighbours."""
    packages = list(takewhile(lambda folder: (folder / "__init__.py").is_file(), path.parents))
    names = [*(folder.name for folder in reversed(packages)), path.stem]
    if packages and all(map(str.isidentifier, names)) and names[0] not in sys.stdlib_module_names:
        sys.path = [str(packages[-1].parent), *sys.path, str(path.parent)]
        return importlib.import_module(".".join(names))
    sys.path.insert(0, str(path.parent))
    prefer_neighbours(path.parent)
    return import_file(path)


@cache
def import_file(path: Path) -> Any:
    """A file as a module, which takes the place of no other."""
    taken = path.stem in sys.modules or path.stem in sys.stdlib_module_names
    name = f"candidate_{path.stem}" if taken else path.stem
    spec: Any = importlib.util.spec_from_file_location(name, path)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def prefer_neighbours(folder: Path) -> None:
    """For the files in this folder, `import select` means their `select.py`, if there is one."""
    shadowing = {file.stem for file in folder.glob("*.py")} & sys.stdlib_module_names
    usual: Any = builtins.__import__

    def choose(name: str, globals: Any = None, *more: Any, **named: Any) -> Any:
        if name in shadowing and globals:
            importer = Path(globals.get("__file__") or "")
            if importer.parent == folder and importer.stem != name:
                return import_file(folder / f"{name}.py")
        return usual(name, globals, *more, **named)

    if shadowing:
        builtins.__import__ = choose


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


def describe_exception(error: BaseException) -> str:
    """An exception, with the last line of the first file that it passed, and the deepest line."""
    frames = [
        (Path(frame.f_code.co_filename), line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if is_users(frame.f_code.co_filename)
    ]
    own = [(file, line) for file, line in frames if file == frames[0][0]]
    places = [f"{file.name}, line {line}" for file, line in dict.fromkeys(frames[-1:] + own[-1:])]
    return f"{type(error).__name__}: {error}" + f" ({', from '.join(places)})" * bool(places)


def is_users(file: str) -> bool:
    """Whether code is neither the oracle's, nor NumPy's, nor the standard library's."""
    path = Path(file)
    is_installed = {"site-packages", "dist-packages"} & set(path.parts)
    is_standard = path.is_relative_to(Path(os.__file__).parent) and not is_installed
    # NumPy's compiled modules give their sources as relative paths.
    is_numpy = path.is_relative_to(NUMPY) or path.parts[:1] == ("numpy",)
    return not (is_standard or is_numpy or path.is_relative_to(ORACLE) or file.startswith("<froz"))
