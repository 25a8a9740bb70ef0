"""The evidence for spec/claims.md. spec/trusted-base.md says what it assumes.

- `coq`: whole theorems, which Coq's kernel checks about the model's translated source.
- `test_*.py` here: derivations whose steps SymPy checks. `steps` and `domains` are their notation,
  and `shares` and `pair_formulas` call the model on symbols. They need no Coq.
"""
