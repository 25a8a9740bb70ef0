"""From what the user names as the candidate to an asker, by way of the handshake."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any, TypeAlias

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask.answer import printable
from fuss_spec.oracle.ask.asker import Asker
from fuss_spec.oracle.ask.candidate import Candidate
from fuss_spec.oracle.ask.function import FunctionCandidate
from fuss_spec.oracle.ask.program import ProgramCandidate, WorkerCandidate
from fuss_spec.oracle.ask.protocol import HELLO, VERSION
from fuss_spec.oracle.ask.survey import Survey
from fuss_spec.oracle.task import Task

# A function or class; its place, as "FILE.py:NAME" or "MODULE:NAME"; or the words of a command.
Target: TypeAlias = Callable[..., Any] | str | Sequence[str]


@contextmanager
def connect(target: Target, task: Task) -> Iterator[Asker]:
    """Start the target, yield an asker for it, and leave nothing running afterwards.

    The asker's task also says whether the candidate takes ε and a seed.
    """
    with closing(create_candidate(target, task)) as candidate:
        capabilities = shake_hands(candidate)
        needed = ["table"] if task.form == "table" else [task.form, task.law.definition]
        for capability in needed:
            if capability not in capabilities:
                lack = f"the candidate lacks the capability '{capability}'"
                raise FussError(f"nothing was checked: {lack}")
        takes_eps = "eps" in capabilities
        takes_seed = "seed" in capabilities and task.is_sampled
        yield Asker(candidate, replace(task, takes_eps=takes_eps, takes_seed=takes_seed))


def find_capabilities(target: Target, task: Task) -> list[Any]:
    """Return all that the target offers, in the words of the protocol's handshake."""
    with closing(create_candidate(target, task, is_survey=True)) as candidate:
        return shake_hands(candidate)


def create_candidate(target: Target, task: Task, *, is_survey: bool = False) -> Candidate:
    """Return the target as something that answers requests or, for a survey, just the handshake."""
    if isinstance(target, str):
        return WorkerCandidate(target, task, is_survey=is_survey)
    if not isinstance(target, Sequence):
        return Survey(target, task) if is_survey else FunctionCandidate(target, task)
    if not target:
        raise FussError("the command is empty")
    command = [os.fspath(word) for word in target]
    return ProgramCandidate(command, task.timeout)


def shake_hands(candidate: Candidate) -> list[Any]:
    """Return the capabilities that a candidate lists. Raises `FussError` if it cannot be used."""
    (answer,) = candidate.ask([HELLO])
    if answer.status != "result":
        reason = answer.reason
        if answer.is_lost:
            reason = f"the candidate did not answer the handshake (see --timeout): {reason}"
        raise FussError(reason)

    handshake = answer.content
    capabilities = handshake.get("capabilities") if isinstance(handshake, dict) else None
    if not isinstance(capabilities, list):
        raise FussError(f"the handshake lists no capabilities: {printable(handshake, 80)}")
    if handshake.get("protocol") != VERSION:
        spoken = printable(handshake.get("protocol"), 20)
        raise FussError(f"the candidate speaks protocol {spoken}, and this oracle {VERSION}")
    return capabilities
