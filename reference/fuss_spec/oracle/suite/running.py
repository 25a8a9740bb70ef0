"""Runs the parts of a suite side by side, and gathers their reports into one."""

import os
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from queue import SimpleQueue

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.ask import Target
from fuss_spec.oracle.ask.answer import UnsupportedError
from fuss_spec.oracle.ask.connection import find_capabilities
from fuss_spec.oracle.options import Options
from fuss_spec.oracle.report import Report
from fuss_spec.oracle.report.schema import VERSION, ReportData, UncheckedPart, Verdict
from fuss_spec.oracle.suite.part_process import PartProcess, PartResult, check_part
from fuss_spec.oracle.suite.parts import Part, Suite, plan_suite
from fuss_spec.oracle.task_setup import build_task


def run_suite(
    target: Target,
    options: Options,
    on_progress: Callable[[float], None],
    on_unfinished: Callable[[Report], None],
) -> Report:
    """Return the report of all the parts that a candidate offers.

    As each part ends, `on_progress` is told the fraction of the parts that has ended, and
    `on_unfinished` gets the report so far. Raises `FussError` if no part could be checked.
    """
    # This also refuses options that no part could take.
    task = build_task(options)
    suite = plan_suite(options, find_capabilities(target, task))
    results: dict[str, PartResult] = {}
    try:
        with closing(run_parts(target, suite.parts)) as ended_parts:
            for name, result in ended_parts:
                results[name] = result
                on_progress(len(results) / len(suite.parts))
                on_unfinished(Report(gather_results(suite, results, finished=False)))
    except KeyboardInterrupt as interruption:
        unfinished = Report(gather_results(suite, results, finished=False))
        interruption.add_note(str(unfinished))
        on_unfinished(unfinished)
        raise

    data = gather_results(suite, results, finished=True)
    if not data["reports"]:
        raise FussError(f"nothing was checked: {explain_why_nothing_was_checked(data)}")
    return Report(data)


def run_parts(target: Target, parts: list[Part]) -> Generator[tuple[str, PartResult], None, None]:
    """Yield the name and the result of each part as it ends. Closing this stops the others."""
    # A function of the caller's cannot be sent to another process.
    has_function = callable(target) or any(callable(part.options.law) for part in parts)
    process_count = min(count_cores(), len(parts))
    if has_function or process_count < 2:
        for part in parts:
            yield part.name, check_part(target, part.options)
    else:
        yield from run_parts_in_processes(target, parts, process_count)


def run_parts_in_processes(
    target: Target, parts: list[Part], process_count: int
) -> Generator[tuple[str, PartResult], None, None]:
    """Yield the same as `run_parts`, from so many processes.

    Judging is Python code, so threads alone would share one core. Here a thread only hands a part
    to an idle process, and waits for the result.
    """
    idle_processes = SimpleQueue[PartProcess]()

    def run_part(part: Part) -> tuple[str, PartResult]:
        process = idle_processes.get()
        try:
            return part.name, process.check_part(target, part.options)
        finally:
            idle_processes.put(process)

    with ExitStack() as cleanup:
        threads = ThreadPoolExecutor(process_count)
        # Cleanup runs in reverse order. So the processes end first, which wakes the threads that
        # wait for them, and only then are the threads shut down.
        cleanup.callback(threads.shutdown, cancel_futures=True)
        for _ in range(process_count):
            idle_processes.put(cleanup.enter_context(closing(PartProcess())))
        running = [threads.submit(run_part, part) for part in parts]
        for ended in as_completed(running):
            yield ended.result()


def count_cores() -> int:
    """Return how many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def gather_results(suite: Suite, results: dict[str, PartResult], *, finished: bool) -> ReportData:
    """Return the JSON of a suite, with the parts in their planned order, whichever ended first."""
    reports = []
    skipped = list(suite.skipped)
    errors = []
    for part in suite.parts:
        result = results.get(part.name)
        if isinstance(result, UnsupportedError):
            skipped.append(UncheckedPart(part=part.name, reason=result.reason))
        elif isinstance(result, FussError):
            errors.append(UncheckedPart(part=part.name, reason=str(result)))
        elif result is not None:
            reports.append(result.data)

    verdict: Verdict = "pass" if finished and not errors else "none"
    if any(report["verdict"] == "fail" for report in reports):
        verdict = "fail"
    return ReportData(
        version=VERSION,
        verdict=verdict,
        finished=finished,
        reports=reports,
        skipped=skipped,
        errors=errors,
        unfinished=[part.name for part in suite.parts if part.name not in results],
        not_offered=suite.not_offered,
    )


def explain_why_nothing_was_checked(data: ReportData) -> str:
    """Return the reason of a suite's first part that gave no report, or else what is lacking."""
    unchecked = [*data["errors"], *data["skipped"]]
    if not unchecked:
        return f"the candidate does not offer {', '.join(data['not_offered'])}"
    first = unchecked[0]
    return f"{first['part']}: {first['reason'].removeprefix('nothing was checked: ')}"
