"""`fuss probs`. The expected values are worked out from the paper's formulas."""

import json

import click
import pytest

from fuss_spec import FussError


def test_the_table(output):
    assert output("probs 0 1 1 1 5 --eps 0").splitlines() == [
        "5 individuals on 3 levels from 0 to 5",
        "eps = 0",
        "",
        "individual  fitness  exact   decimal",
        "         0        0   1/10       0.1  ######",
        "         1        1    1/6  0.166667  ##########",
        "         2        1    1/6  0.166667  ##########",
        "         3        1    1/6  0.166667  ##########",
        "         4        5    2/5       0.4  ########################",
    ]


def test_eps_is_auto_unless_given_and_is_shown(output):
    assert "eps = 5/4 (auto)\n" in output("probs 5 1 1 1 0")
    assert json.loads(output("probs 5 1 1 1 0 --json")) == {
        "version": 1,
        "eps": "5/4",
        "auto": True,
        "pair": None,
        "probabilities": ["21/50", "2/15", "2/15", "2/15", "9/50"],
    }


@pytest.mark.parametrize(
    ("scheme", "matrix"),
    [
        ("independent", [["1/4", "1/8", "1/8"], ["1/8", "1/16", "1/16"], ["1/8", "1/16", "1/16"]]),
        ("dependent", [["1/2", "0", "0"], ["0", "1/8", "1/8"], ["0", "1/8", "1/8"]]),
    ],
)
def test_pairs_are_a_matrix(output, scheme, matrix):
    assert json.loads(output("probs 0 2 2 --json --pair", scheme))["probabilities"] == matrix


def test_correlated_pairs(output):
    data = json.loads(output("probs 0 1 2 --pair correlated --json"))
    assert data["levels"] == 3
    assert data["probabilities"][0] == [
        {"rational": "1/3", "over_ln": "-5/36"},
        {"rational": "0", "over_ln": "1/12"},
        {"rational": "0", "over_ln": "1/18"},
    ]
    text = output("probs 0 1 2 --pair correlated")
    assert "0, 0     0, 0  1/3 - (5/36)/ln 3   0.206911  ########################\n" in text


def test_one_level_of_correlated_pairs(output):
    assert "1/400" in output("probs --pair correlated", *[7] * 20)


@pytest.mark.parametrize(
    ("word", "shown"),
    [("-3", "-3"), ("-.5", "-0.5"), ("-1e3", "-1000"), ("-1/3", "-1/3"), ("−2", "-2")],
)
@pytest.mark.parametrize("line", ["{} 4", "4 --eps 1 {}", "--eps=1 {} 4", "4 -- {}"])
def test_negative_values_need_no_dashes(output, line, word, shown):
    assert f"from {shown} to 4\n" in output("probs " + line.format(word))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1 -inf", "position 1 is not a finite number: '-inf'"),
        ("-NaN", "position 0 is not a finite number: '-NaN'"),
        ("1 2 -3h", "position 2 is not a finite number: '-3h'"),
        ("1,2,3", "position 0 .* one by one"),
        ("-", "put --file before it"),
        ("1 1e999999999", "position 1 is past the limit"),
        ("1 2 --eps -1", "eps is negative: '-1'"),
        ("1 2 --eps", "--eps needs a value"),
        ("1 2 --esp 1", "No such option.*--esp"),
        ("1 2 -eps 1", "No such option.*-eps"),
        ("1 2 -x", "No such option.*-x"),
        ("1 2 --json=1", "does not take a value"),
        ("", "either fitness values or --file"),
        ("1 --file f", "either fitness values or --file"),
        ("1 --last-line 2", "--last-line needs --file"),
        ("0 1 --eps 0.3 --pair correlated", "or auto"),
        ("0 1 --eps 1e-9 --pair correlated", "too many grid points"),
    ],
)
def test_bad_arguments(output, line, message):
    with pytest.raises((FussError, click.UsageError), match=message):
        output(f"probs {line}")


def test_thousands_of_digits_print_in_full(output):
    exact = "1/2" + "0" * 5000
    assert json.loads(output("probs 0 1 1e5000 --eps 0 --json"))["probabilities"][0] == exact
    assert f" {exact}  " in output("probs 0 1 1e5000 --eps 0")
    assert "5e-5001" in output("probs 0 1 1e5000 --eps 0")


def test_a_rounded_fitness_value_is_marked(output):
    assert " ~0.123456789012346 " in output("probs 0 0.1234567890123456789012345678901")


def test_a_narrow_terminal_shortens_only_the_bar(output, monkeypatch):
    monkeypatch.setenv("COLUMNS", "10")
    assert output("probs 0 1 1 1 5 --eps 0").endswith("4        5    2/5       0.4  ####\n")


def test_a_large_population_gets_a_summary_but_complete_json(output):
    values = [*range(999), 2000]
    lines = output("probs --eps 0", *values).splitlines()
    assert len(lines) == 27
    assert lines[4].split()[:3] == ["998", "998", "1003/4000"]
    assert lines[-3].split()[:3] == ["0", "0", "1/4000"]
    assert "of 1,000. --json" in lines[-1]
    assert len(json.loads(output("probs --json", *values))["probabilities"]) == 1000


def test_many_pairs_get_a_summary(output):
    lines = output("probs --pair correlated", *range(20)).splitlines()
    assert lines[4].split()[:2] == ["0,", "0"]
    assert lines[-3].split()[:5] == ["19,", "0", "19,", "0", "(1/800)/ln"]
