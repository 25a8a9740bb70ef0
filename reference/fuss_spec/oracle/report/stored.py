"""From a stored report back to its options and its examples, so that they can be run again."""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import MAX_DRAWS, brief, require_whole
from fuss_spec.oracle.ask.protocol import read_steps
from fuss_spec.oracle.calls import Call, Case, Eps
from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.options import SCHEME_SETTINGS, Options
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.schema import (
    VERSION,
    CallData,
    FindingData,
    ReportData,
    found_no_law,
    selection_of,
)
from fuss_spec.oracle.task import Task

# The most calls that a stored example may ask for.
MAX_CALLS = 10**6
# The most draws that it may have in all, over its repeats.
MAX_STORED_DRAWS = 10 * MAX_DRAWS
# An example is asked as it was stored, and then with this many times as many repeats.
REPEATS_FACTOR = 3
# The repeats of an example with each seed other than its own.
REPEATS_PER_OTHER_SEED = 3
# A rare bad answer is sought with this many repeats, as far as they stay within so many draws.
RARE_REPEATS = 10_000
MAX_RARE_DRAWS = 10**6
# The switches among a report's settings.
SWITCHES = ("strict", "thorough", "totals_only", "minimize", "float32", "integers")
# A fix may be tried with other values of these options than the report has.
MAY_DIFFER = ("eps", "timeout")


class Stored(NamedTuple):
    """What a replay needs of a report."""

    # The keywords of `check` that it was made with.
    keywords: dict[str, Any]
    # Its examples.
    cases: list[Case]
    # Whether some example failed only once when the report was made, and passed when tried again.
    has_unreliable_example: bool

    def add_its_options(self, options: Options) -> Options:
        """Return the user's options with the report's added. Raises `FussError` if they clash."""
        keywords = dict(self.keywords)
        # A report is data, so the code that it names is never run unasked.
        has_own_law = keywords["selection"] == "own"
        if has_own_law != options.is_given("law"):
            raise FussError("give --law again for a report that was made with it, and for no other")
        if has_own_law:
            keywords["selection"] = None

        for name in sorted(filter(options.is_given, self.keywords)):
            stored_value = keywords.pop(name)
            if name not in MAY_DIFFER and getattr(options, name) != stored_value:
                raise FussError(f"replay takes {name} from the report; leave it out")
        return replace(options, **keywords)

    def plan_round(self, task: Task, number: int) -> list[list[Case]]:
        """Return the one round of a replay: each case as a batch, under the ε that is meant now."""
        batches = []
        for case in self.cases:
            script = tuple(task.relabel(call) for call in case.script)
            batches.append([case._replace(script=script)])
        return batches


