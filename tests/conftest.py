import random
import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from fuss_spec.oracle import checking
from fuss_spec.oracle.evidence import bench
from fuss_spec.oracle.explanation import examples
from tests.clock import Clock

# A shell starts a background job with Ctrl-C ignored, which the tests' processes would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """Every check in this process runs in simulated time. Those of `fuss` run in real time."""
    clock, connect = Clock(), checking.connect
    monkeypatch.setattr(bench, "monotonic", lambda: clock.now)
    monkeypatch.setattr(checking, "connect", lambda *given: clock.timing(connect(*given)))
    return clock


@pytest.fixture(autouse=True)
def _seeded():
    random.seed(0)


@pytest.fixture
def always_hangs(monkeypatch):
    """For a candidate that never answers, the briefest silence says as much as any."""
    monkeypatch.setattr(examples, "BRIEF_SILENCE", 0.02)


@pytest.fixture
def fuss():
    """Run the real command in a process of its own."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "fuss_spec.cli", *map(str, arguments)]
        return subprocess.run(
            command, capture_output=True, **{"text": True, "timeout": 300} | options
        )

    return run
