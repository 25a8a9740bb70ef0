"""What keeps a pass in CI from meaning less than it seems to."""

import json
from pathlib import Path

import pytest

from fuss_spec.oracle import Report, assert_conforms, check
from tests.oracle import awkward, right

ROOT = Path(__file__).parents[2]
CAUTIONED = "tests.oracle.awkward:reverses_its_argument"


@pytest.mark.parametrize("more", [[], ["--all"]])
def test_fail_on_caution_gives_status_1_to_a_pass_with_a_caution(fuss, more):
    words = ("check", CAUTIONED, "--rounds", 1, "--json", *more)
    lenient = fuss(*words, cwd=ROOT)
    strict = fuss(*words, "--fail-on-caution", cwd=ROOT)
    data = json.loads(strict.stdout)
    assert (lenient.returncode, strict.returncode, data["verdict"]) == (0, 1, "pass")
    assert "1 caution, so --fail-on-caution makes the exit status 1" in str(Report(data))


def test_in_python_it_raises_for_a_caution_alone():
    with pytest.raises(AssertionError, match="changed the list"):
        assert_conforms(awkward.reverses_its_argument, fail_on_caution=True, rounds=1)
    assert check(right.weighted, fail_on_caution=True, rounds=1)


@pytest.mark.parametrize(
    ("line", "overridden"),
    [
        ("check tests.oracle.right:dependent --rounds 1 {} --pair dependent", "--pair independent"),
        ("probs 0 -1 3 {} --eps 1 --pair dependent", "--pair=independent"),
    ],
)
def test_an_option_that_is_given_twice_keeps_its_last_value_with_a_note(fuss, line, overridden):
    twice = fuss(*line.format(overridden).split(), cwd=ROOT)
    once = fuss(*line.format("").split(), cwd=ROOT)
    assert (twice.returncode, twice.stdout, once.stderr) == (0, once.stdout, "")
    assert twice.stderr == (
        "fuss: note: --pair was given more than once; only the last counts: dependent\n"
    )
