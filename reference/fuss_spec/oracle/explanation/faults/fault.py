"""What a report says of a fault, and the faults that `naming` has a test of its own for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Fault:
    """`rule` is a place in `spec/`."""

    id: str
    summary: str
    remedy: str
    rule: str


KNOWN: dict[str, Fault] = {}


def known(name: str, rule: str, summary: str, remedy: str) -> Fault:
    """Enter a fault. Its rule is written as page#anchor."""
    KNOWN[name] = Fault(name, summary, remedy, "spec/" + rule.replace("#", ".md#"))
    return KNOWN[name]


def known_as(function: Callable[..., Any], rule: str, remedy: str) -> Fault:
    """Enter the fault that a function stands for, under its name and with its docstring."""
    words = (function.__doc__ or function.__name__).rstrip(".")
    return known(function.__name__.replace("_", "-"), rule, words[0].lower() + words[1:], remedy)


PRESENT = "Take min and max from the present population, each time."
RESCALE = "Scale the values and eps by a power of two that brings the largest near 1."
REFUSE = 'Check the input first; raise ValueError, or reply with "refused".'
LIVING = "population#living-population"

# fmt: off
known("all-equal", "selection#one-level", "a population with a single fitness value is not handled",
      "See what the code does when all are equal. It should pick an individual uniformly.")
known("overflow", "selection#numbers", "it goes wrong on values so large that a sum can overflow",
      RESCALE)
known("subnormals", "selection#numbers", "it goes wrong on subnormal values", RESCALE)
known("rounding", "selection#interval", "it goes wrong on values that rounding can confuse",
      "Group by the values as given, then work with their offsets from the minimum. Round to a "
      "grid point or a size in exact arithmetic.")
known("no-refusal", "selection#refusals", "bad input is not refused", REFUSE)
known("outside", "standard#domain", "input outside the law's domain is not refused", REFUSE)
known("one-based", "selection#population", "indices count from 1", "Count from 0.")
known("independent-parents", "pairs#parents", "the parents are drawn independently",
      "Follow the scheme, or say --pair independent.")
known("dependent-parents", "pairs#parents", "one target serves both parents",
      "Follow the scheme, or say --pair dependent.")
known("stale-cache", "selection#draws",
      "it answers for the population or the eps of an earlier call",
      "Key the cache on all the values, their order and eps, or drop it.")
known("remembered-range", "selection#draws", "the range is remembered from earlier calls", PRESENT)
known("stale-range", LIVING, "the range is stale after an add or a remove", PRESENT)
known("removed-selected", LIVING, "removed individuals are still selected",
      "Take a removed individual out of its level, and drop the level when it is empty.")
known("added-unseen", LIVING, "added individuals are never selected",
      "Enter each new individual in the structure that selection reads.")
# fmt: on
