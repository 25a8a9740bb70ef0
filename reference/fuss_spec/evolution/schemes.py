"""Where pickles of the first release look for the standard schemes."""

from fuss_spec.model.standard import Proportionate, Ranking, Tournament, Truncation, Uniform

__all__ = ["Proportionate", "Ranking", "Tournament", "Truncation", "Uniform"]
