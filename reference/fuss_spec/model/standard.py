"""The standard selection schemes (§1), each as an exact distribution and an exact sampler.

Individuals of equal fitness are always equally likely: they share the ranks that they cover.
"""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from itertools import accumulate, islice, pairwise
from math import lcm
from random import Random
from typing import Any, ClassVar, TypeAlias

from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.levels import occupied_levels, split_shares
from fuss_spec.model.numbers import (
    Number,
    brief,
    exact_fitness,
    exact_text,
    require_draws,
    require_whole,
)
from fuss_spec.model.standard_formulas import (
    distinct_tournament_below,
    proportionate_shares,
    ranking_below,
    ranks_pressure,
    tournament_below,
    truncation_below,
    truncation_size,
    uniform_below,
    window_weights,
)
from fuss_spec.model.standard_settings import exact_between, require_switch

# Fitness, negated when minimizing, so that more is always better.
Merits: TypeAlias = Sequence[Fraction]

MAX_TOURNAMENT = 10_000


@dataclass(frozen=True, kw_only=True)
class StandardScheme(ABC):
    """A distribution over individuals, where FUSS has one over fitness values."""

    name: ClassVar[str]
    minimize: bool = False

    def __post_init__(self) -> None:
        require_switch(self.minimize, "minimize")

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Read the settings again, as a pickle of the first release lacks their exact values."""
        vars(self).update(state)
        self.__post_init__()

    def probabilities(self, fitness: Iterable[Number]) -> list[Fraction]:
        """Each individual's probability of being selected, in input order."""
        return self._law(self._merits(fitness))

    def sample(self, fitness: Iterable[Number], count: int, *, rng: Random) -> list[int]:
        """`count` independent draws."""
        require_draws(count, rng)
        return list(islice(self._draws(self._merits(fitness), rng), count))

    def settings(self) -> dict[str, Any]:
        """The arguments of `standard_scheme` that build this scheme, fit for JSON."""
        return {"name": self.name, **self._own_settings(), "minimize": bool(self.minimize)}

    def __str__(self) -> str:
        switches = [key.replace("_", " ") for key, on in self.settings().items() if on is True]
        return ", ".join([self._title(), *switches])

    def _title(self) -> str:
        return self.name

    def _merits(self, fitness: Iterable[Number]) -> Merits:
        values = exact_fitness(fitness)
        return [-value for value in values] if self.minimize else values

    def _own_settings(self) -> dict[str, Any]:
        return {}

    @abstractmethod
    def _law(self, merits: Merits) -> list[Fraction]:
        """Each individual's probability, by the scheme's formula."""

    @abstractmethod
    def _draws(self, merits: Merits, rng: Random) -> Iterator[int]:
        """One individual after another, by the scheme's own procedure."""


def by_rank(merits: Merits, below: Callable[[int, int], Fraction]) -> list[Fraction]:
    """Return each individual's probability from `below(k, n)`, the chance of the k worst of n."""
    levels = occupied_levels(merits, 0)
    ranks = accumulate(map(len, levels.members), initial=0)
    edges = [below(k, levels.size) for k in ranks]
    return split_shares(levels, [high - low for low, high in pairwise(edges)])


def require_weight(value: Fraction | float, name: str = "fitness") -> None:
    """Refuse a fitness that no probability is proportional to."""
    if value < 0:
        raise FitnessError(
            f"{name} is negative: {brief(value)}; "
            "proportionate selection needs fitness >= 0, or the window setting"
        )


@dataclass(frozen=True)
class Uniform(StandardScheme):
    """Every individual alike."""

    name = "uniform"

    def _law(self, merits: Merits) -> list[Fraction]:
        return by_rank(merits, uniform_below)

    def _draws(self, merits: Merits, rng: Random) -> Iterator[int]:
        while True:
            yield rng.randrange(len(merits))


