"""Trials on executors, and pools that stop when they are told to."""

import os
import random
import signal
import subprocess
import sys
import threading
import traceback
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context
from threading import Event

import numpy as np
import pytest

from fuss_spec import FussError
from fuss_spec.evolution import run_trials
from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.pool import process_pool
from fuss_spec.evolution.problems import deceptive
from fuss_spec.evolution.trials import trial_seeds

# Each trial has a subprocess, and leaves another behind that is no descendant of its worker.
SLEEPERS = """
import subprocess, sys
from fuss_spec.evolution import run_trials

command = "(sleep 600 &); echo running; exec sleep 600"
try:
    run_trials(lambda _: subprocess.run(command, shell=True), 50, seed=1)
except KeyboardInterrupt as error:
    sys.exit(130 if error.finished_trials == {} else 1)
"""
SLOW_IMPORT = """
import sys, time
from fuss_spec.evolution import run_trials

if __name__ != "__main__":
    print("running", flush=True)
    time.sleep(600)
try:
    run_trials(bytes(1_000_000).count, 1, seed=1)
except KeyboardInterrupt as error:
    sys.exit(130 if (error.finished_trials, error.trial_seed) == ({}, None) else 1)
"""
LARGE_RESULTS = """
from fuss_spec.evolution import run_trials

def trial(seed):
    return bytes(2_000_000 // (seed % 11))

for seed in range(3):
    try:
        run_trials(trial, 60, seed=seed)
    except ZeroDivisionError as error:
        print(error.trial_seed % 11)
"""


def test_results_depend_on_neither_the_executor_nor_the_count():
    trial = Configuration(deceptive(0.25, 2), "fuss", 10_000).time
    with ThreadPoolExecutor(3) as threads, process_pool(1, 1) as single:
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
    begun, over = [], Event()

    def trial(seed):
        begun.append(seed)
        if len(begun) == 1:
            raise ZeroDivisionError
        over.wait()

    with ThreadPoolExecutor(1) as threads:
        try:
            with pytest.raises(ZeroDivisionError):
                run_trials(trial, 200, seed=1, executor=threads)
        finally:
            over.set()
    assert len(begun) <= 2


def test_an_error_leaves_no_thread_behind_while_large_tasks_are_being_sent():
    def trial(seed, data=bytes(1_000_000)):
        return 1 // (seed != trial_seeds(1, 1)[0]) and Event().wait()

    before = set(threading.enumerate())
    with pytest.raises(ZeroDivisionError), process_pool(1, 1) as pool:
        run_trials(trial, 9, seed=1, executor=pool)
    assert set(threading.enumerate()) <= before


@pytest.mark.parametrize("make", [ThreadPoolExecutor, partial(process_pool, tasks=1)])
def test_an_error_names_its_seed_and_carries_the_finished_trials(make):
    seeds = trial_seeds(600, 1)
    # The third batch has the trials 2, 258 and 514.
    failing = seeds[258]

    def trial(seed):
        return seed // (seed != failing)

    with pytest.raises(ZeroDivisionError, match=f"seed {failing}") as caught, make(1) as executor:
        run_trials(trial, 600, seed=1, executor=executor)
    finished = caught.value.finished_trials
    assert caught.value.trial_seed == failing
    assert {seeds[at] for at in (0, 256, 512, 1, 257, 513, 2)} <= set(finished)
    assert not {failing, seeds[514]} & set(finished)
    assert list(finished.items()) == [(seed, seed) for seed in seeds if seed in finished]
    assert ", in trial\n" in "".join(traceback.format_exception(caught.value))


def test_an_error_comes_home_from_the_standard_librarys_pool():
    with (
        ProcessPoolExecutor(1, get_context("spawn")) as pool,
        pytest.raises(TypeError, match="has no len") as caught,
    ):
        run_trials(len, 1, seed=1, executor=pool)
    assert [caught.value.trial_seed] == trial_seeds(1, 1)


def test_an_error_that_cannot_be_unpickled_is_still_named():
    class SolverError(Exception):
        def __init__(self, code, text):
            super().__init__(f"{code} {text}")

    def trial(seed):
        raise SolverError(3, "diverged")

    with pytest.raises(RuntimeError, match="SolverError: 3 diverged") as caught:
        run_trials(trial, 1, seed=1)
    assert [caught.value.trial_seed] == trial_seeds(1, 1)


def test_a_dead_worker_loses_no_finished_trial():
    first, _ = trial_seeds(2, 1)
    with pytest.raises(BrokenExecutor) as caught, process_pool(1, 1) as pool:
        run_trials(lambda seed: seed == first or os._exit(1), 2, seed=1, executor=pool)
    assert (caught.value.finished_trials, caught.value.trial_seed) == ({first: True}, None)


def test_a_trial_can_seed_the_global_generators_that_it_holds():
    def trial(seed, draws=(random.random, random.gauss, np.random.rand)):
        random.seed(seed)
        np.random.seed(seed % 2**32)
        return [draw() for draw in draws]

    assert run_trials(trial, 3, seed=1) == list(map(trial, trial_seeds(3, 1)))


def test_a_trial_that_cannot_be_sent():
    numbers = (number for number in range(9))
    with pytest.raises(FussError, match=r"cannot be sent.*cannot copy numbers: .*generator"):
        run_trials(lambda _: next(numbers), 1, seed=1)
    with pytest.raises(FussError, match="trial is not a function"):
        run_trials(None, 1, seed=1)


def test_an_error_ends_the_pool_while_large_results_are_coming_home():
    done = subprocess.run([sys.executable, "-c", LARGE_RESULTS], capture_output=True, timeout=300)
    assert (done.stdout.split(), done.stderr) == ([b"0"] * 3, b"")


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize(
    ("text", "how"),
    [(SLEEPERS, "Ctrl-C"), (SLEEPERS, "killed"), (SLOW_IMPORT, "Ctrl-C")],
    ids=["Ctrl-C", "killed", "Ctrl-C at the start"],
)
def test_workers_and_their_subprocesses_end_with_the_parent(text, how, tmp_path):
    script = tmp_path / "sleepers.py"
    script.write_text(text)
    with subprocess.Popen(
        [sys.executable, script],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        start_new_session=True,
        # A test run in the background would otherwise pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as parent:
        assert parent.stdout.readline() == b"running\n"
        if how == "Ctrl-C":
            os.killpg(parent.pid, signal.SIGINT)
        else:
            parent.kill()
        # The pipes stay open for as long as any of them lives.
        _, errors = parent.communicate(timeout=300)
    assert list(tmp_path.iterdir()) == [script]
    if how == "Ctrl-C":
        assert (parent.returncode, errors) == (130, b"")
