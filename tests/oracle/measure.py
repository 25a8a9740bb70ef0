"""The oracle's record, outside CI: python -m tests.oracle.measure {false-alarms,zoo,first-sight}

Each check has the default tolerance, and all eight rounds unless it fails. The plain-Python scan
gets six, since the crowds of the others would take it many minutes.
"""

from argparse import ArgumentParser
from collections import Counter

from fuss_spec.oracle import check
from tests.oracle import elusive, first_sight, right, standard, thresholds, wrong
from tests.oracle.truth import untruths

ZOO = wrong.WRONG + elusive.ELUSIVE + thresholds.THRESHOLDS
# Each set has its selectors, with their options, the right verdict and, if known, the causes.
SETS = {
    "false-alarms": [(each, options, True, None) for each, options in right.RIGHT.items()]
    + [(each, options, True, None) for each, _, options in standard.RIGHT],
    "zoo": [(each, options, False, truth) for each, truth, options in ZOO]
    + [(each, options, False, None) for each, *_, options in standard.WRONG],
    "first-sight": [(each, options, False, None) for each, options in first_sight.WRONG.items()]
    + [(each, options, True, None) for each, options in first_sight.RIGHT.items()],
}


def errors(selector, options, passes, truth, seed):
    """The ways in which one check is wrong. It is printed if there are any."""
    # The wrong ones may keep state from run to run, so they get a process of their own.
    name = f"{getattr(selector, '__module__', '')}:{selector.__name__}"
    target = selector if passes or "functools" in name or name[0] == ":" else name
    report = check(target, **options, rounds=6 if selector is right.scanning else 8, seed=seed)
    false, missed = untruths(report, truth) if truth else (None, None)
    ways = {"wrong verdict": report.passed != passes, "false cause": false, "missed cause": missed}
    if found := [way for way in ways if ways[way]]:
        print(f"{selector.__name__}, seed {seed}: {', '.join(found)}\n{report}\n", flush=True)
    return found


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 0), metavar=("FIRST", "LAST"))
    given, counts = parser.parse_args(), Counter()
    for seed in range(given.seeds[0], given.seeds[1] + 1):
        for entry in SETS[given.set]:
            counts.update(["run", *errors(*entry, seed)])
        print(f"Up to seed {seed}: {dict(counts)}", flush=True)
