"""The laws of selection, literally and exactly, with the standard library alone.

These files are the specification. Read them in this order, beside the paper:

1. `levels`: a population by fitness level, its scale ε and its grid (§2, §6).
2. `two_stage`: draw a level, then one of its individuals (§2).
3. `selection`: draw a target, then the individual nearest to it (§2, §6). This is FUSS.
4. `pure_model` and `deletion`: a population that grows, and one that is short of memory (§2).
5. `level_pairs`: equations (1) and (2), the distribution p of a pair of grid points (§5).
6. `pairs`: two parents for recombination (§5, §6).
7. `standard_formulas` and `standard`: the schemes that FUSS is compared with (§1).

The other files define no rule. They read input, compute with exact numbers and draw without
rounding. `shortcuts` has quicker ways to two of the rules, each proved equal to its definition.
"""
