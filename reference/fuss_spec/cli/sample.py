"""`fuss sample`."""

import secrets
from random import Random
from typing import Any

import click

from fuss_spec import sample, sample_deletions, sample_pairs
from fuss_spec.cli.negative_values import TakesNegativeValues
from fuss_spec.cli.printing import print_json, tell
from fuss_spec.cli.request import Request, read_request, request_options
from fuss_spec.model.numbers import require_count


@click.command("sample", cls=TakesNegativeValues)
@click.option("--count", metavar="K", default=1, help="How many draws. Default: 1.")
# Random(-s) is Random(s), so a negative seed would only seem to be another one.
@click.option("--seed", metavar="S", type=click.IntRange(min=0), help="Default: a new one.")
@request_options()
def command(count: int, seed: int | None, as_json: bool, **options: Any) -> None:
    """Draw individuals or pairs, exactly, from the population with these fitness VALUES.

    Each draw is a line of positions, counted from 0. Settings and seed go to standard error.
    """
    require_count(count, "count")
    request = read_request(options)
    if seed is None:
        seed = secrets.randbits(32)
    draws = draw(request, count, Random(seed))
    if as_json:
        print_json(request.settings_data() | {"seed": seed, "draws": draws})
        return
    tell(f"{request.settings_text()}, seed = {seed}")
    print("".join(map(as_line, draws)), end="")


def draw(request: Request, count: int, rng: Random) -> list[int] | list[tuple[int, int]]:
    """Return draws of individuals, or of pairs if the request has a scheme for them."""
    if request.standard:
        return request.standard.sample(request.fitness, count, rng=rng)
    if request.deletion:
        return sample_deletions(request.fitness, count, eps=request.eps, rng=rng)
    if request.pair is None:
        return sample(request.fitness, count, eps=request.eps, rng=rng)
    return sample_pairs(request.fitness, count, eps=request.eps, scheme=request.pair, rng=rng)


def as_line(drawn: int | tuple[int, int]) -> str:
    """Return the line that shows one draw."""
    if isinstance(drawn, int):
        return f"{drawn}\n"
    first, second = drawn
    return f"{first} {second}\n"
