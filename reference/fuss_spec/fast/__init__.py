"""FUSS at speed: NumPy batches, and a population that changes in logarithmic time.

The operators for DEAP and pymoo are in `fuss_spec.fast.deap` and `fuss_spec.fast.pymoo`.
"""

from fuss_spec.fast.batch import select, select_pairs
from fuss_spec.fast.population import Population

__all__ = ["Population", "select", "select_pairs"]
