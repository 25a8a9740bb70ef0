"""The laws of selection, literally and exactly, with the standard library alone.

Beside the paper, read `levels`, `two_stage`, `selection`, `pure_model` and `deletion` (§2), then
`level_pairs` and `pairs` (§5, §6). `standard` and `standard_formulas` hold the schemes that FUSS is
compared with (§1). The other modules supply exact numbers, sums and randomness.
"""
