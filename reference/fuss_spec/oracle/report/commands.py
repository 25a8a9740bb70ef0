"""The `fuss check` commands that a report offers."""

from typing import Any

from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.user_code import name_of


def write_repeat_command(target: Target, options: Options, outcome: Outcome, rounds: int) -> str:
    """Return the command that gives the same report again, however fast the machine is."""
    return wording.command_for(target, keywords_to_repeat(options, outcome, rounds))


def write_pin_command(target: Target, options: Options, outcome: Outcome, rounds: int) -> str:
    """Return the command that checks the law which `--selection auto` has found."""
    keywords = keywords_to_repeat(options, outcome, rounds)
    keywords |= wording.keywords(outcome.task.law.settings())
    keywords["eps"] = outcome.task.eps_text
    return wording.command_for(target, keywords)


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
            # The round that a timeout ended is not counted, but it takes that round to see it.
            rounds += 1
        keywords["rounds"] = max(rounds, 1)
    return keywords
