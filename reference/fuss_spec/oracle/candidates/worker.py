"""Runs a Python candidate in a process of its own, where it can print, hang or crash freely."""

import builtins
import importlib
import importlib.util
import os
import pickle
import random
import signal
import sys
from contextlib import suppress
from functools import cache, reduce
from io import BufferedReader
from itertools import count, takewhile
from pathlib import Path
from time import monotonic
from typing import IO, Any

import numpy.random

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.candidates.function import FunctionCandidate, describe
from fuss_spec.oracle.candidates.process import FORKS, RESTART
from fuss_spec.oracle.laws import LAWS
from fuss_spec.oracle.task import Task

# An exit status that no candidate is likely to choose.
RESTARTED = 213


def load(target: str) -> Any:
    """The object that FILE.py:NAME or MODULE:NAME names."""
    place, _, name = target.rpartition(":")
    if not place or not name:
        raise FussError(f"expected FILE.py:NAME or MODULE:NAME, not {target!r}")
    path = Path(place if place.endswith(".py") else f"{place}.py").resolve()
    if place.endswith(".py") and not path.is_file():
        raise FussError(f"there is no file {place}")
    sys.path.insert(0, os.getcwd())
    try:
        module = import_path(path) if path.is_file() else importlib.import_module(place)
    except (Exception, SystemExit) as error:
        raise FussError(f"importing {place} raised {describe(error)}") from None
    try:
        return reduce(getattr, name.split("."), module)
    except AttributeError:
        raise FussError(f"{place} has nothing called {name}") from None


def import_path(path: Path) -> Any:
    """A file as part of its package or, if it is in none, as a script among its neighbours."""
    packages = list(takewhile(lambda folder: (folder / "__init__.py").is_file(), path.parents))
    names = [*(folder.name for folder in reversed(packages)), path.stem]
    if packages and all(map(str.isidentifier, names)) and names[0] not in sys.stdlib_module_names:
        sys.path = [str(packages[-1].parent), *sys.path, str(path.parent)]
        return importlib.import_module(".".join(names))
    sys.path.insert(0, str(path.parent))
    prefer_neighbours(path.parent)
    return import_file(path)


@cache
def import_file(path: Path) -> Any:
    """A file as a module, which takes the place of no other."""
    taken = path.stem in sys.modules or path.stem in sys.stdlib_module_names
    name = f"candidate_{path.stem}" if taken else path.stem
    spec: Any = importlib.util.spec_from_file_location(name, path)
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def prefer_neighbours(folder: Path) -> None:
    """For the files in this folder, `import select` means their `select.py`, if there is one."""
    shadowing = {file.stem for file in folder.glob("*.py")} & sys.stdlib_module_names
    usual: Any = builtins.__import__

    def choose(name: str, globals: Any = None, *more: Any, **named: Any) -> Any:
        if name in shadowing and globals:
            importer = Path(globals.get("__file__") or "")
            if importer.parent == folder and importer.stem != name:
                return import_file(folder / f"{name}.py")
        return usual(name, globals, *more, **named)

    if shadowing:
        builtins.__import__ = choose


def serve(task: Task, target: str, seed: str, requests: BufferedReader, replies: IO[bytes]) -> None:
    """Load the candidate, and answer each batch of requests for as long as it allows."""
    # A candidate that draws from the global generators then repeats with the check's seed.
    random.seed(f"candidate {seed}")
    numpy.random.seed(random.getrandbits(32))
    try:
        candidate, refusal = FunctionCandidate(load(target), task), {}
    except FussError as error:
        candidate, refusal = None, {"error": str(error)}
    while requests.peek(1):
        batch, seconds = pickle.load(requests)
        started = monotonic()
        for request in batch:
            before, restarts = monotonic(), request["op"] == RESTART["op"]
            reply = candidate.exchange(request) if candidate and not restarts else dict(refusal)
            reply |= {"seconds": monotonic() - before, "is_last": monotonic() - started > seconds}
            replies.write(pickle.dumps(reply, protocol=5))
            replies.flush()
            if restarts:
                os._exit(RESTARTED)
            if reply["is_last"]:
                break


def main(target: str, definition: str, form: Any, seed: str) -> None:
    """Serve on the original standard streams, which the candidate no longer has."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.argv = [target]
    for start in count():
        if not FORKS or not (child := os.fork()):
            # Each start has a seed of its own, so that its draws are fresh.
            serve(Task(LAWS[definition](), form), target, f"{seed} {start}", requests, replies)
            return
        if (status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])) < 0:
            with suppress(OSError):
                signal.signal(-status, signal.SIG_DFL)
            signal.raise_signal(
                -status
            )  # The oracle tells how the candidate ended by how this does.
        if status != RESTARTED:
            os._exit(status)


if __name__ == "__main__":
    main(*sys.argv[1:])
