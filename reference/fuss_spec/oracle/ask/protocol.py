"""The JSON-lines protocol of `spec/protocol.md`: its requests, and the loop that answers them."""

import json
from math import isfinite
from typing import Any, TypeAlias

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.oracle.calls import Call, Step
from fuss_spec.oracle.task import Task

Message: TypeAlias = dict[str, Any]

VERSION = 1
# A seed fits a signed 32-bit integer.
SEED_BITS = 31
MAX_LINE_BYTES = 64 * 2**20
HELLO: Message = {"op": "hello", "protocol": VERSION}
OUTCOMES = {"result", "refused", "error"}
# After one of these in place of a reply, the candidate has to be started again.
LOST = {"died", "garbled", "no-reply"}


class BadRequestError(TypeError):
    """A request that is not of the protocol, as opposed to input that the model refuses."""


def request_for(call: Call, task: Task) -> Message:
    """What to ask a candidate, but for the seed. Its fitness is an array, until it is encoded."""
    if task.form == "table":
        return {"op": "table", "levels": len(call.fitness)}
    fitness = call.fitness.astype(int) if task.precision.whole else call.fitness
    request: Message = {"op": task.form, "definition": task.law.definition}
    request["fitness"] = fitness[: call.founders]
    if task.takes_eps:
        request["eps"] = eps_of(call, task)
    if task.is_sampled:
        request["count"] = call.count
    if task.form == "population":
        request["steps"] = write_steps(call, fitness.tolist())
    if task.law.settings()["name"] not in ("fuss", "own"):
        request["selection"] = task.law.settings()
    return request


def eps_of(call: Call, task: Task) -> float | str:
    """ε as a candidate is told it."""
    if call.eps != "auto":
        return int(call.eps) if task.precision.whole and call.eps % 1 == 0 else call.eps
    if task.form == "population":
        return "auto"  # Its ε̂ changes as it lives.
    if not (len(call.fitness) and np.isfinite(call.fitness).all()):
        return 1.0
    # Dividing first keeps the range from overflowing.
    low, high = call.levels.values[[0, -1]] / max(len(call.fitness) - 1, 1)
    return call.scale if isfinite(call.span) else float(high - low)


def write_steps(call: Call, fitness: list[float]) -> list[list[Any]]:
    """A life story as it is written in requests and reports."""
    return [
        [action] if action == "draw" else [action, fitness[k] if action == "add" else k]
        for action, k in call.steps
    ]


def read_steps(founders: list[Any], story: list[Any]) -> tuple[list[Any], tuple[Step, ...]]:
    """The reverse: the fitness of everyone who ever lives, and the steps."""
    fitness, steps, alive = [*founders], list[Step](), set(range(len(founders)))
    for step in story:
        match step:
            case ["add", value]:
                steps.append(("add", len(fitness)))
                alive.add(len(fitness))
                fitness.append(value)
            case ["remove", int(individual)]:
                if individual not in alive:
                    raise FussError(f"individual {brief(individual)} is not alive")
                steps.append(("remove", individual))
                alive.remove(individual)
            case ["draw"]:
                steps.append(("draw", 0))
            case _:
                raise BadRequestError(f"unknown step: {brief(step)}")
    return fitness, tuple(steps)


def spell_out_non_finite(value: Any) -> Any:
    """The same value with NaN and the infinities, which JSON lacks, as text."""
    if isinstance(value, dict):
        return {key: spell_out_non_finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [spell_out_non_finite(item) for item in value]
    return json.dumps(value) if isinstance(value, float) and not isfinite(value) else value


def encode(message: Message) -> bytes:
    """A message as one line of standard JSON."""
    plain = {key: x.tolist() if isinstance(x, np.ndarray) else x for key, x in message.items()}
    try:
        text = json.dumps(plain, separators=(",", ":"), allow_nan=False)
    except ValueError:
        text = json.dumps(spell_out_non_finite(plain), separators=(",", ":"))
    return text.encode() + b"\n"


def decode(line: bytes) -> Message:
    """The message on a line. Raises ValueError with the reason if there is none."""
    if len(line) > MAX_LINE_BYTES:
        raise ValueError(f"a line is longer than {MAX_LINE_BYTES >> 20} MiB")
    try:
        message = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"a line is not JSON ({str(error).partition(':')[0]})") from None
    if not isinstance(message, dict):
        raise ValueError("a line is not a JSON object")
    return message


def checked_reply(line: bytes, identifier: int) -> Message:
    """The reply on a line. Raises ValueError if it is not one, or not to this request."""
    reply = decode(line)
    if reply.get("id") != identifier:
        raise ValueError(f"a reply does not echo the id {identifier}")
    # Many JSON libraries write the fields that are not in use as null.
    outcomes = {key: reply[key] for key in OUTCOMES if reply.get(key) is not None}
    if len(outcomes) > 1 or not OUTCOMES & reply.keys():
        raise ValueError("a reply must have exactly one of result, refused and error")
    return outcomes or {"result": None}
