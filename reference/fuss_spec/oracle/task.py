"""What one check is to test, in the form that all steps of the oracle use."""

import sys
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from math import isfinite
from typing import Literal, TypeAlias

import numpy as np

from fuss_spec.oracle.calls import Call, Eps, Floats
from fuss_spec.oracle.laws import Category, Law, Single
from fuss_spec.oracle.laws.rounding import FLOAT64, Precision
from fuss_spec.oracle.options import Options

# How a candidate offers its law: as a function that draws, as a living population, as a function
# that returns probabilities, or as the table of p for correlated pairs.
Form: TypeAlias = Literal["draws", "population", "probabilities", "table"]


@dataclass(frozen=True)
class Task:
    """The law to check, the form in which the candidate offers it, and the settings.

    A field that has the name of a keyword of `check` has its meaning too.
    """

    law: Law = field(default_factory=Single)
    form: Form = "draws"
    # The ε of the whole check. None if each call has its own, or if it is not known yet.
    eps: Eps | None = None
    precision: Precision = FLOAT64
    # The user's ε exactly, such as "1/10", for the report.
    eps_as_typed: str | None = None
    strict: bool = False
    thorough: bool = False
    totals_only: bool = False
    # The user's option, whatever the law. A standard scheme also has it among its own settings.
    minimize: bool = False
    seed: int = Options.seed
    false_alarm: float = Options.false_alarm
    tolerance: float = Options.tolerance
    power: float = Options.power
    timeout: float = Options.timeout
    # Whether the law, or ε, is for the oracle to find out.
    infers_law: bool = False
    infers_eps: bool = False
    # Whether the candidate says that it takes ε, or a seed, with each call.
    takes_eps: bool = False
    takes_seed: bool = False

    @property
    def is_sampled(self) -> bool:
        """Whether the candidate returns draws, and not probabilities."""
        return self.form in ("draws", "population")

    @property
    def eps_text(self) -> str | None:
        """The ε that holds for the whole check, as a report shows it. None if there is none."""
        if self.eps is None or not self.law.has_eps:
            return None
        return self.eps_as_typed or str(self.eps).removesuffix(".0")

    @property
    def has_open_eps(self) -> bool:
        """Whether the law has an ε, and nothing fixes it yet."""
        return self.law.has_eps and self.eps is None

    @property
    def varies_eps(self) -> bool:
        """Whether each call has an ε of its own."""
        return self.has_open_eps and self.takes_eps

    @property
    def sends_automatic_eps(self) -> bool:
        """Whether the oracle works out the automatic ε for each call, and sends it as a float.

        A living population is sent the word "auto", since its ε changes with every step.
        """
        return self.eps == "auto" and self.takes_eps and self.form != "population"

    def readings(self) -> list["Task"]:
        """Return a task for each way to settle what is open. The candidate must meet one of them.

        A candidate that takes no ε may use any of the law's usual ones. A standard scheme may have
        several conventions, such as the ways in which a truncation rounds.
        """
        if self.has_open_eps and not self.takes_eps:
            return [replace(self, eps=eps, infers_eps=True) for eps in self.law.usual_eps]
        return [replace(self, law=law) for law in self.law.conventions()]

    def relabel(self, call: Call) -> Call:
        """Return a call that was made under another reading, with the ε of this one."""
        if self.eps is None or self.eps == call.eps:
            return call
        return replace(call, eps=self.eps)

    def as_sent(self, call: Call) -> Call:
        """Return a call with the very ε that the candidate gets, which it is also judged on."""
        return with_automatic_eps_as_float(call) if self.sends_automatic_eps else call

    def category(self, call: Call) -> Category:
        """Return what kind of input a call is, which decides what a wrong answer to it means."""
        return categorize(self.as_sent(call), self.law, self.precision)

    def estimate_shares(self, call: Call) -> Floats:
        """Return each level's probability under this task's law and ε, in floating point."""
        return self.law.estimate_shares(call.levels, self.relabel(call).scale)

    def admits(self, call: Call) -> bool:
        """Return whether the plan may have a call: it is valid, and the options cover it.

        A call that an own law cannot judge is admitted too, so that the engine can count it.
        """
        category = self.category(call)
        if category == "rounding":
            # If squares could overflow too, a report could not tell that from a fault of rounding.
            return self.precision.holds_squares(call)
        if category in ("overflow", "subnormals"):
            return self.strict
        return category != "bad"


@lru_cache(maxsize=256)
def with_automatic_eps_as_float(call: Call) -> Call:
    """Return the call with its automatic ε as a float. Bad input has none, and gets 1."""
    if len(call.values) == 0 or not np.isfinite(call.fitness).all():
        eps = 1.0
    else:
        gaps = max(len(call.values) - 1, 1)
        lowest = Fraction(call.values.min())
        highest = Fraction(call.values.max())
        # With only two individuals, ε is the whole range, which may be past the greatest float.
        eps = float(min((highest - lowest) / gaps, Fraction(sys.float_info.max)))
    return call if call.eps == eps else replace(call, eps=eps)


@lru_cache(maxsize=256)
def categorize(call: Call, law: Law, precision: Precision) -> Category:
    """Return "bad" for input that every law refuses, and otherwise the law's own category."""
    is_valid_eps = call.eps == "auto" or (isfinite(call.eps) and call.eps >= 0)
    if not is_valid_eps or len(call.values) == 0:
        return "bad"
    if not np.isfinite(call.fitness).all():
        return "bad"
    return law.category(call, precision)
