"""The speed of `fuss check` beside its first release: python tests/benchmarks/oracle.py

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
RELEASE = "90478e5"
RIGHT, WRONG = "docs/examples/right.py:select", "docs/examples/wrong.py:select"
TOURNAMENT = "tests/oracle/standard.py:tournament"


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
        "tournament": ("pass", ROOT, TOURNAMENT, "--selection", "tournament", "--entrants", "3"),
        "auto": ("pass", ROOT, TOURNAMENT, "--selection", "auto"),
    }
    times, reports = {name: [] for name in (*runs, "own")}, {}
    for _ in range(7):
        for name, (verdict, *arguments) in runs.items():
            seconds, reports[name] = checked(*arguments)
            assert reports[name]["verdict"] == verdict
            times[name].append(seconds)
        times["own"].append(own_time())
    cost = {name: median(each) for name, each in times.items()} | {"a minute": 60}
    cost["scan"], reports["scan"] = checked(ROOT, "tests/oracle/right.py:scanning")
    assert reports["pass"]["cases"] >= 2_000
    assert reports["scan"]["verdict"] == "pass"

    missed = False
    print("| work | cost | against | ratio | target |\n|---|---|---|---|---|")
    for work, name, against, base, most in (
        ("A pass of the NumPy example", "pass", RELEASE, "old pass", 2 / 3),
        ("The same", "pass", "its own time", "own", 3),
        ("A failure of the three-liner", "failure", RELEASE, "old failure", 1 / 2),
        ("A pass of the plain-Python scan", "scan", "a minute", "a minute", 1),
        ("A pass of a NumPy tournament", "tournament", "the FUSS example", "pass", 1.25),
        ("The same with `--selection auto`", "auto", "the named law", "tournament", 2),
    ):
        ratio = cost[name] / cost[base]
        missed |= ratio > most
        row = f"{work}, on {reports[name]['cases']:,} populations", f"{cost[name]:.2f} s"
        row += f"{against}: {cost[base]:.2f} s", f"{ratio:.2f}"
        print(f"| {' | '.join(row)} | ≤ {most:.3g}{', missed' * (ratio > most)} |")
    return missed


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        sys.exit(main(Path(folder)))
