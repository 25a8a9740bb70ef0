"""A user's module that a trial imports only as it runs."""

DEPTH = 1
