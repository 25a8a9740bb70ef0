"""A folder that `fuss reproduce --keep` filled at 74c3b5c still serves. Never write it anew."""

import json
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from pathlib import Path

import pytest
from click.testing import CliRunner

from fuss_spec.cli import reproduce
from fuss_spec.evolution import configuration
from fuss_spec.evolution.experiments.slowdown import Sparing, climb
from fuss_spec.evolution.problems import Slope
from tests.cli.test_released_json import assert_holds


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with zipfile.ZipFile(Path(__file__).with_name("released") / "74c3b5c/keep.zip") as archive:
        archive.extractall(folder)
    return folder


def test_no_run_is_repeated_and_the_same_is_printed(released, monkeypatch):
    monkeypatch.setattr(configuration, "evolve", lambda *_, **__: pytest.fail("a run was repeated"))
    with ThreadPoolExecutor(1) as executor:
        monkeypatch.setattr(reproduce, "working", lambda _: nullcontext(executor))
        words = ["continuous-slowdown", "standard-takeover", "--keep", str(released / "keep")]
        done = CliRunner().invoke(reproduce.command, [*words, "--json"], catch_exceptions=False)
    assert_holds(json.loads(done.stdout), json.loads((released / "printed.json").read_text()))


def test_keep_best_makes_the_very_runs_that_were_kept(released):
    """So a folder that is half filled by each release holds one experiment."""
    kept = [json.loads(path.read_text()) for path in (released / "keep").iterdir()]
    sparing = [each for each in kept if each["run"].startswith("climb(Sparing(")]
    assert len(sparing) == 2 * 2 * 10
    names = {"climb": climb, "Sparing": Sparing, "Slope": Slope}
    for each in sparing:
        assert list(eval(each["run"], names)) == pytest.approx(each["outcome"], abs=1e-12)
