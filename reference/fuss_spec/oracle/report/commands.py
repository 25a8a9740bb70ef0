"""The `fuss check` commands that a report offers."""

import os
import shlex
import subprocess
from collections.abc import Sequence
from typing import Any

from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.user_code import name_of


def write_repeat_command(target: Target, options: Options, outcome: Outcome, rounds: int) -> str:
    """Return the command that gives the same report again, however fast the machine is."""
    return write_command(target, keywords_to_repeat(options, outcome, rounds))


def write_found_law_command(target: Target, options: Options, outcome: Outcome, rounds: int) -> str:
    """Return the command that checks the law which `--selection auto` has found."""
    keywords = keywords_to_repeat(options, outcome, rounds)
    keywords |= wording.list_keywords(outcome.task.law.settings())
    keywords["eps"] = outcome.task.eps_text
    return write_command(target, keywords)


def write_command(target: Target, keywords: dict[str, Any]) -> str:
    """Return `fuss check` with this target and these keywords of `check`, quoted for the shell."""
    populations = keywords.pop("populations") or ()
    files = [word for population in populations for word in population.flags]
    words = ["fuss", "check", *name_target(target), *files, *wording.write_flags(keywords)]
    return quote_for_shell(words)


def name_target(target: Target) -> list[str]:
    """Return the words that name a function, a class or a program in a command."""
    if isinstance(target, str) or callable(target):
        name = name_of(target)
        # A name that starts with a dash would be read as a flag.
        return [f"./{name}" if name.startswith("-") else name]
    program = [os.fspath(word) for word in target]
    return ["--cmd", quote_for_shell(program)]


def quote_for_shell(words: Sequence[str]) -> str:
    """Return the words as one line that this system's shell splits into them again."""
    if os.name == "nt":
        return subprocess.list2cmdline(words)
    return shlex.join(words)


def keywords_to_repeat(options: Options, outcome: Outcome, rounds: int) -> dict[str, Any]:
    """Return the user's options as a command can hold them, with rounds in place of the clock."""
    keywords = options.given()
    keywords["seed"] = outcome.task.seed
    keywords["time_limit"] = None
    if options.law is not None:
        keywords["law"] = name_of(options.law)
    if isinstance(options.replay, Report):
        keywords["replay"] = "REPORT.json"
    if options.replay is None:
        if outcome.is_too_slow:
            # The round in which it timed out is not counted, but a repeat has to reach that round.
            rounds += 1
        keywords["rounds"] = max(rounds, 1)
    return keywords
