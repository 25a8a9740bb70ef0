"""A folder that `fuss reproduce --keep` filled at 74c3b5c still serves. Never write it anew."""

import json
from fractions import Fraction

from fuss_spec import evolution
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.experiments.pressure import occupation_history
from fuss_spec.evolution.experiments.slowdown import Sparing, climb
from fuss_spec.evolution.problems import Ladder, Slope
from tests.cli.test_released_json import assert_holds
from tests.evolution.support import from_released_runs, released_runs


def test_no_run_is_repeated_and_the_same_is_printed():
    assert_holds(from_released_runs(), json.loads(released_runs()["printed.json"]))


def test_todays_code_makes_the_runs_that_were_kept():
    """One of each configuration. So a folder that two releases fill holds one experiment."""
    names = vars(evolution) | {"Fraction": Fraction}
    known = Configuration, Sparing, Ladder, Slope, climb, occupation_history
    names |= {each.__name__: each for each in known}
    kept = [json.loads(text) for name, text in released_runs().items() if name != "printed.json"]
    by_configuration = {each["run"].rpartition(",")[0]: each for each in kept}
    assert sum("(Sparing(" in run for run in by_configuration) == 2 * 2
    for each in by_configuration.values():
        assert_holds(json.loads(json.dumps(eval(each["run"], names))), each["outcome"])
