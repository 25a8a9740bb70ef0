"""Every right implementation passes, and every wrong one fails and is told no false cause.

A check ends with its first failure, so a wrong one runs only for the rounds that it needs.
"""

import pytest

from fuss_spec.evolution import Truncation
from fuss_spec.model.standard import standard_scheme
from fuss_spec.oracle import check
from fuss_spec.oracle.explain.faults import KNOWN
from tests.oracle import standard
from tests.oracle.elusive import ELUSIVE
from tests.oracle.right import RIGHT
from tests.oracle.thresholds import THRESHOLDS
from tests.oracle.truth import assert_tells_the_truth, cautioned, target, told
from tests.oracle.wrong import WRONG, constant_seed

ZOO = WRONG + ELUSIVE + THRESHOLDS
# These rounds have the traps, and so every caution. `measure.py` runs the right ones in full.
QUICK = {"rounds": 2}


def name_of(value):
    return getattr(value, "__name__", "")


@pytest.mark.parametrize("candidate", RIGHT, ids=name_of)
def test_right_ones_pass(candidate):
    report = check(candidate, **QUICK, **RIGHT[candidate])
    assert (report.passed, cautioned(report)) == (True, set()), str(report)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("candidate", "truth", "options"), ZOO, ids=[name_of(entry[0]) for entry in ZOO]
)
def test_wrong_ones_fail_and_are_told_no_false_cause(candidate, truth, options):
    report = check(target(candidate, truth), rounds=8, **options)
    assert_tells_the_truth(report, truth)
    for finding in report.data["findings"]:
        assert finding["confirmed"], str(report)
        assert not finding["faults"] or len(finding["fitness"]) <= 7, str(report)


def test_the_zoo_holds_every_known_fault():
    words = " ".join(truth for _, truth, _ in ZOO).replace(":", " ").replace("+", " ").split()
    assert set(KNOWN) - set(words) == {"outside"}  # That one is among the standard schemes.


@pytest.mark.slow
@pytest.mark.parametrize(
    ("candidate", "cautions", "options"),
    standard.RIGHT,
    ids=[name_of(s[0]) for s in standard.RIGHT],
)
def test_each_convention_passes_and_auto_finds_it(candidate, cautions, options):
    found = check(candidate, selection="auto", totals_only="totals_only" in options, **QUICK)
    assert (found.passed, cautioned(found)) == (True, cautions), str(found)
    settings = {key: x for key, x in options.items() if key not in ("selection", "totals_only")}
    expected = standard_scheme(options["selection"], **settings).settings()
    assert expected.items() <= found.data["selection"].items()
    assert f"--selection {options['selection']} " in found.data["pin"]


@pytest.mark.parametrize(
    ("candidate", "broken", "says", "options"),
    standard.WRONG,
    ids=[name_of(s[0]) for s in standard.WRONG],
)
def test_the_faults_of_libraries_are_found(candidate, broken, says, options):
    report = check(candidate, **QUICK | options)
    assert set() < set(told(report.data["findings"])) <= broken, str(report)
    summaries = [fault["summary"] for f in report.data["findings"] for fault in f["faults"]]
    assert says in " ".join(summaries) if says else not summaries, str(report)


@pytest.mark.parametrize(
    ("candidate", "rounding"),
    [
        (standard.truncation_down, "down"),
        (standard.truncation_to_nearest, "to nearest, a half to even"),
    ],
)
def test_the_report_says_how_the_truncation_rounds(candidate, rounding):
    assert f"rounded {rounding}." in str(check(candidate, selection="truncation", rounds=1))


def test_dependence_suggests_totals_only_and_pins_nothing():
    data = check(standard.universal, selection="auto", **QUICK).data
    assert (data["verdict"], data["selection"], data["pin"]) == ("fail", None, None)
    assert data["findings"][0]["clues"][0].endswith("add --totals-only")
    assert "--totals-only" not in str(check(constant_seed, **QUICK))


def test_totals_only_still_holds_the_totals():
    def squared(fitness, count, seed):
        return standard.comb(
            [min(value, 1e9) * min(abs(value), 1e9) for value in fitness], count, seed
        )

    report = check(squared, selection="proportionate", totals_only=True, **QUICK)
    assert "shares" in told(report.data["findings"])


def test_auto_gives_the_nearest_law_if_none_fits():
    report = check(standard.entrants_from_the_top, selection="auto", **QUICK)
    assert (report.passed, report.data["selection"], report.data["pin"]) == (False, None, None)
    assert "The nearest law is a tournament of 2" in str(report)
    assert report.data["findings"][0]["count"] < len(report.data["findings"][0]["fitness"])


@pytest.mark.parametrize(("name", "eps"), [("bisecting", "auto"), ("weighted", None)])
def test_auto_finds_fuss_too(name, eps):
    (candidate,) = (each for each in RIGHT if name_of(each) == name)
    data = check(candidate, selection="auto", rounds=1).data
    assert (data["verdict"], data["selection"], data["eps"]) == ("pass", {"name": "fuss"}, eps)


@pytest.mark.parametrize("fraction", ["1/49", "0.7"])
def test_a_fraction_that_floats_round_badly_is_checked_all_the_same(fraction):
    law = Truncation(fraction).probabilities
    report = check(law, selection="truncation", fraction=fraction, probabilities=True, **QUICK)
    assert (report.passed, report.data["coverage"][0]["cases"]) == (True, 9)


def test_a_caution_on_equals_hides_no_crash_on_equals():
    def select(fitness, count, seed):
        if len(set(fitness)) > 1:
            return standard.tournament(fitness, count, seed, 2)
        return [0] * count if len(fitness) == 3 else 1 / 0

    report = check(select, selection="tournament", **QUICK)
    assert set(told(report.data["findings"])) == {"answer"}
