"""The user's own populations, which take the place of the generated ones."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.numbers import Number, brief, exact_fitness
from fuss_spec.oracle.calls import Floats


class GivenPopulation(NamedTuple):
    """The fitness values of one population, each as the nearest float."""

    values: Floats
    # What a report calls it, such as "file run.csv" or "population 2".
    name: str
    # The flags by which `fuss check` reads it, for the command that repeats a check.
    flags: tuple[str, ...]


def read_populations(populations: Iterable[Iterable[Number]]) -> tuple[GivenPopulation, ...]:
    """Return the populations of the keyword `populations`. Raises `FussError` at a bad one."""
    if isinstance(populations, str) or not isinstance(populations, Iterable):
        raise FussError(f"populations must be a list of populations, not {brief(populations)}")
    given = tuple(read_population(each, number) for number, each in enumerate(populations, 1))
    if not given:
        raise FussError("populations is empty, so there is nothing to check")
    return given


def read_population(fitness: Iterable[Number], number: int) -> GivenPopulation:
    """Return one population, named by its number. One that the command has read stays as it is."""
    if isinstance(fitness, GivenPopulation):
        return fitness
    name = f"population {number}"
    try:
        values = np.array([float(value) for value in exact_fitness(fitness)])
    except FussError as error:
        raise type(error)(f"{name}: {error}") from None
    except OverflowError:
        raise FitnessError(f"{name}: a value is too large for a float") from None
    # These values are in no file, so the command can only show where that file's name would go.
    return GivenPopulation(values, name, flags=("--file", f"POPULATION{number}.txt"))
