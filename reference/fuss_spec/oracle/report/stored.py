"""From a stored report back to the options and the examples, to run them again."""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import MAX_DRAWS, brief, require_whole
from fuss_spec.model.standard import SETTING_OWNERS
from fuss_spec.oracle.ask.protocol import read_steps
from fuss_spec.oracle.calls import Call, Case
from fuss_spec.oracle.laws.wording import keywords
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.data import VERSION
from fuss_spec.oracle.report.text import selection_of
from fuss_spec.oracle.task import Task

MAX_CALLS = 10**6
# An example is asked as it was stored, and then this many times as often.
MORE = 3
# A bad answer that did not come at once gets so many repeats, within MAX_CALLS draws.
RARE_REPEATS = 10_000


class Stored(NamedTuple):
    """The keywords of `check` that a report was made with, and the cases of its examples."""

    options: dict[str, Any]
    cases: list[Case]
    all_failed_again: bool

    def batches(self, task: Task, round_number: int) -> list[list[Case]]:
        """Each case alone, under the ε that is meant now."""
        return [[c._replace(script=tuple(map(task.relabel, c.script)))] for c in self.cases]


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
        if (version := data["version"]) != VERSION:
            raise FussError(f"its version is {brief(version)}, and this oracle reads {VERSION}")
        # A caution that never failed again, such as a pause, has nothing to try.
        findings = [*data["findings"], *(c for c in data.get("cautions", []) if c["confirmed"])]
        cases = [case for finding in findings for case in cases_of(finding)]
        stored = Stored(options_of(data), cases, all(each["confirmed"] for each in findings))
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise FussError(f"{name} is not a report of fuss check: {cause}") from None
    if not cases:
        raise FussError(f"{name} holds no example to replay")
    return stored


def options_of(data: dict[str, Any]) -> dict[str, Any]:
    """What was checked. A fix may mean another ε and, where `auto` found no law, any law."""
    is_open = data.get("selection_inferred") and not data["selection"]
    selection = keywords({"name": "auto"} if is_open else selection_of(data))
    if unknown := selection.keys() - {"selection", "minimize", *SETTING_OWNERS}:
        raise ValueError(f"its selection has the setting {brief(min(unknown))}")
    definition, form = data["definition"], data["form"]
    return {
        **{flag: bool(data["settings"][flag]) for flag in data["settings"].keys() & Task().flags()},
        **selection,
        "eps": None if data["eps_inferred"] and (is_open or data["eps"] != "1") else data["eps"],
        "pair": None if definition in ("single", "deletion") else definition,
        "deletion": definition == "deletion",
        "timeout": data["settings"].get("timeout", Task.timeout),
        **{name: form == name for name in ("population", "probabilities", "table")},
    }


def cases_of(finding: dict[str, Any]) -> list[Case]:
    """An example as it failed, with more draws, and with fresh seeds if it had its own."""
    earlier = [c for each in finding["earlier"] for c in [read_call(each)] * each.get("calls", 1)]
    call = read_call(finding)
    require_whole(finding["draws"], "draws", 0, 10 * MAX_DRAWS)
    repeats = max(finding.get("calls", 1), finding["draws"] // call.count)
    is_rare = finding["kind"] in ("crash", "died", "malformed") and repeats > 1
    more = max(MORE * repeats, min(RARE_REPEATS, MAX_CALLS // call.count) * is_rare)
    first = Case((*earlier, call), repeats, group="stored")
    cases = [first, first._replace(repeats=more, stage=2)]
    # The first release stored no seed with a broken one.
    seeds = (0, 1, None) if finding["kind"] == "seed" else () if call.seed is None else (None,)
    scripts = [(*earlier, replace(call, seed=seed)) for seed in seeds]
    return cases + [first._replace(script=script, repeats=MORE, stage=2) for script in scripts]


def read_call(stored: dict[str, Any]) -> Call:
    fitness, steps = read_steps(stored["fitness"], stored["steps"])
    count, seed, eps = stored["count"] or 1, stored.get("seed"), stored["eps"]
    require_whole(count, "count", 1, MAX_DRAWS)
    require_whole(stored.get("calls", 1), "calls", 1, MAX_CALLS)
    require_whole(seed or 0, "seed")
    values = np.array(list(map(float, fitness)))
    return Call(values, eps if eps == "auto" else float(eps), count, steps, seed)
