"""FUSS at speed: a population that changes in logarithmic time."""

from fuss_spec.fast.population import Population

__all__ = ["Population"]
