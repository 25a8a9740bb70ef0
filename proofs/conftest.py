"""Every derivation runs under the guards."""

from collections.abc import Iterator

import pytest

from proofs.guards import guarded


@pytest.fixture(autouse=True)
def _guarded() -> Iterator[None]:
    with guarded():
        yield
