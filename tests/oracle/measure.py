"""The oracle's record, outside CI: python -m tests.oracle.measure {false-alarms,zoo,first-sight}"""

from argparse import ArgumentParser

from fuss_spec.oracle import check
from tests.oracle import elusive, first_sight, right, standard, wrong

# Each set has its selectors, with their options and the right verdict.
SETS = {
    "false-alarms": [(each, options, True) for each, options in right.RIGHT.items()]
    + [(each, options, True) for each, _, options in standard.RIGHT],
    "zoo": [(each, options, False) for each, *_, options in wrong.WRONG + elusive.ELUSIVE]
    + [(each, options, False) for each, *_, options in standard.WRONG],
    "first-sight": [(each, options, False) for each, options in first_sight.WRONG.items()]
    + [(each, options, True) for each, options in first_sight.RIGHT.items()],
}

if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 0), metavar=("FIRST", "LAST"))
    given, runs, errors = parser.parse_args(), 0, 0
    for seed in range(given.seeds[0], given.seeds[1] + 1):
        for selector, options, passes in SETS[given.set]:
            # The wrong ones may keep state from run to run, so they get a process of their own.
            name = f"{getattr(selector, '__module__', '')}:{selector.__name__}"
            target = selector if passes or "functools" in name or name[0] == ":" else name
            report = check(target, **options | {"tolerance": 0.01}, seed=seed)
            runs, errors = runs + 1, errors + (report.passed != passes)
            if report.passed != passes:
                print(f"{selector.__name__}, seed {seed}:\n{report}")
        print(f"Up to seed {seed}: {errors} wrong verdicts in {runs} runs.", flush=True)
