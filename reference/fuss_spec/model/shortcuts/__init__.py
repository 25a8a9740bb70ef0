"""Quicker ways to results that the model defines literally elsewhere. They define nothing.

- `targets` gives the draws of `selection.draw_level`.
- `pair_table` gives the values of `pairs.correlated_probability`.

Coq proves each equal to its definition: see `draw-shortcut` and `table-shortcut` in spec/claims.md.
"""
