"""Small cases for each distribution of the specification, and for its refusals."""

from fuss_spec.oracle.answers.cases.vector import GAPS, TIES, Vector, fuss_input, standard_input

# Selecting one individual.
SINGLE = [
    Vector(
        "gaps",
        "single",
        fuss_input(GAPS, eps=0),
        flags="next-up next-down roulette uniform-levels nearest-neighbour",
    ),
    Vector(
        "ties", "single", fuss_input(TIES, eps=0), flags="first-tie last-tie run-ends unsplit-share"
    ),
    Vector(
        "ties-eps-1",
        "single",
        fuss_input(TIES, eps=1),
        flags="eps-ignored eps-doubled eps-one-sided",
    ),
    Vector(
        "ties-auto", "single", fuss_input(TIES, eps="auto"), flags="auto-over-size auto-over-levels"
    ),
    Vector(
        "ties-at-the-ends",
        "single",
        fuss_input([0, 0, 10, 10, 0], eps=0),
        flags="run-ends uniform-individuals",
    ),
    Vector("unsorted", "single", fuss_input([7, 0, 3, 1], eps=0), flags="sorted-index level-index"),
    Vector("offset", "single", fuss_input([100, 101, 103, 107], eps=0), flags="from-zero"),
    Vector(
        "large-offset",
        "single",
        fuss_input([10**8 + value for value in GAPS], eps=0),
        flags="float32",
    ),
    Vector(
        "both-signs",
        "single",
        fuss_input([-3, 0, 5], eps=2),
        flags="absolute-values eps-is-one eps-is-auto",
    ),
    Vector("fractions", "single", fuss_input([0.25, 0.5, 1.5], eps=0.5), flags="whole-numbers"),
    Vector("near-tie", "single", fuss_input([0, 1, 1 + 2**-40, 4], eps=0), flags="close-is-equal"),
    Vector("one-individual", "single", fuss_input([5], eps="auto"), flags="all-equal"),
    Vector("all-equal", "single", fuss_input([3, 3, 3], eps=0), flags="all-equal"),
    Vector("overflow", "single", fuss_input([-1e308, 0, 1e308], eps=0), flags="overflow"),
    Vector(
        "subnormals",
        "single",
        fuss_input([value * 5e-324 for value in GAPS], eps=0),
        flags="subnormals",
    ),
    Vector(
        "two-stage", "two-stage", fuss_input([2, 0, 1, 1, 2, 2], eps=1), flags="uniform-individuals"
    ),
]

# Selecting two parents.
PAIRS = [
    Vector(
        "independent",
        "independent",
        fuss_input([0, 1, 1, 5], eps=0),
        flags="dependent-parents parents-differ parents-sorted",
    ),
    Vector(
        "dependent",
        "dependent",
        fuss_input([0, 1, 1, 5], eps=1),
        flags="independent-parents one-parent-twice",
    ),
    Vector(
        "correlated-full-grid",
        "correlated",
        fuss_input([0, 2, 4], eps=2),
        flags="renormalized uncorrected log-base missing-plus-one distance-in-fitness",
    ),
    Vector("correlated-gap", "correlated", fuss_input([0, 3], eps=1), flags="distance-in-levels"),
    Vector(
        "correlated-halfway",
        "correlated",
        fuss_input([0, 2, 2], eps=1),
        flags="grid-tie distance-in-ranks",
    ),
    Vector(
        "correlated-auto",
        "correlated",
        fuss_input([0, 1, 8], eps="auto"),
        flags="independent-parents",
    ),
    Vector(
        "correlated-never-nearest",
        "correlated",
        fuss_input([0, 1, 4], eps=4),
        flags="distance-in-levels",
    ),
    Vector("correlated-all-equal", "correlated", fuss_input([3, 3], eps=0), flags="all-equal"),
]

# The grid, and the tables over its points.
GRID_TABLES = [
    Vector("grid", "grid", fuss_input([2, 0.5, 1], eps=0.5)),
    Vector("grid-auto", "grid", fuss_input(TIES, eps="auto")),
    Vector("p-tilde-3", "p-tilde", {"levels": 3}),
    Vector("p-tilde-marginal-4", "p-tilde-marginal", {"levels": 4}),
    Vector("p-1", "p-corrected", {"levels": 1}),
    Vector("p-2", "p-corrected", {"levels": 2}, flags="renormalized"),
    Vector("p-4", "p-corrected", {"levels": 4}, flags="uncorrected log-base missing-plus-one"),
]

