"""A loky pool of processes, in which nothing outlives an error, Ctrl-C or the parent."""

import multiprocessing
import os
import signal
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any
from weakref import WeakSet

from loky import ProcessPoolExecutor, cpu_count
from loky.backend import get_context
from loky.backend import resource_tracker as loky_tracker

POSIX = os.name == "posix"

# The pools whose tasks end when they are left. loky trips over a task that was cancelled first.
OWN_POOLS: WeakSet[Executor] = WeakSet()


@contextmanager
def process_pool(workers: int | None, tasks: int) -> Iterator[Executor]:
    """Yield a pool of `workers`, or one for each core, but no more than there are tasks."""
    workers = min(workers or cpu_count(), tasks)
    watched, lifeline = multiprocessing.Pipe(duplex=False)
    with watched, lifeline:
        pool = ProcessPoolExecutor(
            workers, context=get_context("loky"), initializer=_start_worker, initargs=(watched,)
        )
        OWN_POOLS.add(pool)
        queue = pool._call_queue
        try:
            # The first task starts the workers. They inherit the mask, so Ctrl-C cannot break
            # into their start. That start must hold nothing of the user's, which might hang.
            with _hold_interrupts():
                pool.submit(int)
            yield pool
            pool.shutdown()
        except BaseException:
            _kill(pool)
            raise
        finally:
            _end_feeder(queue)


@contextmanager
def scratch_file() -> Iterator[Path]:
    """Yield a path that workers can read. The file is removed even if this process is killed."""
    with TemporaryDirectory(prefix="fuss-") as folder:
        loky_tracker.register(folder, "folder")
        try:
            yield Path(folder, "scratch")
        finally:
            loky_tracker.unregister(folder, "folder")


def _kill(pool: Any) -> None:
    """End the workers and their subprocesses.

    loky must go first, or it would wait forever for the rest of a half-sent result.
    """
    workers = list(pool._processes)
    try:
        # With neither psutil nor pgrep, it warns that it cannot find their subprocesses.
        with warnings.catch_warnings(action="ignore"):
            pool.shutdown(kill_workers=True)
    finally:
        # It also misses those that a trial starts while it looks.
        for worker in workers if POSIX else ():
            with suppress(OSError):
                os.killpg(worker, signal.SIGKILL)


def _end_feeder(queue: Any) -> None:
    """End the thread that sends tasks. If Python exits first, loky warns of leaked semaphores."""
    # With the workers gone, it would wait forever on a full pipe that we still hold open.
    queue._reader.close()
    if queue._thread:
        queue._thread.join(timeout=20)


@contextmanager
def _hold_interrupts() -> Iterator[None]:
    """Put off any Ctrl-C until the block is left."""
    if not POSIX:
        yield
        return
    resource_tracker.ensure_running()  # Starting it would lift the mask.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(watched: Connection) -> None:
    """Lead a process group, which Ctrl-C does not reach, and which can be ended as a whole."""
    # A trial's own pools would otherwise be started by loky's method, which few libraries know.
    multiprocessing.set_start_method("spawn", force=True)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if POSIX:
        os.setsid()
        # Subprocesses would inherit the deafness, and a trial may want to interrupt its own.
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
        signal.signal(signal.SIGINT, signal.default_int_handler)
    Thread(target=_end_with_parent, args=(watched,), daemon=True).start()


def _end_with_parent(watched: Connection) -> None:
    wait([watched])
    if POSIX:
        os.killpg(0, signal.SIGKILL)
    os._exit(1)
