"""Telling whether a variable has the same value in two processes, without sending the value."""

import hashlib
import pickle
import sys
from collections.abc import Container, Mapping
from ctypes import CDLL
from dataclasses import dataclass
from io import TextIOWrapper
from logging import Logger
from mmap import mmap
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import cloudpickle
import numpy as np

from fuss_spec.evolution.sending.copying import GENERATORS, base_of, reduce_view
from fuss_spec.evolution.sending.variables import (
    FUNCTIONS,
    Place,
    attributes,
    closure_of,
    module_of,
    usual_name,
)

# It makes no difference whether two variables hold one such object, or two equal ones.
UNSHARED = (int, float, str, bytes, tuple, type(None), type, ModuleType, *FUNCTIONS)


@dataclass(frozen=True)
class Fingerprint:
    """What is compared of a variable.

    A resident is an object that stays with the process that made it: a random generator, a memory
    map, a logger, or whatever cannot be pickled. Its state is no part of the digest.
    """

    digest: bytes
    # A label for each resident in the value, which is the same in each process.
    residents: list[str]
    # If two values have the same layout, one can be overwritten with the other in place.
    layout: object


def take_fingerprints(held: Mapping[Place, Any], own: Container[str]) -> dict[Place, Fingerprint]:
    """Return the fingerprint of each variable. `own` has the names of the user's modules."""
    homes = {
        id(value): place
        for place, value in reversed(list(held.items()))
        if not issubclass(type(value), UNSHARED)
    }
    readers: dict[int, Reader] = {}
    fingerprints = {}
    for place, value in held.items():
        if id(value) not in readers:
            readers[id(value)] = Reader(value, homes, own)
        reader = readers[id(value)]
        layout = _layout(value) if homes.get(id(value)) == place else None
        fingerprints[place] = Fingerprint(reader.hash.digest(), list(reader.residents), layout)
    return fingerprints


class Reader(pickle.Pickler):
    """Pickles a value into a hash, and collects its residents by label. Nothing is ever loaded.

    `homes` has the first variable that holds each object, by the object's id. They go into the
    hash too, so two values are the same only if they share the same parts with other variables.
    """

    def __init__(self, value: Any, homes: Mapping[int, Place], own: Container[str]) -> None:
        self.hash = hashlib.sha256()
        self.residents: dict[str, Any] = {}
        self._homes = homes
        self._own = own
        self._objects_read = 0
        super().__init__(SimpleNamespace(write=self.hash.update), pickle.HIGHEST_PROTOCOL)
        try:
            self.dump(value)
        except Exception:  # It may be nested too deeply, for example.
            self.hash = hashlib.sha256()
        self.clear_memo()

    def persistent_id(self, thing: Any) -> None:
        """Note where in the value the object of a variable stands. pickle shows it every object."""
        self._objects_read += 1
        if id(thing) in self._homes:
            self.hash.update(f"{self._objects_read} {self._homes[id(thing)]}".encode())

    def reducer_override(self, thing: Any) -> Any:
        if thing is str:
            return NotImplemented
        if issubclass(type(thing), (type, FunctionType, ModuleType)):
            return str, (), _describe_code(thing, self._own)
        reduced = _reduce(thing)
        if reduced is None:
            return str, (self._note_resident(thing),)
        if isinstance(reduced, str):  # It goes by this name, as a cached function does.
            return str, (reduced,), getattr(thing, "__wrapped__", None)
        return reduced

    def _note_resident(self, thing: Any) -> str:
        """Return its label, which is its kind, its file if it has one, and a number."""
        kind = type(thing).__qualname__
        if isinstance(thing, np.memmap):
            kind += f" {thing.filename} {thing.offset} {thing.shape} {thing.dtype}"
        earlier = sum(label.startswith(f"{kind}: ") for label in self.residents)
        label = f"{kind}: {earlier}"
        self.residents[label] = thing
        return label


def _reduce(thing: Any) -> Any:
    """Return what pickle would save of an object, or None for a resident."""
    kind = type(thing)
    if issubclass(kind, (*GENERATORS, CDLL, Logger, TextIOWrapper)):
        return None
    if issubclass(kind, np.ndarray):
        if isinstance(getattr(thing.base, "obj", thing.base), mmap):
            return None
        if base_of(thing) is not None:
            return reduce_view(thing)
    reducer = cloudpickle.Pickler.dispatch_table.get(kind)
    try:
        return reducer(thing) if reducer else thing.__reduce_ex__(pickle.HIGHEST_PROTOCOL)
    except Exception:
        return None


def _describe_code(code: Any, own: Container[str]) -> list[Any]:
    """Return the name of a module, class or function, with whatever the name leaves open."""
    if isinstance(code, ModuleType):
        return [code.__name__]
    module = module_of(code)
    description: list[Any] = [f"{module} {code.__qualname__}"]
    if isinstance(code, type):
        description.append(code.__bases__)
        if module in own and not _is_found_by_name(code):
            description.append(attributes(code))
        return description
    description.append(code.__code__.co_firstlineno)
    if not _is_found_by_name(code):
        description += [attributes(code), closure_of(code)]
    elif usual_name(code.__globals__.get("__name__")) in own:
        # The user's decorator may hold a setting. What a library's holds is its own business.
        description.append(closure_of(code))
    return description


def _is_found_by_name(code: Any) -> bool:
    """Return whether its own name leads to it, or to a decorator around it."""
    found: Any = sys.modules.get(module_of(code))
    for name in code.__qualname__.split("."):
        found = getattr(found, "__dict__", {}).get(name)
    if type(found) in FUNCTIONS and getattr(found, "__wrapped__", None) is code:
        return True
    return found is code


def _layout(value: Any) -> object:
    """Return what must match if a value is to be overwritten in place, or None if it cannot be."""
    if type(value) in (dict, list, set):
        return type(value)
    if type(value) is np.ndarray and value.flags.owndata and value.flags.writeable:
        return value.shape, value.strides, str(value.dtype)
    return None
