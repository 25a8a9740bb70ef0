"""Theorems that Coq's kernel checks, about definitions translated from the model's source.

Read Theorems.v: it states them all. They trust `translate`, `usage`, `meanings`, Python.v, Draws.v
and Numbers.v. The scripts in scripts/ need no reading, since the kernel checks what they build.
"""
