"""Whether the frequencies of individuals, and of groups of them, are the expected ones."""

import numpy as np

from fuss_spec.oracle.cases import Case
from fuss_spec.oracle.laws import Floats, Integers
from fuss_spec.oracle.statistics import surprise, threshold

# A small case, with the visitors of its life story, has no more events than this: single, paired.
SMALL_CASE_EVENTS = (64, 512)
MAX_INDIVIDUALS_FOR_EACH_PAIR = 64


def level_numbers(case: Case) -> Integers:
    """Each individual's level, counted from the lowest."""
    return np.unique(case.fitness, return_inverse=True)[1]


def single_events(law: Floats, level: Integers) -> dict[str, Floats]:
    """The probabilities of events by name. Groups show small errors that add up in a crowd."""
    occupation, rising = np.bincount(level), np.argsort(level, kind="stable")
    rank = np.arange(len(level)) - (occupation.cumsum() - occupation)[level[rising]]
    tenth = 10 * rank // occupation[level[rising]]
    return {
        "individual {}": law,
        "level {} (the lowest is 0)": np.bincount(level, law),
        "a level up to {} (the lowest is 0)": np.bincount(level, law).cumsum(),
        "an individual up to {}": law.cumsum(),
        "someone in the first {}9% of their equals": np.bincount(tenth, law[rising]).cumsum(),
    }


def events(law: Floats, level: Integers) -> dict[str, Floats]:
    """The same for a law of individuals or of pairs."""
    if law.ndim == 1:
        return single_events(law, level)
    named = {"the pair ({}, {})": law} if len(law) <= MAX_INDIVIDUALS_FOR_EACH_PAIR else {}
    for parent, axis in (("first", 1), ("second", 0)):
        for name, event in single_events(law.sum(axis), level).items():
            named[f"{name} as {parent} parent"] = event
    levels = np.arange(level.max() + 1)
    member = (level[:, None] == levels).astype(float)
    by_level, rise = member.T @ law @ member, levels - levels[:, None]
    return named | {
        "the same individual twice": np.array([law.trace()]),
        "a second parent that is fitter": np.array([by_level[rise > 0].sum()]),
        "parents up to {} levels apart": np.bincount(abs(rise).ravel(), by_level.ravel()).cumsum(),
    }


def event_count(case: Case, law: Floats) -> int:
    """How many events a law is tested on."""
    return 1 + sum(event.size for event in events(law, level_numbers(case)).values())


def wrong_total(
    case: Case,
    observed: Floats,
    first_half: Floats,
    expected: Floats,
    draws: int,
    risk: float,
    slack: float,
) -> str | None:
    """The plainest event whose frequency is too far off, in words."""
    level = level_numbers(case)
    seen, wanted = events(observed, level), events(expected, level)
    limit = threshold(1 + sum(event.size for event in wanted.values()), risk)
    for name, event in wanted.items():
        surprises = surprise(seen[name], draws, event, slack)
        if surprises.max() >= limit:
            worst = np.unravel_index(surprises.argmax(), event.shape)
            return (
                f"{name.format(*worst)} came up in {seen[name][worst]:.2%} of {draws:,} draws, "
                f"where FUSS gives {event[worst]:.2%}"
            )
    # Errors scattered over a crowd fit no group above. Let one half of the draws choose the group.
    favoured, later = first_half > expected, draws - draws // 2
    again = (observed[favoured].sum() * draws - first_half[favoured].sum() * (draws // 2)) / later
    if surprise(round(again * later) / later, later, expected[favoured].sum(), slack) >= limit:
        return (
            f"those that came up too often in the first half of {draws:,} draws took {again:.2%} "
            f"of the second half, where FUSS gives {expected[favoured].sum():.2%}"
        )
    return None
