"""A report beside what is really wrong with a selector, written as `wrong.wrong` describes."""


def told(findings):
    """Each property that is reported, with the ids of its faults."""
    faults = {finding["property"]: set() for finding in findings}
    for finding in findings:
        faults[finding["property"]] |= {fault["id"] for fault in finding["faults"]}
    return faults


def cautioned(report):
    """The properties of the cautions that are not about rounding."""
    cautions = report.data["cautions"]
    return {c["property"] for c in cautions if [f["id"] for f in c["faults"]] != ["rounding"]}


def causes(faults_by_property):
    """Each property, alone and with each of its faults."""
    return {(broken, f) for broken, faults in faults_by_property.items() for f in ("", *faults)}


def untruths(report, truth):
    """The causes that are reported but not there, and those that are there but not reported."""
    parts = [word.rstrip("?").partition(":") for word in truth.split()]
    real = causes({broken: filter(None, faults.split("+")) for broken, _, faults in parts})
    rare = {(word.rstrip("?"), "") for word in truth.split() if word.endswith("?")}
    reported = causes(told(report.data["findings"]))
    return reported - real, real - rare - reported
