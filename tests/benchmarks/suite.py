"""The speed of `fuss check --all`: python tests/benchmarks/suite.py

It times the suite beside its parts, run as commands one after another. It prints a table of
docs/benchmarks.md, and exits with 1 if the target is missed. That target is for two cores.
"""

import json
import os
import shlex
import subprocess
import sys
from time import perf_counter

SUITE = ["check", "fuss_spec.fast:Population", "--all", "--rounds", "4"]
TARGET = 0.65


def time_command(arguments):
    """Return the seconds that a passing `fuss` command takes, and its JSON."""
    command = [sys.executable, "-m", "fuss_spec.cli", *arguments, "--json"]
    # As after an install, it runs from cached bytecode.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    start = perf_counter()
    done = subprocess.run(command, env=environment, capture_output=True, check=True)
    return perf_counter() - start, json.loads(done.stdout)


def main():
    before, suite = time_command(SUITE)
    one_after_another = 0
    for part in suite["reports"]:
        _fuss, *arguments = shlex.split(part["repeat"])
        seconds, alone = time_command(arguments)
        assert alone == part
        one_after_another += seconds
    # The suite runs on both sides of its parts, in case the machine's speed drifts.
    after, _ = time_command(SUITE)
    together = (before + after) / 2

    ratio = together / one_after_another
    is_missed = ratio > TARGET
    target = f"≤ {TARGET}, missed" if is_missed else f"≤ {TARGET}"
    print("| parts | with `--all` | one after another | ratio | target |\n|---|---|---|---|---|")
    cells = len(suite["reports"]), f"{together:.0f} s", f"{one_after_another:.0f} s", f"{ratio:.2f}"
    print("|", " | ".join(map(str, cells)), "|", target, "|")
    return is_missed


if __name__ == "__main__":
    sys.exit(main())