# Deletion, a population that changes, and growth.
POPULATION = [
    Vector("deletion", "deletion", fuss_input(TIES, eps=0), flags="least-crowded first-tie"),
    Vector(
        "deletion-two-crowds",
        "deletion",
        fuss_input([4, 0, 4, 2, 0], eps=1),
        flags="one-crowded-level",
    ),
    Vector(
        "deletion-halfway",
        "deletion",
        fuss_input([1, 2, 3, 4, 7], eps=2),
        flags="deletion-level eps-ignored",
    ),
    Vector(
        "deletion-off-grid", "deletion", fuss_input([0, 3, 4, 9], eps=4), flags="deletion-level"
    ),
    Vector("deletion-auto", "deletion", fuss_input([0, 1, 8], eps="auto"), flags="eps-ignored"),
    Vector(
        "after-add",
        "single",
        fuss_input([0, 1, 2], eps=0, steps=[["add", 10]]),
        flags="stale-range added-unseen",
    ),
    Vector(
        "after-remove",
        "single",
        fuss_input([0, 1, 3, 9], eps="auto", steps=[["remove", 3]]),
        flags="stale-range removed-selected",
    ),
    Vector(
        "deletion-after-remove",
        "deletion",
        fuss_input([0, 1, 2, 3, 6], eps=2, steps=[["remove", 0]]),
        flags="removed-selected",
    ),
    Vector("occupation", "occupation", fuss_input([0, 0, 0, 1, 2], eps=1, selections=30)),
    Vector("occupation-gaps-auto", "occupation", fuss_input([0, 1, 10], eps="auto", selections=2)),
]

# The schemes that FUSS is compared with.
STANDARD = [
    Vector("uniform", "single", standard_input("uniform", TIES)),
    Vector(
        "proportionate",
        "single",
        standard_input("proportionate", [7, 0, 3, 1]),
        flags="sorted-index",
    ),
    Vector(
        "proportionate-all-zero",
        "single",
        standard_input("proportionate", [0, 0, 0]),
        flags="all-equal",
    ),
    Vector(
        "proportionate-negative",
        "single",
        standard_input("proportionate", [-1, 2]),
        flags="no-refusal",
    ),
    Vector(
        "window",
        "single",
        standard_input("proportionate", [-2, 1, 5], window=True),
        flags="no-window",
    ),
    Vector(
        "window-minimize",
        "single",
        standard_input("proportionate", [2, 3, 9], window=True, minimize=True),
        flags="maximizes",
    ),
    Vector(
        "ranking",
        "single",
        standard_input("ranking", [7, 0, 3, 1], pressure="3/2"),
        flags="sorted-index",
    ),
    Vector(
        "ranking-ranks",
        "single",
        standard_input("ranking", TIES, pressure="ranks"),
        flags="ties-by-position",
    ),
    Vector(
        "tournament",
        "single",
        standard_input("tournament", GAPS, entrants=3),
        flags="other-entrants",
    ),
    Vector(
        "tournament-distinct",
        "single",
        standard_input("tournament", TIES, entrants=2, distinct_entrants=True),
        flags="other-entrants ties-by-position",
    ),
    Vector(
        "tournament-minimize",
        "single",
        standard_input("tournament", GAPS, entrants=2, minimize=True),
        flags="maximizes",
    ),
    Vector(
        "truncation",
        "single",
        standard_input("truncation", TIES, fraction="1/2"),
        flags="rounds-down ties-by-position",
    ),
]

# Bad input.
REFUSALS = [
    Vector("empty", "single", fuss_input([], eps=0), flags="no-refusal"),
    Vector("nan", "single", fuss_input([0, "NaN", 1], eps=0), flags="no-refusal"),
    Vector("infinity", "single", fuss_input([0, "Infinity"], eps=0), flags="no-refusal"),
    Vector("minus-infinity", "deletion", fuss_input(["-Infinity", 0], eps=0), flags="no-refusal"),
    Vector("negative-eps", "single", fuss_input([0, 1], eps=-1), flags="no-refusal"),
    Vector("empty-level", "two-stage", fuss_input([0, 1, 3], eps=1), flags="no-refusal"),
    Vector("correlated-eps-0", "correlated", fuss_input([0, 1, 2], eps=0), flags="no-refusal"),
    Vector("correlated-off-grid", "correlated", fuss_input([0, 5], eps=2), flags="no-refusal"),
]
