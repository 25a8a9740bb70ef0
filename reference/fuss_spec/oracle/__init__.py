"""The oracle: tells whether a selector follows its law, and if not, where it goes wrong and why.

`checking` is the door, and `steps` has the order of work. What is checked is one of the `laws`.
Data passes through the rooms in this order: `candidates`, `search`, `evidence`, `explanation`,
`report`. `answers` stands apart: it serves the exact model.
"""

from fuss_spec.oracle.checking import assert_conforms, check
from fuss_spec.oracle.report import Report

__all__ = ["Report", "assert_conforms", "check"]
