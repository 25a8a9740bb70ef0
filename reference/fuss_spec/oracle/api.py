"""The public functions: `check`, and `assert_conforms` for a test suite."""

import os
import warnings
from collections.abc import Callable
from typing import Any, ParamSpec

from fuss_spec.model.numbers import Number
from fuss_spec.model.pairs import Scheme
from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.one_check import run_one_check
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.text import is_short_pass

Parameters = ParamSpec("Parameters")


def check(
    candidate: Target,
    *,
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
        false_alarm: The greatest probability that a right candidate fails.
        tolerance: The error in a probability that must be caught on a small case.
        power: The least probability of catching that error.

    Watching it run:
        progress: A function that is told the part that is done, from 0 to 1.
        so_far: A function that gets an unfinished report at each finding, and just before a
            `KeyboardInterrupt` is passed on.
    """
    options = Options(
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
        replay=replay,
        rounds=rounds,
        time_limit=time_limit,
        seed=seed,
        false_alarm=false_alarm,
        tolerance=tolerance,
        power=power,
        timeout=timeout,
    )
    return run_one_check(candidate, options, progress, so_far)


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

    data = report.data
    if is_short_pass(data):
        advice = f"rounds={data['planned_rounds']} runs them all"
        warnings.warn(f"a short pass, of {data['rounds']} rounds; {advice}", stacklevel=2)
    for note in data["no_effect"]:
        warnings.warn(note, stacklevel=2)
