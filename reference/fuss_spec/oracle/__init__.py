"""The oracle: tells whether an implementation is FUSS, and if not, where it goes wrong and why."""

from fuss_spec.oracle.checking import assert_conforms, check
from fuss_spec.oracle.report import Report

__all__ = ["Report", "assert_conforms", "check"]
