"""From the outcome of a check to the JSON of its report."""

from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.ask.protocol import spell_out_non_finite
from fuss_spec.oracle.laws.own import OwnLaw
from fuss_spec.oracle.laws.rounding import FLOAT32
from fuss_spec.oracle.laws.standard import TruncationLaw
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.outcome import Outcome
from fuss_spec.oracle.plan.rounds import planned_rounds
from fuss_spec.oracle.report.commands import write_found_law_command, write_repeat_command
from fuss_spec.oracle.report.coverage import list_coverage
from fuss_spec.oracle.report.finding_data import build_finding_data
from fuss_spec.oracle.report.idle_options import list_options_without_effect
from fuss_spec.oracle.report.schema import (
    VERSION,
    LeftOutData,
    ReportData,
    Selection,
    SettingsData,
    Verdict,
)
from fuss_spec.oracle.task import Task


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
    coverage = list_coverage(options, outcome)
    found_law_command = None
    if asked.infers_law and verdict == "pass" and not is_replay:
        found_law_command = write_found_law_command(target, options, outcome, rounds)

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
        eps=task.eps_text if outcome.has_law else None,
        eps_inferred=task.infers_eps,
        seed_checked=task.takes_seed,
        settings=describe_settings(task, options),
        no_effect=list_options_without_effect(asked, outcome, options),
        cases=sum(row["cases"] for row in coverage),
        draws=sum(row["draws"] for row in coverage),
        coverage=[] if has_failed else coverage,
        searched=round(min(rounds / planned, 1), 3),
        left_out=outcome.left_out,
        left_out_example=describe_left_out_example(outcome),
        findings=[build_finding_data(failure, outcome) for failure in outcome.failures],
        cautions=[build_finding_data(caution, outcome) for caution in outcome.cautions],
        pin=found_law_command,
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


def describe_settings(task: Task, options: Options) -> SettingsData:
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
        integers=task.precision.integers_only,
        fail_on_caution=options.fail_on_caution,
    )


def describe_left_out_example(outcome: Outcome) -> LeftOutData | None:
    """Return one population on which an own law cannot be trusted, with the reason."""
    call = outcome.left_out_example
    law = outcome.task.law
    if call is None or not isinstance(law, OwnLaw):
        return None
    return LeftOutData(fitness=call.values.tolist(), reason=law.why_left_out(call))
