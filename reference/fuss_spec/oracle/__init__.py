"""The oracle: whether a selector follows its law, and if not, why. `checking` is its door."""

from fuss_spec.oracle.api import assert_conforms, check
from fuss_spec.oracle.report import Report

__all__ = ["Report", "assert_conforms", "check"]
