"""Whether levels get their shares, and whether equals split a share as the law says.

Both tests work alike. `events.py` lists what to count, each event gets a score for how far it is
off, and the event with the highest score becomes the problem.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Call, Floats
from fuss_spec.oracle.judge.events import (
    Events,
    Split,
    less_fit_events,
    share_events,
    split_by_weight_on,
    split_evenly_on,
    tie_events,
)
from fuss_spec.oracle.judge.evidence import (
    FAINT,
    SUSPICIOUS,
    Problem,
    Property,
    margin_of,
    surprise,
    surprise_of_calls,
)
from fuss_spec.oracle.task import Task

# A wrong returned probability scores its error times this, which is far past any margin.
SCORE_OF_CERTAIN_ERROR = 1e30
# A score that is this part of the highest counts as equally high, since scores are rounded.
NEARLY_AS_HIGH = 0.999
# Scattered errors are sought only among more levels, or individuals, than this.
MOST_WITHOUT_SCATTER_TEST = 16
# If only whole calls are independent, each half of a sample needs two calls.
LEAST_CALLS_TO_HALVE = 4
# The strength of scattered errors is worked out from at most this surprise, about that of a
# failure. Otherwise they would be confirmed with far fewer draws, which choose a worse set.
MAX_CLAIMED_SURPRISE = 50


def find_wrong_shares(sample: Sample, task: Task, shares: Floats) -> Problem | None:
    """Return the sample's worst departure from these shares, or None if none is even faint."""
    return find_worst_error("shares", partial(share_events, shares=shares), sample, task)


def find_uneven_ties(sample: Sample, task: Task) -> Problem | None:
    """Return the worst departure from an even split, on the levels whose members are all alike."""
    call = sample.call
    has_ties = call.levels.sizes > 1
    are_alike = has_ties & ~task.law.tells_apart(call)
    if not are_alike.any():
        return None
    return find_wrong_split(sample, task, split_evenly_on(are_alike, call))


def find_ties_against_weights(sample: Sample, task: Task) -> Problem | None:
    """Return the worst departure from the law's weights, within the levels that it tells apart.

    A law that sorts tells equals apart by accident, and a sound candidate may sort them otherwise.
    So a level with any two different weights is tested here as a whole, and gives only a caution.
    """
    call = sample.call
    told_apart = task.law.tells_apart(call)
    if not told_apart.any():
        return None
    split = split_by_weight_on(told_apart, call, task.law.exact_individuals(call))
    problem = find_wrong_split(sample, task, split)
    return None if problem is None else replace(problem, by_weight=True)


def find_wrong_split(sample: Sample, task: Task, split: Split) -> Problem | None:
    """Return the worst departure from this split of some levels among their members."""
    return find_worst_error("ties", partial(tie_events, split=split), sample, task)


def find_favoured_unfit(sample: Sample, task: Task) -> Problem | None:
    """Return the worst case of a level whose members are likelier than those of a fitter one.

    This much is asked of a standard scheme even outside its domain.
    """
    direction = task.law.favoured_direction()
    if not direction:
        return None
    return find_worst_event("shares", [less_fit_events(sample, direction)], sample, task)


def find_worst_error(
    broken: Property, list_events: Callable[[Sample], Iterator[Events]], sample: Sample, task: Task
) -> Problem | None:
    """Return a problem for the event that is furthest off, or None if none is even faintly off.

    `list_events` gives the events of a sample. If none is clearly off and the population is large,
    small errors that are scattered over it are sought too.
    """
    events = list(list_events(sample))
    problem = find_worst_event(broken, events, sample, task)
    if problem and problem.margin >= SUSPICIOUS:
        return problem

    # The first sort of events has one for each level, or for each individual.
    event_count = events[0].seen.shape[1]
    has_many_events = event_count > MOST_WITHOUT_SCATTER_TEST
    has_enough_draws = sample.draw_count >= 2 * event_count
    can_be_halved = not task.totals_only or sample.repeats >= LEAST_CALLS_TO_HALVE
    if has_many_events and has_enough_draws and can_be_halved:
        return find_scattered_errors(broken, list_events, sample, task) or problem
    return problem


def find_scattered_errors(
    broken: Property, list_events: Callable[[Sample], Iterator[Events]], sample: Sample, task: Task
) -> Problem | None:
    """Return a problem if the same levels or individuals come up too often early and late.

    Small errors that are scattered over a large population add up in no set that could be named
    beforehand. So the early half of the draws chooses the set of those that came up too often, and
    the late half tests it as one event. The late draws had no part in the choice, so the bounds on
    false alarms hold for them.
    """
    early, late = split_in_halves(sample)
    in_early = next(list_events(early))
    in_late = next(list_events(late))
    is_chosen = (in_early.seen - in_early.wanted).mean(axis=0) > 0
    chosen_together = Events(
        name=f"the {in_late.things} that came up too often in the early draws, taken together,",
        labels={},
        seen=in_late.seen[:, is_chosen].sum(axis=1, keepdims=True),
        wanted=in_late.wanted[:, is_chosen].sum(axis=1, keepdims=True),
        source="they should have",
        role=in_late.role,
    )
    problem = find_worst_event(broken, [chosen_together], late, task, "later draws")
    if problem is None:
        return None
    strength = min(problem.surprise, MAX_CLAIMED_SURPRISE) / sample.draw_count
    return replace(problem, sample=sample, strength=strength)


