"""From a stored report back to the options and the examples, to run them again."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import MAX_DRAWS, brief, require_whole
from fuss_spec.model.standard import SETTING_OWNERS
from fuss_spec.oracle.calls import Call, Script, Step
from fuss_spec.oracle.laws.standard import ROUNDINGS
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.data import VERSION
from fuss_spec.oracle.report.text import selection_of
from fuss_spec.oracle.task import Task

MAX_CALLS = 10**6


@dataclass(frozen=True)
class Stored:
    """The keywords of `check` that a report was made with, and each example with its draws."""

    options: dict[str, Any]
    # The convention that the oracle took the candidate to follow.
    choices: dict[str, Any]
    # Whether to infer that, and more, again. It takes long calls, which some faults never answer.
    is_open: bool
    examples: list[tuple[Script, int, str | None]]


def read_stored(source: Report | str | os.PathLike[str]) -> Stored:
    """Read a report, or its file in any Unicode encoding, as a shell may have saved it."""
    name = "the report" if isinstance(source, Report) else os.fspath(source)
    try:
        data = source.data if isinstance(source, Report) else json.loads(Path(source).read_bytes())
    except OSError as error:
        raise FussError(f"cannot read {name}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise FussError(f"{name} is not what fuss check --json prints: {error}") from None
    try:
        if data["version"] != VERSION:
            raise FussError(
                f"its version is {brief(data['version'])}, and this oracle reads {VERSION}"
            )
        findings = [*data["findings"], *data.get("cautions", [])]
        findings = [finding for finding in findings if finding["kind"] != "slowing"]
        is_open = not {"dependence", "no-reply"} & {finding["kind"] for finding in findings}
        options = options_of(data, is_open)
        choices = {"rounding": options.pop("rounding")} if "rounding" in options else {}
        if choices and (
            options["selection"] != "truncation" or choices["rounding"] not in ROUNDINGS
        ):
            raise ValueError(f"its rounding is {brief(choices['rounding'])}")
        stored = Stored(options, choices, is_open, [example_of(finding) for finding in findings])
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise FussError(f"{name} is not a report of fuss check: {cause}") from None
    if not stored.examples:
        raise FussError(f"{name} holds no example to replay")
    return stored


def options_of(data: dict[str, Any], is_open: bool) -> dict[str, Any]:
    """What was checked, with what the oracle inferred unless that is to be inferred again."""
    # The nearest law was only a guess, and a fix may lead to another.
    is_guess = is_open and data.get("nearest")
    selection = {"name": "auto"} if is_guess else dict(selection_of(data))
    is_free = is_guess or (is_open and not data.get("selection_inferred"))
    if unknown := selection.keys() - {"name", "minimize", "rounding", *SETTING_OWNERS}:
        raise ValueError(f"its selection has the setting {brief(min(unknown))}")
    definition, form = data["definition"], data["form"]
    return {
        "selection": selection.pop("name"),
        **selection,
        "eps": None if is_free and data["eps_inferred"] else data["eps"],
        "pair": None if definition in ("single", "deletion") else definition,
        "deletion": definition == "deletion",
        **{name: form == name for name in ("population", "probabilities", "table")},
        **{flag: bool(data["settings"].get(flag)) for flag in Task().flags()},
    }


def example_of(finding: dict[str, Any]) -> tuple[Script, int, str | None]:
    """A finding's calls, how often to ask the last, and the property that it broke."""
    script = [call for each in finding["earlier"] for call in [call_of(each)] * calls_of(each)]
    call = call_of(finding)
    require_whole(finding["draws"], "draws", 0, 10 * MAX_DRAWS)
    return (
        (*script, call),
        max(calls_of(finding), finding["draws"] // call.count),
        finding.get("property"),
    )


def calls_of(stored: dict[str, Any]) -> int:
    require_whole(calls := stored.get("calls", 1), "calls", 1, MAX_CALLS)
    return int(calls)


def call_of(stored: dict[str, Any]) -> Call:
    """One call, with its steps checked."""
    fitness, steps = list(map(float, stored["fitness"])), list[Step]()
    alive = set(range(len(fitness)))
    for step in stored["steps"]:
        match step:
            case ["add", value]:
                steps.append(("add", len(fitness)))
                alive.add(len(fitness))
                fitness.append(float(value))
            case ["remove", int(individual)] if individual in alive:
                steps.append(("remove", individual))
                alive.remove(individual)
            case ["draw"]:
                steps.append(("draw", 0))
            case _:
                raise ValueError(f"the step {brief(step)} cannot be taken")
    count, seed, eps = stored["count"] or 1, stored.get("seed"), stored["eps"]
    require_whole(count, "count", 1, MAX_DRAWS)
    require_whole(seed or 0, "seed")
    return Call(np.array(fitness), eps if eps == "auto" else float(eps), count, tuple(steps), seed)
