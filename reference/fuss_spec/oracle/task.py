"""What a check is asked to do."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from fuss_spec.model.errors import FussError, GridError
from fuss_spec.model.numbers import Epsilon, brief
from fuss_spec.model.pairs import SCHEMES, Scheme

Definition: TypeAlias = Literal["single", "deletion"] | Scheme
Form: TypeAlias = Literal["draws", "population", "probabilities", "table"]

MIN_TOLERANCE = 0.002
MAX_TIMEOUT = 86_400


@dataclass(frozen=True)
class Precision:
    """What a floating-point format can be trusted with."""

    bits: int
    max_exponent: int
    # How far rounding may move the probability of an event, on a case that the oracle uses.
    slack: float
    # How far a returned probability may be off, where the arithmetic is exact up to a division.
    accuracy: float


FLOAT64 = Precision(bits=53, max_exponent=1023, slack=2.0**-13, accuracy=1e-9)
FLOAT32 = Precision(bits=24, max_exponent=127, slack=2.0**-11, accuracy=1e-5)


@dataclass(frozen=True)
class Task:
    """The definition to check, the form in which the candidate offers it, and the settings."""

    definition: Definition = "single"
    form: Form = "draws"
    eps: Epsilon | None = None
    strict: bool = False
    thorough: bool = False
    float32: bool = False
    seed: int = 0
    false_alarm: float = 1e-6
    tolerance: float = 0.01
    power: float = 0.999
    timeout: float = 20
    # These two are the candidate's own word.
    takes_eps: bool = False
    takes_seed: bool = False

    def __post_init__(self) -> None:
        ranges: list[tuple[str, Callable[[float], bool], str]] = [
            ("false_alarm", lambda x: 1e-100 <= x < 1, "from 1e-100 to below 1"),
            ("power", lambda x: 0 < x < 1, "between 0 and 1"),
            ("tolerance", lambda x: MIN_TOLERANCE <= x <= 0.5, f"from {MIN_TOLERANCE} to 0.5"),
            ("timeout", lambda x: 0 < x <= MAX_TIMEOUT, f"above 0 and at most {MAX_TIMEOUT}"),
        ]
        for name, within, wanted in ranges:
            value = getattr(self, name)
            if not isinstance(value, int | float) or not within(value):
                raise FussError(f"{name} must be a number {wanted}, not {brief(value)}")
        if self.definition == "correlated" and self.eps == 0:
            raise GridError("correlated pairs do not exist at eps = 0; use a positive eps, or auto")

    @property
    def precision(self) -> Precision:
        return FLOAT32 if self.float32 else FLOAT64

    @property
    def paired(self) -> bool:
        return self.definition in SCHEMES

    @property
    def on_grid(self) -> bool:
        """Whether the result jumps when a value crosses a point halfway along the grid."""
        return self.definition in ("correlated", "deletion")

    @property
    def sampled(self) -> bool:
        return self.form in ("draws", "population")

    @property
    def varies_eps(self) -> bool:
        """Whether each case has an ε of its own."""
        return self.takes_eps and self.eps is None

    @property
    def readings(self) -> list[Epsilon | None]:
        """The values of ε of which one must fit every case. None is each case's own."""
        if self.takes_eps or self.eps is not None or self.form == "table":
            return [None]
        return ["auto"] if self.definition == "correlated" else [Fraction(0), "auto"]
