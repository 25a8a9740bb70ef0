"""Judge: what a candidate's answers show about it.

A `Sample` of answers and the `Task` go in, and `Problem`s come out, each with the weight of the
evidence for it. Nothing here asks the candidate anything. `spec/oracle.md` derives the statistics.

    problems.py      the way in: what is suspected, what fails, and what is only a caution
    evidence.py      `Problem`, and the two bounds that say how surprising a frequency is
    events.py        what is counted in the draws, beside what a right candidate would give
    frequencies.py   the tests of shares and ties, which find the event that is furthest off
    independence.py  the tests of whether draws depend on each other
    drift.py         whether draws that seem dependent only follow a law that changes on the way
"""
