"""The user's Python code: how it is imported and named, what it prints, and where it raised."""

import builtins
import importlib
import importlib.util
import inspect
import io
import os
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError

ORACLE_FOLDER = Path(__file__).parent
NUMPY_FOLDER = Path(np.__file__).parent
STANDARD_LIBRARY_FOLDER = Path(os.__file__).parent


def load(target: str) -> Any:
    """Return the object that FILE.py:NAME or MODULE:NAME names. NAME may have dots."""
    place, _, name = target.rpartition(":")
    if not place or not name:
        raise FussError(f"expected FILE.py:NAME or MODULE:NAME, not {target!r}")
    found: Any = import_place(place)
    try:
        for attribute in name.split("."):
            found = getattr(found, attribute)
    except AttributeError:
        raise FussError(f"{place} has nothing called {name}") from None
    return found


def import_place(place: str) -> ModuleType:
    """Return the module at FILE.py or MODULE. A file MODULE.py in the working folder goes first."""
    is_file_name = place.endswith(".py")
    path = Path(place if is_file_name else f"{place}.py").resolve()
    if is_file_name and not path.is_file():
        raise FussError(f"there is no file {place}")
    sys.path.insert(0, os.getcwd())
    try:
        return import_path(path) if path.is_file() else importlib.import_module(place)
    except (Exception, SystemExit) as error:
        raise FussError(f"importing {place} raised {describe_exception(error)}") from None


def import_path(path: Path) -> ModuleType:
    """Import a file as part of its package or, if it is in none, as a script."""
    root = path.parent
    names = [path.stem]
    while (root / "__init__.py").is_file() and root != root.parent:
        names.insert(0, root.name)
        root = root.parent

    is_in_a_package = len(names) > 1
    is_importable = all(name.isidentifier() for name in names)
    has_standard_name = names[0] in sys.stdlib_module_names
    if is_in_a_package and is_importable and not has_standard_name:
        # The file's own folder is added too, in case it imports the files beside it by bare name.
        sys.path = [str(root), *sys.path, str(path.parent)]
        return importlib.import_module(".".join(names))

    sys.path.insert(0, str(path.parent))
    prefer_neighbours(path.parent)
    return import_file(path)


@cache
def import_file(path: Path) -> ModuleType:
    """Import a file once, under a name that takes the place of no other module."""
    is_taken = path.stem in sys.modules or path.stem in sys.stdlib_module_names
    name = f"candidate_{path.stem}" if is_taken else path.stem
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or spec.loader is None:
        raise ImportError(f"{path.name} is not a Python file")
    module = importlib.util.module_from_spec(spec)
    sys.modules[name] = module
    spec.loader.exec_module(module)
    return module


def prefer_neighbours(folder: Path) -> None:
    """Let the files in a folder import each other, even by a name of the standard library.

    Users call their file `select.py` or `random.py`, and Python has loaded its own module of that
    name long before. So for these files alone, `import select` is made to mean their neighbour.
    """
    neighbours = {file.stem for file in folder.glob("*.py")}
    hidden_neighbours = neighbours & sys.stdlib_module_names
    if not hidden_neighbours:
        return
    usual_import = builtins.__import__

    def import_neighbour_first(name: str, globals: Any = None, *more: Any, **named: Any) -> Any:
        if name in hidden_neighbours and globals:
            importer = Path(globals.get("__file__") or "")
            if importer.parent == folder and importer.stem != name:
                return import_file(folder / f"{name}.py")
        return usual_import(name, globals, *more, **named)

    builtins.__import__ = import_neighbour_first


@contextmanager
def forgiving_output() -> Iterator[None]:
    """Let code print any character: one that the output's encoding lacks becomes an escape.

    Otherwise a line of logging would raise, and a right selector would fail on it.
    """
    streams = [each for each in (sys.stdout, sys.stderr) if isinstance(each, io.TextIOWrapper)]
    usual_handlers = {stream: stream.errors for stream in streams}
    set_error_handlers(dict.fromkeys(streams, "backslashreplace"))
    try:
        yield
    finally:
        set_error_handlers(usual_handlers)


def set_error_handlers(handlers: Mapping[io.TextIOWrapper, str | None]) -> None:
    """Say for each stream what it does with a character that it cannot encode."""
    for stream, handler in handlers.items():
        # The user's code may have closed it, or its reader may be gone.
        with suppress(ValueError, OSError):
            stream.reconfigure(errors=handler)


def name_of(function: object) -> str:
    """Return the FILE.py:NAME or MODULE:NAME under which the command can find a function.

    A lambda, a closure or the like has none, and gets a placeholder. A string stays as it is.
    """
    if isinstance(function, str):
        return function
    module = inspect.getmodule(function)
    name = getattr(function, "__qualname__", "")
    file = getattr(module, "__file__", None)
    if not module or not file or getattr(module, name, None) is not function:
        return "FILE.py:NAME"

    path = Path(file).resolve()
    if "site-packages" in path.parts and module.__spec__:
        return f"{module.__spec__.name}:{name}"
    if path.is_relative_to(Path.cwd()):
        path = path.relative_to(Path.cwd())
    return f"{path}:{name}"


def describe_exception(error: BaseException) -> str:
    """Return an exception's type and message, and where the user should look for its cause.

    Up to two places are named. The first is the deepest line of the user's code, which may be in a
    library of theirs. The second is the last line in the file that the oracle called.
    """
    summary = f"{type(error).__name__}: {error}"
    lines = [
        (Path(frame.f_code.co_filename), line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if is_users_file(frame.f_code.co_filename)
    ]
    if not lines:
        return summary

    called_file, _ = lines[0]
    in_called_file = [(file, line) for file, line in lines if file == called_file]
    distinct = dict.fromkeys([lines[-1], in_called_file[-1]])
    places = ", from ".join(f"{file.name}, line {line}" for file, line in distinct)
    return f"{summary} ({places})"


def is_users_file(file: str) -> bool:
    """Return whether a source file is not the oracle's, NumPy's or the standard library's."""
    path = Path(file)
    is_installed = "site-packages" in path.parts or "dist-packages" in path.parts
    is_standard = path.is_relative_to(STANDARD_LIBRARY_FOLDER) and not is_installed
    is_built_in = file.startswith("<frozen")
    # NumPy's compiled modules give their sources as relative paths.
    is_numpy = path.is_relative_to(NUMPY_FOLDER) or path.parts[:1] == ("numpy",)
    is_oracle = path.is_relative_to(ORACLE_FOLDER)
    return not (is_standard or is_built_in or is_numpy or is_oracle)
