"""A selection, as a report holds it: in words, as keywords of `check`, and in a command."""

import os
import shlex
import subprocess
from typing import Any

from fuss_spec.oracle.user_code import name_of

TITLES = {
    "fuss": "FUSS",
    "own": "the law {law}",
    "tournament": "a tournament of {entrants}",
    "ranking": "ranking selection with pressure {pressure}",
    "truncation": "truncation selection of {fraction}",
}
EXTRAS = {
    "distinct_entrants": " distinct entrants",
    "window": " with a window",
    "minimize": ", minimizing",
}


def title(selection: dict[str, Any]) -> str:
    """What to call it in a sentence."""
    words = TITLES.get(selection["name"], "{name} selection").format(**selection)
    words = words.replace("with pressure ranks", "with the weights 1 to n")
    return words + "".join(EXTRAS[key] for key in EXTRAS if selection.get(key))


def keywords(selection: dict[str, Any]) -> dict[str, Any]:
    """What asks `check` for it, but for an own law, whose place is no request to run it."""
    settings = {key: selection[key] for key in selection if key not in ("name", "rounding", "law")}
    return {"selection": selection["name"], **settings}


def flags(options: dict[str, Any]) -> list[str]:
    """Keywords of `check` as words of the command."""
    given = {f"--{k.replace('_', '-')}": x for k, x in options.items() if is_given(x)}
    return [word for flag, x in given.items() for word in ([flag] if x is True else [flag, str(x)])]


def command_for(target: Any, options: dict[str, Any]) -> str:
    """`fuss check` with this target and these keywords of `check`, quoted for the shell."""
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    if isinstance(target, str) or callable(target):
        line = [name if not (name := name_of(target)).startswith("-") else f"./{name}"]
    else:
        line = ["--cmd", join([os.fspath(word) for word in target])]
    return join(["fuss", "check", *line, *flags(options)])


def is_given(option: Any) -> bool:
    return option is not None and option is not False


def rule(selection: dict[str, Any], broken: str) -> str:
    """Where the specification has the rule for this property."""
    if (name := selection["name"]) != "fuss":
        return "spec/oracle.md#own-law" if name == "own" else f"spec/standard.md#{name}"
    return "spec/selection.md#" + {"shares": "nearest", "ties": "ties"}.get(broken, "one-level")
