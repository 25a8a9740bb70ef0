"""`fuss probs`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import nlargest, nsmallest
from math import log
from typing import Any

import click

from fuss_spec import LogValue, deletion_probabilities, pair_probabilities, probabilities
from fuss_spec.cli.negative_values import TakesNegativeValues
from fuss_spec.cli.printing import bar_table, counted, decimal_text, print_json, short_text
from fuss_spec.cli.request import Request, read_request, request_options
from fuss_spec.model.numbers import exact_text, require_at_most
from fuss_spec.model.pairs import Probability
from fuss_spec.model.standard import Tournament

# A table of more rows gives way to a summary.
MAX_ROWS = 200
# A summary has so many of the most likely rows, and as many of the least likely.
SUMMARY_ROWS = 10
# Each entrant adds digits to each probability, and reducing a fraction takes their square.
MAX_TOURNAMENT_WORK = 10_000_000_000


@click.command("probs", cls=TakesNegativeValues)
@request_options()
def command(as_json: bool, **options: Any) -> None:
    """Print exact selection probabilities for the population with these fitness VALUES.

    A value is written like 3, -0.5, 1e-3 or 1/3. Individuals are positions, counted from 0.
    """
    request = read_request(options)
    chances = all_probabilities(request)
    if as_json:
        print_json(as_data(request, chances))
    else:
        print(heading(request, chances), "", *table(request, chances), sep="\n")


def all_probabilities(request: Request) -> Sequence[Probability]:
    """Return the probability of each individual, or of each ordered pair, row after row."""
    if isinstance(request.standard, Tournament):
        work = len(request.fitness) * request.standard.size**2
        require_at_most(work, MAX_TOURNAMENT_WORK, "entrants (squared, times individuals)")
    if request.standard:
        return request.standard.probabilities(request.fitness)
    if request.deletion:
        return deletion_probabilities(request.fitness, eps=request.eps)
    if request.pair is None:
        return probabilities(request.fitness, eps=request.eps)
    matrix = pair_probabilities(request.fitness, eps=request.eps, scheme=request.pair)
    return [chance for row in matrix for chance in row]


def as_data(request: Request, chances: Sequence[Probability]) -> dict[str, object]:
    """Return the whole result, for JSON."""
    data = request.settings_data()
    if isinstance(chances[0], LogValue):
        data["levels"] = chances[0].levels
    entries = [as_entry(chance) for chance in chances]
    if request.pair:
        size = len(request.fitness)
        row_starts = range(0, len(entries), size)
        data["probabilities"] = [entries[start : start + size] for start in row_starts]
    else:
        data["probabilities"] = entries
    return data


def as_entry(chance: Probability) -> str | dict[str, str]:
    """Return a probability for JSON, with each exact number as text."""
    if isinstance(chance, LogValue):
        return {"rational": exact_text(chance.rational), "over_ln": exact_text(chance.over_ln)}
    return exact_text(chance)


def heading(request: Request, chances: Sequence[Probability]) -> str:
    """Return two lines: what was read, and how it is selected from."""
    individuals = counted(len(request.fitness), "individual")
    levels = counted(len(set(request.fitness)), "level")
    lowest = short_text(min(request.fitness))
    highest = short_text(max(request.fitness))

    settings = request.settings_text()
    if request.pair:
        settings += f", {request.pair} pairs"
    if isinstance(chances[0], LogValue):
        settings += f" on a grid of {counted(chances[0].levels, 'point')}"
    return f"{individuals} on {levels} from {lowest} to {highest}\n{settings}"


def table(request: Request, chances: Sequence[Probability]) -> Iterator[str]:
    """Yield every row in input order or, if there are many, the most and the least likely."""
    places = range(len(chances))
    if len(chances) <= MAX_ROWS:
        yield from table_of(places, request, chances)
        return
    sizes = [rough_size(chance) for chance in chances]
    most_likely = nlargest(SUMMARY_ROWS, places, key=sizes.__getitem__)
    # From the other end, so that equal probabilities do not put a row in both lists.
    least_likely = nsmallest(SUMMARY_ROWS, reversed(places), key=sizes.__getitem__)
    falling = [*most_likely, *reversed(least_likely)]
    lines = list(table_of(falling, request, chances))
    yield from lines[:-SUMMARY_ROWS]
    yield "..."
    yield from lines[-SUMMARY_ROWS:]
    yield f"\nThe {SUMMARY_ROWS} most and least likely of {len(chances):,}. --json prints them all."


def rough_size(chance: Probability) -> Fraction | float:
    """Return a value near enough to pick the rows of a summary, and far quicker to compare."""
    if not isinstance(chance, LogValue):
        return chance
    if chance.levels == 1:
        # There is no second term, and ln 1 is 0.
        return float(chance.rational)
    return float(chance.rational) + float(chance.over_ln) / log(chance.levels)


def table_of(
    places: Sequence[int], request: Request, chances: Sequence[Probability]
) -> Iterator[str]:
    """Return the lines of a table that has a row for each of these places in `chances`."""
    rows = []
    heights = []
    for place in places:
        individuals = divmod(place, len(request.fitness)) if request.pair else (place,)
        positions = ", ".join(map(str, individuals))
        fitness = ", ".join(short_text(request.fitness[individual]) for individual in individuals)
        chance = chances[place]
        if isinstance(chance, LogValue):
            exact = str(chance)
            height = Fraction(float(chance))
        else:
            exact = exact_text(chance)
            height = chance
        rows.append([positions, fitness, exact, decimal_text(height)])
        heights.append(height)
    first_title = "pair" if request.pair else "individual"
    return bar_table([first_title, "fitness", "exact", "decimal"], rows, heights)
