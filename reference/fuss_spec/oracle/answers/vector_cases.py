"""The inputs of the test vectors, by file. An id, once published, keeps its input."""

from typing import Any, NamedTuple


class Vector(NamedTuple):
    """`flags` are the ids of faults that give another answer here."""

    id: str
    definition: str
    given: dict[str, Any]
    flags: str = ""


def on(fitness: list[Any], eps: float | str, **more: Any) -> dict[str, Any]:
    """A population, its ε, and whatever else the definition takes."""
    return {"fitness": fitness, "eps": eps, **more}


def under(name: str, fitness: list[Any], **settings: Any) -> dict[str, Any]:
    """A population, and a standard scheme."""
    return {"fitness": fitness, "selection": {"name": name, **settings}}


# The flags that the oracle has no named fault for.
FLAGS = {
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
TIES, GAPS = [0, 1, 1, 1, 5], [0, 1, 3, 7]

# fmt: off
VECTORS = {
    "single": [
        Vector("gaps", "single", on(GAPS, 0),
               "next-up next-down roulette uniform-levels nearest-neighbour"),
        Vector("ties", "single", on(TIES, 0), "first-tie last-tie run-ends unsplit-share"),
        Vector("ties-eps-1", "single", on(TIES, 1), "eps-ignored eps-doubled eps-one-sided"),
        Vector("ties-auto", "single", on(TIES, "auto"), "auto-over-size auto-over-levels"),
        Vector("ties-at-the-ends", "single", on([0, 0, 10, 10, 0], 0),
               "run-ends uniform-individuals"),
        Vector("unsorted", "single", on([7, 0, 3, 1], 0), "sorted-index level-index"),
        Vector("offset", "single", on([100, 101, 103, 107], 0), "from-zero"),
        Vector("large-offset", "single", on([10**8 + x for x in GAPS], 0), "float32"),
        Vector("both-signs", "single", on([-3, 0, 5], 2), "absolute-values eps-is-one eps-is-auto"),
        Vector("fractions", "single", on([0.25, 0.5, 1.5], 0.5), "whole-numbers"),
        Vector("near-tie", "single", on([0, 1, 1 + 2**-40, 4], 0), "close-is-equal"),
        Vector("one-individual", "single", on([5], "auto"), "all-equal"),
        Vector("all-equal", "single", on([3, 3, 3], 0), "all-equal"),
        Vector("overflow", "single", on([-1e308, 0, 1e308], 0), "overflow"),
        Vector("subnormals", "single", on([x * 5e-324 for x in GAPS], 0), "subnormals"),
        Vector("two-stage", "two-stage", on([2, 0, 1, 1, 2, 2], 1), "uniform-individuals"),
    ],
    "pairs": [
        Vector("independent", "independent", on([0, 1, 1, 5], 0),
               "dependent-parents parents-differ parents-sorted"),
        Vector("dependent", "dependent", on([0, 1, 1, 5], 1),
               "independent-parents one-parent-twice"),
        Vector("correlated-full-grid", "correlated", on([0, 2, 4], 2),
               "renormalized uncorrected log-base missing-plus-one distance-in-fitness"),
        Vector("correlated-gap", "correlated", on([0, 3], 1), "distance-in-levels"),
        Vector("correlated-halfway", "correlated", on([0, 2, 2], 1), "grid-tie distance-in-ranks"),
        Vector("correlated-auto", "correlated", on([0, 1, 8], "auto"), "independent-parents"),
        Vector("correlated-never-nearest", "correlated", on([0, 1, 4], 4), "distance-in-levels"),
        Vector("correlated-all-equal", "correlated", on([3, 3], 0), "all-equal"),
    ],
    "levels": [
        Vector("grid", "grid", on([2, 0.5, 1], 0.5)),
        Vector("grid-auto", "grid", on(TIES, "auto")),
        Vector("p-tilde-3", "p-tilde", {"levels": 3}),
        Vector("p-tilde-marginal-4", "p-tilde-marginal", {"levels": 4}),
        Vector("p-1", "p-corrected", {"levels": 1}),
        Vector("p-2", "p-corrected", {"levels": 2}, "renormalized"),
        Vector("p-4", "p-corrected", {"levels": 4}, "uncorrected log-base missing-plus-one"),
    ],
    "population": [
        Vector("deletion", "deletion", on(TIES, 0), "least-crowded first-tie"),
        Vector("deletion-two-crowds", "deletion", on([4, 0, 4, 2, 0], 1), "one-crowded-level"),
        Vector("deletion-halfway", "deletion", on([1, 2, 3, 4, 7], 2),
               "deletion-level eps-ignored"),
        Vector("deletion-off-grid", "deletion", on([0, 3, 4, 9], 4), "deletion-level"),
        Vector("deletion-auto", "deletion", on([0, 1, 8], "auto"), "eps-ignored"),
        Vector("after-add", "single", on([0, 1, 2], 0, steps=[["add", 10]]),
               "stale-range added-unseen"),
        Vector("after-remove", "single", on([0, 1, 3, 9], "auto", steps=[["remove", 3]]),
               "stale-range removed-selected"),
        Vector("deletion-after-remove", "deletion",
               on([0, 1, 2, 3, 6], 2, steps=[["remove", 0]]), "removed-selected"),
        Vector("occupation", "occupation", on([0, 0, 0, 1, 2], 1, selections=30)),
        Vector("occupation-gaps-auto", "occupation", on([0, 1, 10], "auto", selections=2)),
    ],
    "standard": [
        Vector("uniform", "single", under("uniform", TIES)),
        Vector("proportionate", "single", under("proportionate", [7, 0, 3, 1]), "sorted-index"),
        Vector("proportionate-all-zero", "single", under("proportionate", [0, 0, 0]), "all-equal"),
        Vector("proportionate-negative", "single", under("proportionate", [-1, 2]), "no-refusal"),
        Vector("window", "single", under("proportionate", [-2, 1, 5], window=True), "no-window"),
        Vector("window-minimize", "single",
               under("proportionate", [2, 3, 9], window=True, minimize=True), "maximizes"),
        Vector("ranking", "single", under("ranking", [7, 0, 3, 1], pressure="3/2"), "sorted-index"),
        Vector("ranking-ranks", "single", under("ranking", TIES, pressure="ranks"),
               "ties-by-position"),
        Vector("tournament", "single", under("tournament", GAPS, entrants=3), "other-entrants"),
        Vector("tournament-distinct", "single",
               under("tournament", TIES, entrants=2, distinct_entrants=True),
               "other-entrants ties-by-position"),
        Vector("tournament-minimize", "single",
               under("tournament", GAPS, entrants=2, minimize=True), "maximizes"),
        Vector("truncation", "single", under("truncation", TIES, fraction="1/2"),
               "rounds-down ties-by-position"),
    ],
    "refusals": [
        Vector("empty", "single", on([], 0), "no-refusal"),
        Vector("nan", "single", on([0, "NaN", 1], 0), "no-refusal"),
        Vector("infinity", "single", on([0, "Infinity"], 0), "no-refusal"),
        Vector("minus-infinity", "deletion", on(["-Infinity", 0], 0), "no-refusal"),
        Vector("negative-eps", "single", on([0, 1], -1), "no-refusal"),
        Vector("empty-level", "two-stage", on([0, 1, 3], 1), "no-refusal"),
        Vector("correlated-eps-0", "correlated", on([0, 1, 2], 0), "no-refusal"),
        Vector("correlated-off-grid", "correlated", on([0, 5], 2), "no-refusal"),
    ],
}
# fmt: on
