"""The oracle: whether a selector follows its law of selection, and if not, why.

In go a candidate, which is the code under test, and some options. Out comes a `Report`.

Start with `api.py`, which has `check`, and then read `engine.py`. The engine passes values down
through five steps:

1. `identify` settles what the candidate has left open, such as its ε.
2. `plan` makes the cases to ask.
3. `ask` puts each case to the candidate, and gives a sample of its answers.
4. `judge` holds a sample against the law, and gives the problems that it shows.
5. `explain` turns a problem into a finding, with a small example and its likely cause.

`calls.py` and `task.py` define the values that all steps share, and `laws` has the laws.

The code uses these words. What is checked:

    candidate   The code under test. A *target* is how the user names it: function, file or command.
    law         The right probability of each draw from a population, and where that is demanded.
    selection   A law's name and settings: FUSS, a standard *scheme*, or the user's *own law*.
    definition  What one draw is: a single individual, a kind of pair of parents, or whom to delete.
    form        How a candidate offers its law: draws, a living population, probabilities, a table.
    reading     One way to settle what the user has left open, such as ε = 0 or ε = "auto".
    level       One fitness value, with the individuals that have it. These are *equals*, or *ties*.
    share       The probability that a draw is any individual of one level.

What is asked:

    call        One request: a population, its ε, and the `count` of draws to make from it.
    step        A birth, a death or a draw in a *living population*, which starts as its *founders*.
    script      Calls in order. The last is judged, and the earlier ones are its *history*.
    case        A script, and how many `repeats` of its last call are wanted.
    sample      The answers to one case. The *asker* gets them from the candidate.
    round       One part of a check, with its own cases. They are asked in *batches*.
    category    The kind of input that a call is: ordinary, prone to rounding, invalid, and so on.

What is found:

    event       Something that a draw does or does not do, such as "it has the fitness 3".
    slack       How far rounding may move an event's probability without that counting as an error.
    surprise    The evidence in an event's frequency. Chance reaches s with probability ≤ e^−s.
    margin      The greatest surprise of a test, less an allowance for its number of events.
    problem     What seems wrong with a sample. It is a *suspect* until fresh draws confirm it.
    finding     A confirmed problem with a small example, and its likely *fault* or some *clues*.
    failure     A finding that fails the check. Any other finding is a *caution*.
"""

from fuss_spec.oracle.api import assert_conforms, check
from fuss_spec.oracle.report import Report

__all__ = ["Report", "assert_conforms", "check"]
