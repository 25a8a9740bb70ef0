"""The paper's steady-state evolutionary algorithm, and the schemes that it compares FUSS with.

Read `algorithm` (§1, §2), `literal` and `standard` first. `problems` and `tsp` are those of §4, and
`experiments` measures the paper's empirical claims on them.
"""

from fuss_spec.evolution.algorithm import evolve
from fuss_spec.evolution.literal import LiteralPopulation
from fuss_spec.evolution.results import EvaluationError, Result
from fuss_spec.evolution.standard import StandardPopulation
from fuss_spec.evolution.trials import run_trials
from fuss_spec.fast.steady_state import Selector
from fuss_spec.model.standard import Proportionate, Ranking, Tournament, Truncation, Uniform

__all__ = [
    "EvaluationError",
    "LiteralPopulation",
    "Proportionate",
    "Ranking",
    "Result",
    "Selector",
    "StandardPopulation",
    "Tournament",
    "Truncation",
    "Uniform",
    "evolve",
    "run_trials",
]
