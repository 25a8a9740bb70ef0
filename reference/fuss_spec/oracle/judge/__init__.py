"""Judge: from a law and a sample to problems. It is pure, and `spec/oracle.md` derives it."""

from fuss_spec.oracle.judge.problem import SUSPICIOUS, Problem
from fuss_spec.oracle.judge.problems import failures, is_caution, limit, refutes, suspects

__all__ = ["SUSPICIOUS", "Problem", "failures", "is_caution", "limit", "refutes", "suspects"]
