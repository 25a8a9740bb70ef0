"""Whether levels get their shares, and whether equals split a share evenly.

The two are tested apart: the first sees only levels, and the second takes the levels as they came.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf, log
from typing import Any, NamedTuple

import numpy as np

from fuss_spec.oracle.ask import Sample
from fuss_spec.oracle.calls import Call, Floats, Levels
from fuss_spec.oracle.judge.evidence import (
    FAINT,
    SUSPICIOUS,
    Problem,
    Property,
    surprise,
    surprise_of_calls,
)
from fuss_spec.oracle.task import Task

# Up to this many individuals or levels, each pair of them is an event.
FEW = 16
# Above this many, growing sets of them are events too, since small errors add up.
SEVERAL = 4
# A set that the draws choose is worse with fewer of them, so it claims just a failure's surprise.
CLAIMED = 50


class Events(NamedTuple):
    """Frequencies beside the right ones, in one row or in a row for each call."""

    # A format for the labels, of which each is an array with an entry for each event.
    name: str
    labels: tuple[Any, ...]
    seen: Floats
    wanted: Floats
    # How many returned probabilities each event adds up. Without this it serves for draws alone.
    terms: Any = None
    # What leads up to the right frequency in a sentence.
    source: str = "it should have"


def level_events(seen: Floats, shares: Floats, levels: Levels, role: str = "") -> Iterator[Events]:
    """Each level. In a crowd small errors add up, so also growing sets of levels."""
    values, terms = levels.values, None if role else levels.sizes
    yield Events(f"the fitness {{}}{role}", (values,), seen, shares[None], terms)
    if len(values) > SEVERAL:
        first = levels.order[levels.starts]
        for name, label in (
            ("a fitness up to {}", values),
            ("a fitness that occurs by position {}", first),
            ("a level with a share up to {:.2g}", shares),
        ):
            order = label.argsort()
            sums = seen.take(order, axis=1).cumsum(axis=1), shares[order].cumsum()[None]
            yield Events(name + role, (label[order],), *sums)


def share_events(sample: Sample, shares: Floats) -> Iterator[Events]:
    """Events that depend on the levels of a draw alone."""
    levels, width = sample.call.levels, len(shares)
    drawn = levels.of[sample.draws]
    if shares.ndim == 1:
        yield from level_events(sample.frequencies(drawn[..., 0], width), shares, levels)
        return
    first, second = np.divmod(np.arange(width**2), width)
    if width <= FEW or sample.weights is not None:
        labels = levels.values[first], levels.values[second]
        seen = sample.class_frequencies(levels.of)
        terms = np.outer(levels.sizes, levels.sizes).ravel()
        yield Events("parents of fitness {} and {}", labels, seen, shares.reshape(1, -1), terms)
    for parent, role in enumerate((" as first parent", " as second parent")):
        seen = sample.frequencies(drawn[..., parent], width)
        yield from level_events(seen, shares.sum(axis=1 - parent), levels, role)
    rise = drawn[..., 1] - drawn[..., 0]
    for name, keys, of_cells in (
        ("parents of the same fitness", (rise != 0) * 1, (second != first) * 1),
        ("parents up to {} levels apart", abs(rise), abs(second - first)),
        ("a second parent that is not fitter", (rise > 0) * 1, (second > first) * 1),
    ):
        seen = sample.frequencies(keys, max(width, 2)).cumsum(axis=1)
        wanted = np.bincount(of_cells, shares.ravel(), max(width, 2)).cumsum()[None]
        yield Events(name, (np.arange(max(width, 2)),), seen, wanted)


def tie_events(sample: Sample) -> Iterator[Events]:
    """Events about individuals, beside what an even split of the levels that were seen gives."""
    levels, alive, draws = sample.call.levels, sample.call.alive, sample.draws
    size, width, paired = len(levels.of), len(levels.values), draws.shape[2] == 2
    drawn, tied = levels.of[draws], levels.order[(levels.sizes > 1)[levels.of[levels.order]]]
    level = levels.of[tied]
    for parent, role in enumerate((" as first parent", " as second parent") if paired else ("",)):
        seen = sample.frequencies(draws[..., parent], size)[:, tied]
        even = (sample.frequencies(drawn[..., parent], width) / levels.sizes)[:, level]
        yield Events(f"individual {{}}{role}", (alive[tied],), seen, even, None if paired else 1)
        if len(tied) > SEVERAL:
            place = (np.arange(len(tied)) - level.searchsorted(level) + 1) / levels.sizes[level]
            order = place.argsort(kind="stable")
            sums = seen[:, order].cumsum(axis=1), even[:, order].cumsum(axis=1)
            yield Events(f"the first {{:.0%}} of each level{role}", (place[order],), *sums)
    if not paired:
        return
    twice = sample.frequencies((draws[..., 0] == draws[..., 1]) * 1, 2)[:, 1:]
    alike = np.where(drawn[..., 0] == drawn[..., 1], drawn[..., 0], width)
    even = sample.frequencies(alike, width + 1)[:, :-1] @ (1 / levels.sizes)
    yield Events("the same individual twice", (), twice, even[:, None])
    if size <= FEW or sample.weights is not None:
        first, second = np.divmod(np.arange(size**2), size)
        per_pair = sample.class_frequencies(levels.of) / np.outer(*[levels.sizes] * 2).ravel()
        even = per_pair[:, levels.of[first] * width + levels.of[second]]
        yield Events("the pair ({}, {})", (alive[first], alive[second]), sample.outcomes(), even, 1)


def worst_of(broken: Property, sample: Sample, events: list[Events], task: Task) -> Problem | None:
    """The event that is furthest off, if that is faintly suspicious."""
    if sample.weights is not None:
        events = [each for each in events if each.terms is not None]
    seen = np.concatenate([each.seen for each in events], axis=1)
    wanted = np.concatenate([each.wanted for each in events], axis=1)
    if not seen.size:
        return None
    # An even split of the levels that were seen may itself be off by the slack.
    slack, excess = task.precision.slack * (2 if broken == "ties" else 1), seen - wanted
    if sample.weights is not None:
        terms = np.concatenate([np.broadcast_to(each.terms, each.seen[0].shape) for each in events])
        too_far = abs(excess[0]) > np.minimum(returned_tolerance(sample.call, task) * terms, slack)
        scores = too_far * abs(excess[0]) * 1e30  # Far past any margin, and in order of error.
    elif len(seen) > 1:
        beyond = abs(excess.mean(axis=0)) - slack
        scores = surprise_of_calls(beyond / (1 + slack), excess.var(axis=0), len(seen))
    else:
        nearest = seen[0] - np.maximum(excess[0] - slack, 0) - np.minimum(excess[0] + slack, 0)
        scores = surprise(seen[0], sample.size, nearest)
    # The plainest event comes first, and a later one must beat it by more than rounding.
    at = int((scores >= scores.max() * 0.999).argmax())
    if scores[at] - log(2 * len(scores)) < FAINT:
        return None
    got, due = seen[:, at].mean(), wanted[:, at].mean()
    ends = np.cumsum([each.seen.shape[1] for each in events])
    family = events[place := int(ends.searchsorted(at, "right"))]
    k = at - ends[place]  # Counted from the family's end.
    name = family.name.replace("{}", "{:.15g}").format(*(label[k] for label in family.labels))
    source = "an even split of the level's part gives" if broken == "ties" else family.source
    if sample.weights is not None:
        words = f"it gives {got:.10g} to {name}, where {source} {due:.10g}"
        return Problem(broken, "distribution", words, sample, inf, error=abs(got - due))
    words = f"{name} came up in {got:.2%} of {sample.size:,} draws, where {source} {due:.2%}"
    strength = float(surprise(got, 1, due + np.clip(got - due, -slack, slack)))
    evidence = scores[at], len(scores), abs(got - due), strength
    return Problem(broken, "distribution", words, sample, *evidence)


def returned_tolerance(call: Call, task: Task) -> float:
    """How far a returned probability may be from the exact one."""
    precision = task.precision
    error = precision.border_error(call) if call.magnitude < precision.huge else 1
    return min(precision.slack, precision.accuracy + 2 * error)


def find_departure(sample: Sample, task: Task, shares: Floats | None = None) -> Problem | None:
    """The worst departure from these shares of levels or, without any, from even ties.

    Errors that are scattered over a crowd add up in no fixed set, so half of the draws choose one.
    """
    broken: Property = "ties" if shares is None else "shares"
    events_of = tie_events if shares is None else partial(share_events, shares=shares)
    events = list(events_of(sample))
    problem, crowd = worst_of(broken, sample, events, task), events[0].seen.shape[1]
    is_plain = problem and problem.margin >= SUSPICIOUS
    if is_plain or not FEW < crowd <= sample.size // 2 or (task.totals_only and sample.repeats < 4):
        return problem
    halves = np.array_split(sample.draws, 2, axis=0 if sample.repeats > 1 else 1)
    early, late = (replace(sample, repeats=len(draws), draws=draws) for draws in halves)
    first, second = next(events_of(early)), next(events_of(late))
    chosen = (first.seen - first.wanted).mean(axis=0) > 0
    sums = (each[:, chosen].sum(axis=1, keepdims=True) for each in (second.seen, second.wanted))
    name = "those that came up too often in as many draws before"
    if not (found := worst_of(broken, late, [Events(name, (), *sums)], task)):
        return problem
    return replace(found, sample=sample, strength=min(found.surprise, CLAIMED) / sample.size)


def favoured_unfit(sample: Sample, task: Task) -> Problem | None:
    """For any two levels, the less fit one beside what it would get if the two were alike."""
    if not (direction := task.law.direction()):
        return None
    levels = sample.call.levels
    worse, better = np.triu_indices(min(len(levels.values), FEW), 1)[::direction]
    shares = sample.class_frequencies(levels.of)
    part = levels.sizes[worse] / (levels.sizes[worse] + levels.sizes[better])
    seen, alike = shares[:, worse], (shares[:, worse] + shares[:, better]) * part
    # To get less is right.
    seen = np.where(seen.mean(axis=0) > alike.mean(axis=0), seen, alike)
    labels = levels.values[worse], levels.values[better]
    name, source = "the fitness {} (beside the fitter {})", "it should have at most"
    events = Events(name, labels, seen, alike, len(levels.of), source)
    return worst_of("shares", sample, [events], task)
