"""The exact reference for the Fitness Uniform Selection Scheme (FUSS).

Section numbers (§) refer to M. Hutter, "Fitness Uniform Selection to Preserve Genetic Diversity",
IDSIA-01-01, arXiv cs/0103015. The names below are the public ones; `fuss_spec.model` is how they
are made.
"""

from fuss_spec.model.deletion import deletion_probabilities, sample_deletions
from fuss_spec.model.errors import (
    EmptyLevelError,
    EmptyPopulationError,
    EpsilonError,
    FitnessError,
    FussError,
    GridError,
    LimitError,
)
from fuss_spec.model.level_pairs import p_corrected, p_tilde, p_tilde_marginal
from fuss_spec.model.levels import grid
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.pairs import Scheme, pair_probabilities, sample_pairs
from fuss_spec.model.pure_model import expected_occupation, grow
from fuss_spec.model.selection import probabilities, sample
from fuss_spec.model.two_stage import sample_two_stage, two_stage_probabilities

__all__ = [
    "EmptyLevelError",
    "EmptyPopulationError",
    "EpsilonError",
    "FitnessError",
    "FussError",
    "GridError",
    "LimitError",
    "LogValue",
    "Scheme",
    "deletion_probabilities",
    "expected_occupation",
    "grid",
    "grow",
    "p_corrected",
    "p_tilde",
    "p_tilde_marginal",
    "pair_probabilities",
    "probabilities",
    "sample",
    "sample_deletions",
    "sample_pairs",
    "sample_two_stage",
    "two_stage_probabilities",
]
