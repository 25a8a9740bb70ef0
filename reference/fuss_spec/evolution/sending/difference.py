"""How the caller's variables differ from those that a worker's import makes."""

from types import ModuleType
from typing import Any

from fuss_spec.evolution.sending.copying import CopyError
from fuss_spec.evolution.sending.fingerprints import Fingerprint, Reader, take_fingerprints
from fuss_spec.evolution.sending.variables import Place, module_of, variables
from fuss_spec.evolution.sending.worker import Survey
from fuss_spec.model.errors import FussError


class Difference:
    """The values that a worker must take over, and the objects that it has already."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.held = variables(survey.modules)
        self.changes: dict[Place, Any] = {}
        # The changes that overwrite the old value, so that its aliases and views survive.
        self.in_place: set[Place] = set()
        # By an object's id: the variable where a worker has it, and its label if it is a resident.
        self.references: dict[int, tuple[Place, str | None]] = {}
        # By the name of a variable that stays behind: the error for a trial that uses it.
        self.refusals: dict[str, str] = {}
        self.warnings: list[str] = []
        # An id is only good while its object lives, and pickling may have made one just now.
        self._residents: list[Any] = []

        theirs = survey.fingerprints
        shared = {place: self.held[place] for place in theirs if place in self.held}
        mine = take_fingerprints(shared, set(survey.modules))
        same = {place for place in shared if mine[place].digest == theirs[place].digest}
        for place, value in self.held.items():
            if len(place) > 2 and place[:-1] not in same:
                continue  # It goes with its class or function.
            if place in shared:
                self._compare(place, mine[place], theirs[place])
            elif _may_be_used(place, value, survey.names):
                self.changes[place] = value

    def leave_behind(self, error: CopyError) -> None:
        """Take out a change that cannot be copied, since the trial may well do without it."""
        place, reason = error.args
        name = ".".join(place)
        refusal = f"trial cannot be sent to another process: cannot copy {name}: {reason}"
        if place not in self.changes:
            raise FussError(refusal) from error
        del self.changes[place]
        if place not in self.survey.fingerprints:
            self.refusals[place[-1]] = refusal
            return
        self.references.setdefault(id(self.held[place]), (place, None))
        # A private variable is usually a cache, or a connection that is opened on first use.
        if not place[-1].startswith("_"):
            self.warnings.append(f"cannot copy {name}: a worker has what its own import makes")

    def _compare(self, place: Place, mine: Fingerprint, theirs: Fingerprint) -> None:
        """Decide what becomes of a variable that both processes have."""
        value = self.held[place]
        if mine.digest == theirs.digest:
            self.references.setdefault(id(value), (place, None))
        elif mine.layout is not None and mine.layout == theirs.layout:
            self.references[id(value)] = place, None
            self.changes[place] = value.copy()
            self.in_place.add(place)
        else:
            self.changes[place] = value
        if mine.residents and theirs.residents:
            for label, resident in Reader(value, {}, self.survey.modules).residents.items():
                if label in theirs.residents:
                    self.references.setdefault(id(resident), (place, label))
                    self._residents.append(resident)


def _may_be_used(place: Place, value: Any, names: set[str]) -> bool:
    """Return whether a trial may need a variable that no import makes.

    Most of those under a script's guard are results and plots, and a module may be slow to import.
    """
    if place[-1] in names:
        return True
    if issubclass(type(value), ModuleType):
        return False
    if place[:-1] != ("__main__",):
        return True
    is_scripts_class = issubclass(type(value), type) and module_of(value) == "__main__"
    return is_scripts_class or not names.isdisjoint({"globals", "eval", "exec"})
