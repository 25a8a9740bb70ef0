"""A folder that `fuss reproduce --keep` filled at a release still serves. Never write it anew."""

import json
from fractions import Fraction
from functools import cache

import pytest

from fuss_spec import evolution
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.experiments.pressure import occupation_history
from fuss_spec.evolution.experiments.slowdown import Sparing, climb
from fuss_spec.evolution.problems import Ladder, Slope
from tests.cli.test_released_json import assert_holds
from tests.evolution.support import RELEASES_THAT_KEEP, from_released_runs, released_runs


@pytest.mark.parametrize("release", RELEASES_THAT_KEEP)
def test_no_run_is_repeated_and_the_same_is_printed(release):
    printed = json.loads(released_runs(release)["printed.json"])
    assert_holds(from_released_runs(release), printed)


def one_run_of_each_configuration(release):
    files = released_runs(release)
    kept = [json.loads(text) for name, text in files.items() if name != "printed.json"]
    return {each["run"].rpartition(",")[0]: each for each in kept}


def test_todays_code_makes_the_runs_that_were_kept():
    """One of each configuration. So a folder that two releases fill holds one experiment."""
    names = vars(evolution) | {"Fraction": Fraction}
    known = Configuration, Sparing, Ladder, Slope, climb, occupation_history
    names |= {each.__name__: each for each in known}
    # Most runs are in both releases' folders, and are made once.
    today = cache(lambda run: json.loads(json.dumps(eval(run, names))))
    for release in RELEASES_THAT_KEEP:
        by_configuration = one_run_of_each_configuration(release)
        assert sum("(Sparing(" in run for run in by_configuration) == 2 * 2
        for each in by_configuration.values():
            assert_holds(today(each["run"]), each["outcome"])
