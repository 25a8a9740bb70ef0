"""The known faults: wrong laws, signs in the draws, and those that the input gives away."""

from fuss_spec.oracle.explanation.faults.fault import KNOWN, Fault
from fuss_spec.oracle.explanation.faults.signs import SIGNS
from fuss_spec.oracle.explanation.faults.wrong_laws import WAYS, Way

__all__ = ["KNOWN", "SIGNS", "WAYS", "Fault", "Way"]
