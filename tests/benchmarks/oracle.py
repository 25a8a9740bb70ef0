"""The speed of `fuss check`: python tests/benchmarks/oracle.py

It prints the tables of docs/benchmarks.md, and exits with 1 on a missed target.
"""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path
from statistics import median
from time import perf_counter

from fuss_spec.oracle import check

ROOT = Path(__file__).parents[2]
RIGHT, WRONG = "docs/examples/right.py:select", "docs/examples/wrong.py:select"
TOURNAMENT = "tests/oracle/standard.py:tournament"
OF_THREE = "--selection", "tournament", "--entrants", "3"
# Each with the rounds and the size that it must reach.
SLOW = [
    ("The plain-Python scan", ["tests/oracle/right.py:scanning"], 0, 1_000),
    ("DEAP's `selTournament`", ["docs/examples/deap_operators.py:tournament", *OF_THREE], 8, 0),
]


def checked(*arguments):
    """The seconds that one command takes, and its report."""
    command = [sys.executable, "-m", "fuss_spec.cli", "check", *arguments, "--json"]
    # As after an install, it runs from cached bytecode.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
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


def main():
    runs = {
        "pass": ("pass", RIGHT),
        "failure": ("fail", WRONG),
        "tournament": ("pass", TOURNAMENT, *OF_THREE),
        "auto": ("pass", TOURNAMENT, "--selection", "auto"),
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
        ("A pass of the NumPy example", "pass", "its own time", "own", 3),
        ("A failure of the three-liner", "failure", "that pass", "pass", 1),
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
        seconds, report = checked(*arguments)
        largest = max(row["sizes"][1] for row in report["coverage"])
        missed |= (is_short := report["rounds"] < rounds or largest < size)
        target = f"{rounds} rounds" if rounds else f"{size:,} individuals"
        row = work, f"{seconds:.0f} s", str(report["rounds"]), f"{largest:,}", target
        print(f"| {' | '.join(row)}{', missed' * is_short} |")
    return missed


if __name__ == "__main__":
    sys.exit(main())
