"""The user's own modules, and the variables in them."""

import ast
import inspect
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import distributions
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, NamedTuple, TypeAlias

# The name of a module, and then the attributes that lead to a variable in it.
Place: TypeAlias = tuple[str, ...]

CachedFunction = type(cache(int))
FUNCTIONS = (FunctionType, CachedFunction, staticmethod, classmethod)


class Script(NamedTuple):
    """The main script. `name` is what follows `python -m`, if it was started so."""

    file: str
    name: str | None


def guarded_script() -> Script | None:
    """Return the main script if a worker can import it. That of a package is never imported."""
    main = sys.modules["__main__"]
    spec = getattr(main, "__spec__", None)  # A debugger may have removed it.
    name = getattr(spec, "name", None)
    if name and name.split(".")[-1] == "__main__":
        return None
    try:
        nodes = ast.walk(ast.parse(inspect.getsource(main)))
    except (OSError, SyntaxError, TypeError):
        return None
    tests = [ast.unparse(node.test) for node in nodes if isinstance(node, ast.If)]
    is_guarded = any("__name__" in test and "__main__" in test for test in tests)
    return Script(inspect.getfile(main), name) if is_guarded else None


def own_modules(calling_package: str) -> list[str]:
    """Return the loaded modules, the script aside, that are not installed or are the caller's."""
    not_own = {*sys.stdlib_module_names, "fuss_spec", "__main__", "__mp_main__"}
    own = []
    for name, module in list(sys.modules.items()):
        package = name.split(".")[0]
        # A plain `getattr` would make a lazy module load.
        file = str(inspect.getattr_static(module, "__file__", None))
        if package in not_own or not file.endswith(".py"):
            continue
        # DEAP keeps the user's classes in a module of its own.
        if name == "deap.creator" or package == calling_package or not _is_installed(package, file):
            own.append(name)
    return own


def variables(modules: Iterable[str]) -> dict[Place, Any]:
    """Return their globals, their classes' attributes and their functions' default arguments."""
    return {
        place: value
        for module in modules
        for place, value in _variables_in(sys.modules[module], (module,))
    }


def attributes(holder: Any) -> dict[str, Any]:
    """Return what a user may set in a module, a class or a function, by name."""
    if isinstance(holder, FUNCTIONS):
        function = inspect.unwrap(holder)  # type: ignore[arg-type]
        return {name: getattr(function, name, None) for name in ("__defaults__", "__kwdefaults__")}
    return {
        name: value
        for name, value in vars(holder).items()
        if type(value) in FUNCTIONS or not (name.startswith("_") and name.endswith("_"))
    }


def assign(place: Place, value: Any) -> None:
    """Give one of the `variables` this value."""
    holder: Any = sys.modules[place[0]]
    for name in place[1:-1]:
        holder = vars(holder)[name]
    if isinstance(holder, FUNCTIONS):
        holder = inspect.unwrap(holder)  # type: ignore[arg-type]
    setattr(holder, place[-1], value)


def closure_of(function: FunctionType) -> dict[str, Any]:
    """Return the variables that a function has from the functions around it, by name."""
    found = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # The variable has no value yet.
            found[name] = cell.cell_contents
    return found


def names_in(code: CodeType) -> set[str]:
    """Return the names of the globals, attributes and modules that a function uses."""
    names = {word for name in code.co_names for word in name.split(".")}
    inner_functions = [each for each in code.co_consts if isinstance(each, CodeType)]
    return names.union(*map(names_in, inner_functions))


def module_of(code: Any) -> str:
    """Return the name of the module of a function or a class."""
    return usual_name(getattr(code, "__module__", None))


def usual_name(module: str | None) -> str:
    """Return the caller's name for a module. In a worker, the script has another."""
    return "__main__" if module == "__mp_main__" else str(module)


def _variables_in(holder: Any, at: Place) -> Iterator[tuple[Place, Any]]:
    for name, value in attributes(holder).items():
        place = (*at, name)
        yield place, value
        if issubclass(type(value), (type, *FUNCTIONS)):
            defined_at = (module_of(value), *getattr(value, "__qualname__", "").split("."))
            if defined_at == place:
                yield from _variables_in(value, place)


def _is_installed(package: str, file: str) -> bool:
    if "site-packages" in file or "dist-packages" in file:
        return True
    return any(package in _packages_installed_in(folder) for folder in Path(file).parents)


@cache
def _packages_installed_in(folder: Path) -> set[str]:
    """Return what `pip install --target` has put there. An editable install has no files there."""
    records = [each.read_text("RECORD") or "" for each in distributions(path=[str(folder)])]
    files = [line.partition(",")[0] for record in records for line in record.splitlines()]
    return {file.partition("/")[0].removesuffix(".py") for file in files}
