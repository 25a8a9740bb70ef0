"""Sending a trial to the workers of `run_trials`, with the settings that it has in the caller.

A worker imports the user's modules. Then it takes over only the variables whose values differ from
what its own import made. `variables` says what is compared, `fingerprints` how, and `difference`
what follows from it. With `copying`, `packing` writes that into a file for the `worker`.
"""
