"""Each theorem of coq/Theorems.v on exact examples, under the same name. These are tests.

They call the functions as Python runs them, with their sorting, grouping and classes, which Coq
does not see. Where there is no Coq, they are what a wrong model breaks.
"""
