"""The options that a user gave, but that could have no effect on the check."""

from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.plan.rounds import STRICT_ROUND, THOROUGH_ROUND
from fuss_spec.oracle.task import Task

# The round that first has the cases which each of these options adds.
FIRST_ROUND_OF_OPTION = {"strict": STRICT_ROUND, "thorough": THOROUGH_ROUND}


def list_options_without_effect(asked: Task, outcome: Outcome, options: Options) -> list[str]:
    """Return a note on each given option that had no effect. `asked` is the options' own task."""
    reasons = {
        **idle_under_law(asked, outcome),
        **idle_for_want_of_cases(outcome, options),
        **idle_in_form(asked),
    }
    defaults = Task()
    notes = []
    for name, reason in sorted(reasons.items()):
        if getattr(asked, name) != getattr(defaults, name):
            flag = name.replace("_", "-")
            notes.append(f"--{flag} has no effect: {reason}")
    return notes


def idle_under_law(asked: Task, outcome: Outcome) -> dict[str, str]:
    """Return the options that mean nothing to the law that was checked, each with the reason."""
    if not outcome.has_law:
        return {}
    law = outcome.task.law
    reasons = {}
    favours_an_end = law.favoured_direction() != 0
    if not favours_an_end:
        reasons["minimize"] = f"{wording.write_title(law.settings())} is alike in both directions"
    has_eps = law.has_eps or asked.form == "table"
    if not has_eps:
        reasons["eps"] = "it belongs to FUSS"
    return reasons


def idle_for_want_of_cases(outcome: Outcome, options: Options) -> dict[str, str]:
    """Return the options whose cases this check did not ask, each with the reason."""
    if options.replay is not None:
        return dict.fromkeys(("tolerance", "power"), "a replay rules out no error")
    if options.populations:
        # Together with `thorough`, `strict` still makes a fault of rounding a failure.
        return {} if options.thorough else {"strict": "it adds no case to your own populations"}
    if outcome.failures:
        return {}
    return {
        name: f"its cases come in round {first_round}"
        for name, first_round in FIRST_ROUND_OF_OPTION.items()
        if outcome.rounds < first_round
    }


def idle_in_form(asked: Task) -> dict[str, str]:
    """Return the options that mean nothing to the candidate's form, each with the reason."""
    if asked.is_sampled:
        return {}
    about_draws = ("totals_only", "false_alarm", "tolerance", "power")
    reasons = dict.fromkeys(about_draws, "nothing is drawn")
    if asked.form == "table":
        reasons["strict"] = "a table has no fitness values"
    return reasons
