"""A pool of processes that ends at once on an error or Ctrl-C, and never outlives its parent."""

import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from threading import Thread
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")


class Pool(ProcessPoolExecutor):
    """Workers are spawned, as on every platform, and live while the parent holds a pipe open."""

    def __init__(self, workers: int | None = None) -> None:
        context = get_context("spawn")
        self._watched, self._lifeline = context.Pipe(duplex=False)
        if workers is None and hasattr(os, "sched_getaffinity"):
            workers = len(os.sched_getaffinity(0))
        super().__init__(workers, context, initializer=_start_worker, initargs=(self._watched,))

    def submit(
        self,
        fn: Callable[Arguments, Outcome],
        /,
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> Future[Outcome]:
        # Workers are born here and inherit the mask, so Ctrl-C cannot break into their imports.
        with _interrupts_held():
            return super().submit(fn, *args, **kwargs)

    def __exit__(self, error_type: type[BaseException] | None, *_: Any) -> None:
        with self._watched, self._lifeline:
            if error_type:
                self._lifeline.close()
            self.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(watched: Connection) -> None:
    def end_with_parent() -> None:
        wait([watched])
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=end_with_parent, daemon=True).start()
