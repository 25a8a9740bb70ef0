"""Derivations about the functions of `fuss_spec.model`, checked by SymPy and run by pytest.

spec/claims.md names the proof of each claim, and spec/trusted-base.md says what the proofs assume.
Read `steps` and `domains` first: they are the whole notation.
"""
