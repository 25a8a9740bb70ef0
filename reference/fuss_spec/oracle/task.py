"""What a check is asked to do, and what kind of input a call is for it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import isfinite
from typing import Literal, TypeAlias

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.oracle.calls import Call, Eps, Floats
from fuss_spec.oracle.laws import Category, Law, Single
from fuss_spec.oracle.laws.rounding import FLOAT64, Precision

Form: TypeAlias = Literal["draws", "population", "probabilities", "table"]

# A small case takes three million draws at this tolerance.
MIN_TOLERANCE = 0.002
MAX_TIMEOUT = 86_400
# The options that a task holds under their own names: switches, and numbers with their ranges.
FLAGS = ("strict", "thorough", "totals_only", "minimize")
BOUNDS: dict[str, tuple[Callable[[float], bool], str]] = {
    "false_alarm": (lambda x: 1e-100 <= x < 1, "from 1e-100 to below 1"),
    "tolerance": (lambda x: MIN_TOLERANCE <= x <= 0.5, f"from {MIN_TOLERANCE} to 0.5"),
    "power": (lambda x: 0 < x < 1, "between 0 and 1"),
    "timeout": (lambda x: 0 < x <= MAX_TIMEOUT, f"above 0 and at most {MAX_TIMEOUT}"),
}


@dataclass(frozen=True)
class Task:
    """The law to check, the form in which the candidate offers it, and the settings."""

    law: Law = field(default_factory=Single)
    form: Form = "draws"
    eps: Eps | None = None
    precision: Precision = FLOAT64
    eps_as_typed: str | None = None
    strict: bool = False
    thorough: bool = False
    totals_only: bool = False
    # As it was given. A standard scheme also has it as its own setting.
    minimize: bool = False
    seed: int = 0
    false_alarm: float = 1e-6
    tolerance: float = 0.01
    power: float = 0.999
    timeout: float = 20
    # Whether the law, or ε, is for the oracle to find out.
    infers_law: bool = False
    infers_eps: bool = False
    # These two are the candidate's own word.
    takes_eps: bool = False
    takes_seed: bool = False

    def __post_init__(self) -> None:
        for name, (within, wanted) in BOUNDS.items():
            value = getattr(self, name)
            if not isinstance(value, int | float) or not within(value):
                raise FussError(f"{name} must be a number {wanted}, not {brief(value)}")

    def flags(self) -> dict[str, bool]:
        """The switches that reports store and commands repeat, by their keywords."""
        formats = {"float32": self.precision.bits <= 24, "integers": self.precision.whole}
        return {name: getattr(self, name) for name in FLAGS} | formats

    @property
    def is_sampled(self) -> bool:
        return self.form in ("draws", "population")

    @property
    def eps_text(self) -> str | None:
        """The ε that holds for the whole check, if one does."""
        if self.eps is None or not self.law.usual_eps:
            return None
        return self.eps_as_typed or str(self.eps).removesuffix(".0")

    @property
    def varies_eps(self) -> bool:
        """Whether each call has an ε of its own."""
        return self.takes_eps and self.eps is None and bool(self.law.usual_eps)

    def readings(self) -> list["Task"]:
        """The tasks of which the candidate must meet one, since it has not said which."""
        if self.law.usual_eps and self.eps is None and not self.takes_eps:
            return [replace(self, eps=eps, infers_eps=True) for eps in self.law.usual_eps]
        return [replace(self, law=law) for law in self.law.conventions()]

    def relabel(self, call: Call) -> Call:
        """A call that was made under another reading, as it reads under this one."""
        return call if self.eps in (None, call.eps) else replace(call, eps=self.eps or 0.0)

    def category(self, call: Call) -> Category:
        return category(call, self.law, self.precision)

    def estimate_shares(self, call: Call) -> Floats:
        """The estimate of the levels' shares, also for a call that was made under another ε."""
        return self.law.estimate_shares(call.levels, self.relabel(call).scale)

    def admits(self, call: Call) -> bool:
        """Whether this is input to be answered, of a kind that the options ask for."""
        if (kind := self.category(call)) == "rounding":  # Overflow must not be a second suspect.
            return self.precision.holds_squares(call)
        return self.strict if kind in ("overflow", "subnormals") else kind not in ("bad", "unsound")


@lru_cache(maxsize=256)
def category(call: Call, law: Law, precision: Precision) -> Category:
    valid_eps = call.eps == "auto" or (isfinite(call.eps) and call.eps >= 0)
    is_valid = valid_eps and len(call.values) and np.isfinite(call.fitness).all()
    return law.category(call, precision) if is_valid else "bad"
