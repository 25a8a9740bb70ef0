import gc
import os
import random
import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

# A shell starts a background job with Ctrl-C ignored, which the tests' processes would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)
# The tests start hundreds of processes, which would otherwise each compile the package anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# Every core has a test of its own, so NumPy's threads would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_xdist_auto_num_workers():
    """One more than there are cores, since some tests mostly wait for a timeout."""
    return (os.cpu_count() or 1) + 1


def pytest_collection_finish():
    """SymPy, pymoo and the tests themselves would make each garbage collection slow."""
    gc.freeze()


@pytest.fixture(autouse=True)
def _seeded():
    random.seed(0)


@pytest.fixture
def always_hangs(monkeypatch):
    """A candidate that never answers needs no extra time for its first call."""
    monkeypatch.setattr("fuss_spec.oracle.ask.candidate.START_SECONDS", 0)


@pytest.fixture
def fuss():
    """Run the real command in a process of its own."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "fuss_spec.cli", *map(str, arguments)]
        return subprocess.run(
            command, capture_output=True, **{"text": True, "timeout": 300} | options
        )

    return run
