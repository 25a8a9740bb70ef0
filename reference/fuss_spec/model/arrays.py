"""Arrays, tensors and data frames of any library, known by `shape`, `tolist` and `__array__`."""

from itertools import chain
from math import prod
from typing import Any


def shape_of(value: Any) -> tuple[int, ...] | None:
    """The shape of an array, and None for anything else."""
    if hasattr(value, "__array__"):
        return tuple(value.shape if hasattr(value, "shape") else value.__array__().shape)
    return tuple(value.shape) if hasattr(value, "shape") and hasattr(value, "tolist") else None


def entries(array: Any) -> list[Any]:
    """An array's entries as Python's own objects, row by row. A masked one is None."""
    if getattr(getattr(array, "dtype", None), "kind", None) in ("M", "m"):
        return list(array.__array__().flat)  # `tolist` makes numbers of some dates and durations.
    # Unlike `__array__`, a tensor's `tolist` works on any device and type, and with gradients.
    rows = [(array if hasattr(array, "tolist") else array.__array__()).tolist()]
    for _ in shape_of(array) or ():
        rows = list(chain.from_iterable(rows))
    return rows


def unwrapped(value: Any) -> Any:
    """The entry of an array that has just one. Anything else stays as it is."""
    shape = shape_of(value)
    return entries(value)[0] if shape is not None and prod(shape) == 1 else value
