"""The exact model's answers to the protocol's requests."""

from fractions import Fraction
from random import Random
from typing import Any, get_args

from fuss_spec.model.deletion import deletion_probabilities, sample_deletions
from fuss_spec.model.errors import FussError, GridError
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import brief, exact, exact_fitness, exact_text, require_at_most
from fuss_spec.model.pairs import (
    MAX_TABLE_INDIVIDUALS,
    SCHEMES,
    pair_probabilities,
    sample_pairs,
)
from fuss_spec.model.selection import probabilities, sample
from fuss_spec.oracle.protocol import VERSION, Message
from fuss_spec.oracle.task import Form

DEFINITIONS = ("single", *SCHEMES, "deletion")


class BadRequestError(Exception):
    """A request that is not of the protocol, as opposed to input that FUSS refuses."""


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
    if (definition := field(request, "definition", str)) not in DEFINITIONS:
        raise BadRequestError(f"unknown definition: {brief(definition)}")
    fitness, eps = field(request, "fitness", list), field(request, "eps", int, float, str)
    if op == "probabilities":
        return exact_reply(law(definition, fitness, eps))
    count = field(request, "count", int)
    rng = Random(field(request, "seed", int) if "seed" in request else None)
    if op == "draws":
        return {"result": draws(definition, fitness, count, eps, rng)}
    living = survivors(fitness, field(request, "steps", list))
    ids, drawn = list(living), draws(definition, list(living.values()), count, eps, rng)
    return {"result": [[ids[k] for k in x] if definition in SCHEMES else ids[x] for x in drawn]}


def law(definition: Any, fitness: Any, eps: Any) -> list[Any]:
    """The exact probabilities of any definition."""
    if definition in SCHEMES:
        return pair_probabilities(fitness, eps=eps, scheme=definition)
    return (probabilities if definition == "single" else deletion_probabilities)(fitness, eps=eps)


def draws(definition: Any, fitness: Any, count: int, eps: Any, rng: Random) -> list[Any]:
    """Exact draws of any definition."""
    if definition in SCHEMES:
        return sample_pairs(fitness, count, eps=eps, scheme=definition, rng=rng)
    sampler = sample if definition == "single" else sample_deletions
    return sampler(fitness, count, eps=eps, rng=rng)


def table_of_p(levels: int) -> list[Any]:
    """With one individual on each level, the law of correlated pairs is p itself."""
    if levels < 1:
        raise GridError(f"the number of levels is below 1: {brief(levels)}")
    require_at_most(levels, MAX_TABLE_INDIVIDUALS, "levels for a table")
    return law("correlated", range(levels), 1)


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
