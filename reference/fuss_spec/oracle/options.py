"""From the keywords of `check` to a task, or to the reason why they make none."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from fuss_spec.model.errors import EpsilonError, FussError, GridError
from fuss_spec.model.numbers import brief, exact_epsilon, exact_text, require_whole
from fuss_spec.model.pairs import require_scheme
from fuss_spec.oracle.calls import Eps
from fuss_spec.oracle.laws import Law, Table, law_named
from fuss_spec.oracle.laws.rounding import FLOAT32, FLOAT64, Precision
from fuss_spec.oracle.task import BOUNDS, FLAGS, Form, Task

MAX_LEAST_SIZE = 1_000


def task_of(options: dict[str, Any]) -> Task:
    """The task that these keywords of `check` ask for."""
    every_form: tuple[Form, ...] = ("population", "probabilities", "table")
    forms = [form for form in every_form if options[form]]
    if len(forms) > 1:
        raise FussError(f"{' and '.join(forms)} exclude each other")
    require_whole(options["seed"], "seed")
    precision = replace(FLOAT32 if options["float32"] else FLOAT64, whole=bool(options["integers"]))
    law = law_of(options)
    eps = None if options["eps"] is None else exact_epsilon(options["eps"])
    return Task(
        law,
        forms[0] if forms else "draws",
        1.0 if options["table"] else None if eps is None else checkable(eps, law, precision),
        precision,
        seed=int(options["seed"]),
        infers_law=options["selection"] == "auto",
        eps_as_typed=exact_text(eps) if isinstance(eps, Fraction) else None,
        **{name: options[name] for name in (*FLAGS, *BOUNDS)},
    )


def law_of(options: dict[str, Any]) -> Law:
    """The law that these keywords name. Under "auto" it is FUSS until more is known."""
    name, pair, deletion = options["selection"], options["pair"], options["deletion"]
    if pair is not None:
        require_scheme(pair)
    if pair and deletion:
        raise FussError("pair and deletion exclude each other")
    if options["table"] and (
        deletion or options["eps"] is not None or pair not in (None, "correlated")
    ):
        raise FussError("table checks p on n levels, and takes no eps, pair or deletion")
    definition = (
        "correlated" if options["table"] else pair or ("deletion" if deletion else "single")
    )
    if name == "auto" and definition != "single":
        raise FussError(
            "auto finds the law of one individual, and takes no pair, deletion or table"
        )
    settings = ("entrants", "pressure", "fraction", "distinct_entrants", "window", "minimize")
    law = law_named(
        definition, "fuss" if name == "auto" else name, **{s: options[s] for s in settings}
    )
    if law.least_size() > MAX_LEAST_SIZE:
        most = f"{MAX_LEAST_SIZE:,}"
        raise FussError(f"a check takes up to {most} entrants, and a fraction of 1/{most} or more")
    return Table() if options["table"] else law


def checkable(eps: Fraction | str, law: Law, precision: Precision) -> Eps:
    """A fixed ε as a float, unless floating point has no fair cases for it."""
    reach = precision.max_exponent // 4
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
