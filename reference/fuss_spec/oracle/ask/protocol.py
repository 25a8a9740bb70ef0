"""The messages of `spec/protocol.md`, and how they are written as lines of JSON."""

import json
from collections.abc import Mapping
from math import isfinite
from typing import Any, Required, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle.calls import Call, Eps, Step

VERSION = 1
# A seed fits a signed 32-bit integer.
SEED_BITS = 31
MAX_LINE_BYTES = 64 * 2**20
# What one draw may be.
DEFINITIONS = ("single", *SCHEMES, "deletion")

# Any JSON object, before it is known to be a request or a reply.
Message: TypeAlias = dict[str, Any]
# ["add", fitness], ["remove", individual] or ["draw"].
WrittenStep: TypeAlias = list[Any]


class Request(TypedDict, total=False):
    """What a candidate is asked. Which keys it has depends on `op`."""

    id: int
    # "hello", or the form that is checked.
    op: Required[str]
    protocol: int
    definition: str
    # An array until it is encoded, so that it reaches a Python candidate quickly.
    fitness: NDArray[Any]
    eps: Eps
    count: int
    steps: list[WrittenStep]
    selection: dict[str, Any]
    seed: int
    # The n of the table of p.
    levels: int


class Reply(TypedDict, total=False):
    """What a program writes back: the request's id, and one of the next four keys."""

    id: int | None
    result: Any
    refused: str
    error: str
    unsupported: str
    # Beside probabilities, `fuss serve` gives their exact values.
    exact: Any


class Handshake(TypedDict):
    """The result of "hello"."""

    protocol: int
    capabilities: list[str]


HELLO = Request(op="hello", protocol=VERSION)


class BadRequestError(TypeError):
    """A request that is not of the protocol, as opposed to input that the model refuses."""


def write_steps(call: Call, fitness: list[float]) -> list[WrittenStep]:
    """Return a call's steps as JSON has them. `fitness` has everyone who ever lives, by birth."""
    written: list[WrittenStep] = []
    for action, individual in call.steps:
        if action == "add":
            written.append(["add", fitness[individual]])
        elif action == "remove":
            written.append(["remove", individual])
        else:
            written.append(["draw"])
    return written


def read_steps(founders: list[Any], written: list[Any]) -> tuple[list[Any], tuple[Step, ...]]:
    """Return the fitness of everyone who ever lives, and the steps as a `Call` has them.

    `founders` has the fitness values before the first step, and `written` the steps as JSON.
    """
    fitness = list(founders)
    alive = set(range(len(founders)))
    steps: list[Step] = []
    for step in written:
        match step:
            case ["add", value]:
                newcomer = len(fitness)
                fitness.append(value)
                alive.add(newcomer)
                steps.append(("add", newcomer))
            case ["remove", int(individual)]:
                if individual not in alive:
                    raise FussError(f"individual {brief(individual)} is not alive")
                alive.remove(individual)
                steps.append(("remove", individual))
            case ["draw"]:
                steps.append(("draw", 0))
            case _:
                raise BadRequestError(f"unknown step: {brief(step)}")
    return fitness, tuple(steps)


def spell_out_non_finite(value: Any) -> Any:
    """Return a copy of nested data with NaN and the infinities, which JSON lacks, as text."""
    if isinstance(value, dict):
        return {key: spell_out_non_finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [spell_out_non_finite(item) for item in value]
    if isinstance(value, float) and not isfinite(value):
        return json.dumps(value)
    return value


def encode(message: Mapping[str, object]) -> bytes:
    """Return a message as one line of standard JSON."""
    plain = dict(message)
    for key, value in message.items():
        if isinstance(value, np.ndarray):
            plain[key] = value.tolist()
    try:
        text = json.dumps(plain, separators=(",", ":"), allow_nan=False)
    except ValueError:
        # Looking for such values beforehand would slow down every other message.
        text = json.dumps(spell_out_non_finite(plain), separators=(",", ":"))
    return text.encode() + b"\n"


def decode(line: bytes) -> Message:
    """Return the JSON object on a line. Raises `ValueError` with the reason if there is none."""
    if len(line) > MAX_LINE_BYTES:
        raise ValueError(f"a line is longer than {MAX_LINE_BYTES // 2**20} MiB")
    try:
        # A program may word a refusal in its system's encoding. All that matters is ASCII.
        message = json.loads(line.decode("utf-8-sig", errors="replace"))
    except (ValueError, RecursionError) as error:
        reason, _, _position = str(error).partition(":")
        raise ValueError(f"a line is not JSON ({reason})") from None
    if not isinstance(message, dict):
        raise ValueError("a line is not a JSON object")
    return message
