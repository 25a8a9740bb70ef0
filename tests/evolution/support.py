"""What the tests of the evolutionary algorithm share."""

import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch
from zipfile import ZipFile

from click.testing import CliRunner
from scipy.stats import binomtest

from fuss_spec.cli import reproduce

# Each call of `assert_drawn_from` fails a right sampler with at most this probability.
FALSE_ALARM = 1e-7
RELEASES_THAT_KEEP = ("74c3b5c", "1e01b6f")
RELEASED_EXPERIMENTS = ("continuous-slowdown", "standard-takeover")


def assert_drawn_from(draws, probabilities):
    """An exact binomial test for each outcome, with the false alarms shared among them."""
    seen = Counter(draws)
    assert set(seen) <= {outcome for outcome, chance in probabilities.items() if chance}
    for outcome, chance in probabilities.items():
        tail = binomtest(seen[outcome], len(draws), float(chance)).pvalue
        assert tail > FALSE_ALARM / len(probabilities), (outcome, seen[outcome], chance)


def reproduce_here(*words):
    """`fuss reproduce`, with a thread in place of its processes."""
    with patch.object(reproduce, "working", lambda _: ThreadPoolExecutor(1)):
        return CliRunner().invoke(reproduce.command, list(map(str, words)), catch_exceptions=False)


def open_kept(release):
    return ZipFile(Path(__file__).with_name("released") / release / "keep.zip")


def released_runs(release):
    """The content of each file in a release's archive, by name."""
    with open_kept(release) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.endswith(".json")}


@cache
def from_released_runs(release):
    """What is printed today from the runs that a release kept. Any other run is an error."""
    refusal = patch("fuss_spec.evolution.configuration.evolve", side_effect=AssertionError)
    with TemporaryDirectory() as folder, open_kept(release) as archive, refusal:
        archive.extractall(folder)
        done = reproduce_here(*RELEASED_EXPERIMENTS, "--keep", Path(folder, "keep"), "--json")
    return json.loads(done.stdout)
