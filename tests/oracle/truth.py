"""A report beside what is really wrong with a selector, written as `wrong.wrong` describes."""

import json

from fuss_spec.oracle import Report
from fuss_spec.oracle.explain.faults import KNOWN


def told(findings):
    """Each property that is reported, with the ids of its faults."""
    faults = {finding["property"]: set() for finding in findings}
    for finding in findings:
        faults[finding["property"]] |= {fault["id"] for fault in finding["faults"]}
    return faults


def cautioned(report):
    """The properties of the cautions that are not about the limits of floats."""
    floats = ["rounding"], ["extreme"]
    cautions = report.data["cautions"]
    return {c["property"] for c in cautions if [f["id"] for f in c["faults"]] not in floats}


def causes(faults_by_property):
    """Each property, alone and with each of its faults."""
    return {(broken, f) for broken, faults in faults_by_property.items() for f in ("", *faults)}


def untruths(report, truth):
    """The causes that are told but not there, and the known faults of a told property left out.

    A check ends at its first failures, so a second property need not be told. Nor need a fault
    with a "?", which another one fits as well.
    """
    parts = [word.partition(":") for word in truth.replace("?", "").split()]
    real = causes({broken: filter(None, faults.split("+")) for broken, _, faults in parts})
    reported = causes(told(report.data["findings"]))
    due = {(p, f) for p, f in real if (p, "") in reported and f in (*KNOWN, "other-law")}
    return reported - real, {(p, f) for p, f in due - reported if f"{f}?" not in truth}


def assert_tells_the_truth(report, truth):
    assert (report.passed, untruths(report, truth)) == (False, (set(), set())), str(report)
    assert str(Report(json.loads(json.dumps(report.data)))) == str(report)


def target(selector, truth):
    """One that remembers earlier calls needs a process of its own, to be restarted."""
    remembers = "history" in truth and not isinstance(selector, type)
    return f"{selector.__module__}:{selector.__name__}" if remembers else selector
