"""The public functions: `check`, and `assert_conforms` for a test suite."""

import os
import warnings
from collections.abc import Callable, Iterable
from typing import Any, ParamSpec

from fuss_spec.model.numbers import Number
from fuss_spec.model.pairs import Scheme
from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.given_populations import read_populations
from fuss_spec.oracle.one_check import ignore, run_one_check
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.schema import list_idle_options, parts_of
from fuss_spec.oracle.report.text import is_short_pass
from fuss_spec.oracle.suite import run_suite

Parameters = ParamSpec("Parameters")


def check(
    candidate: Target,
    *,
    all: bool = False,
    populations: Iterable[Iterable[Number]] | None = None,
    selection: str | None = None,
    law: Callable[..., Any] | str | None = None,
    entrants: int | None = None,
    pressure: Number | None = None,
    fraction: Number | None = None,
    distinct_entrants: bool = False,
    window: bool = False,
    minimize: bool = False,
    eps: Number | None = None,
    pair: Scheme | None = None,
    deletion: bool = False,
    population: bool = False,
    probabilities: bool = False,
    table: bool = False,
    strict: bool = False,
    thorough: bool = False,
    float32: bool = False,
    integers: bool = False,
    totals_only: bool = False,
    fail_on_caution: bool = False,
    replay: Report | str | os.PathLike[str] | None = None,
    rounds: int | None = None,
    time_limit: float | None = None,
    seed: int = Options.seed,
    false_alarm: float = Options.false_alarm,
    tolerance: float = Options.tolerance,
    power: float = Options.power,
    timeout: float = Options.timeout,
    progress: Callable[[float], None] | None = None,
    so_far: Callable[[Report], None] | None = None,
) -> Report:
    """Return a report on whether a candidate follows a law of selection, and if not, why.

    Raises `FussError` if nothing could be checked.

    The code to check:
        candidate: A function `select(fitness, count)` that returns `count` indices, which is
            called in this process. Or "FILE.py:NAME" or "MODULE:NAME", which is run in a process
            of its own. Or a list with the words of a command that speaks the protocol.
        all: Check every part that it offers: all that a program's handshake lists, or that a
            population class has methods for. Other keywords narrow that, or apply to each part.
        population: It is a class with `add`, `remove` and `select`.
        probabilities: It takes the fitness values alone, and returns probabilities.
        table: It takes a number n, and returns the n × n table of p for correlated pairs.
        totals_only: The draws of one call may depend on each other.

    The law to hold it to:
        selection: "fuss" (the default), "uniform", "proportionate", "ranking", "tournament" or
            "truncation"; or "auto", to find out which.
        law: Your own law, in place of `selection`: a function from the fitness values to a
            weight for each individual, or its "FILE.py:NAME".
        eps: The ε of FUSS: a number, or "auto". Without it, a candidate that takes `eps` gets
            many values, and any other must fit either 0 or "auto".
        pair: It draws pairs of parents: "independent", "dependent" or "correlated".
        deletion: It draws whom to delete.
        entrants: The size of a tournament.
        distinct_entrants: A tournament's entrants are drawn without replacement.
        pressure: The pressure of ranking selection, from 1 to 2; or "ranks" for weights 1 to n.
        fraction: The part of the population that truncation keeps.
        window: Proportionate selection measures fitness from the worst.
        minimize: Lower values are fitter.

    The input to try:
        populations: A list of your own populations, to take the place of the generated ones.
        strict: Add overflow, subnormal values, and bad input that must be refused.
        thorough: Search longer, and add vast sizes. With `strict`, faults of rounding fail too.
        float32: Keep to values that float32 holds.
        integers: Keep to whole numbers that int32 holds.
        seed: Decides the generated cases, and the seeds that the candidate gets.
        replay: A report, or the path of its JSON. Only its examples are run.

    How long it runs:
        rounds: Run exactly this many rounds, with no time limit. A complete check has 8.
        time_limit: Count only the rounds that end within this many seconds. The default is 60.
        timeout: The seconds to wait for any one call.

    What the verdict promises:
        fail_on_caution: A report with a caution does not count as passed.
        false_alarm: The greatest probability that a right candidate fails.
        tolerance: The error in a probability that must be caught on a small case.
        power: The least probability of catching that error.

    Watching it run:
        progress: A function that is told the part that is done, from 0 to 1.
        so_far: A function that gets an unfinished report at each finding, or under `all` as each
            part ends; and just before a `KeyboardInterrupt` is passed on.
    """
    options = Options(
        all=all,
        populations=None if populations is None else read_populations(populations),
        selection=selection,
        law=law,
        entrants=entrants,
        pressure=pressure,
        fraction=fraction,
        distinct_entrants=distinct_entrants,
        window=window,
        minimize=minimize,
        eps=eps,
        pair=pair,
        deletion=deletion,
        population=population,
        probabilities=probabilities,
        table=table,
        strict=strict,
        thorough=thorough,
        float32=float32,
        integers=integers,
        totals_only=totals_only,
        fail_on_caution=fail_on_caution,
        replay=replay,
        rounds=rounds,
        time_limit=time_limit,
        seed=seed,
        false_alarm=false_alarm,
        tolerance=tolerance,
        power=power,
        timeout=timeout,
    )
    run = run_suite if options.all else run_one_check
    return run(candidate, options, progress or ignore, so_far or ignore)


def with_parameters_of(
    original: Callable[Parameters, object],
) -> Callable[[Callable[..., None]], Callable[Parameters, None]]:
    """Return a decorator that tells type checkers: this takes the parameters of `original`."""
    return lambda function: function


@with_parameters_of(check)
def assert_conforms(candidate: Target, **keywords: Any) -> None:
    """Raise `AssertionError`, with the report as its message, unless the candidate passes.

    It takes the keywords of `check`. It warns if the time limit cut the check short, and of each
    option that had no effect.
    """
    __tracebackhide__ = True
    report = check(candidate, **keywords)
    if not report.passed:
        raise AssertionError(f"\n{report}")

    for part in parts_of(report.data):
        if is_short_pass(part):
            advice = f"rounds={part['planned_rounds']} runs them all"
            warnings.warn(f"a short pass, of {part['rounds']} rounds; {advice}", stacklevel=2)
    for note in list_idle_options(report.data):
        warnings.warn(note, stacklevel=2)
