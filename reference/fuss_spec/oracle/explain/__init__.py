"""Explain: a suspected `Problem` goes in, and a `Finding` that a person can act on comes out.

1. `confirming` asks for fresh draws, until the suspicion is a failure or looks innocent.
2. `example` makes the failure come again in a fresh process.
3. `shrinking` reduces that example, by trying what `simplifying` proposes.
4. `faults` names the known fault that predicts the example, if there is one.
5. `clues` otherwise tells what was measured, with the help of `comparing`.

`finding` runs the steps from 2 on. `sizing` says how many draws a step needs to see a problem.
"""
