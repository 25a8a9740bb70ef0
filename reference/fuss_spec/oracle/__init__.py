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
"""

from fuss_spec.oracle.api import assert_conforms, check
from fuss_spec.oracle.report import Report

__all__ = ["Report", "assert_conforms", "check"]
