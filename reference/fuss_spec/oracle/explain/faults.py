"""The faults that a report can name, each with its remedy. `diagnosis` chooses among them."""

from typing import NamedTuple

from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.task import Task


class Fault(NamedTuple):
    """A mistake that implementations are known to make."""

    id: str
    summary: str
    remedy: str
    # A place in `spec/`. Without one, the report cites the rule of the law that is checked.
    rule: str = ""


# Remedies and rules that several faults share.
PICK_UNIFORMLY = "Collect all the individuals of the chosen fitness, and pick one uniformly."
USE_PRESENT_RANGE = "Take min and max from the present population, each time."
RESCALE = "First scale the input by a power of two that brings the largest value near 1."
REFUSE = 'Check the input first; raise ValueError, or reply with "refused".'
RULE_OF_DRAWS = "spec/selection.md#draws"
RULE_OF_ROUNDING = "spec/oracle.md#rounding"

FAULTS = [
    Fault("first-tie", "the first of equal individuals always wins", PICK_UNIFORMLY),
    Fault("last-tie", "the last of equal individuals always wins", PICK_UNIFORMLY),
    Fault("run-ends", "only the ends of a sorted run of equals are reachable", PICK_UNIFORMLY),
    Fault(
        "all-equal",
        "a population with a single fitness value is not handled",
        "See what the code does when all are equal. It should pick an individual uniformly.",
    ),
    Fault(
        "from-zero",
        "the target is drawn from 0, not from the minimum",
        "Draw it from [min - eps/2, max + eps/2].",
        "spec/selection.md#interval",
    ),
    Fault("one-based", "indices count from 1", "Count from 0.", "spec/selection.md#population"),
    Fault(
        "without-replacement",
        "draws are without replacement",
        "Make each draw on its own, from the whole population.",
        RULE_OF_DRAWS,
    ),
    Fault(
        "stale-cache",
        "it answers for the population or the eps of an earlier call",
        "Key the cache on all of the input, its order included, or drop it.",
        RULE_OF_DRAWS,
    ),
    Fault(
        "remembered-range",
        "the range is remembered from earlier calls",
        USE_PRESENT_RANGE,
        RULE_OF_DRAWS,
    ),
    Fault(
        "stale-range",
        "the range is stale after an add or a remove",
        USE_PRESENT_RANGE,
        "spec/population.md#living-population",
    ),
    # The rest say only on which kind of input the candidate fails.
    Fault(
        "overflow",
        "it goes wrong on values so large that a sum overflows",
        RESCALE,
        RULE_OF_ROUNDING,
    ),
    Fault("subnormals", "it goes wrong on subnormal values", RESCALE, RULE_OF_ROUNDING),
    Fault(
        "extreme",
        "it goes wrong where a square may overflow or underflow",
        RESCALE,
        RULE_OF_ROUNDING,
    ),
    Fault(
        "rounding",
        "it goes wrong on values that rounding can confuse",
        "Compare and group the values as they are given, before any arithmetic on them. Decide "
        "exactly which value is nearest to a grid point, and any rounding to a whole number.",
        RULE_OF_ROUNDING,
    ),
    Fault("no-refusal", "bad input is not refused", REFUSE, "spec/selection.md#refusals"),
    Fault("outside", "input outside the law's domain is not refused", REFUSE),
]
KNOWN = {fault.id: fault for fault in FAULTS}


def other_law_fault(asked: Task, followed: Task) -> Fault:
    """Return the fault of a candidate that is right, but for another law than was asked for."""
    settings = followed.law.settings()
    summary = f"this is {wording.write_title(settings)}"
    options = " ".join(wording.write_flags(wording.list_keywords(settings)))
    if followed.infers_eps:
        summary += f" with eps = {followed.eps_text}"
        options = f"--eps {followed.eps_text}"
    elif asked.law.settings().get("minimize") and followed.law.favoured_direction() > 0:
        summary += ", and it maximizes"
    return Fault("other-law", summary, f"If that is meant, say {options}.")
