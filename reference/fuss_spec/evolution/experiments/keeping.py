"""A laboratory that saves each run as it ends, so that a long measurement can be resumed."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from pathlib import Path

from fuss_spec.evolution.configuration import Configuration
from fuss_spec.evolution.experiments.laboratory import Laboratory
from fuss_spec.evolution.trials import Outcome


@dataclass(frozen=True, kw_only=True)
class KeepingLaboratory(Laboratory):
    """Repeats no run that `directory` holds. Its trials are named functions that return JSON."""

    directory: Path

    def run(
        self,
        trial: Callable[[Configuration, int], Outcome],
        configurations: Sequence[Configuration],
        trials: int,
        purpose: str,
        paired: bool = False,
    ) -> list[list[Outcome]]:
        keeping = partial(run_or_recall, self.directory, trial)
        return super().run(keeping, configurations, trials, purpose, paired)


def run_or_recall(
    directory: Path,
    trial: Callable[[Configuration, int], Outcome],
    configuration: Configuration,
    seed: int,
) -> Outcome:
    """Return the outcome of one run: from its file, or else measured and saved there."""
    run = f"{trial.__qualname__}({configuration!r}, {seed})"
    digest = sha256(run.encode()).hexdigest()[:32]
    path = directory / f"{digest}.json"
    outcome: Outcome
    try:
        outcome = json.loads(path.read_bytes())["outcome"]
    except (FileNotFoundError, ValueError):
        # A file that was cut short is no JSON, and its run is made again.
        outcome = trial(configuration, seed)
        path.write_text(json.dumps({"version": 1, "run": run, "outcome": outcome}))
    return outcome
