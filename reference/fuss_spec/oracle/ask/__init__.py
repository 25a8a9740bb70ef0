"""Ask: from cases to samples. Only this step talks to the candidate, through the `asker`."""

from fuss_spec.oracle.ask.asker import Asker, Target, connect, is_past
from fuss_spec.oracle.ask.sample import Sample

__all__ = ["Asker", "Sample", "Target", "connect", "is_past"]
