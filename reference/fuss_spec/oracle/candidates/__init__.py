"""Whatever is being checked, made to answer the protocol: a function, a file or a program."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.candidates.candidate import Candidate, is_lost
from fuss_spec.oracle.candidates.function import FunctionCandidate
from fuss_spec.oracle.candidates.process import ProgramCandidate, WorkerCandidate
from fuss_spec.oracle.candidates.protocol import HELLO, VERSION
from fuss_spec.oracle.candidates.results import printable
from fuss_spec.oracle.task import Task

Target: TypeAlias = Callable[..., Any] | str | Sequence[str]


def connect(target: Target, task: Task) -> Candidate:
    """The target as something that answers requests."""
    if isinstance(target, str):
        return WorkerCandidate(target, task)
    if not isinstance(target, Sequence):
        return FunctionCandidate(target, task)
    if not target:
        raise FussError("the command is empty")
    return ProgramCandidate([os.fspath(word) for word in target], task.timeout)


def shake_hands(candidate: Candidate, task: Task) -> Task:
    """The task, with what the candidate says of itself."""
    (reply,) = candidate.ask([HELLO], 0)
    if "result" not in reply:
        lost = "the candidate did not answer the handshake: " * is_lost(reply)
        raise FussError(lost + printable(next(iter(reply.values())), 500))
    hello = reply["result"]
    if not isinstance(hello, dict) or not isinstance(able := hello.get("capabilities"), list):
        raise FussError(f"the handshake lists no capabilities: {printable(hello, 80)}")
    if hello.get("protocol") != VERSION:
        spoken = printable(hello.get("protocol"), 20)
        raise FussError(f"the candidate speaks protocol {spoken}, and this oracle {VERSION}")
    for needed in {task.form} if task.form == "table" else (task.form, task.law.definition):
        if needed not in able:
            raise FussError(f"nothing was checked: the candidate lacks the capability '{needed}'")
    return replace(task, takes_eps="eps" in able, takes_seed="seed" in able and task.sampled)
