"""A selection in words, as keywords of `check`, and as flags.

A selection is a dict as a report holds it: the law's "name", and its settings.
"""

from collections.abc import Mapping
from typing import Any

# The title of each selection, as a format for its settings.
TITLES = {
    "fuss": "FUSS",
    "own": "the law {law}",
    "tournament": "a tournament of {entrants}",
    "ranking": "ranking selection with pressure {pressure}",
    "truncation": "truncation selection of {fraction}",
}
# The title of a selection that is not listed above.
PLAIN_TITLE = "{name} selection"
# What each switch adds to the title when it is on.
SWITCH_WORDS = {
    "distinct_entrants": " distinct entrants",
    "window": " with a window",
    "minimize": ", minimizing",
}
# The keys of a selection that are not passed on to `check` as settings.
NOT_SETTINGS = ("name", "rounding", "law")
# The section of spec/selection.md that has FUSS's rule for each property.
FUSS_SECTIONS = {"shares": "nearest", "ties": "ties"}


def write_title(selection: Mapping[str, Any]) -> str:
    """Return what to call a selection in a sentence, such as "a tournament of 3"."""
    template = TITLES.get(selection["name"], PLAIN_TITLE)
    words = template.format(**selection)
    words = words.replace("with pressure ranks", "with the weights 1 to n")
    for switch, addition in SWITCH_WORDS.items():
        if selection.get(switch):
            words += addition
    return words


def list_keywords(selection: Mapping[str, Any]) -> dict[str, Any]:
    """Return the keywords that ask `check` for this selection.

    The place of an own law is left out, so that a stored report cannot get code run.
    """
    settings = {key: value for key, value in selection.items() if key not in NOT_SETTINGS}
    return {"selection": selection["name"], **settings}


def write_flags(options: Mapping[str, object]) -> list[str]:
    """Return keywords of `check` as the words of a command, leaving out those not given."""
    words = []
    for keyword, value in options.items():
        if not is_given(value):
            continue
        words.append("--" + keyword.replace("_", "-"))
        if value is not True:
            words.append(str(value))
    return words


def is_given(option: object) -> bool:
    """Return whether an option has a value, or is a switch that is on. 0 is a value."""
    return option is not None and option is not False


def cite_rule(selection: Mapping[str, Any], broken: str) -> str:
    """Return the section of the specification that has the rule for a broken property."""
    name = selection["name"]
    if name == "own":
        return "spec/oracle.md#own-law"
    if name != "fuss":
        return f"spec/standard.md#{name}"
    return "spec/selection.md#" + FUSS_SECTIONS.get(broken, "one-level")
