"""cloudpickle, mended where it would refuse an object or where a plain copy would not do."""

import dataclasses
import os
import pickle
import random
from ctypes import CDLL
from functools import lru_cache
from io import BytesIO
from threading import Lock, RLock
from typing import Any
from weakref import WeakValueDictionary

import cloudpickle
import numpy as np
from numpy.typing import NDArray

from fuss_spec.evolution.sending.variables import CachedFunction, Place

GENERATORS = (random.Random, np.random.Generator, np.random.RandomState, np.random.BitGenerator)
LOCKS = {type(Lock()): Lock, type(RLock()): RLock}
# A process has one of each. A copy of a global generator, as in a DEAP toolbox, would be deaf to
# the trial's `random.seed`.
_DRAWS: list[Any] = [random.random, np.random.rand]
SINGLETONS = [*(draw.__self__ for draw in _DRAWS), dataclasses.MISSING, os.environ]
SINGLETON_NUMBERS = {id(each): number for number, each in enumerate(SINGLETONS)}

# The classes that a trial knows, by their ids in the caller.
SENT_CLASSES: WeakValueDictionary[int, type] = WeakValueDictionary()
# The trial is sent as if it were one more variable.
TRIAL: Place = ("the trial",)


class CopyError(Exception):
    """A value cannot be copied. The arguments are the `Place` of its variable, and the reason."""


class Copier(cloudpickle.Pickler):  # type: ignore[misc]
    """Leaves what a process has one of to that process, and gives it locks of its own."""

    def reducer_override(self, thing: Any) -> Any:
        kind = type(thing)
        if id(thing) in SINGLETON_NUMBERS:
            return _singleton, (SINGLETON_NUMBERS[id(thing)],)
        if issubclass(kind, CDLL):
            raise pickle.PicklingError(f"{thing} holds addresses in this process")
        if kind in LOCKS:
            return LOCKS[kind], ()
        if kind is CachedFunction and thing.__module__ == "__main__":
            return _cache_anew, (thing.__wrapped__, thing.cache_parameters())
        return super().reducer_override(thing)


@dataclasses.dataclass(frozen=True)
class Homebound:
    """Arrives as its value. cloudpickle would overwrite the caller's classes with the worker's."""

    value: Any

    def __reduce__(self) -> tuple[Any, ...]:
        file = BytesIO()
        _HomeCopier(file).dump(self.value)
        return pickle.loads, (file.getvalue(),)


class _HomeCopier(Copier):
    def reducer_override(self, thing: Any) -> Any:
        if issubclass(type(thing), type):
            for key, sent in SENT_CLASSES.items():
                if sent is thing:
                    return _sent_class, (key,)
        return super().reducer_override(thing)


def base_of(thing: Any) -> NDArray[Any] | None:
    """Return the array of which this is a view, if `reduce_view` can rebuild it from that."""
    arrays = (np.ndarray, np.memmap)
    if type(thing) not in arrays or type(thing.base) not in arrays:
        return None
    base: NDArray[Any] = thing.base
    return base if base.flags.forc and thing.size and not base.dtype.hasobject else None


def reduce_view(view: NDArray[Any]) -> tuple[Any, ...]:
    """Return what pickle needs to rebuild a view on its base. NumPy would make it a copy."""
    offset = view.ctypes.data - np.asarray(view.base).ctypes.data
    return _make_view, (type(view), view.shape, view.dtype, view.base, offset, view.strides)


def _make_view(kind: Any, *layout: Any) -> Any:
    return np.ndarray.__new__(kind, *layout)


def _singleton(number: int) -> Any:
    return SINGLETONS[number]


def _cache_anew(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


def _sent_class(key: int) -> type:
    return SENT_CLASSES[key]
