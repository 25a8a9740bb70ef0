"""A worker's side: import the user's modules, take over what differs, and run the trial."""

import ctypes
import multiprocessing
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.machinery import SourceFileLoader
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, ModuleType
from typing import IO, Any

from fuss_spec.evolution.sending.copying import SENT_CLASSES, TRIAL, CopyError, Homebound
from fuss_spec.evolution.sending.fingerprints import Fingerprint, Reader, take_fingerprints
from fuss_spec.evolution.sending.variables import Place, Script, assign, names_in, variables
from fuss_spec.model.errors import FussError


@dataclass(frozen=True)
class Survey:
    """What a worker has when it has imported the user's modules."""

    modules: list[str]
    fingerprints: dict[Place, Fingerprint]
    # The names that the functions of those modules use.
    names: set[str]


def take_survey(script: Script | None, wanted: list[str], own: list[str]) -> Survey:
    """Import the script and the `wanted` modules, and describe all of `own` that is then loaded."""
    with _importing():
        names = _import_all(script, wanted)
    # A module comes after those that it imports, so a value is met first where it was made.
    modules = [module for module in sys.modules if module in own]
    for module in modules:
        with suppress(OSError, SyntaxError):
            loader = SourceFileLoader(module, str(sys.modules[module].__file__))
            names |= _names_in_functions(loader.get_code(module))
    if script:
        modules.append("__main__")
    return Survey(modules, take_fingerprints(variables(modules), set(modules)), names)


def check_parcel(parcel: Path) -> None:
    """Raise a `CopyError` if some value in the file that `pack` has written cannot be loaded."""
    _unpack(parcel)


def call_trial(parcel: Path, seed: int) -> Any:
    """Return the outcome of the parcel's trial."""
    trial, refusals, _ = _unpack(parcel)
    try:
        return Homebound(trial(seed))
    except (AttributeError, NameError) as error:
        if error.name in refusals:
            raise FussError(refusals[error.name]) from error
        raise


@cache
def _unpack(parcel: Path) -> tuple[Any, dict[str, str], object]:
    """Take over the caller's values. Return the trial, and the refusal for each missing variable.

    The old values are returned too, so that they stay alive: one might close a file as it goes.
    """
    with parcel.open("rb") as file, _importing():
        script, wanted, modules, places, in_place, refusals = pickle.load(file)
        _import_all(script, wanted)
        imported = variables(modules)
        loader = _Loader(file, imported, set(modules))
        changes = {place: loader.read(place) for place in places}
        trial = loader.read(TRIAL)
        classes, with_finalizers = loader.load()
    SENT_CLASSES.update(classes)
    # These copies are never freed. Their `__del__` might clean up what the caller still needs.
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(with_finalizers))
    for place, value in changes.items():
        if place in in_place:
            _overwrite(imported[place], value)
        else:
            assign(place, value)
    return trial, refusals, imported


class _Loader(pickle.Unpickler):
    """Follows a parcel's references to what this process has imported."""

    def __init__(self, file: IO[bytes], imported: dict[Place, Any], own: set[str]) -> None:
        super().__init__(file)
        self._imported = imported
        self._own = own
        self._readers: dict[Place, Reader] = {}

    def read(self, place: Place) -> Any:
        """Return the next value, which is that of this variable."""
        try:
            return self.load()
        except Exception as error:
            raise CopyError(place, repr(error)) from error

    def persistent_load(self, reference: tuple[Place, str | None]) -> Any:
        """Return a module's globals, the value of a variable, or a resident in that value."""
        place, resident = reference
        if len(place) == 1:
            return vars(sys.modules[place[0]])
        if resident is None:
            return self._imported[place]
        if place not in self._readers:
            self._readers[place] = Reader(self._imported[place], {}, self._own)
        return self._readers[place].residents[resident]


def _overwrite(target: Any, content: Any) -> None:
    if isinstance(target, dict | set):
        target.clear()
        target.update(content)
    elif isinstance(target, list):
        target[:] = content
    else:
        target[...] = content


def _import_all(script: Script | None, wanted: list[str]) -> set[str]:
    """Import the script and these modules. Return the names that the script's functions use."""
    code = _import_script(script) if script else None
    for module in wanted:
        # The trial may not need it. If it does, it meets the error itself.
        with suppress(Exception, SystemExit):
            import_module(module)
    return _names_in_functions(code)


@cache
def _import_script(script: Script) -> CodeType:
    """Run the script up to its guard, and return its code.

    `multiprocessing` would leave its functions with other globals than those of its module.
    """
    main = ModuleType("__mp_main__")
    main.__file__ = script.file
    sys.modules["__main__"] = sys.modules["__mp_main__"] = main
    try:
        if script.name:
            main.__spec__ = find_spec(script.name)
            main.__package__ = script.name.rpartition(".")[0]
        code = compile(Path(script.file).read_bytes(), script.file, "exec")
        exec(code, vars(main))
    except (Exception, SystemExit) as error:
        raise FussError(f"a worker cannot import {script.file}: {error!r}") from error
    return code


def _names_in_functions(module: CodeType | None) -> set[str]:
    constants = module.co_consts if module else ()
    return {name for each in constants if isinstance(each, CodeType) for name in names_in(each)}


@contextmanager
def _importing() -> Iterator[None]:
    """Make it an error to start processes, as `multiprocessing` does while a worker imports."""
    process = vars(multiprocessing.current_process())
    process["_inheriting"] = True
    multiprocessing.set_start_method(None, force=True)  # The script may want to set it.
    try:
        yield
    finally:
        del process["_inheriting"]
        multiprocessing.set_start_method("spawn", force=True)
