"""cloudpickle, mended where it would refuse an object or where a copy would not do."""

import pickle
import sys
from collections.abc import Container
from ctypes import CDLL
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib import import_module
from io import BytesIO
from threading import Lock, RLock
from types import FunctionType, ModuleType
from typing import IO, Any
from weakref import WeakValueDictionary

import cloudpickle

from fuss_spec.evolution.variables import is_own

# A copy of their generators, as in a DEAP toolbox, would be deaf to the trial's `random.seed`.
RANDOM_MODULES = ("random", "numpy.random")
LOCKS = {type(Lock()): Lock, type(RLock()): RLock}
CACHED_FUNCTION = type(cache(int))
FUNCTIONS = (FunctionType, CACHED_FUNCTION)

# The classes that went with a trial, by their ids in the process that sent it.
SENT_CLASSES: WeakValueDictionary[int, type] = WeakValueDictionary()


class Copier(cloudpickle.Pickler):  # type: ignore[misc]
    """Leaves what a process has one of to that process, and gives it locks of its own."""

    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file)
        self.generators = {id(_generator_of(module)): module for module in RANDOM_MODULES}

    def reducer_override(self, thing: Any) -> Any:
        kind = type(thing)
        if id(thing) in self.generators:
            return _generator_of, (self.generators[id(thing)],)
        if issubclass(kind, CDLL):
            raise pickle.PicklingError(f"{thing} holds addresses in this process")
        if kind in LOCKS:
            return LOCKS[kind], ()
        if kind is CACHED_FUNCTION and thing.__module__ == "__main__":
            return _cached, (thing.__wrapped__, thing.cache_parameters())
        name = _standard_names(kind.__module__).get(id(thing))
        if name and getattr(sys.modules[kind.__module__], name) is thing:
            return getattr, (sys.modules[kind.__module__], name)
        return super().reducer_override(thing)


def cannot_copy(value: Any, apart: Container[int]) -> bool:
    """Whether a round trip fails. Code, and the objects whose ids are `apart`, stay as they are."""
    staying: list[Any] = []
    kinds: set[type] = set()

    class Saver(Copier):
        def persistent_id(self, thing: Any) -> int | None:
            is_own_function = isinstance(thing, FUNCTIONS) and is_own(thing.__module__)
            is_code = is_own_function or isinstance(thing, (type, ModuleType))
            if not is_code and (id(thing) not in apart or thing is value):
                kinds.add(type(thing))
                return None
            staying.append(thing)
            return len(staying) - 1

    class Loader(pickle.Unpickler):
        def persistent_load(self, index: int) -> Any:
            return staying[index]

    try:
        file = BytesIO()
        Saver(file).dump(value)
        # As it goes, such a copy might clean up what the original still needs.
        if not any(hasattr(kind, "__del__") for kind in kinds):
            Loader(BytesIO(file.getvalue())).load()
    except Exception:
        return True
    return False


@dataclass(frozen=True)
class Homebound:
    """Arrives as its value. cloudpickle would overwrite the caller's classes with the worker's."""

    value: Any

    def __reduce__(self) -> tuple[Any, ...]:
        file = BytesIO()
        _HomePickler(file).dump(self.value)
        return pickle.loads, (file.getvalue(),)


class _HomePickler(Copier):
    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, type):
            for key, sent in SENT_CLASSES.items():
                if sent is thing:
                    return _sent_class, (key,)
        return super().reducer_override(thing)


@cache
def _standard_names(module: str) -> dict[int, str]:
    """For objects such as `dataclasses.MISSING` and `os.environ`, of which there must be one."""
    if module == "builtins" or module not in sys.stdlib_module_names & sys.modules.keys():
        return {}
    return {id(each): name for name, each in vars(sys.modules[module]).items() if name[0] != "_"}


def _generator_of(module: str) -> Any:
    return import_module(module).random.__self__


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


def _sent_class(key: int) -> type:
    return SENT_CLASSES[key]
