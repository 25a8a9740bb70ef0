"""Plan: from the options and the seed to the cases of the `rounds`. It is pure."""
