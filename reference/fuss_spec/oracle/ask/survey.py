"""What a Python candidate offers. A program lists that in its handshake, but Python has none."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle.ask.answer import Answer
from fuss_spec.oracle.ask.candidate import Candidate
from fuss_spec.oracle.ask.function import FunctionCandidate, find_declared_keywords
from fuss_spec.oracle.ask.protocol import DEFINITIONS, VERSION, Handshake, Request
from fuss_spec.oracle.calls import Eps
from fuss_spec.oracle.laws import LAWS
from fuss_spec.oracle.task import Task
from fuss_spec.oracle.user_code import forgiving_output

DRAWING_METHODS = ("select", "select_pair", "select_for_deletion")


class Survey(Candidate):
    """Answers only the handshake, with all the capabilities of a function or a population class."""

    def __init__(self, function: Callable[..., Any], task: Task) -> None:
        super().__init__(task.timeout)
        self.function = function
        self.task = task

    def exchange(self, request: Request) -> Answer:
        try:
            with forgiving_output():
                if self.task.form == "population" or is_class(self.function):
                    capabilities = survey_population(self.function)
                else:
                    capabilities = survey_function(self.function, self.task)
        except FussError as error:
            return Answer("error", str(error))
        return Answer("result", Handshake(protocol=VERSION, capabilities=capabilities))


def is_class(function: Callable[..., Any]) -> bool:
    """Return whether this is a class, perhaps with some arguments bound by `functools.partial`."""
    return inspect.isclass(function.func if isinstance(function, partial) else function)


def survey_function(function: Callable[..., Any], task: Task) -> list[str]:
    """Return the form and the definition that a function is said to have, and what it takes.

    One that takes `scheme` has all three kinds of pair.
    """
    keywords = find_declared_keywords(function, task.form, "independent")
    definitions = SCHEMES if "scheme" in keywords else [task.law.definition]
    return [task.form, *definitions, *keywords]


def survey_population(population_class: Callable[..., Any]) -> list[str]:
    """Return the capabilities of a population class, which are found by trying one draw of each.

    A definition is lacking if its method is missing or raises `NotImplementedError`. Any other
    exception is a fault, which the check will report. The class takes the ε "auto" if any draw
    succeeds with it.
    """
    keywords = find_declared_keywords(population_class, "population", "independent")
    definitions = [each for each in DEFINITIONS if has_definition(population_class, each)]
    capabilities = ["population", *definitions, *keywords]
    if "eps" not in keywords:
        return capabilities
    for definition in definitions:
        with suppress(Exception, SystemExit):
            draw_once(population_class, definition, "auto")
            return [*capabilities, "auto"]
    return capabilities


def has_definition(population_class: Callable[..., Any], definition: str) -> bool:
    """Return whether a population class claims to draw by this definition."""
    try:
        draw_once(population_class, definition, 1.0)
    except NotImplementedError:
        return False
    except AttributeError as error:
        return error.name not in DRAWING_METHODS
    except (Exception, SystemExit):
        return True
    return True


def draw_once(population_class: Callable[..., Any], definition: str, eps: Eps) -> None:
    """Build a small population and draw from it, and let through whatever that raises."""
    task = Task(LAWS[definition](), "population")
    fitness = np.array([1.0, 2.0, 3.0])
    request = Request(
        op="population", definition=definition, fitness=fitness, eps=eps, count=1, steps=[], seed=1
    )
    FunctionCandidate(population_class, task).call_function(request)
