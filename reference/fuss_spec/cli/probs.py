"""`fuss probs`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import nlargest, nsmallest
from math import log
from typing import Any

import click

from fuss_spec import LogValue, pair_probabilities, probabilities
from fuss_spec.cli.options import (
    Request,
    TakesNegativeValues,
    population_options,
    read_population,
)
from fuss_spec.cli.printing import bar_table, counted, decimal_text, print_json, short_text
from fuss_spec.model.numbers import exact_text, require_at_most
from fuss_spec.model.pairs import Probability
from fuss_spec.model.standard import Tournament

MAX_ROWS = 200
SUMMARY_ROWS = 10
# Each entrant adds digits to each probability, and reducing a fraction takes their square.
MAX_TOURNAMENT_WORK = 10_000_000_000


@click.command("probs", cls=TakesNegativeValues)
@population_options()
def command(as_json: bool, **options: Any) -> None:
    """Print exact selection probabilities for the population with these fitness VALUES.

    A value is written like 3, -0.5, 1e-3 or 1/3. Individuals are positions, counted from 0.
    """
    request = read_population(**options)
    chances = all_probabilities(request)
    if as_json:
        print_json(as_data(request, chances))
    else:
        print(heading(request, chances), "", *table(request, chances), sep="\n")


def all_probabilities(request: Request) -> Sequence[Probability]:
    """One for each individual, or for each ordered pair, row after row."""
    if isinstance(request.standard, Tournament):
        work = len(request.fitness) * request.standard.size**2
        require_at_most(work, MAX_TOURNAMENT_WORK, "entrants (squared, times individuals)")
    if request.standard:
        return request.standard.probabilities(request.fitness)
    if request.pair is None:
        return probabilities(request.fitness, eps=request.eps)
    matrix = pair_probabilities(request.fitness, eps=request.eps, scheme=request.pair)
    return [chance for row in matrix for chance in row]


def as_data(request: Request, chances: Sequence[Probability]) -> dict[str, object]:
    """The whole result, with each exact number as text."""
    data = request.settings_data()
    if isinstance(chances[0], LogValue):
        data["levels"] = chances[0].levels
    entries: list[object] = [
        {"rational": exact_text(chance.rational), "over_ln": exact_text(chance.over_ln)}
        if isinstance(chance, LogValue)
        else exact_text(chance)
        for chance in chances
    ]
    if request.pair:
        size = len(request.fitness)
        entries = [entries[start : start + size] for start in range(0, len(entries), size)]
    return data | {"probabilities": entries}


def heading(request: Request, chances: Sequence[Probability]) -> str:
    """What was read, and how it is selected from."""
    fitness = request.fitness
    lines = [
        f"{counted(len(fitness), 'individual')} on {counted(len(set(fitness)), 'level')}"
        f" from {short_text(min(fitness))} to {short_text(max(fitness))}",
        request.settings_text(),
    ]
    if request.pair:
        lines[-1] += f", {request.pair} pairs"
    if isinstance(chances[0], LogValue):
        lines[-1] += f" on a grid of {counted(chances[0].levels, 'point')}"
    return "\n".join(lines)


def table(request: Request, chances: Sequence[Probability]) -> Iterator[str]:
    """Every row in input order or, if there are many, the two extremes."""
    if len(chances) <= MAX_ROWS:
        yield from rows_at(range(len(chances)), request, chances)
        return
    size_of = list(map(sort_key, chances)).__getitem__
    most = nlargest(SUMMARY_ROWS, range(len(chances)), key=size_of)
    # From the other end, so that equal probabilities do not put a row in both lists.
    least = nsmallest(SUMMARY_ROWS, reversed(range(len(chances))), key=size_of)
    lines = list(rows_at(most + least[::-1], request, chances))
    yield from lines[:-SUMMARY_ROWS]
    yield "..."
    yield from lines[-SUMMARY_ROWS:]
    yield f"\nThe {SUMMARY_ROWS} most and least likely of {len(chances):,}. --json prints them all."


def sort_key(chance: Probability) -> Fraction | float:
    """Near enough to pick the rows of a summary, and far quicker than comparing exactly."""
    if not isinstance(chance, LogValue):
        return chance
    # With one level there is no second term, and ln 1 is 0.
    return float(chance.rational) + float(chance.over_ln) / (log(chance.levels) or 1)


def rows_at(
    places: Sequence[int], request: Request, chances: Sequence[Probability]
) -> Iterator[str]:
    """The table of these places in `chances`."""
    rows, heights = [], []
    for place in places:
        chosen = divmod(place, len(request.fitness)) if request.pair else (place,)
        fitness = ", ".join(short_text(request.fitness[individual]) for individual in chosen)
        chance = chances[place]
        if isinstance(chance, LogValue):
            exact, height = str(chance), Fraction(float(chance))
        else:
            exact, height = exact_text(chance), chance
        rows.append([", ".join(map(str, chosen)), fitness, exact, decimal_text(height)])
        heights.append(height)
    titles = ["pair" if request.pair else "individual", "fitness", "exact", "decimal"]
    return bar_table(titles, rows, heights)
