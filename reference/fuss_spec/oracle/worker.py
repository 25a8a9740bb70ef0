"""Runs a Python candidate in a process of its own, where it can print, hang or crash freely."""

import importlib
import importlib.util
import os
import random
import sys
from collections.abc import Sequence
from functools import reduce
from pathlib import Path
from typing import Any, SupportsFloat

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.oracle.protocol import answer_lines
from fuss_spec.oracle.python_candidate import PythonCandidate, describe
from fuss_spec.oracle.task import Task


def load(target: str) -> Any:
    """The object that FILE.py:NAME or MODULE:NAME names."""
    place, _, name = target.rpartition(":")
    if not place or not name:
        raise FussError(f"expected FILE.py:NAME or MODULE:NAME, not {target!r}")
    if place.endswith(".py") and not Path(place).is_file():
        raise FussError(f"there is no file {place}")
    try:
        module = import_file(Path(place).resolve()) if place.endswith(".py") else import_name(place)
    except (Exception, SystemExit) as error:
        raise FussError(f"importing {place} raised {describe(error)}") from None
    try:
        return reduce(getattr, name.split("."), module)
    except AttributeError:
        raise FussError(f"{place} has nothing called {name}") from None


def import_name(name: str) -> Any:
    """A module, looked for in the working directory first."""
    sys.path.insert(0, os.getcwd())
    return importlib.import_module(name)


def import_file(path: Path) -> Any:
    """A file as a module that can import the files beside it, even if it is called `select.py`."""
    sys.path[:0] = [str(path.parent), os.getcwd()]
    name = f"candidate_{path.stem}" if path.stem in sys.modules else path.stem
    spec: Any = importlib.util.spec_from_file_location(name, path)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def jsonable(value: Any) -> Any:
    """Arrays, tensors and exact numbers as JSON has them. The rest becomes text, which fails."""
    if hasattr(value, "tolist") and not isinstance(value, np.floating):
        return value.tolist()
    if isinstance(value, Sequence):
        return list(value)
    return float(value) if isinstance(value, SupportsFloat) else brief(value)


def main(target: Any, definition: Any, form: Any, seed: Any) -> None:
    """Answer requests on the original standard streams, which the candidate no longer has."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.argv = [target]
    # A candidate that draws from the global generators then repeats with the check's seed.
    random.seed(f"candidate {seed}")
    np.random.seed(random.getrandbits(32))
    try:
        answer = PythonCandidate(load(target), Task(definition, form)).answer
    except FussError as error:
        reply = {"error": str(error)}
        answer_lines(lambda _: reply, requests, replies)
    else:
        answer_lines(answer, requests, replies, jsonable)


if __name__ == "__main__":
    main(*sys.argv[1:])