def read_stored(source: Report | str | os.PathLike[str]) -> Stored:
    """Return what a replay needs of a report or its file. Raises `FussError` with the cause."""
    if isinstance(source, Report):
        name = "the report"
        data = source.data
    else:
        name = os.fspath(source)
        data = read_json(name)

    if isinstance(data, dict) and "reports" in data:
        raise FussError(
            f"{name} is a report of --all; replay one of its 'reports', or use a part's Repeat line"
        )
    try:
        stored = unpack_report(data)
    except KeyError as error:
        raise FussError(f"{name} is not a report of fuss check: it lacks {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise FussError(f"{name} is not a report of fuss check: {error}") from None
    if not stored.cases:
        raise FussError(f"{name} holds no example to replay")
    return stored


def read_json(path: str) -> Any:
    """Return the JSON in a file, which a shell may have saved in any Unicode encoding."""
    try:
        return json.loads(Path(path).read_bytes())
    except OSError as error:
        raise FussError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise FussError(f"{path} is not what fuss check --json prints: {error}") from None


def unpack_report(data: ReportData) -> Stored:
    """Return a report's keywords and cases. Spoiled data may raise any kind of exception."""
    if data["version"] != VERSION:
        raise ValueError(
            f"its version is {brief(data['version'])}, and this oracle reads {VERSION}"
        )
    # A caution that was seen only once, such as a pause of the machine, is not worth replaying.
    cautions = [caution for caution in data.get("cautions", []) if caution["confirmed"]]
    findings = [*data["findings"], *cautions]
    cases = [case for finding in findings for case in build_replay_cases(finding)]
    has_unreliable_example = not all(finding["confirmed"] for finding in findings)
    return Stored(read_keywords(data), cases, has_unreliable_example)


def read_keywords(data: ReportData) -> dict[str, Any]:
    """Return the keywords of `check` that ask for what a report checked."""
    # If `--selection auto` found no law, the mended candidate may follow any, so search again.
    selection = {"name": "auto"} if found_no_law(data) else selection_of(data)
    law_keywords = wording.list_keywords(selection)
    unknown = law_keywords.keys() - {"selection", *SCHEME_SETTINGS}
    if unknown:
        raise ValueError(f"its selection has the setting {brief(min(unknown))}")

    settings = data["settings"]
    switches = {name: bool(value) for name, value in settings.items() if name in SWITCHES}
    definition = data["definition"]
    return {
        **switches,
        **law_keywords,
        "eps": read_eps(data),
        "pair": None if definition in ("single", "deletion") else definition,
        "deletion": definition == "deletion",
        "population": data["form"] == "population",
        "probabilities": data["form"] == "probabilities",
        "table": data["form"] == "table",
        "timeout": settings.get("timeout", Options.timeout),
    }


def read_eps(data: ReportData) -> str | None:
    """Return the ε for the replay, or None if the oracle is to infer it again."""
    if not data["eps_inferred"]:
        return data["eps"]
    # Only `--selection auto` can infer ε = 1. If it found a law, the replay names that law and
    # skips the search, so it has to be told this ε.
    if data["eps"] == "1" and not found_no_law(data):
        return "1"
    return None


def build_replay_cases(finding: FindingData) -> list[Case]:
    """Return the cases that replay the example of a stored finding.

    The first is the example just as it failed. The second has more repeats, so that a fault which
    is only partly mended still shows. Any further ones try the example with other seeds.
    """
    earlier: list[Call] = []
    for stored_call in finding["earlier"]:
        earlier += [read_call(stored_call)] * stored_call.get("calls", 1)
    call = read_call(finding)
    require_whole(finding["draws"], "draws", 0, MAX_STORED_DRAWS)
    repeats = max(finding.get("calls", 1), finding["draws"] // call.count)

    more_repeats = REPEATS_FACTOR * repeats
    is_bad_answer = finding["kind"] in ("crash", "died", "malformed")
    if is_bad_answer and repeats > 1:
        # The first call was answered well, so the bad answer is rare and may need many repeats.
        affordable_repeats = min(RARE_REPEATS, MAX_RARE_DRAWS // call.count)
        more_repeats = max(more_repeats, affordable_repeats)

    cases = [
        Case((*earlier, call), repeats, group="stored"),
        Case((*earlier, call), more_repeats, group="stored", is_follow_up=True),
    ]
    for seed in other_seeds(finding):
        reseeded = (*earlier, replace(call, seed=seed))
        cases.append(Case(reseeded, REPEATS_PER_OTHER_SEED, group="stored", is_follow_up=True))
    return cases


def other_seeds(finding: FindingData) -> list[int | None]:
    """Return the seeds to try beside the example's own. None stands for fresh ones."""
    if finding["kind"] == "seed":
        # The first release did not store the seed that was broken.
        return [0, 1, None]
    if finding.get("seed") is not None:
        return [None]
    return []


def read_call(stored: CallData) -> Call:
    """Return the call that a stored input describes."""
    fitness, steps = read_steps(list(stored["fitness"]), stored["steps"])
    count = stored["count"] or 1
    seed = stored.get("seed")
    require_whole(count, "count", 1, MAX_DRAWS)
    require_whole(stored.get("calls", 1), "calls", 1, MAX_CALLS)
    require_whole(seed or 0, "seed")
    # `float` also reads NaN and the infinities, which are stored as text.
    values = np.array([float(value) for value in fitness])
    eps: Eps = "auto" if stored["eps"] == "auto" else float(stored["eps"])
    return Call(values, eps, count, steps, seed)
