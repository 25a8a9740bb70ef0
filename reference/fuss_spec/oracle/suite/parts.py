"""Which checks `--all` makes of a candidate, and which it cannot make."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from decimal import ROUND_DOWN, Context, Decimal
from typing import NamedTuple, get_args

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle.ask.protocol import DEFINITIONS
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.plan.given_calls import calls_on_population
from fuss_spec.oracle.report.schema import UncheckedPart
from fuss_spec.oracle.report.suite_text import name_part
from fuss_spec.oracle.task import Form
from fuss_spec.oracle.task_setup import build_task, choose_definition, choose_form

AUTOMATIC_EPS = "the automatic eps of a population"


class Part(NamedTuple):
    """One check of the suite."""

    name: str
    options: Options


class Suite(NamedTuple):
    """What is to be checked, and what is not."""

    parts: list[Part]
    # The parts that the candidate offers, but that cannot be checked with these options.
    skipped: list[UncheckedPart]
    # What the options ask for, but the candidate lacks.
    not_offered: list[str]


def plan_suite(options: Options, capabilities: Collection[str]) -> Suite:
    """Return the parts that the options ask for, out of a candidate's capabilities.

    The false-alarm rate is split evenly among the parts, so that it holds for the whole suite.
    """
    parts = []
    skipped = []
    for part in list_offered_parts(options, capabilities):
        try:
            require_checkable(part.options, takes_eps="eps" in capabilities)
        except FussError as error:
            skipped.append(UncheckedPart(part=part.name, reason=str(error)))
        else:
            parts.append(part)

    if parts:
        false_alarm = round_down_to_one_digit(options.false_alarm / len(parts))
        parts = [Part(part.name, replace(part.options, false_alarm=false_alarm)) for part in parts]
    return Suite(parts, skipped, list_not_offered(options, capabilities))


def list_offered_parts(options: Options, capabilities: Collection[str]) -> Iterator[Part]:
    """Yield each mix of a form and a definition that is both asked for and offered."""
    forms = [form for form in wanted_forms(options) if form in capabilities]
    definitions = [each for each in wanted_definitions(options) if each in capabilities]
    for form in forms:
        if form == "table":
            yield make_part(replace(options, eps=None, pair=None), form, "single")
            continue
        for definition in definitions:
            if form != "population":
                yield make_part(options, form, definition)
                continue
            # Only a living population computes the automatic ε itself, which takes a part of its
            # own to check. To any other form, the oracle sends that ε as just another number.
            for eps in population_epsilons(options, capabilities):
                yield make_part(replace(options, eps=eps), form, definition)


def population_epsilons(options: Options, capabilities: Collection[str]) -> list[Number | None]:
    """Return the value of the option `eps` for each check of a living population."""
    if not wants_automatic_eps(options) or "eps" not in capabilities:
        return [options.eps]
    without_automatic: list[Number | None] = [None] if options.eps is None else []
    if "auto" not in capabilities:
        return without_automatic
    return [*without_automatic, "auto"]


def make_part(options: Options, form: Form, definition: str) -> Part:
    """Return the ordinary check of one form and definition, with the user's other options."""
    its_options = replace(
        options,
        all=False,
        population=form == "population",
        probabilities=form == "probabilities",
        table=form == "table",
        pair=definition if definition in SCHEMES else None,
        deletion=definition == "deletion",
    )
    return Part(name_part(form, definition, has_automatic_eps=options.eps == "auto"), its_options)


def wanted_forms(options: Options) -> list[Form]:
    """Return the form that the options name, or else all that can be checked with them."""
    named = choose_form(options)
    if named != "draws":
        return [named]
    forms: list[Form] = list(get_args(Form))
    if "correlated" not in wanted_definitions(options) or options.populations is not None:
        # The table belongs to correlated pairs, and takes no population.
        forms.remove("table")
    return forms


def wanted_definitions(options: Options) -> list[str]:
    """Return the definition that the options name, or else all that their law has."""
    named = choose_definition(options)
    if named != "single" or not is_about_fuss(options):
        return [named]
    return list(DEFINITIONS)


def is_about_fuss(options: Options) -> bool:
    """Return whether the options ask for FUSS, and not for another law."""
    return options.selection in (None, "fuss") and options.law is None


def wants_automatic_eps(options: Options) -> bool:
    """Return whether the options leave room for a check with the automatic ε."""
    return is_about_fuss(options) and options.eps in (None, "auto")


def list_not_offered(options: Options, capabilities: Collection[str]) -> list[str]:
    """Return what the options ask for, but the candidate does not have."""
    wanted = [*wanted_forms(options), *wanted_definitions(options)]
    missing = [capability for capability in wanted if capability not in capabilities]
    has_population = "population" in wanted and "population" in capabilities
    takes_automatic_eps = "eps" in capabilities and "auto" in capabilities
    if has_population and wants_automatic_eps(options) and not takes_automatic_eps:
        missing.append(AUTOMATIC_EPS)
    return missing


def require_checkable(options: Options, *, takes_eps: bool) -> None:
    """Raise `FussError` if a part's options clash, or its law refuses a given population."""
    task = replace(build_task(options), takes_eps=takes_eps)
    if task.infers_law:
        return  # Its law is not known yet.
    for population in options.populations or ():
        calls_on_population(population, task.readings()[0])


def round_down_to_one_digit(number: float) -> float:
    """Return a number just below this one that is short enough for a command, such as 4e-08."""
    one_digit = Context(prec=1, rounding=ROUND_DOWN)
    return float(one_digit.create_decimal(Decimal(str(number))))
