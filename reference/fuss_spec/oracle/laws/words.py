"""A selection, as a report holds it, in words and as options of the command."""

from typing import Any

from fuss_spec.model.standard import SETTING_OWNERS


def title(selection: dict[str, Any]) -> str:
    """What to call it in a sentence."""
    name = selection["name"]
    words = {
        "fuss": "FUSS",
        "tournament": "a tournament of {entrants}",
        "ranking": "ranking selection with pressure {pressure}",
        "truncation": "truncation selection of {fraction}",
    }.get(name, f"{name} selection")
    if selection.get("pressure") == "ranks":
        words = "ranking selection with the weights 1 to n"
    extras = {
        "distinct_entrants": " distinct entrants",
        "window": " with a window",
        "minimize": ", minimizing",
    }
    return words.format(**selection) + "".join(extras[key] for key in extras if selection.get(key))


def options(selection: dict[str, Any]) -> list[str]:
    """The words that ask `fuss check` for it."""
    words = ["--selection", selection["name"]]
    for key in (*SETTING_OWNERS, "minimize"):
        if value := selection.get(key):
            words += [f"--{key.replace('_', '-')}", *([] if value is True else [str(value)])]
    return words


def rule(selection: dict[str, Any]) -> str:
    """Where the specification gives its shares."""
    name = selection["name"]
    return "spec/selection.md#nearest" if name == "fuss" else f"spec/standard.md#{name}"
