"""From the user's options to a task, or to the reason why they make none."""

import io
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from fuss_spec.model.errors import EpsilonError, FussError, GridError
from fuss_spec.model.numbers import brief, exact_epsilon, exact_text
from fuss_spec.model.pairs import require_scheme
from fuss_spec.oracle.calls import Eps
from fuss_spec.oracle.laws import Law, Table, build_law
from fuss_spec.oracle.laws.own import OwnLaw
from fuss_spec.oracle.laws.rounding import FLOAT32, FLOAT64, Precision
from fuss_spec.oracle.options import SCHEME_SETTINGS, Options, require_consistent
from fuss_spec.oracle.plan.fixed_cases import OPENING
from fuss_spec.oracle.plan.scripts import ordinary_calls
from fuss_spec.oracle.task import Form, Task
from fuss_spec.oracle.user_code import load, name_of

# A law that needs more individuals than this is refused: only large populations could test it.
MAX_LEAST_SIZE = 1_000
# Of about 50 small populations, an own law must give weights to this many.
LEAST_ORDINARY_POPULATIONS = 6


def build_task(options: Options) -> Task:
    """Return the task that the options ask for. Raises `FussError` if they make none."""
    require_consistent(options)
    float_format = FLOAT32 if options.float32 else FLOAT64
    precision = replace(float_format, integers_only=bool(options.integers))
    law = choose_law(options) if options.law is None else load_own_law(options, precision)
    task = Task(
        law=law,
        form=choose_form(options),
        precision=precision,
        strict=options.strict,
        thorough=options.thorough,
        totals_only=options.totals_only,
        minimize=options.minimize,
        seed=int(options.seed),
        false_alarm=options.false_alarm,
        tolerance=options.tolerance,
        power=options.power,
        timeout=options.timeout,
        infers_law=options.selection == "auto",
    )
    if isinstance(law, OwnLaw):
        require_a_domain(law, task)
    if options.table:
        # The table is that of one individual on each of the values 0, 1, 2 and so on.
        return replace(task, eps=1.0)
    if options.eps is None:
        return task
    eps = exact_epsilon(options.eps)
    as_typed = exact_text(eps) if isinstance(eps, Fraction) else None
    return replace(task, eps=convert_eps(eps, law, precision), eps_as_typed=as_typed)


def choose_form(options: Options) -> Form:
    """Return the form in which the candidate is said to offer its law."""
    if options.population:
        return "population"
    if options.probabilities:
        return "probabilities"
    if options.table:
        return "table"
    return "draws"


def choose_definition(options: Options) -> str:
    """Return what one draw is, by its name in the protocol."""
    if options.pair is not None:
        require_scheme(options.pair)
    if options.table and options.pair not in (None, "correlated"):
        raise FussError("table checks p on n levels, and takes no other pair")
    if options.table:
        return "correlated"
    if options.deletion:
        return "deletion"
    return options.pair or "single"


def choose_law(options: Options) -> Law:
    """Return the built-in law that the options name. Under "auto" it is FUSS for the time being."""
    definition = choose_definition(options)
    name = options.selection or "fuss"
    if name == "auto" and definition != "single":
        raise FussError("auto finds the law of one individual; it takes no pair, deletion or table")
    if name == "auto":
        name = "fuss"

    settings = {setting: getattr(options, setting) for setting in SCHEME_SETTINGS}
    law = build_law(definition, name, **settings)
    if law.least_size() > MAX_LEAST_SIZE:
        most = f"{MAX_LEAST_SIZE:,}"
        raise FussError(f"a check takes up to {most} entrants, and a fraction of 1/{most} or more")
    return Table() if options.table else law


def load_own_law(options: Options, precision: Precision) -> OwnLaw:
    """Return the user's own law, which is given as a function or by its place in a file."""
    assert options.law is not None
    function = load_quietly(options.law) if isinstance(options.law, str) else options.law
    allowed_error = precision.accuracy if options.probabilities else precision.slack
    # The law's own rounding may use up half of what the candidate is allowed.
    return OwnLaw(
        function,
        name_of(options.law),
        precision,
        accuracy=allowed_error / 2,
        checks_despite_rounding=options.populations is not None or options.replay is not None,
    )


def load_quietly(place: str) -> Callable[..., Any]:
    """Return the law at FILE.py:NAME or MODULE:NAME, and hide what its import prints."""
    callers_path = list(sys.path)
    try:
        with redirect_stdout(io.StringIO()):
            function: Callable[..., Any] = load(place)
    except FussError as error:
        raise FussError(f"the law cannot be loaded: {error}") from None
    finally:
        # The law's folder goes to the end, so that its files hide none of the caller's modules.
        sys.path = list(dict.fromkeys([*callers_path, *sys.path]))
    return function


def require_a_domain(law: OwnLaw, task: Task) -> None:
    """Raise `FussError` if an own law refuses so much that a pass would mean nothing."""
    if len(ordinary_calls(task)) >= LEAST_ORDINARY_POPULATIONS:
        return
    message = f"nothing was checked: the law {law.place} has almost no domain"
    weights_or_reason = law.weights(np.array(OPENING, dtype=float))
    if isinstance(weights_or_reason, str):
        message += f": on {OPENING} {weights_or_reason}"
    raise FussError(message)


def convert_eps(eps: Fraction | str, law: Law, precision: Precision) -> Eps:
    """Return the user's ε as a float or "auto". Raises if floats have no fair cases for it."""
    if not law.has_eps:
        raise EpsilonError("eps belongs to FUSS; a standard scheme has none")
    if isinstance(eps, str):
        return "auto"
    if eps == 0:
        if 0 not in law.usual_eps:
            raise GridError("correlated pairs do not exist at eps = 0; use a positive eps, or auto")
        return 0.0

    # This leaves room for multiples of ε, and for their squares.
    exponent = precision.max_exponent // 4
    if not Fraction(1, 2**exponent) <= eps <= 2**exponent:
        raise EpsilonError(
            f"a check needs eps from 2^-{exponent} to 2^{exponent}, not {brief(eps)}"
        )
    if law.on_grid and not is_short_binary_fraction(eps, precision):
        raise EpsilonError(
            f"rounding blurs the grid of eps = {brief(eps)}; check with a short binary fraction "
            "such as 0.125, or let the candidate take eps"
        )
    return float(eps)


def is_short_binary_fraction(number: Fraction, precision: Precision) -> bool:
    """Return whether a positive number fits in half the format's bits, so multiples are exact."""
    is_binary = number.denominator.bit_count() == 1
    odd_part = number.numerator
    while odd_part % 2 == 0:
        odd_part //= 2
    return is_binary and odd_part <= 2 ** (precision.bits // 2)