def split_in_halves(sample: Sample) -> tuple[Sample, Sample]:
    """Return the early and the late half of a sample's calls, or of the draws of its only call."""
    axis = 0 if sample.repeats > 1 else 1
    early_draws, late_draws = np.array_split(sample.draws, 2, axis=axis)
    early = replace(sample, repeats=len(early_draws), draws=early_draws)
    late = replace(sample, repeats=len(late_draws), draws=late_draws)
    return early, late


def find_worst_event(
    broken: Property, sorts: list[Events], sample: Sample, task: Task, draws_name: str = "draws"
) -> Problem | None:
    """Return the event that is furthest off as a problem, if it is at least faintly suspicious.

    `sorts` has an `Events` for each sort of event. All are laid side by side, a column for each
    event, and scored together, so that the margin allows for all of them. An error up to the slack
    is put down to rounding, and scores nothing. `broken` is the property that the events test, and
    `draws_name` is what the problem's sentence calls the sample's draws.
    """
    is_drawn = sample.weights is None
    if not is_drawn:
        sorts = [events for events in sorts if events.terms is not None]
    seen = np.concatenate([events.seen for events in sorts], axis=1)
    wanted = np.concatenate([events.wanted for events in sorts], axis=1)
    if not seen.size:
        return None

    slack = task.precision.slack
    if broken == "ties":
        slack *= 2  # The levels that are split may themselves be off by the slack.
    if is_drawn:
        scores = score_frequencies(seen, wanted, sample.draw_count, slack)
    else:
        allowed = np.minimum(returned_tolerance(sample.call, task) * count_terms(sorts), slack)
        scores = score_probabilities(seen[0], wanted[0], allowed)

    # Of the events that score alike, the first is the plainest.
    worst = int((scores >= scores.max() * NEARLY_AS_HIGH).argmax())
    if margin_of(scores[worst], len(scores)) < FAINT:
        return None

    events, place = locate_event(sorts, worst)
    name = events.fill(events.name, place)
    source = events.fill(events.source, place)
    got = seen[:, worst].mean()
    due = wanted[:, worst].mean()
    if not is_drawn:
        words = f"it gives {got:.10g} to {name}, where {source} {due:.10g}"
        return Problem(broken, "distribution", words, sample, error=abs(got - due))
    how_often = f"in {got:.2%} of {sample.draw_count:,} {draws_name}"
    nearest_right = due + np.clip(got - due, -slack, slack)
    return Problem(
        broken,
        "distribution",
        f"{name} came up{events.role} {how_often}, where {source} {due:.2%}",
        sample,
        surprise=scores[worst],
        events=len(scores),
        error=abs(got - due),
        strength=float(surprise(got, 1, nearest_right)),
    )


def score_frequencies(seen: Floats, wanted: Floats, draws: int, slack: float) -> Floats:
    """Return each event's surprise, if any probability within the slack of `wanted` is right."""
    excess = seen - wanted
    rows = len(seen)
    if rows > 1:  # There is a row for each call, and only the calls are taken to be independent.
        beyond_slack = abs(excess.mean(axis=0)) - slack
        # The division keeps each call's amount at −1 or more, as the bound requires.
        return surprise_of_calls(beyond_slack / (1 + slack), excess.var(axis=0), rows)
    above_slack = np.maximum(excess[0] - slack, 0)
    below_slack = np.minimum(excess[0] + slack, 0)
    nearest_right = seen[0] - above_slack - below_slack
    return surprise(seen[0], draws, nearest_right)


def score_probabilities(returned: Floats, wanted: Floats, allowed: Floats) -> Floats:
    """Return 0 for each event whose error is allowed, and else a huge score that grows with it."""
    errors = abs(returned - wanted)
    return np.where(errors > allowed, errors * SCORE_OF_CERTAIN_ERROR, 0)


def count_terms(sorts: list[Events]) -> Floats:
    """Return, for the events of all sorts in a row, how many returned probabilities each sums."""
    return np.concatenate([np.full(events.seen.shape[1], events.terms) for events in sorts])


def locate_event(sorts: list[Events], column: int) -> tuple[Events, int]:
    """Return the sort that a column of the side-by-side events is from, and its place there."""
    for events in sorts:
        width = events.seen.shape[1]
        if column < width:
            return events, column
        column -= width
    raise IndexError(column)


def returned_tolerance(call: Call, task: Task) -> float:
    """Return how far one returned probability may be from the exact one."""
    precision = task.precision
    if call.magnitude >= precision.huge:
        return precision.slack
    at_both_borders = 2 * precision.border_error(call)
    return min(precision.slack, precision.accuracy + at_both_borders)
