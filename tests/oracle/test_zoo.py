"""Every wrong implementation fails under its right name, and every right one passes."""

import numpy as np
import pytest

from fuss_spec.oracle import check
from fuss_spec.oracle.faults import FAULTS
from tests.oracle.right import RIGHT
from tests.oracle.unseen import UNSEEN
from tests.oracle.wrong import WRONG

ZOO = WRONG + UNSEEN
# Gross faults need fewer draws than the default gives. An entry of the zoo may ask for more.
QUICK = {"tolerance": 0.04}


@pytest.mark.parametrize("candidate", RIGHT, ids=lambda candidate: candidate.__name__)
def test_right_ones_pass(candidate):
    report = check(candidate, **QUICK | RIGHT[candidate])
    assert report.passed, str(report)


@pytest.mark.parametrize(("candidate", "faults", "options"), ZOO, ids=[z[0].__name__ for z in ZOO])
def test_wrong_ones_fail_once_under_their_own_name(candidate, faults, options):
    report = check(candidate, **QUICK | options)
    assert not report.passed
    (finding,) = report.data["findings"]
    assert {fault["id"] for fault in finding["faults"]} == faults, str(report)
    if faults and not finding["earlier"] and finding["kind"] != "no-refusal":
        assert finding["confirmed"]
        assert len(finding["fitness"]) <= 4
    if finding["outcomes"] and len(finding["fitness"]) <= 4:
        gaps = [row["observed"] - row["expected"] for row in finding["outcomes"]]
        assert np.abs(gaps).max() > 1e-9


def test_the_zoo_holds_every_known_fault():
    assert set().union(*(faults for _, faults, _ in ZOO)) == set(FAULTS)
