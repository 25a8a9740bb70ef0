"""The JSON-lines protocol of `spec/protocol.md`: its requests, and the loop that answers them."""

import json
from collections.abc import Callable
from math import isfinite
from typing import IO, Any, TypeAlias

from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.task import Task

Message: TypeAlias = dict[str, Any]

VERSION = 1
MAX_LINE_BYTES = 64 * 2**20
HELLO: Message = {"op": "hello", "protocol": VERSION}


def request_for(case: Case, task: Task, count: int, seed: int) -> Message:
    """What to ask a candidate about a case."""
    if task.form == "table":
        return {"op": "table", "levels": len(case.fitness)}
    founders = list(case.fitness[: case.founders])
    request: Message = {"op": task.form, "definition": task.definition, "fitness": founders}
    if task.takes_eps:
        request["eps"] = eps_of(case, task)
    if task.sampled:
        request["count"] = count
    if task.sampled and task.takes_seed:
        request["seed"] = seed
    if task.form == "population":
        request["steps"] = steps_of(case)
    return request


def eps_of(case: Case, task: Task) -> float | str:
    """ε as a candidate is told it."""
    if case.eps != "auto":
        return float(case.eps)
    if task.form == "population":
        return "auto"  # Its ε̂ changes as it lives.
    return 1.0 if case.group == "bad input" else float(case.scale)


def steps_of(case: Case) -> list[list[Any]]:
    """A life story as it is written in requests, reports and vectors."""
    return [
        [action] if action == "draw" else [action, case.fitness[k] if action == "add" else k]
        for action, k in case.steps
    ]


def spelled_out(value: Any) -> Any:
    """The same value with NaN and the infinities, which JSON lacks, as text."""
    if isinstance(value, dict):
        return {key: spelled_out(item) for key, item in value.items()}
    if isinstance(value, list):
        return [spelled_out(item) for item in value]
    return json.dumps(value) if isinstance(value, float) and not isfinite(value) else value


def encode(message: Message, default: Callable[[Any], Any] | None = None) -> bytes:
    """A message as one line of standard JSON."""
    try:
        text = json.dumps(message, separators=(",", ":"), allow_nan=False, default=default)
    except ValueError:
        text = json.dumps(
            spelled_out(json.loads(json.dumps(message, default=default))), separators=(",", ":")
        )
    return text.encode() + b"\n"


def decode(line: bytes) -> Message:
    """The message on a line. Raises ValueError with the reason if there is none."""
    if len(line) > MAX_LINE_BYTES:
        raise ValueError(f"a line is longer than {MAX_LINE_BYTES >> 20} MiB")
    try:
        message = json.loads(line)
    except RecursionError:
        raise ValueError("a line is nested too deeply") from None
    except (json.JSONDecodeError, UnicodeError):
        raise ValueError("a line is not JSON") from None
    except ValueError:
        raise ValueError("a JSON integer has over 4,300 digits; send it as a string") from None
    if not isinstance(message, dict):
        raise ValueError("a line is not a JSON object")
    return message


def answer_lines(
    answer: Callable[[Message], Message],
    requests: IO[bytes],
    replies: IO[bytes],
    default: Callable[[Any], Any] | None = None,
) -> None:
    """Reply to each line until the input ends, or until a line is too long to find its end."""
    while line := requests.readline(MAX_LINE_BYTES + 1):
        if not line.strip():
            continue
        try:
            request = decode(line)
        except ValueError as error:
            reply = {"id": None, "error": str(error)}
        else:
            reply = {"id": request.get("id")} | answer(request)
        replies.write(encode(reply, default))
        replies.flush()
        if len(line) > MAX_LINE_BYTES:
            return
