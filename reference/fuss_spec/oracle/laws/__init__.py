"""The laws that a candidate can be checked against.

A law is the right answer: given a population, it says how likely each draw is. It also says which
populations it is about, and on which of them floating-point code can be held to it. The name and
settings of a selection go into `build_law`, and a `Law` comes out. No law talks to a candidate.

    law.py              `Law`: all that the rest of the oracle asks of a law
    fuss.py             FUSS: one individual, two parents, and deletion
    grid.py             sums over the ε-grid, for correlated pairs
    standard.py         uniform, proportionate, ranking, tournament and truncation selection
    own.py              a law that the user gives as a function, and where it can be trusted
    weight_function.py  calling that function
    rounding.py         what a number format can be trusted with
    wording.py          a selection in words, as keywords, and as a command
"""

from collections.abc import Callable
from typing import Any

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.model.standard import standard_scheme
from fuss_spec.oracle.laws import fuss, standard
from fuss_spec.oracle.laws.fuss import Single, Table
from fuss_spec.oracle.laws.law import Category, Law
from fuss_spec.oracle.laws.wording import is_given

__all__ = ["LAWS", "Category", "Law", "Single", "Table", "build_law"]

# The one table of laws, for the check, the server, the vectors and the command.
LAWS: dict[str, type[Law]] = {
    "single": Single,
    "independent": fuss.Independent,
    "dependent": fuss.Dependent,
    "correlated": fuss.Correlated,
    "deletion": fuss.Deletion,
    "uniform": standard.UniformLaw,
    "proportionate": standard.ProportionateLaw,
    "ranking": standard.RankingLaw,
    "tournament": standard.TournamentLaw,
    "truncation": standard.TruncationLaw,
}


def build_law(definition: str = "single", name: str = "fuss", **settings: Any) -> Law:
    """Return the law of a selection, or raise `FussError` if the arguments do not go together.

    `name` is "fuss" or a standard scheme, and `settings` are that scheme's. `definition` says
    what is drawn: a single individual or, under FUSS alone, a kind of pair or whom to delete.
    """
    if name == "fuss":
        require_no_scheme_settings(definition, settings)
        return LAWS[definition]()
    if definition != "single":
        raise FussError(f"{definition} is defined for FUSS alone, not for {brief(name)}")
    scheme = standard_scheme(name, **settings)
    law_of_scheme: Callable[..., Law] = LAWS[name]
    return law_of_scheme(scheme)


def require_no_scheme_settings(definition: str, settings: dict[str, Any]) -> None:
    """Refuse the settings that FUSS does not have."""
    # FUSS selects alike in both directions. Only its deletion breaks ties towards the minimum.
    if settings.get("minimize") and definition == "deletion":
        raise FussError("deletion takes no minimize: its levels start at the lowest value")
    for setting, value in settings.items():
        if setting != "minimize" and is_given(value):
            raise FussError(f"{setting} is a setting of a standard scheme; name it as selection")
