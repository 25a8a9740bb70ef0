"""`fuss sample`."""

import secrets
from random import Random
from typing import Any

import click

from fuss_spec import sample, sample_pairs
from fuss_spec.cli.options import (
    Request,
    TakesNegativeValues,
    population_options,
    read_population,
)
from fuss_spec.cli.printing import print_json, tell
from fuss_spec.model.numbers import require_count


@click.command("sample", cls=TakesNegativeValues)
@click.option("--count", metavar="K", default=1, help="How many draws. Default: 1.")
# Random(-s) is Random(s), so a negative seed would only seem to be another one.
@click.option("--seed", metavar="S", type=click.IntRange(min=0), help="Default: a new one.")
@population_options()
def command(count: int, seed: int | None, as_json: bool, **options: Any) -> None:
    """Draw individuals or pairs, exactly, from the population with these fitness VALUES.

    Each draw is a line of positions, counted from 0. Settings and seed go to standard error.
    """
    require_count(count, "count")
    request = read_population(**options)
    seed = secrets.randbits(32) if seed is None else seed
    draws = draw(request, count, Random(seed))
    if as_json:
        print_json(request.settings_data() | {"seed": seed, "draws": draws})
        return
    tell(f"{request.settings_text()}, seed = {seed}")
    lines = (f"{each}\n" if isinstance(each, int) else f"{each[0]} {each[1]}\n" for each in draws)
    print("".join(lines), end="")


def draw(request: Request, count: int, rng: Random) -> list[int] | list[tuple[int, int]]:
    """Individuals, or pairs if the request has a scheme for them."""
    fitness, eps = request.fitness, request.eps
    if request.standard:
        return request.standard.sample(fitness, count, rng=rng)
    if request.pair is None:
        return sample(fitness, count, eps=eps, rng=rng)
    return sample_pairs(fitness, count, eps=eps, scheme=request.pair, rng=rng)
