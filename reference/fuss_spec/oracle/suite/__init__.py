"""`--all`: every check that a candidate offers, as one suite.

In go a target and options, and out comes one report that holds a report for each part. A part is
an ordinary check of one form and one definition, such as the draws of correlated pairs.

`parts.py` lists the parts that a candidate offers, `running.py` runs them on all cores, and
`part_process.py` is the program that runs them on one.
"""

from fuss_spec.oracle.suite.running import run_suite

__all__ = ["run_suite"]
