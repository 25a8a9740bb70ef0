"""The oracle's front door: from a user's arguments to a candidate, a task and a report."""

import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from fuss_spec.model.errors import EpsilonError, FussError, GridError
from fuss_spec.model.numbers import Number, brief, exact_epsilon, exact_text, require_whole
from fuss_spec.model.pairs import Scheme, require_scheme
from fuss_spec.oracle.calls import Eps
from fuss_spec.oracle.candidates import Target, connect, shake_hands
from fuss_spec.oracle.course import Course
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.laws import Law, Table, law_named
from fuss_spec.oracle.laws.rounding import FLOAT32, FLOAT64, Precision
from fuss_spec.oracle.replaying import replay_stored
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.commands import command_for
from fuss_spec.oracle.report.data import report_data
from fuss_spec.oracle.report.stored import read_stored
from fuss_spec.oracle.task import Form, Task

MAX_LEAST_SIZE = 1_000


def check(
    candidate: Target,
    *,
    selection: str = "fuss",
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
    seed: int = Task.seed,
    false_alarm: float = Task.false_alarm,
    tolerance: float = Task.tolerance,
    power: float = Task.power,
    timeout: float = Task.timeout,
    progress: Callable[[float], None] | None = None,
    so_far: Callable[[Report], None] | None = None,
) -> Report:
    """Test whether a candidate follows a law of selection. The options are those of `fuss check`.

    The candidate is a function or class, called in this process; or "FILE.py:NAME" or
    "MODULE:NAME", run in a process of its own; or the words of a command that speaks the protocol.
    `progress` is told the part that is done. `so_far` gets an unfinished report at each finding,
    and before an interruption is raised. Raises `FussError` if nothing could be checked.
    """
    options = dict(locals())
    stored = None if replay is None else read_stored(replay)
    for name, value in stored.options.items() if stored else ():
        if options.get(name) == (check.__kwdefaults__ or {}).get(name):
            options[name] = value
        elif name != "eps" and options.get(name) != value:
            raise FussError(f"replay takes {name} from the report; leave it out")
    asked = task_of(options)

    def report(*, finished: bool) -> Report:
        task, shown = bench.task, "REPORT.json" if isinstance(replay, Report) else replay
        data = report_data(task, course.inquiry.findings, course.coverage, finished=finished)
        by_design = bench.one_draw and len(data["findings"]) == 1
        pins = task.infers_law and finished and (data["verdict"] == "pass" or by_design)
        pinned = replace(task, infers_law=False, totals_only=task.totals_only or by_design)
        return Report(
            data
            | {
                "replay": bool(stored),
                "pin": command_for(candidate, pinned) if pins else None,
                "repeat": command_for(
                    candidate, asked, None if shown is None else os.fspath(shown)
                ),
            }
        )

    def tell() -> None:
        if so_far:
            so_far(report(finished=False))

    # The search overflows on purpose. The candidate, on its own thread, keeps its warnings.
    with closing(connect(candidate, asked)) as connected, np.errstate(all="ignore"):
        bench = Bench(connected, shake_hands(connected, asked))
        course = Course(bench, tell, progress or (lambda done: None))
        try:
            if stored:
                replay_stored(stored, course.inquiry, course.coverage)
            else:
                course.run()
        except KeyboardInterrupt as interruption:
            unfinished = report(finished=False)
            interruption.add_note(str(unfinished))
            tell()
            raise
        return report(finished=True)


def assert_conforms(candidate: Target, **options: Any) -> None:
    """`check`, for a test suite: raises AssertionError with the report unless it passes."""
    __tracebackhide__ = True
    report = check(candidate, **options)
    if not report.passed:
        raise AssertionError(f"\n{report}")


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
    same = ("strict", "thorough", "totals_only", "false_alarm", "tolerance", "power", "timeout")
    return Task(
        law,
        forms[0] if forms else "draws",
        1.0 if options["table"] else None if eps is None else checkable(eps, law, precision),
        precision,
        seed=int(options["seed"]),
        infers_law=options["selection"] == "auto",
        eps_as_typed=exact_text(eps) if isinstance(eps, Fraction) else None,
        **{name: options[name] for name in same},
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
