"""`fuss sample` passes on the model's draws, whose distribution is tested with the model."""

import json
from random import Random

import click
import pytest

from fuss_spec import FussError, sample, sample_pairs


def test_draws_are_the_models(output):
    expected = sample([-3, 0, 5], 50, eps=1, rng=Random(0))
    line = "sample -3 0 5 --eps 1 --count 50 --seed 0"
    assert output(line).splitlines() == list(map(str, expected))
    assert json.loads(output(line, "--json")) == {
        "version": 1,
        "eps": "1",
        "auto": False,
        "pair": None,
        "seed": 0,
        "draws": expected,
    }


@pytest.mark.parametrize("scheme", ["independent", "dependent", "correlated"])
def test_pairs_are_the_models(output, scheme):
    expected = sample_pairs([0, 2, 2], 50, eps="auto", scheme=scheme, rng=Random(4))
    line = f"sample 0 2 2 --count 50 --seed 4 --pair {scheme}"
    assert output(line).splitlines() == [f"{first} {second}" for first, second in expected]
    assert json.loads(output(line, "--json"))["draws"] == list(map(list, expected))


def test_the_chosen_seed_is_told_and_repeats_the_draws(fuss, output):
    line = "sample 0 1 1 1 5 --count 40"
    first = fuss(*line.split())
    assert first.stderr.startswith("fuss: eps = 5/4 (auto), seed = ")
    assert output(line, "--seed", first.stderr.split()[-1]) == first.stdout
    data = json.loads(output(line, "--json"))
    assert json.loads(output(line, "--json", "--seed", data["seed"])) == data


def test_one_draw_unless_told_otherwise(output):
    assert output("sample 7") == "0\n"
    assert output("sample 7 --count 0") == ""


@pytest.mark.parametrize(
    ("option", "message"),
    [("--count -1", "count is not"), ("--count 10000001", "too many draws"), ("--seed -1", "-1")],
)
def test_bad_options(output, option, message):
    with pytest.raises((FussError, click.UsageError), match=message):
        output(f"sample 1 2 {option}")
