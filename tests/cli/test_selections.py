"""`--selection` and its settings, in `probs`, `sample` and `run`."""

import json
import re
from random import Random

import click
import pytest

from fuss_spec import FussError
from fuss_spec.cli.main import run
from fuss_spec.evolution import Tournament


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("uniform", "1/4 1/4 1/4 1/4"),
        ("uniform --minimize", "1/4 1/4 1/4 1/4"),
        ("proportionate", "4/9 1/9 2/9 2/9"),
        ("proportionate --window", "3/5 0 1/5 1/5"),
        ("proportionate --window --minimize", "0 3/7 2/7 2/7"),
        ("ranking", "3/8 1/8 1/4 1/4"),
        ("ranking --pressure 1.2", "3/10 1/5 1/4 1/4"),
        ("ranking --pressure ranks --minimize", "1/10 2/5 1/4 1/4"),
        ("tournament", "7/16 1/16 1/4 1/4"),
        ("tournament --entrants 3 --distinct-entrants", "3/4 0 1/8 1/8"),
        ("truncation", "1/2 0 1/4 1/4"),
        ("truncation --fraction 0.1 --minimize", "0 1 0 0"),
    ],
)
def test_probabilities(output, options, expected):
    line = f"probs 4 1 2 2 --selection {options}"
    assert json.loads(output(line, "--json"))["probabilities"] == expected.split()
    assert [row.split()[2] for row in output(line).splitlines()[4:]] == expected.split()


def test_draws_are_the_models_and_the_settings_are_told(output):
    scheme = Tournament(3, distinct_entrants=True, minimize=True)
    options = "-3 0 5 5 9 --selection tournament --entrants 3 --distinct-entrants --minimize"
    assert json.loads(output(f"sample {options} --count 50 --seed 2 --json")) == {
        "version": 1,
        "eps": None,
        "auto": False,
        "pair": None,
        "selection": {
            "name": "tournament",
            "entrants": 3,
            "distinct_entrants": True,
            "minimize": True,
        },
        "seed": 2,
        "draws": scheme.sample([-3, 0, 5, 5, 9], 50, rng=Random(2)),
    }
    assert "selection = tournament 3, distinct entrants, minimize\n" in output(f"probs {options}")


@pytest.mark.parametrize(
    "line", ["probs 0 1 5", "probs 0 1 5 --json", "sample 0 1 5 --count 30 --seed 1"]
)
def test_fuss_is_the_default_and_has_no_direction(output, line):
    assert output(line) == output(f"{line} --selection fuss --minimize")


@pytest.mark.parametrize(
    ("line", "idle"),
    [
        ("probs 0 1", "--minimize"),
        ("sample 0 1 --seed 1", "--minimize"),
        ("run deceptive --delta 0.5 --trials 1", "--pair independent"),
        ("run deceptive --delta 0.5 --trials 1", "--workers 2"),
        ("run tsp --budget 9 --trials 1 --selection random", "--mutation 1-opt"),
    ],
)
def test_an_option_that_changes_nothing_gets_a_note(line, idle, capsys):
    assert run([*line.split(), "--json"]) == 0
    plain = capsys.readouterr()
    assert run([*line.split(), *idle.split(), "--json"]) == 0
    noted = capsys.readouterr()
    assert noted.out.replace("1-opt", "both") == plain.out
    assert plain.err == ""
    assert re.fullmatch(f"fuss: note: {idle.split()[0]} .*no effect.*\n", noted.err)


@pytest.mark.parametrize("command", ["probs", "sample"])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--entrants 0", "--entrants needs --selection tournament"),
        ("--selection ranking --distinct-entrants", "--distinct-entrants needs --selection tourn"),
        ("--selection tournament --pressure ranks", "--pressure needs --selection ranking"),
        ("--selection uniform --fraction 1", "--fraction needs --selection truncation"),
        ("--window", "--window needs --selection proportionate"),
        ("--selection ranking --eps auto", "--eps needs --selection fuss"),
        ("--selection ranking --pair dependent", "--pair needs --selection fuss"),
        ("--selection proportionate --minimize", "--minimize needs --window"),
        ("--selection proportionate", "position 1 is negative: -2.*window"),
        ("--selection tournament --entrants 0", "tournament size"),
        ("--selection truncation --fraction 50", "fraction is not from 0 to 1"),
    ],
)
def test_refusals(output, command, options, message):
    with pytest.raises((FussError, click.UsageError), match=message):
        output(f"{command} 1 -2 {options}")


def test_only_exact_probabilities_limit_a_large_tournament(output):
    options = f"{'1 ' * 101} --selection tournament --entrants 10000"
    with pytest.raises(FussError, match="too many entrants"):
        output(f"probs {options}")
    assert 0 <= int(output(f"sample {options}")) < 101


@pytest.mark.parametrize(
    ("selection", "setting"),
    [
        ("proportionate", "--window"),
        ("ranking", "--pressure ranks"),
        ("tournament", "--distinct-entrants"),
    ],
)
def test_settings_reach_a_run(output, selection, setting):
    line = f"run tsp --cities 20 --budget 150 --trials 1 --json --selection {selection}"
    assert json.loads(output(line))["lengths"] != json.loads(output(f"{line} {setting}"))["lengths"]
