"""The travelling salesman problem of §4: random distances, and inverse length as fitness."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from fuss_spec.evolution.problems import Problem
from fuss_spec.model.numbers import require_whole

Distances: TypeAlias = Sequence[Sequence[float]]

MAX_CITIES = 5_000
INITIAL_TOURS = 10
# Distances are multiples of 1/UNITS, so a length that is updated edge by edge is never rounded.
UNITS = 2**30
# How often each mutation reverses a stretch. Otherwise it moves one city.
REVERSALS = {"1-opt": 0.0, "2.5-opt": 0.5, "both": 0.25}


class Tour(NamedTuple):
    """The cities in the order of a round trip."""

    order: "array[int]"
    length: float
    distances: Distances


def random_distances(cities: int, rng: Random) -> Distances:
    """Return a symmetric matrix of independent distances, uniform on (0, 1]."""
    generator = np.random.default_rng(rng.getrandbits(64))
    shape = cities, cities
    upper = np.triu(generator.integers(1, UNITS, shape, endpoint=True), k=1) / UNITS
    return [array("d", row.tobytes()) for row in upper + upper.T]


def random_tour(distances: Distances, rng: Random) -> Tour:
    """Return a uniform tour."""
    order = array("H", range(len(distances)))
    rng.shuffle(order)
    length = sum(distances[order[at - 1]][city] for at, city in enumerate(order))
    return Tour(order, length, distances)


def move_city(tour: Tour, source: int, destination: int) -> Tour:
    """Return the tour with the city at `source` put before `destination` among the rest: 1-Opt."""
    order = tour.order[:]
    distance = tour.distances
    city = order.pop(source)

    def detour(at: int) -> float:
        """Return what the city adds to the length if it stands at this position."""
        before = order[at - 1]
        after = order[at % len(order)]
        return distance[before][city] + distance[city][after] - distance[before][after]

    length = tour.length - detour(source) + detour(destination)
    order.insert(destination, city)
    return Tour(order, length, distance)


def reverse_stretch(tour: Tour, start: int, end: int) -> Tour:
    """Return the tour with the positions from `start` up to, but without, `end` turned: 2-Opt."""
    order = tour.order[:]
    distance = tour.distances
    before, first = order[start - 1], order[start]
    last, after = order[end - 1], order[end]
    order[start:end] = order[start:end][::-1]
    added = distance[before][last] + distance[first][after]
    removed = distance[before][first] + distance[last][after]
    return Tour(order, tour.length + added - removed, distance)


@dataclass(frozen=True)
class Salesman(Problem[Tour]):
    """Each run draws its own matrix. A 2.5-Opt move is a 2-Opt or a 1-Opt move, evenly."""

    cities: int
    mutation: str = "both"

    def __post_init__(self) -> None:
        require_whole(self.cities, "the number of cities", 4, MAX_CITIES)

    def start(self, rng: Random) -> list[Tour]:
        distances = random_distances(self.cities, rng)
        return [random_tour(distances, rng) for _ in range(INITIAL_TOURS)]

    def fitness(self, tour: Tour) -> float:
        return 1 / tour.length

    def mutate(self, parent: Tour, rng: Random) -> Tour:
        first = rng.randrange(self.cities)
        second = rng.randrange(self.cities - 1)
        if rng.random() >= REVERSALS[self.mutation]:
            return move_city(parent, first, second)
        if second >= first:
            second += 1  # Now it is uniform among the other positions.
        return reverse_stretch(parent, min(first, second), max(first, second))

    def redraw(self, parent: Tour, rng: Random) -> Tour:
        return random_tour(parent.distances, rng)