@dataclass(frozen=True, kw_only=True)
class Proportionate(StandardScheme):
    """In proportion to fitness ≥ 0 or, with `window`, to the distance from the worst."""

    name = "proportionate"
    window: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        require_switch(self.window, "window")
        if self.minimize and not self.window:
            raise FussError(
                "proportionate selection with minimize needs window, "
                "which selects in proportion to the distance from the worst"
            )

    def _own_settings(self) -> dict[str, Any]:
        return {"window": bool(self.window)}

    def _law(self, merits: Merits) -> list[Fraction]:
        weights = window_weights(merits) if self.window else merits
        for at, weight in enumerate(weights):
            require_weight(weight, f"fitness at position {at}")
        return proportionate_shares(weights)

    def _draws(self, merits: Merits, rng: Random) -> Iterator[int]:
        shares = self._law(merits)
        slots = lcm(*(share.denominator for share in shares))
        edges = list(accumulate(share.numerator * (slots // share.denominator) for share in shares))
        while True:
            yield bisect_right(edges, rng.randrange(slots))


@dataclass(frozen=True)
class Ranking(StandardScheme):
    """Linear in the rank, from (2 − pressure)/n for the worst to pressure/n for the best.

    The pressure "ranks" stands for the weights 1 to n.
    """

    name = "ranking"
    # Equality goes by the exact value, as 1.1 == Fraction(1.1) but the two mean different laws.
    pressure: Number = field(default="3/2", compare=False)
    _fixed: Fraction | None = field(init=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        ranks = isinstance(self.pressure, str) and self.pressure == "ranks"
        fixed = None if ranks else exact_between(self.pressure, "ranking pressure", 1, 2)
        object.__setattr__(self, "_fixed", fixed)

    def pressure_at(self, n: int) -> Fraction:
        """The pressure in a population of n."""
        return ranks_pressure(n) if self._fixed is None else self._fixed

    def _title(self) -> str:
        return f"ranking {self.pressure!s}"

    def _own_settings(self) -> dict[str, Any]:
        return {"pressure": "ranks" if self._fixed is None else exact_text(self._fixed)}

    def _law(self, merits: Merits) -> list[Fraction]:
        pressure = self.pressure_at(len(merits))
        return by_rank(merits, lambda k, n: ranking_below(k, n, pressure))

    def _draws(self, merits: Merits, rng: Random) -> Iterator[int]:
        n = len(merits)
        top, bottom = self.pressure_at(n).as_integer_ratio()
        while True:
            winner = rng.randrange(n)
            if n > 1 and rng.randrange(bottom) < top - bottom:
                rival = (winner + 1 + rng.randrange(n - 1)) % n
                winner = rival if merits[rival] > merits[winner] else winner
            yield winner


@dataclass(frozen=True)
class Tournament(StandardScheme):
    """The fittest of `size` uniform entrants, with replacement unless they are distinct."""

    name = "tournament"
    size: int = 2
    _: KW_ONLY
    distinct_entrants: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        require_whole(self.size, "tournament size", 1, MAX_TOURNAMENT)
        require_switch(self.distinct_entrants, "distinct_entrants")

    def _title(self) -> str:
        return f"tournament {self.size}"

    def _own_settings(self) -> dict[str, Any]:
        return {"entrants": int(self.size), "distinct_entrants": bool(self.distinct_entrants)}

    def _law(self, merits: Merits) -> list[Fraction]:
        below = distinct_tournament_below if self.distinct_entrants else tournament_below
        return by_rank(merits, lambda k, n: below(k, n, int(self.size)))

    def _draws(self, merits: Merits, rng: Random) -> Iterator[int]:
        n = len(merits)
        while True:
            if self.distinct_entrants:
                entrants = rng.sample(range(n), min(int(self.size), n))
            else:
                entrants = [rng.randrange(n) for _ in range(self.size)]
            # The entrants come in random order, so the first of equals is a uniform one.
            yield max(entrants, key=merits.__getitem__)


@dataclass(frozen=True)
class Truncation(StandardScheme):
    """Uniform over the fittest `fraction` of the population, rounded up."""

    name = "truncation"
    fraction: Number = field(default="1/2", compare=False)
    _fraction: Fraction = field(init=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        fraction = exact_between(self.fraction, "truncation fraction", 0, 1)
        if fraction == 0:
            raise FussError("the truncation fraction is 0, which leaves nobody")
        object.__setattr__(self, "_fraction", fraction)

    def kept(self, n: int) -> int:
        """How many ranks of n can be selected."""
        return truncation_size(n, self._fraction)

    def _title(self) -> str:
        return f"truncation {self.fraction!s}"

    def _own_settings(self) -> dict[str, Any]:
        return {"fraction": exact_text(self._fraction)}

    def _law(self, merits: Merits) -> list[Fraction]:
        kept = self.kept(len(merits))
        return by_rank(merits, lambda k, n: truncation_below(k, n, kept))

    def _draws(self, merits: Merits, rng: Random) -> Iterator[int]:
        equals_by_rank = [equals for equals in occupied_levels(merits, 0).members for _ in equals]
        fittest = equals_by_rank[-self.kept(len(merits)) :]
        while True:
            yield rng.choice(rng.choice(fittest))


STANDARD_SCHEMES: dict[str, type[StandardScheme]] = {
    scheme.name: scheme for scheme in (Uniform, Proportionate, Ranking, Tournament, Truncation)
}
# The scheme that each setting belongs to. All of them take `minimize`.
SETTING_OWNERS = {
    "entrants": "tournament",
    "pressure": "ranking",
    "fraction": "truncation",
    "distinct_entrants": "tournament",
    "window": "proportionate",
}


def standard_scheme(
    name: str,
    *,
    entrants: int | None = None,
    pressure: Number | None = None,
    fraction: Number | None = None,
    distinct_entrants: bool = False,
    window: bool = False,
    minimize: bool = False,
) -> StandardScheme:
    """The scheme of this name. A setting that is None or False keeps its default."""
    if not isinstance(name, str) or name not in STANDARD_SCHEMES:
        raise FussError(f"selection is not one of {', '.join(STANDARD_SCHEMES)}: {brief(name)}")
    settings: dict[str, Any] = {
        "entrants": entrants,
        "pressure": pressure,
        "fraction": fraction,
        "distinct_entrants": distinct_entrants or None,
        "window": window or None,
    }
    given = {setting: value for setting, value in settings.items() if value is not None}
    for setting in given:
        if (owner := SETTING_OWNERS[setting]) != name:
            raise FussError(f"{setting} is a setting of {owner} selection, not of {name}")
    if "entrants" in given:
        given["size"] = given.pop("entrants")
    return STANDARD_SCHEMES[name](**given, minimize=minimize)
