"""The flags of the test vectors. A flag names a fault that gives a wrong answer to a case."""

from fuss_spec.oracle.explain.faults import KNOWN

# The faults that `fuss check` has no name for.
OTHER_FAULTS = {
    "next-up": "the next value up is taken, not the nearest",
    "next-down": "the next value down is taken, not the nearest",
    "roulette": "it is roulette selection, in proportion to fitness",
    "uniform-levels": "every occupied level is equally likely, whatever the gaps",
    "nearest-neighbour": "the weight is the distance to the nearest neighbour",
    "unsplit-share": "each of several equal individuals gets the whole weight of their level",
    "eps-ignored": "eps is ignored",
    "eps-doubled": "each end is extended by eps, not by eps/2",
    "eps-one-sided": "only one end of the interval is extended",
    "auto-over-size": "the automatic eps divides by the size",
    "auto-over-levels": "the automatic eps counts distinct values",
    "uniform-individuals": "every individual is equally likely",
    "sorted-index": "the index is into a sorted copy",
    "level-index": "the index is into the distinct values",
    "float32": "values are narrowed to float32",
    "absolute-values": "the sign of a value is lost",
    "eps-is-one": "it always uses eps = 1",
    "eps-is-auto": "it always uses the automatic eps",
    "whole-numbers": "values are cut or rounded to whole numbers",
    "close-is-equal": "values that are close count as equal",
    "dependent-parents": "one target serves both parents",
    "parents-differ": "the parents are forced to differ",
    "parents-sorted": "each pair is sorted",
    "independent-parents": "the parents are drawn independently",
    "one-parent-twice": "one individual is always both parents",
    "renormalized": "p-tilde is renormalized in place of p",
    "uncorrected": "it is p-tilde, without the correction",
    "log-base": "the logarithm is to base 2 or 10",
    "missing-plus-one": "the + 1 beside the distance is missing",
    "distance-in-fitness": "the distance is not divided by eps",
    "distance-in-levels": "distance is counted in occupied levels",
    "grid-tie": "a grid point halfway between two values is not shared by individual",
    "distance-in-ranks": "distance is counted in ranks",
    "least-crowded": "it deletes from the least occupied levels",
    "one-crowded-level": "of several most occupied levels, always the same one is taken",
    "deletion-level": "values are put on the wrong levels",
    "added-unseen": "added individuals are never selected",
    "removed-selected": "removed individuals are still selected",
    "no-window": "the worst value is not subtracted first",
    "maximizes": "it favours high values where it should minimize",
    "ties-by-position": "equal individuals do not share the ranks that they cover",
    "other-entrants": "entrants are drawn with replacement in place of without, or the reverse",
    "rounds-down": "the size of the truncation is rounded down, which fuss check accepts",
}


def describe_flag(flag: str) -> str:
    """Return the words with which a file explains a flag."""
    if flag in OTHER_FAULTS:
        return OTHER_FAULTS[flag]
    return KNOWN[flag].summary
