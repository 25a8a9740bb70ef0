"""A trial as bytes for another process: by name what that can import, and all else by value."""

import ast
import inspect
import sys
from contextlib import suppress
from importlib import import_module
from io import BytesIO
from operator import attrgetter
from types import FunctionType
from typing import Any

import cloudpickle

from fuss_spec.model.errors import FussError

# A copy of their generators, as in a DEAP toolbox, would be deaf to the trial's `random.seed`.
RANDOM_MODULES = ("random", "numpy.random")


def pack(trial: object) -> tuple[bytes, bool]:
    """The pickle, and whether a worker must import the main script before it loads that."""
    file = BytesIO()
    pickler = _Pickler(file)
    try:
        pickler.dump(trial)
    except Exception as error:
        raise FussError(f"trial cannot be sent to another process: {error}") from error
    return file.getvalue(), pickler.under_guard is not None


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: BytesIO) -> None:
        super().__init__(file)
        self.under_guard = _names_under_guard()
        self.generators = {id(_generator_of(module)): module for module in RANDOM_MODULES}

    def reducer_override(self, thing: Any) -> Any:
        if id(thing) in self.generators:
            return _generator_of, (self.generators[id(thing)],)
        return NotImplemented if self._is_imported(thing) else super().reducer_override(thing)

    def _is_imported(self, thing: Any) -> bool:
        """Whether a worker gets this function or class, with its globals, from the script."""
        if self.under_guard is None or not isinstance(thing, FunctionType | type):
            return False
        name = thing.__qualname__
        if thing.__module__ != "__main__" or name.partition(".")[0] in self.under_guard:
            return False
        with suppress(AttributeError):
            return attrgetter(name)(sys.modules["__main__"]) is thing
        return False


def _generator_of(module: str) -> Any:
    return import_module(module).random.__self__


def _names_under_guard() -> set[str] | None:
    """What the script binds under `if __name__ == "__main__":`, or None if it has no such guard."""
    try:
        script = ast.parse(inspect.getsource(sys.modules["__main__"]))
    except (OSError, SyntaxError, TypeError):
        return None
    guards = [node for node in ast.walk(script) if isinstance(node, ast.If) and _is_guard(node)]
    names = set()
    for node in (node for guard in guards for node in ast.walk(guard)):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names if guards else None


def _is_guard(node: ast.If) -> bool:
    test = ast.unparse(node.test)
    return "__name__" in test and "__main__" in test
