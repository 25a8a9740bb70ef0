"""The oracle: tells whether a selector follows its law, and if not, where it goes wrong and why.

`checking` is the door, and `course` the way from there to the `report`: it takes one of the `laws`
through the five steps `identify`, `plan`, `ask`, `judge` and `explain`. `inferring` comes
before it under `auto`. `answers` stands apart: it serves the exact model.
"""

from fuss_spec.oracle.checking import assert_conforms, check
from fuss_spec.oracle.report import Report

__all__ = ["Report", "assert_conforms", "check"]
