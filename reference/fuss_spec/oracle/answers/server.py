"""The exact model's answers to the protocol's requests."""

from fractions import Fraction
from random import Random
from typing import Any, get_args

from fuss_spec.model.errors import FussError, GridError
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import brief, exact, exact_fitness, exact_text, require_at_most
from fuss_spec.model.pairs import MAX_TABLE_INDIVIDUALS
from fuss_spec.model.standard import SETTING_OWNERS
from fuss_spec.oracle.ask.protocol import VERSION, Message
from fuss_spec.oracle.laws import LAWS, Law, Table, law_named
from fuss_spec.oracle.task import Form

DEFINITIONS = list(dict.fromkeys(law.definition for law in LAWS.values()))


class BadRequestError(Exception):
    """A request that is not of the protocol, as opposed to input that the model refuses."""


def answer(request: Message) -> Message:
    """The reply to any request."""
    try:
        return respond(request)
    except FussError as error:
        return {"refused": str(error)}
    except BadRequestError as error:
        return {"error": str(error)}


def field(request: Message, name: str, *types: type) -> Any:
    """A field that the request must have."""
    if name not in request:
        raise BadRequestError(f"the request has no '{name}'")
    if type(request[name]) not in types:
        raise BadRequestError(f"'{name}' has the wrong type: {brief(request[name])}")
    return request[name]


def respond(request: Message) -> Message:
    """The reply to a request that is well formed and valid."""
    op = field(request, "op", str)
    if op == "hello":
        capabilities = [*get_args(Form), *DEFINITIONS, "eps", "seed"]
        return {"result": {"protocol": VERSION, "capabilities": capabilities}}
    if op == "table":
        return exact_reply(table_of_p(field(request, "levels", int)))
    if op not in get_args(Form):
        raise BadRequestError(f"unknown op: {brief(op)}")
    law, fitness = law_of(request), field(request, "fitness", list)
    eps = field(request, "eps", int, float, str) if law.usual_eps else 0
    if op == "probabilities":
        return exact_reply(law.probabilities(fitness, eps))
    count = field(request, "count", int)
    rng = Random(field(request, "seed", int) if "seed" in request else None)
    if op == "draws":
        return {"result": law.draws(fitness, count, eps, rng)}
    living = survivors(fitness, field(request, "steps", list))
    ids, drawn = list(living), law.draws(list(living.values()), count, eps, rng)
    return {"result": [[ids[k] for k in x] if law.parents == 2 else ids[x] for x in drawn]}


def law_of(request: Message) -> Law:
    """The law of a request's definition, under its selection if it has one."""
    if (definition := field(request, "definition", str)) not in DEFINITIONS:
        raise BadRequestError(f"unknown definition: {brief(definition)}")
    selection = field(request, "selection", dict) if "selection" in request else {}
    if unknown := selection.keys() - {"name", "minimize", *SETTING_OWNERS}:
        raise BadRequestError(f"unknown setting: {brief(min(unknown))}")
    return law_named(definition, **selection)


def table_of_p(levels: int) -> list[Any]:
    """With one individual on each level, the law of correlated pairs is p itself."""
    if levels < 1:
        raise GridError(f"the number of levels is below 1: {brief(levels)}")
    require_at_most(levels, MAX_TABLE_INDIVIDUALS, "levels for a table")
    return Table().probabilities(range(levels), 1)


def survivors(fitness: list[Any], steps: list[Any]) -> dict[int, Fraction]:
    """Who is alive after the steps, by number of birth."""
    living = dict(enumerate(exact_fitness(fitness) if fitness else []))
    born = len(living)
    for step in steps:
        match step:
            case ["add", value]:
                living[born] = exact(value, f"fitness at position {born}")
                born += 1
            case ["remove", int(individual)]:
                if living.pop(individual, None) is None:
                    raise FussError(f"individual {brief(individual)} is not alive")
            case ["draw"]:
                pass
            case _:
                raise BadRequestError(f"unknown step: {brief(step)}")
    return living


def exact_reply(values: list[Any]) -> Message:
    """Probabilities as floats, and beside them exactly."""
    return {"result": as_floats(values), "exact": as_exact(values)}


def as_floats(value: Any) -> Any:
    """The nearest floats, in the same nesting."""
    return [as_floats(item) for item in value] if isinstance(value, list) else float(value)


def as_exact(value: Any) -> Any:
    """Exact values as JSON, in the same nesting."""
    if isinstance(value, list):
        return [as_exact(item) for item in value]
    if isinstance(value, LogValue):
        parts = {"rational": exact_text(value.rational), "over_ln": exact_text(value.over_ln)}
        return parts | {"levels": value.levels}
    return exact_text(value)
