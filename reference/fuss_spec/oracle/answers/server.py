"""The exact model's answers to the protocol's requests."""

from fractions import Fraction
from random import Random
from typing import IO, Any, get_args

import numpy as np

from fuss_spec.model.errors import FussError, GridError
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import brief, exact_fitness, exact_text, require_at_most
from fuss_spec.model.pairs import MAX_TABLE_INDIVIDUALS
from fuss_spec.model.standard import SETTING_OWNERS
from fuss_spec.oracle.ask import protocol
from fuss_spec.oracle.ask.protocol import MAX_LINE_BYTES, BadRequestError, Message, decode, encode
from fuss_spec.oracle.laws import LAWS, Law, Table, build_law
from fuss_spec.oracle.task import Form

DEFINITIONS = list(dict.fromkeys(law.definition for law in LAWS.values()))


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    """Reply to each line until the input ends, or until a line is too long to find its end."""
    while line := requests.readline(MAX_LINE_BYTES + 1):
        if not line.strip():
            continue
        request: Message = {}
        try:
            reply = respond(request := decode(line))
        except FussError as error:
            reply = {"refused": str(error)}
        except (BadRequestError, ValueError) as error:
            reply = {"error": str(error)}
        replies.write(encode({"id": request.get("id")} | reply))
        replies.flush()
        if len(line) > MAX_LINE_BYTES:
            return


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
        return {"result": {"protocol": protocol.VERSION, "capabilities": capabilities}}
    if op == "table":
        if (levels := field(request, "levels", int)) < 1:
            raise GridError(f"the number of levels is below 1: {brief(levels)}")
        require_at_most(levels, MAX_TABLE_INDIVIDUALS, "levels for a table")
        return exact_reply(Table().probabilities(range(levels), 1))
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
    return build_law(definition, **selection)


def survivors(fitness: list[Any], steps: list[Any]) -> dict[int, Fraction]:
    """Who is alive after the steps, by number of birth."""
    everyone, taken = protocol.read_steps(fitness, steps)
    removed = {individual for action, individual in taken if action == "remove"}
    return {k: value for k, value in enumerate(exact_fitness(everyone)) if k not in removed}


def exact_reply(values: list[Any]) -> Message:
    """Probabilities as floats, and beside them exactly."""
    return {"result": np.array(values, dtype=float).tolist(), "exact": as_exact(values)}


def as_exact(value: Any) -> Any:
    """Exact values as JSON, in the same nesting."""
    if isinstance(value, list):
        return [as_exact(item) for item in value]
    if isinstance(value, LogValue):
        parts = {"rational": exact_text(value.rational), "over_ln": exact_text(value.over_ln)}
        return parts | {"levels": value.levels}
    return exact_text(value)
