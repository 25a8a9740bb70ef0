"""The variables of the user's own modules, each with a path that another process can follow."""

import inspect
import sys
from collections.abc import Callable, Iterator
from functools import cache, reduce
from pathlib import Path
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any, TypeAlias

# The name of a module, and then the keys that lead to a value in it.
Place: TypeAlias = tuple[Any, ...]


def is_own(name: str | None) -> bool:
    """Whether this module is the user's: not installed, or in the package that `python -m` runs."""
    # DEAP keeps the user's classes in a module of its own.
    if name in ("__main__", "deap.creator"):
        return True
    if name == "__mp_main__":  # Another name for the script, which `multiprocessing` gives it.
        return False
    package = str(name).partition(".")[0]
    file = getattr(sys.modules.get(str(name)), "__file__", None) or ""
    if package in sys.stdlib_module_names or package == "fuss_spec" or not file.endswith(".py"):
        return False
    running = getattr(sys.modules["__main__"], "__package__", None) or ""
    return package == running.partition(".")[0] or not _is_installed(file)


@cache
def _is_installed(file: str) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(Path(file).parts)


def variables(module: str) -> Iterator[tuple[Place, Any]]:
    """Its globals, the attributes of its classes, and each default argument that is a global."""
    shared = set(map(id, vars(sys.modules[module]).values()))

    def within(place: Place, whole: Any) -> Iterator[tuple[Place, Any]]:
        for key, part in _parts(whole).items():
            if id(part) in shared if _function_in(whole) else _is_settable(whole, key, part):
                yield (*place, key), part
            code = part if isinstance(part, type) else _function_in(part)
            if code and (code.__module__, code.__name__) == (module, key):
                yield from within((*place, key), part)

    return within((module,), sys.modules[module])


def innermost(
    failing: Callable[[Any], bool], place: Place, value: Any, seen: frozenset[int] = frozenset()
) -> list[tuple[Place, Any]]:
    """The smallest parts of a value for which `failing` holds. A library's object stays whole."""
    if id(value) in seen or not failing(value):
        return []
    divisible = isinstance(value, dict | list | tuple | SimpleNamespace)
    parts = _parts(value) if divisible or is_own(type(value).__module__) else {}
    return [
        found
        for key, part in parts.items()
        for found in innermost(failing, (*place, key), part, seen | {id(value)})
    ] or [(place, value)]


def value_at(place: Place) -> Any:
    """What this process has there, or a `KeyError`."""
    return reduce(lambda whole, key: _parts(whole)[key], place[1:], sys.modules[place[0]])


def assign(place: Place, value: Any) -> None:
    """Give one of `variables` this value."""
    whole, key = value_at(place[:-1]), place[-1]
    if function := _function_in(whole):
        if isinstance(key, str):
            function.__kwdefaults__ = (function.__kwdefaults__ or {}) | {key: value}
        else:
            defaults = function.__defaults__ or ()
            function.__defaults__ = (*defaults[:key], value, *defaults[key + 1 :])
    # An enumeration refuses even the member that it has.
    elif key not in vars(whole) or vars(whole)[key] is not value:
        setattr(whole, key, value)


def _parts(whole: Any) -> dict[Any, Any]:
    if function := _function_in(whole):
        return dict(enumerate(function.__defaults__ or ())) | (function.__kwdefaults__ or {})
    if isinstance(whole, list | tuple):
        return dict(enumerate(whole))
    return dict(whole if isinstance(whole, dict) else getattr(whole, "__dict__", {}))


def _function_in(thing: Any) -> FunctionType | None:
    """The function itself, under any decorators."""
    if isinstance(thing, type | ModuleType):
        return None
    while inspect.getattr_static(thing, "__wrapped__", None):
        thing = thing.__wrapped__
    return thing if isinstance(thing, FunctionType) else None


def _is_settable(whole: Any, name: str, value: Any) -> bool:
    """Whether this is the user's to change, and no machinery of a class or module."""
    if name == "_abc_impl" or (name.startswith("_") and name.endswith("_")):
        return False
    is_descriptor = isinstance(whole, type) and hasattr(type(value), "__get__")
    return not is_descriptor or bool(_function_in(value))
