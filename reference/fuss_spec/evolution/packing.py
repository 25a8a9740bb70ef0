"""A trial for another process, with the values that it would see in this one.

cloudpickle copies the main script's functions with their globals, and leaves other modules to the
worker's import. That loses what has changed since, so the user's own follow with their variables.
"""

import ast
import dis
import inspect
import pickle
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from importlib.util import resolve_name
from io import BytesIO
from types import CodeType, FunctionType, ModuleType
from typing import Any

from fuss_spec.evolution.copying import FUNCTIONS, SENT_CLASSES, Copier, cannot_copy
from fuss_spec.evolution.variables import Place, assign, innermost, is_own, value_at, variables
from fuss_spec.model.errors import FussError

REFUSAL = "trial cannot be sent to another process"


@dataclass(frozen=True)
class Parcel:
    """Pickles that share their objects: the trial, each module's variables, and the classes."""

    pickles: bytes
    modules: list[str]
    # For the script's set-up of libraries, and for what cannot be copied.
    imports_script: bool

    def unpack(self) -> Any:
        """In a worker: take over the caller's values, and give the trial."""
        load = pickle.Unpickler(BytesIO(self.pickles)).load
        try:
            for module in self.modules:
                import_module(module)
            trial = load()
            for _ in self.modules:
                for place, value in load():
                    assign(place, value)
        except Exception as error:
            raise FussError(f"{REFUSAL}: {error}") from error
        SENT_CLASSES.update(load())
        return trial


def pack(trial: object) -> Parcel:
    """The parcel, or the reason why there can be none."""
    packer = _Packer()
    try:
        parcel = packer.pack(trial)
    except Exception as error:
        raise FussError(f"{REFUSAL}: {error}") from error
    if names := ", ".join(sorted(map(_name, packer.borrowed.values()))):
        warnings.warn(f"cannot copy {names}: a worker has what its own import makes", stacklevel=3)
    return parcel


class _Packer(Copier):
    """Notes which of the user's modules the trial reaches, and what it cannot copy of them."""

    def __init__(self) -> None:
        self.file = BytesIO()
        super().__init__(self.file)
        self.imports_script = _script_is_guarded()
        self.modules: list[str] = []
        self.classes: dict[int, type] = {}
        # By the id of the value: variables that are not tried yet, and parts that failed.
        self.untried: dict[int, Place] = {}
        self.borrowed: dict[int, Place] = {}
        # A copied function must share its globals with those that the worker imports.
        for name, module in list(sys.modules.items()):
            if self._is_imported(name):
                self.globals_ref[id(vars(module))] = _Globals(name)

    def pack(self, trial: object) -> Parcel:
        if self.imports_script:
            self._register("__main__")
        self.dump(trial)
        for module in self.modules:  # The list grows meanwhile.
            held = self._register(module)
            self._try(held.values())
            self.dump([(at, value) for at, value in held.items() if id(value) not in self.borrowed])
        SENT_CLASSES.update(self.classes)
        self.dump(dict(self.classes))
        return Parcel(self.file.getvalue(), self.modules, self.imports_script)

    def reducer_override(self, thing: Any) -> Any:
        self._try([thing])
        if place := self.borrowed.get(id(thing)):
            return _borrow, (place,)
        reduced = super().reducer_override(thing)
        by_name = reduced is NotImplemented
        is_own_code = isinstance(thing, (type, *FUNCTIONS)) and is_own(thing.__module__)
        if isinstance(thing, type) and (is_own_code or not by_name):
            self.classes[id(thing)] = thing
        if isinstance(thing, ModuleType):
            self._reach(thing.__name__)
        if is_own_code:
            self._follow(thing, by_name)
        return reduced

    def _follow(self, code: Any, by_name: bool) -> None:
        """Look at what a class or function of the user's holds or names."""
        if by_name:
            self._reach(code.__module__)
        if isinstance(code, type):
            self._try(vars(code).values())
        steps = list(_steps(code.__code__)) if isinstance(code, FunctionType) else []
        for at, step in enumerate(steps):
            if step.opname == "IMPORT_NAME":
                dots, package = "." * steps[at - 2].argval, code.__globals__.get("__package__")
                with suppress(ImportError):
                    self._reach(resolve_name(dots + step.argval, package))
            elif step.opname == "LOAD_GLOBAL":
                self._try([code.__globals__.get(step.argval)])
                if step.argval in ("globals", "eval", "exec"):
                    self._reach(code.__module__)

    def _is_imported(self, module: str) -> bool:
        return self.imports_script if module == "__main__" else is_own(module)

    def _reach(self, module: str) -> None:
        if module not in self.modules and module in sys.modules and self._is_imported(module):
            self.modules.append(module)

    def _register(self, module: str) -> dict[Place, Any]:
        held = dict(variables(module))
        self.untried |= {id(value): place for place, value in held.items()}
        return held

    def _try(self, values: Iterable[Any]) -> None:
        """Find the parts of these variables that a worker must take from its own import."""
        for value in values:
            if place := self.untried.pop(id(value), None):
                failing = partial(cannot_copy, apart=self.untried.keys() | self.borrowed.keys())
                self.borrowed |= {id(part): at for at, part in innermost(failing, place, value)}


@dataclass(frozen=True)
class _Globals:
    """Arrives as the globals of this module, if the worker has it."""

    module: str

    def __reduce__(self) -> tuple[Any, ...]:
        names = vars(sys.modules[self.module])
        basics = {key: names.get(key) for key in ("__name__", "__package__", "__file__")}
        return _globals_of, (self.module, basics)


def _globals_of(module: str, otherwise: dict[str, Any]) -> dict[str, Any]:
    return vars(sys.modules[module]) if module in sys.modules else otherwise


def _borrow(place: Place) -> Any:
    try:
        return value_at(place)
    except KeyError:
        raise FussError(f"no import makes {_name(place)}; make it inside the trial") from None


def _name(place: Place) -> str:
    return ".".join(map(str, place))


def _steps(code: CodeType) -> Iterator[dis.Instruction]:
    """Its instructions, and those of the functions inside it."""
    for step in dis.get_instructions(code):
        if isinstance(step.argval, CodeType):
            yield from _steps(step.argval)
        elif step.opname != "EXTENDED_ARG":
            yield step


def _script_is_guarded() -> bool:
    """Whether a worker can import the main script. That of a package is never imported."""
    script = sys.modules["__main__"]
    if getattr(script.__spec__, "name", "").rpartition(".")[2] == "__main__":
        return False
    try:
        nodes = ast.walk(ast.parse(inspect.getsource(script)))
    except (OSError, SyntaxError, TypeError):
        return False
    tests = (ast.unparse(node.test) for node in nodes if isinstance(node, ast.If))
    return any("__name__" in test and "__main__" in test for test in tests)
