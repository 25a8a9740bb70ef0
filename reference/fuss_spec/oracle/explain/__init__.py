"""Explain: a suspected `Problem` goes in, and a `Finding` that a person can act on comes out.

1. `confirming` asks for fresh draws, until the suspicion is a failure or looks innocent.
2. `example` makes the failure come again in a fresh process.
3. `shrinking` reduces that example, by trying what `simplifying` proposes.
4. `diagnosis` proposes one of the known `faults`, by testing their `predictions`.
5. `thresholds` and `clues` propose what was measured, the latter with the help of `comparing`.
6. `vetting` lets only those proposals through that agree with the example.

`finding` runs the steps from 2 on. `sizing` says how many draws a step needs to see a problem.
"""
