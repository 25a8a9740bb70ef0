"""Explain: a `trial` confirms a problem, and its `example` gets a likely fault or `clues`."""
