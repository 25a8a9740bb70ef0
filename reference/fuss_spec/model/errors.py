"""The ways in which input is refused."""


class FussError(ValueError):
    """Bad input. The message is one line that names the cause."""


class FitnessError(FussError):
    """A fitness value is not a finite number."""


class EmptyPopulationError(FussError):
    """There is nobody to select."""


class EpsilonError(FussError):
    """ε is neither a finite number ≥ 0 nor "auto"."""


class GridError(FussError):
    """The definition needs a grid, and ε gives none for these values."""


class EmptyLevelError(FussError):
    """Two-stage selection could draw a grid point that nobody occupies."""


class LimitError(FussError):
    """The input is past a stated limit."""
