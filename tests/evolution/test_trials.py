"""Trials on executors, and pools that stop when they are told to."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from fuss_spec.evolution import run_trials
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.pool import Pool
from fuss_spec.evolution.problems import deceptive

SLEEPERS = """
import os, sys, time
from fuss_spec.evolution import run_trials

def trial(seed):
    os.write(1, b"running\\n")
    time.sleep(100)

if __name__ == "__main__":
    try:
        run_trials(trial, 50, seed=1)
    except KeyboardInterrupt:
        sys.exit(130)
"""


def test_results_depend_on_neither_the_executor_nor_the_count():
    trial = Configuration(deceptive(0.25, 2), "fuss", 10_000).time
    with ThreadPoolExecutor(3) as threads, Pool(1) as single:
        many = run_trials(trial, 600, seed=1, executor=threads)
        assert run_trials(trial, 300, seed=1, executor=single) == many[:300]
        assert run_trials(trial, 20, seed=2, executor=threads) != many[:20]
    assert run_trials(trial, 20, seed=1) == many[:20]


def test_seeds_differ_and_progress_rises_to_one():
    shown = []
    with ThreadPoolExecutor(2) as threads:
        seeds = run_trials(int, 1000, seed=1, executor=threads, progress=shown.append)
        seeds += run_trials(int, 1000, seed=2, executor=threads)
    assert len(set(seeds)) == 2000
    assert shown == sorted(shown)
    assert shown[-1] == 1


def test_an_error_cancels_the_rest():
    begun = []

    def trial(seed):
        begun.append(seed)
        time.sleep(0.05)
        raise ZeroDivisionError

    with ThreadPoolExecutor(1) as threads, pytest.raises(ZeroDivisionError):
        run_trials(trial, 200, seed=1, executor=threads)
    assert len(begun) < 200


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize("how", ["Ctrl-C", "killed"])
def test_workers_end_with_their_parent(how, tmp_path):
    script = tmp_path / "sleepers.py"
    script.write_text(SLEEPERS)
    with subprocess.Popen(
        [sys.executable, script],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A test run in the background would otherwise pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as parent:
        assert parent.stdout.readline() == b"running\n"
        if how == "Ctrl-C":
            os.killpg(parent.pid, signal.SIGINT)
        else:
            parent.kill()
        # The pipes stay open for as long as any worker lives.
        _, errors = parent.communicate(timeout=30)
    if how == "Ctrl-C":
        assert (parent.returncode, errors) == (130, b"")
