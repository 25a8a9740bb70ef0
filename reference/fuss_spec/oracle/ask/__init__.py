"""Ask: put cases to the candidate. In go a target and `Case`s, and out come `Sample`s.

This is the only step that does I/O or reads the clock. `connect` gives an `Asker`, which turns
each call into a request of the protocol and hands it to a `Candidate`. That is a function in this
process (`function.py`), a Python file in a process of its own (`worker.py`), or any program
(`program.py`). Each request gets an `Answer`, and the answers to one case make a sample.
"""

from fuss_spec.oracle.ask.asker import Asker, is_past
from fuss_spec.oracle.ask.connection import Target, connect
from fuss_spec.oracle.ask.sample import Sample

__all__ = ["Asker", "Sample", "Target", "connect", "is_past"]
