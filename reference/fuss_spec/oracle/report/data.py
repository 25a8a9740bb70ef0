"""From the outcome of a check to the JSON of its report."""

from collections.abc import Iterator

from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.ask.protocol import spell_out_non_finite
from fuss_spec.oracle.judge.frequencies import returned_tolerance
from fuss_spec.oracle.laws import wording
from fuss_spec.oracle.laws.rounding import FLOAT32
from fuss_spec.oracle.laws.standard import TruncationLaw
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.plan import fixed_cases
from fuss_spec.oracle.plan.rounds import TRAPS_ROUND, VAST_ROUND, planned_rounds, refuted_error
from fuss_spec.oracle.report.commands import write_pin_command, write_repeat_command
from fuss_spec.oracle.report.finding_data import build_finding_data
from fuss_spec.oracle.report.schema import (
    VERSION,
    CoverageData,
    ReportData,
    Selection,
    SettingsData,
    Verdict,
)
from fuss_spec.oracle.task import Task

# The rows of a pass's table, in order.
GROUPS = ["small", "varied", "large", "many calls", "bad input"]


def build_report_data(
    target: Target, options: Options, asked: Task, outcome: Outcome, *, finished: bool
) -> ReportData:
    """Return the JSON of a report.

    `asked` is the task as the options made it. The outcome has it as it was settled, with the law
    and the ε that the candidate turned out to follow. `finished` is False for an interruption.
    """
    task = outcome.task
    is_replay = options.replay is not None
    verdict = decide_verdict(outcome, finished=finished)
    has_failed = verdict == "fail"
    rounds = 0 if is_replay else count_rounds(outcome)
    planned = planned_rounds(asked)
    selection = describe_selection(task)
    groups = ["stored"] if is_replay else GROUPS
    coverage = list(list_coverage(outcome, groups))
    has_found_a_law = asked.infers_law and verdict == "pass" and not is_replay

    data = ReportData(
        version=VERSION,
        verdict=verdict,
        finished=finished,
        replay=is_replay,
        rounds=rounds,
        planned_rounds=planned,
        complete=finished and (has_failed or rounds >= planned),
        selection=selection if outcome.fit == "fits" else None,
        nearest=selection if outcome.fit == "near" else None,
        selection_inferred=asked.infers_law,
        description=list(outcome.description),
        definition=task.law.definition,
        form=task.form,
        eps=None if outcome.fit == "none" else task.eps_text,
        eps_inferred=task.infers_eps,
        seed_checked=task.takes_seed,
        settings=describe_settings(task),
        no_effect=list_options_without_effect(asked, outcome, is_replay=is_replay),
        cases=sum(row["cases"] for row in coverage),
        draws=sum(row["draws"] for row in coverage),
        coverage=[] if has_failed else coverage,
        searched=round(min(rounds / planned, 1), 3),
        findings=[build_finding_data(failure, outcome) for failure in outcome.failures],
        cautions=[build_finding_data(caution, outcome) for caution in outcome.cautions],
        pin=write_pin_command(target, options, outcome, rounds) if has_found_a_law else None,
        repeat=write_repeat_command(target, options, outcome, rounds),
    )
    as_json: ReportData = spell_out_non_finite(data)
    return as_json


def decide_verdict(outcome: Outcome, *, finished: bool) -> Verdict:
    """Return "fail" once there is a failure, and "pass" only for a check that ran to its end."""
    if outcome.failures:
        return "fail"
    return "pass" if finished else "none"


def count_rounds(outcome: Outcome) -> int:
    """Return how many rounds were run. One that shows a failure counts, though it ends early."""
    return outcome.rounds + 1 if outcome.failures else outcome.rounds


def describe_selection(task: Task) -> Selection:
    """Return the name and the settings of the task's law."""
    selection = task.law.settings()
    if isinstance(task.law, TruncationLaw):
        selection["rounding"] = task.law.rounding
    return selection


def describe_settings(task: Task) -> SettingsData:
    """Return the task's other settings, under their keywords."""
    return SettingsData(
        seed=task.seed,
        timeout=task.timeout,
        false_alarm=task.false_alarm,
        tolerance=task.tolerance,
        power=task.power,
        strict=task.strict,
        thorough=task.thorough,
        totals_only=task.totals_only,
        minimize=task.minimize,
        float32=task.precision.bits == FLOAT32.bits,
        integers=task.precision.whole,
    )


def list_coverage(outcome: Outcome, groups: list[str]) -> Iterator[CoverageData]:
    """Yield a row for each of these groups from which a case was asked."""
    for group in groups:
        cases_by_size = {
            size: cases for (its_group, size), cases in outcome.cases.items() if its_group == group
        }
        if not cases_by_size:
            continue
        yield CoverageData(
            group=group,
            cases=sum(cases_by_size.values()),
            sizes=[min(cases_by_size), max(cases_by_size)],
            draws=outcome.draws[group],
            detectable_error=error_on_small_cases(outcome) if group == "small" else None,
        )


def error_on_small_cases(outcome: Outcome) -> float:
    """Return the largest error in a probability that could have escaped on a small case."""
    task = outcome.task
    if outcome.rounds == 0:
        return 1
    if task.is_sampled:
        return refuted_error(task, outcome.rounds)
    return max(returned_tolerance(call, task) for call in fixed_cases.small_calls(task))


def list_options_without_effect(asked: Task, outcome: Outcome, *, is_replay: bool) -> list[str]:
    """Return a note on each option that was given, but could change nothing."""
    defaults = Task()
    notes = []
    for name, reason in find_idle_options(asked, outcome, is_replay=is_replay).items():
        if getattr(asked, name) != getattr(defaults, name):
            flag = name.replace("_", "-")
            notes.append(f"--{flag} has no effect: {reason}")
    return notes


def find_idle_options(asked: Task, outcome: Outcome, *, is_replay: bool) -> dict[str, str]:
    """Return each option that could change nothing in this check, given or not, and why."""
    law = outcome.task.law
    reasons = {}

    if outcome.fit != "none":
        if law.direction() == 0:
            reasons["minimize"] = f"{wording.title(law.settings())} is alike in both directions"
        if not law.usual_eps and asked.form != "table":
            reasons["eps"] = "it belongs to FUSS"

    if is_replay:
        for name in ("tolerance", "power"):
            reasons[name] = "a replay makes no promise"
    if not asked.is_sampled:
        for name in ("totals_only", "false_alarm", "tolerance", "power"):
            reasons[name] = "nothing is drawn"

    if not is_replay and not outcome.failures:
        if outcome.rounds < TRAPS_ROUND:
            reasons["strict"] = f"its cases come in round {TRAPS_ROUND}"
        if outcome.rounds < VAST_ROUND:
            reasons["thorough"] = f"its cases come in round {VAST_ROUND}"
    if asked.form == "table":
        reasons["strict"] = "a table has no fitness values"
    return reasons
