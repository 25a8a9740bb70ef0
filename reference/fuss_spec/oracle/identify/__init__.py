"""Identify: from a candidate whose law, ε or rounding is open, to one law before the check."""
