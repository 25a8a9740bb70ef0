"""The oracle's front door: from a user's arguments to a candidate, a task and a report."""

import inspect
import os
import shlex
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import Any, TypeAlias

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number, exact_epsilon, exact_text, require_whole
from fuss_spec.model.pairs import SCHEMES, Scheme, require_scheme
from fuss_spec.oracle.candidates import Candidate
from fuss_spec.oracle.process_candidate import ProcessCandidate
from fuss_spec.oracle.python_candidate import PythonCandidate
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.running import run
from fuss_spec.oracle.task import Form, Task

Target: TypeAlias = Callable[..., Any] | str | Sequence[str]


def check(
    candidate: Target,
    *,
    eps: Number | None = None,
    pair: Scheme | None = None,
    deletion: bool = False,
    population: bool = False,
    probabilities: bool = False,
    table: bool = False,
    strict: bool = False,
    thorough: bool = False,
    float32: bool = False,
    seed: int = Task.seed,
    false_alarm: float = Task.false_alarm,
    tolerance: float = Task.tolerance,
    power: float = Task.power,
    timeout: float = Task.timeout,
    progress: Callable[[float], None] | None = None,
) -> Report:
    """Test whether a candidate is FUSS. The options are those of `fuss check`.

    The candidate is a function or class, called in this process; or "FILE.py:NAME" or
    "MODULE:NAME", run in a process of its own; or the words of a command that speaks the protocol.
    `progress` is told the part that is done. Raises `FussError` if nothing could be checked.
    """
    asked: dict[Form, bool] = {
        "population": population,
        "probabilities": probabilities,
        "table": table,
    }
    forms = [form for form in asked if asked[form]]
    require_whole(seed, "seed")
    if pair is not None:
        require_scheme(pair)
    if len(forms) > 1 or (pair and deletion):
        raise FussError(
            f"{' and '.join(forms if len(forms) > 1 else ['pair', 'deletion'])} exclude each other"
        )
    if table and (deletion or eps is not None or pair not in (None, "correlated")):
        raise FussError("table checks p on n levels, and takes no eps, pair or deletion")
    task = Task(
        definition="correlated" if table else pair or ("deletion" if deletion else "single"),
        form=forms[0] if forms else "draws",
        eps=None if eps is None else exact_epsilon(eps),
        strict=strict,
        thorough=thorough,
        float32=float32,
        seed=int(seed),
        false_alarm=false_alarm,
        tolerance=tolerance,
        power=power,
        timeout=timeout,
    )
    with closing(connect(candidate, task)) as connected:
        return run(connected, task, repeat_command(candidate, task), progress)


def assert_conforms(candidate: Target, **options: Any) -> None:
    """`check`, for a test suite: raises AssertionError with the report unless it passes."""
    __tracebackhide__ = True
    report = check(candidate, **options)
    if not report.passed:
        raise AssertionError(f"\n{report}")


def connect(target: Target, task: Task) -> Candidate:
    """The target as something that answers requests."""
    if isinstance(target, str):
        # -P keeps the user's files from standing in for the modules that the worker imports.
        worker = [sys.executable, "-P", "-m", "fuss_spec.oracle.worker"]
        arguments = [target, task.definition, task.form, str(task.seed)]
        return ProcessCandidate(worker + arguments, task.timeout, "; see --timeout")
    if not isinstance(target, Sequence):
        return PythonCandidate(target, task)
    if not target:
        raise FussError("the command is empty")
    hint = "; does it flush after each line? If it is just slow, see --timeout"
    return ProcessCandidate([os.fspath(word) for word in target], task.timeout, hint)


def repeat_command(target: Target, task: Task) -> str:
    """The command that repeats a check, with each word quoted for the shell."""
    if isinstance(target, str):
        words = [f"./{target}" if target.startswith("-") else target]
    elif isinstance(target, Sequence):
        words = ["--cmd", shlex.join(map(os.fspath, target))]
    else:
        words = [importable_name(target)]
    if task.form != "draws":
        words.append(f"--{task.form}")
    if task.definition in SCHEMES and task.form != "table":
        words += ["--pair", task.definition]
    if task.eps is not None:
        words += ["--eps", "auto" if task.eps == "auto" else exact_text(task.eps)]
    flags = {
        "deletion": task.definition == "deletion",
        "strict": task.strict,
        "thorough": task.thorough,
        "float32": task.float32,
    }
    words += [f"--{name}" for name in flags if flags[name]]
    for name in ("false_alarm", "tolerance", "power", "timeout"):
        if getattr(task, name) != getattr(Task, name):
            words += [f"--{name.replace('_', '-')}", str(getattr(task, name))]
    return shlex.join(["fuss", "check", *words, "--seed", str(task.seed)])


def importable_name(function: Any) -> str:
    """How the command can find a function; a placeholder for a lambda, a closure or the like."""
    module, name = inspect.getmodule(function), getattr(function, "__qualname__", "")
    path = getattr(module, "__file__", None)
    if not module or not path or getattr(module, name, None) is not function:
        return "FILE.py:NAME"
    in_package = os.path.exists(os.path.join(os.path.dirname(path), "__init__.py"))
    return f"{module.__name__ if in_package else path}:{name}"
