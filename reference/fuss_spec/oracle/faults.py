"""The known faults: what each is, how to mend it, and the rule that it breaks."""

from typing import NamedTuple


class Fault(NamedTuple):
    """`rule` is the id of a definition in `spec/`."""

    rule: str
    summary: str
    remedy: str


_SHARE_TIES = "Collect all the individuals at the least distance, and pick one uniformly."
_INTERVAL = "Draw the target from [min - eps/2, max + eps/2]."
_NEAREST = "Take the value nearest to a uniform target, on whichever side it lies."
_PRESENT = "Take min and max from the present population, each time."
_EPS_HAT = "Use (max - min)/(size - 1), with duplicates counted in the size."
_TOP_UP = "Leave the entries off the diagonal alone; the diagonal takes what a row lacks of 1/n."
_GRID_STEPS = "Count the distance in steps of eps, through empty grid points too."
_DELETION_LEVEL = "Use the nearest point min + k*eps, and the lower one on a tie."
_EACH_DRAW = "Draw a new target, independently, for each draw."
_RESCALE = "Scale the values and eps by a power of two that brings the largest near 1."

FAULTS = {
    "first-tie": Fault("ties", "the first of equal individuals always wins", _SHARE_TIES),
    "last-tie": Fault("ties", "the last of equal individuals always wins", _SHARE_TIES),
    "run-ends": Fault("ties", "only the ends of a sorted run of equals are reachable", _SHARE_TIES),
    "uneven-ties": Fault("ties", "equal individuals do not share their level evenly", _SHARE_TIES),
    "unsplit-share": Fault(
        "ties",
        "each of several equal individuals gets the whole weight of their level",
        "Divide a level's share by the number of its individuals.",
    ),
    "next-up": Fault("nearest", "the next value up is taken, not the nearest", _NEAREST),
    "next-down": Fault("nearest", "the next value down is taken, not the nearest", _NEAREST),
    "roulette": Fault("nearest", "it is roulette selection, in proportion to fitness", _NEAREST),
    "uniform-individuals": Fault("nearest", "every individual is equally likely", _NEAREST),
    "uniform-levels": Fault(
        "nearest", "every occupied level is equally likely, whatever the gaps", _NEAREST
    ),
    "nearest-neighbour": Fault(
        "nearest",
        "the weight is the distance to the nearest neighbour, as the paper's introduction has it",
        "Weigh a level by half the distance between its two neighbours.",
    ),
    "from-zero": Fault("interval", "the target is drawn from 0, not from the minimum", _INTERVAL),
    "eps-ignored": Fault("interval", "eps is ignored", "Use eps, or say --eps 0."),
    "eps-doubled": Fault("interval", "each end is extended by eps, not by eps/2", _INTERVAL),
    "eps-one-sided": Fault("interval", "only one end of the interval is extended", _INTERVAL),
    "eps-is-one": Fault("epsilon", "it always uses eps = 1", "If that is meant, say --eps 1."),
    "eps-is-auto": Fault(
        "epsilon", "it always uses the automatic eps", "If that is meant, say --eps auto."
    ),
    "auto-over-size": Fault("epsilon", "the automatic eps divides by the size", _EPS_HAT),
    "auto-over-levels": Fault("epsilon", "the automatic eps counts distinct values", _EPS_HAT),
    "remembered-range": Fault("draws", "the range is remembered from earlier calls", _PRESENT),
    "stale-cache": Fault(
        "draws",
        "it answers for the population or the eps of an earlier call",
        "Key the cache on all the values, their order and eps, or drop it.",
    ),
    "earlier-calls": Fault(
        "draws", "the result depends on earlier calls", "Keep nothing from one call to the next."
    ),
    "stale-range": Fault(
        "living-population", "the range is stale after an add or a remove", _PRESENT
    ),
    "removed-selected": Fault(
        "living-population",
        "removed individuals are still selected",
        "Take a removed individual out of its level, and drop the level when it is empty.",
    ),
    "added-unseen": Fault(
        "living-population",
        "added individuals are never selected",
        "Enter each new individual in the structure that selection reads.",
    ),
    "float32": Fault(
        "numbers", "values are narrowed to float32", "Keep them in float64, or say --float32."
    ),
    "whole-numbers": Fault(
        "numbers", "values are cut or rounded to whole numbers", "Keep the values as they are."
    ),
    "absolute-values": Fault(
        "numbers", "the sign of a value is lost", "Keep the values as they are."
    ),
    "close-is-equal": Fault(
        "numbers", "values that are close count as equal", "Compare exactly, with no tolerance."
    ),
    "overflow": Fault("numbers", "a sum or difference of large values overflows", _RESCALE),
    "subnormals": Fault("numbers", "arithmetic on subnormal values loses their digits", _RESCALE),
    "rounding": Fault(
        "numbers",
        "a rounded difference, product or quotient decides a tie",
        "Group by the values as given, and settle a near tie on the grid in exact arithmetic.",
    ),
    "sorted-index": Fault(
        "population",
        "the index is into a sorted copy",
        "Map it back through the sort's permutation.",
    ),
    "level-index": Fault(
        "population",
        "the index is into the distinct values",
        "Return the position of an individual that has the value.",
    ),
    "one-based": Fault("population", "indices count from 1", "Count from 0."),
    "all-equal": Fault(
        "one-level",
        "a population with a single fitness value is not handled",
        "When max = min, pick an individual uniformly, and divide by neither range nor eps.",
    ),
    "without-replacement": Fault("draws", "draws are without replacement", _EACH_DRAW),
    "one-draw-repeated": Fault("draws", "one draw serves a whole call", _EACH_DRAW),
    "stratified": Fault("draws", "the targets of a call are spread out evenly", _EACH_DRAW),
    "sorted-draws": Fault(
        "draws", "the draws of a call are sorted", "Shuffle them, or do not sort."
    ),
    "same-every-call": Fault(
        "draws",
        "the generator starts from the same state in every call",
        "Seed it once, or from the seed that is passed in.",
    ),
    "seed-ignored": Fault(
        "draws",
        "the seed does not decide the draws",
        "Seed the generator with it, also when it is 0.",
    ),
    "overlapping-seeds": Fault(
        "draws",
        "neighbouring seeds give shifted copies of one stream",
        "Hash the seed together with the number of a chunk or draw; do not add them.",
    ),
    "unseeded-ties": Fault(
        "draws", "a tie-break uses a second, unseeded generator", "Use the one seeded generator."
    ),
    "no-refusal": Fault(
        "refusals",
        "bad input is not refused",
        'Check the input first; raise ValueError, or reply with "refused".',
    ),
    "independent-parents": Fault(
        "parents",
        "the parents are drawn independently",
        "Follow the scheme, or say --pair independent.",
    ),
    "dependent-parents": Fault(
        "parents", "one target serves both parents", "Follow the scheme, or say --pair dependent."
    ),
    "one-parent-twice": Fault(
        "dependent-pair",
        "one individual is always both parents",
        "Pick each parent on its own among the nearest individuals.",
    ),
    "parents-differ": Fault(
        "parents", "the parents are forced to differ", "Let one individual be both parents."
    ),
    "parents-sorted": Fault(
        "parents", "each pair is sorted", "Return the parents in the order drawn."
    ),
    "renormalized": Fault("p-corrected", "p-tilde is renormalized in place of p", _TOP_UP),
    "log-base": Fault("p-tilde", "the logarithm is to base 2 or 10", "Use the natural logarithm."),
    "missing-plus-one": Fault(
        "p-tilde", "the + 1 beside the distance is missing", "Divide by |i - j| + 1."
    ),
    "uncorrected": Fault("p-corrected", "it is p-tilde, without the correction", _TOP_UP),
    "distance-in-levels": Fault("grid", "distance is counted in occupied levels", _GRID_STEPS),
    "distance-in-ranks": Fault("grid", "distance is counted in ranks", _GRID_STEPS),
    "distance-in-fitness": Fault("p-tilde", "the distance is not divided by eps", _GRID_STEPS),
    "grid-tie": Fault(
        "correlated-pair",
        "a grid point halfway between two values is not shared by individual",
        "Pick uniformly among the individuals of both values together.",
    ),
    "deletion-level": Fault("deletion", "values are put on the wrong levels", _DELETION_LEVEL),
    "one-crowded-level": Fault(
        "deletion",
        "of several most occupied levels, always the same one is taken",
        "Pick uniformly among the individuals of all of them.",
    ),
    "least-crowded": Fault(
        "deletion", "it deletes from the least occupied levels", "Take the most occupied ones."
    ),
}

RULES_BY_PAGE = {
    "selection": (
        "population",
        "numbers",
        "epsilon",
        "interval",
        "nearest",
        "ties",
        "one-level",
        "draws",
        "refusals",
    ),
    "pairs": (
        "parents",
        "dependent-pair",
        "grid",
        "p-tilde",
        "p-corrected",
        "correlated-pair",
    ),
    "population": ("deletion", "living-population"),
}


def link(rule: str) -> str:
    """Where a rule stands in the specification."""
    return next(f"spec/{page}.md#{rule}" for page, rules in RULES_BY_PAGE.items() if rule in rules)
