"""The speed of `fuss check` beside its last release: python tests/benchmarks/oracle.py

It needs the git history, prints a table of docs/benchmarks.md, and exits with 1 on a missed target.
"""

import io
import json
import os
import runpy
import subprocess
import sys
import tarfile
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from fuss_spec.oracle import check

ROOT = Path(__file__).parents[2]
RELEASE = "74c3b5c"
RIGHT, WRONG = "docs/examples/right.py:select", "docs/examples/wrong.py:select"
TOURNAMENT = "tests/oracle/standard.py:tournament"
OF_THREE = "--selection", "tournament", "--entrants", "3"
# Each with the rounds and the size that it must reach.
SLOW = [
    ("The plain-Python scan", ["tests/oracle/right.py:scanning"], 0, 1_000),
    ("DEAP's `selTournament`", ["docs/examples/deap_operators.py:tournament", *OF_THREE], 8, 0),
]


def checked(tree, *arguments):
    """The seconds that one command takes with the code in this tree, and its report."""
    command = [sys.executable, "-m", "fuss_spec.cli", "check", *arguments, "--json"]
    environment = os.environ | {"PYTHONPATH": str(tree / "reference")}
    # As after an install, both trees run from cached bytecode.
    environment |= {"PYTHONDONTWRITEBYTECODE": ""}
    start = perf_counter()
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True)
    return perf_counter() - start, json.loads(done.stdout)


def own_time():
    """The seconds that the NumPy example spends in its own code during one check."""
    select, spent = runpy.run_path(ROOT / RIGHT.partition(":")[0])["select"], []

    def timed(fitness, count, eps, seed):
        start = perf_counter()
        drawn = select(fitness, count, eps, seed)
        spent.append(perf_counter() - start)
        return drawn

    assert check(timed)
    return sum(spent)


def main(release):
    archive = subprocess.check_output(["git", "archive", RELEASE, "reference"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(release, filter="data")
    runs = {
        "pass": ("pass", ROOT, RIGHT),
        "old pass": ("pass", release, RIGHT),
        "failure": ("fail", ROOT, WRONG),
        "old failure": ("fail", release, WRONG),
        "tournament": ("pass", ROOT, TOURNAMENT, *OF_THREE),
        "auto": ("pass", ROOT, TOURNAMENT, "--selection", "auto"),
    }
    times, reports = {name: [] for name in (*runs, "own")}, {}
    for _ in range(7):
        for name, (verdict, *arguments) in runs.items():
            seconds, reports[name] = checked(*arguments)
            assert reports[name]["verdict"] == verdict
            times[name].append(seconds)
        times["own"].append(own_time())
    cost = {name: median(each) for name, each in times.items()}
    assert reports["pass"]["complete"]

    missed = False
    print("| work | cost | against | ratio | target |\n|---|---|---|---|---|")
    for work, name, against, base, most in (
        ("A pass of the NumPy example", "pass", RELEASE, "old pass", 1.3),
        ("The same", "pass", "its own time", "own", 3),
        ("A failure of the three-liner", "failure", RELEASE, "old failure", 1),
        ("A pass of a NumPy tournament", "tournament", "the FUSS example", "pass", 1.25),
        ("The same with `--selection auto`", "auto", "the named law", "tournament", 2),
    ):
        ratio = cost[name] / cost[base]
        missed |= ratio > most
        row = f"{work}, on {reports[name]['cases']:,} populations", f"{cost[name]:.2f} s"
        row += f"{against}: {cost[base]:.2f} s", f"{ratio:.2f}"
        print(f"| {' | '.join(row)} | ≤ {most:.3g}{', missed' * (ratio > most)} |")
    print("\n| slow code, at the default limit | time | rounds | individuals | target |")
    print("|---|---|---|---|---|")
    for work, arguments, rounds, size in SLOW:
        seconds, report = checked(ROOT, *arguments)
        largest = max(row["sizes"][1] for row in report["coverage"])
        missed |= (is_short := report["rounds"] < rounds or largest < size)
        target = f"{rounds} rounds" if rounds else f"{size:,} individuals"
        row = work, f"{seconds:.0f} s", str(report["rounds"]), f"{largest:,}", target
        print(f"| {' | '.join(row)}{', missed' * is_short} |")
    return missed


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        sys.exit(main(Path(folder)))
