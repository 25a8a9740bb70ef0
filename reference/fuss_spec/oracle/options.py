"""From the keywords of `check` to a task, or to the reason why they make none."""

import io
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from fractions import Fraction
from typing import Any, get_args

import numpy as np

from fuss_spec.model.errors import EpsilonError, FussError, GridError
from fuss_spec.model.numbers import brief, exact_epsilon, exact_text, require_whole
from fuss_spec.model.pairs import require_scheme
from fuss_spec.model.standard import SETTING_OWNERS
from fuss_spec.oracle.calls import Eps
from fuss_spec.oracle.laws import Law, Table, build_law
from fuss_spec.oracle.laws.own import OwnLaw
from fuss_spec.oracle.laws.rounding import FLOAT32, FLOAT64, Precision
from fuss_spec.oracle.laws.wording import is_given
from fuss_spec.oracle.plan.fixed_cases import OPENING
from fuss_spec.oracle.plan.scripts import ordinary_calls
from fuss_spec.oracle.task import BOUNDS, FLAGS, Form, Task
from fuss_spec.oracle.user_code import load, name_of

# Above this, a law would be defined on crowds alone.
MAX_LEAST_SIZE = 1_000
# Of about 50 small populations, an own law must take so many.
LEAST_ORDINARY = 6
SETTINGS = (*SETTING_OWNERS, "minimize")
EXCLUSIVE = [
    ("population", "probabilities", "table"),
    ("pair", "deletion"),
    ("table", "deletion"),
    ("table", "eps"),
    ("replay", "rounds", "time_limit"),
    *(("law", name) for name in ("selection", *SETTINGS, "eps", "pair", "deletion", "table")),
]


def with_stored(options: dict[str, Any], stored: dict[str, Any]) -> dict[str, Any]:
    """The keywords of a replay. A fix may be given another ε or timeout, and nothing else."""
    given = {k for k in stored if is_given(options[k]) and options[k] != getattr(Task, k, None)}
    # A report is data, so the code that it names is never run unasked.
    if (is_own := stored["selection"] == "own") == (options["law"] is None):
        raise FussError("give --law again for a report that was made with it, and for no other")
    stored = stored | {"selection": None} if is_own else stored
    if differing := sorted(k for k in given - {"eps", "timeout"} if options[k] != stored[k]):
        raise FussError(f"replay takes {differing[0]} from the report; leave it out")
    return options | {name: stored[name] for name in stored.keys() - given}


def task_of(options: dict[str, Any]) -> Task:
    """The task that these keywords of `check` ask for."""
    for names in EXCLUSIVE:
        if len(given := [name for name in names if is_given(options[name])]) > 1:
            raise FussError(f"{given[0]} and {given[1]} exclude each other")
    require_whole(options["seed"], "seed")
    require_whole(1 if options["rounds"] is None else options["rounds"], "rounds", 1)
    if not isinstance(seconds := options["time_limit"] or 0, int | float) or not seconds >= 0:
        raise FussError(f"time_limit must be a number >= 0, not {brief(seconds)}")
    precision = replace(FLOAT32 if options["float32"] else FLOAT64, whole=bool(options["integers"]))
    law = law_of(options) if options["law"] is None else own_law(options, precision)
    eps = None if options["eps"] is None else exact_epsilon(options["eps"])
    task = Task(
        law,
        next((form for form in get_args(Form) if options.get(form)), "draws"),
        1.0 if options["table"] else None if eps is None else checkable(eps, law, precision),
        precision,
        seed=int(options["seed"]),
        infers_law=options["selection"] == "auto",
        eps_as_typed=exact_text(eps) if isinstance(eps, Fraction) else None,
        **{name: options[name] for name in (*FLAGS, *BOUNDS)},
    )
    if isinstance(law, OwnLaw) and len(ordinary_calls(task)) < LEAST_ORDINARY:
        reason = law.weights(np.array(OPENING, dtype=float))
        example = f": on {OPENING} {reason}" if isinstance(reason, str) else ""
        raise FussError(f"nothing was checked: the law {law.place} has almost no domain{example}")
    return task


def law_of(options: dict[str, Any]) -> Law:
    """The law that these keywords name. Under "auto" it is FUSS until more is known."""
    name, pair = options["selection"] or "fuss", options["pair"]
    if pair is not None:
        require_scheme(pair)
    if options["table"] and pair not in (None, "correlated"):
        raise FussError("table checks p on n levels, and takes no other pair")
    definition = "correlated" if options["table"] else "deletion" if options["deletion"] else pair
    if name == "auto" and definition:
        raise FussError("auto finds the law of one individual; it takes no pair, deletion or table")
    settings = {setting: options[setting] for setting in SETTINGS}
    law = build_law(definition or "single", "fuss" if name == "auto" else name, **settings)
    if law.least_size() > MAX_LEAST_SIZE:
        most = f"{MAX_LEAST_SIZE:,}"
        raise FussError(f"a check takes up to {most} entrants, and a fraction of 1/{most} or more")
    return Table() if options["table"] else law


def own_law(options: dict[str, Any], precision: Precision) -> OwnLaw:
    """The law that the user gives."""
    path, given = list(sys.path), options["law"]
    try:
        with redirect_stdout(io.StringIO()):
            function = load(given) if isinstance(given, str) else given
    except FussError as error:
        raise FussError(f"the law cannot be loaded: {error}") from None
    finally:  # The law's neighbours must not stand in for the caller's modules.
        sys.path = list(dict.fromkeys([*path, *sys.path]))
    accuracy = precision.accuracy if options["probabilities"] else precision.slack
    return OwnLaw(function, name_of(given), precision, accuracy / 2)


def checkable(eps: Fraction | str, law: Law, precision: Precision) -> Eps:
    """A fixed ε as a float, unless floating point has no fair cases for it."""
    reach = precision.max_exponent // 4  # Leaves room for its multiples, and their squares.
    if not law.usual_eps:
        raise EpsilonError("eps belongs to FUSS; a standard scheme has none")
    if isinstance(eps, str):
        return "auto"
    if not eps and 0 not in law.usual_eps:
        raise GridError("correlated pairs do not exist at eps = 0; use a positive eps, or auto")
    if eps and not Fraction(2) ** -reach <= eps <= 2**reach:
        raise EpsilonError(f"a check needs eps from 2^-{reach} to 2^{reach}, not {brief(eps)}")
    odd = eps.numerator // ((eps.numerator & -eps.numerator) or 1)
    if law.on_grid and (eps.denominator.bit_count() > 1 or odd > 2 ** (precision.bits // 2)):
        raise EpsilonError(
            f"rounding blurs the grid of eps = {brief(eps)}; check with a short binary fraction "
            "such as 0.125, or let the candidate take eps"
        )
    return float(eps)
