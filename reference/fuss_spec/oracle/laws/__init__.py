"""What can be checked. A law knows its exact distribution, its domain and its conventions."""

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
    """The law of a definition under a selection, which is FUSS or a scheme with its settings."""
    if name != "fuss":
        if definition != "single":
            raise FussError(f"{definition} is defined for FUSS alone, not for {brief(name)}")
        scheme = standard_scheme(name, **settings)
        build: Callable[..., Law] = LAWS[name]
        return build(scheme)
    # FUSS selects alike in both directions. Only its deletion breaks ties towards the minimum.
    if settings.pop("minimize", False) and definition == "deletion":
        raise FussError("deletion takes no minimize: its levels start at the lowest value")
    for setting, value in settings.items():
        if is_given(value):
            raise FussError(f"{setting} is a setting of a standard scheme; name it as selection")
    return LAWS[definition]()
