import subprocess
import sys

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def fuss():
    """Run the real command in a process of its own."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "fuss_spec.cli", *map(str, arguments)]
        return subprocess.run(
            command, capture_output=True, **{"text": True, "timeout": 300} | options
        )

    return run
