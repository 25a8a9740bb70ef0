"""What a report says of a likely fault."""

from typing import NamedTuple

from fuss_spec.oracle.laws import words
from fuss_spec.oracle.task import Task


class Fault(NamedTuple):
    """`rule` is a place in `spec/`. Without one, it is the rule of the law that is checked."""

    id: str
    summary: str
    remedy: str
    rule: str = ""


TIES = "Collect all the individuals of the chosen fitness, and pick one uniformly."
PRESENT = "Take min and max from the present population, each time."
RESCALE = "First scale the input by a power of two that brings the largest value near 1."
REFUSE = 'Check the input first; raise ValueError, or reply with "refused".'
DRAWS, ROUNDING = "spec/selection.md#draws", "spec/oracle.md#rounding"

# fmt: off
KNOWN = {fault.id: fault for fault in [
    Fault("first-tie", "the first of equal individuals always wins", TIES),
    Fault("last-tie", "the last of equal individuals always wins", TIES),
    Fault("run-ends", "only the ends of a sorted run of equals are reachable", TIES),
    Fault("all-equal", "a population with a single fitness value is not handled",
          "See what the code does when all are equal. It should pick an individual uniformly."),
    Fault("from-zero", "the target is drawn from 0, not from the minimum",
          "Draw it from [min - eps/2, max + eps/2].", "spec/selection.md#interval"),
    Fault("one-based", "indices count from 1", "Count from 0.", "spec/selection.md#population"),
    Fault("without-replacement", "draws are without replacement",
          "Make each draw on its own, from the whole population.", DRAWS),
    Fault("stale-cache", "it answers for the population or the eps of an earlier call",
          "Key the cache on all of the input, its order included, or drop it.", DRAWS),
    Fault("remembered-range", "the range is remembered from earlier calls", PRESENT, DRAWS),
    Fault("stale-range", "the range is stale after an add or a remove", PRESENT,
          "spec/population.md#living-population"),
    # These say only on which kind of input it fails.
    Fault("overflow", "it goes wrong on values so large that a sum can overflow",
          RESCALE, ROUNDING),
    Fault("subnormals", "it goes wrong on subnormal values", RESCALE, ROUNDING),
    Fault("extreme", "it goes wrong on values whose squares or sums may overflow or underflow",
          RESCALE, ROUNDING),
    Fault("rounding", "it goes wrong on values that rounding can confuse",
          "Compare and group the values as they are given, before any arithmetic on them. Where a "
          "result is rounded to a whole number, work it out exactly.", ROUNDING),
    Fault("no-refusal", "bad input is not refused", REFUSE, "spec/selection.md#refusals"),
    Fault("outside", "input outside the law's domain is not refused", REFUSE,
          "spec/standard.md#domain"),
]}
# fmt: on


def other_law(task: Task, other: Task) -> Fault:
    """It is right, but for another selection."""
    asked, found = task.law.settings(), other.law.settings()
    summary, options = f"this is {words.title(found)}", " ".join(words.flags(words.keywords(found)))
    if (name := other.law.definition) != "single":
        summary, options = f"these are {name} pairs", f"--pair {name}"
    elif other.infers_eps:
        summary, options = f"{summary} with eps = {other.eps_text}", f"--eps {other.eps_text}"
    elif asked.get("minimize") and other.law.direction() > 0:
        summary += ", and it maximizes"
    return Fault("other-law", summary, f"If that is meant, say {options}.")
