"""The caller's side: ask a worker what its import makes, and write the rest into a parcel."""

import pickle
import sys
import warnings
from concurrent.futures import Executor
from pathlib import Path
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

from fuss_spec.evolution.sending.copying import (
    GENERATORS,
    SENT_CLASSES,
    SINGLETON_NUMBERS,
    TRIAL,
    Copier,
    CopyError,
    base_of,
    reduce_view,
)
from fuss_spec.evolution.sending.difference import Difference
from fuss_spec.evolution.sending.variables import (
    CachedFunction,
    Place,
    Script,
    closure_of,
    guarded_script,
    module_of,
    names_in,
    own_modules,
)
from fuss_spec.evolution.sending.worker import check_parcel, take_survey

# A view is copied together with its base, unless that has more bytes than this.
MAX_BASE = 32_000_000


def pack(trial: object, pool: Executor, parcel: Path, calling_package: str) -> None:
    """Write the file from which the pool's workers take the trial, or raise a `FussError`."""
    script = guarded_script()
    own = own_modules(calling_package)
    wanted: list[str] = []
    # What is sent may lead to more of the user's modules, which must be compared too.
    while True:
        survey = pool.submit(take_survey, script, wanted, own).result()
        difference = Difference(survey)
        packer = _write(parcel, trial, difference, script, wanted)
        # A function that names a module may import it as it runs.
        names = survey.names | packer.names
        needed = packer.modules | {module for module in own if module.split(".")[-1] in names}
        needed -= {*survey.modules, *wanted}
        missing = [module for module in own if module in needed]
        if not missing:
            break
        wanted = wanted + missing
    # Some values can be pickled, but not loaded.
    while True:
        try:
            pool.submit(check_parcel, parcel).result()
            break
        except CopyError as error:
            difference.leave_behind(error)
            packer = _write(parcel, trial, difference, script, wanted)
    for text in difference.warnings + packer.warnings:
        warnings.warn(text, stacklevel=3)


def _write(
    parcel: Path, trial: object, difference: Difference, script: Script | None, wanted: list[str]
) -> "_Packer":
    """Write what `worker` reads, without the changes that cannot be pickled. Return the packer."""
    while True:
        imports = script, wanted, difference.survey.modules
        contents = list(difference.changes), difference.in_place, difference.refusals
        with parcel.open("wb") as file:
            pickle.dump((*imports, *contents), file)
            packer = _Packer(file, difference)
            try:
                packer.write_all(trial)
                return packer
            except CopyError as error:
                difference.leave_behind(error)


class _Packer(Copier):
    """Pickles a reference for whatever a worker has, and notes what the rest leads to."""

    def __init__(self, file: Any, difference: Difference) -> None:
        super().__init__(file)
        self._difference = difference
        self._references = dict(difference.references)
        # A copied function must share its globals with those that the worker imports.
        for module in difference.survey.modules:
            module_globals = vars(sys.modules[module])
            self.globals_ref[id(module_globals)] = module_globals
            self._references[id(module_globals)] = (module,), None
        self.modules: set[str] = set()
        self.names: set[str] = set()
        self.warnings: list[str] = []
        self._classes: dict[int, type] = {}
        self._with_finalizers: list[Any] = []
        # For messages: the variables that the copied functions use, and what is being written.
        self._used: dict[Place, Any] = {}
        self._writing = TRIAL

    def write_all(self, trial: object) -> None:
        """Write the changes, the trial and what they hold, as pickles that share their objects."""
        for place, value in (self._difference.changes | {TRIAL: trial}).items():
            self._writing = place
            try:
                self.dump(value)
            except Exception as error:
                raise CopyError(self._find_culprit(), str(error)) from error
        for value in self._difference.held.values():
            if issubclass(type(value), type) and id(value) in self._references:
                self._classes[id(value)] = value
        SENT_CLASSES.update(self._classes)
        self.dump((dict(self._classes), list(self._with_finalizers)))

    def persistent_id(self, thing: Any) -> Any:
        if type(thing) in (int, float, str, bool, tuple, type(None)):
            return None  # A copy is as good, and pickle uses them itself.
        return self._references.get(id(thing))

    def reducer_override(self, thing: Any) -> Any:
        base = base_of(thing)
        if base is not None and (id(base) in self._references or base.nbytes <= MAX_BASE):
            return reduce_view(thing)
        reduced = super().reducer_override(thing)
        kind = type(thing)
        if issubclass(kind, type):
            self._classes[id(thing)] = thing
        if issubclass(kind, ModuleType):
            self.modules.add(thing.__name__)
        elif issubclass(kind, (type, FunctionType, CachedFunction)) and reduced is NotImplemented:
            self.modules.add(module_of(thing))  # It goes by name.
        elif kind is FunctionType:
            self._note_function(thing)
        elif issubclass(kind, GENERATORS) and id(thing) not in SINGLETON_NUMBERS:
            self._note_generator(thing)
        elif hasattr(kind, "__del__"):
            self._with_finalizers.append(thing)
        return reduced

    def _note_function(self, function: FunctionType) -> None:
        names = names_in(function.__code__)
        self.names |= names
        for name in sorted(names & function.__globals__.keys()):
            self._used[module_of(function), name] = function.__globals__[name]
        for name, value in closure_of(function).items():
            self._used[(name,)] = value

    def _note_generator(self, generator: Any) -> None:
        holders = (place for place, value in self._used.items() if value is generator)
        name = ".".join(next(holders, self._writing))
        if not self.warnings:
            self.warnings.append(
                f"the trials will share the draws of a random generator in {name}, since each "
                "worker gets a copy of it; make the generator from the trial's seed"
            )

    def _find_culprit(self) -> Place:
        """Return the variable that could not be written. For the trial, it is one that it uses."""
        if self._writing != TRIAL:
            return self._writing
        nowhere = SimpleNamespace(write=lambda _: None)
        for place, value in reversed(self._used.items()):
            try:
                _Packer(nowhere, self._difference).dump(value)
            except Exception:
                return place
        return TRIAL
