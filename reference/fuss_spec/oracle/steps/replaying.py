"""The check of a stored report's examples alone, to try a fix."""

from dataclasses import replace
from math import inf

import numpy as np

from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.sample import Problem, Sample
from fuss_spec.oracle.evidence.trials import failures, seed_problem
from fuss_spec.oracle.explanation.examples import Example, Replay
from fuss_spec.oracle.explanation.identifying import identified
from fuss_spec.oracle.explanation.inquiry import Finding, Inquiry, is_caution
from fuss_spec.oracle.explanation.readings import settle_readings, survivors
from fuss_spec.oracle.report.data import Coverage
from fuss_spec.oracle.report.stored import Stored


def replay_stored(stored: Stored, inquiry: Inquiry, coverage: Coverage) -> None:
    """Each example in a fresh process, and with more draws than it failed on."""
    bench = inquiry.bench
    # A fix may mean another law, ε or rounding than the faulty code seemed to.
    if not stored.is_open:
        bench.adopt([replace(bench.task, law=replace(bench.task.law, **stored.choices))])
    elif bench.task.infers_law:
        bench.adopt(identified(bench).readings())
    settle_readings(bench)
    reading = bench.task
    where: Replay = "fresh process" if bench.candidate.restarts else "same process"
    for script, calls, broken in stored.examples:
        bench.restart()
        # A bad answer that came only after many askings may take far more the next time.
        is_rare = broken == "answer" and calls > 1
        least = 10_000 if is_rare else 64 if calls * script[-1].count < 1_000 else 0
        script = tuple(map(reading.relabelled, script))
        sample = bench.sample(script, max(3 * calls, least), 10 if is_rare else inf)
        coverage.add("stored", sample)
        for problem in still_wrong(bench, sample):
            # Draws that never vary show no dependence, but that is what they were stored for.
            if broken == "independence" and sample.size and not np.ptp(sample.draws):
                problem = replace(problem, broken="independence", kind="dependence")
            example = Example([problem], where, broken == "history" or len(script) > 1)
            inquiry.findings.append(Finding(example, is_caution(problem, reading)))


def still_wrong(bench: Bench, sample: Sample) -> list[Problem]:
    """What fails in a sample, under every reading that is left."""
    if sample.failure and sample.failure_is("earlier"):
        return [Problem("answer", "died", f"in an earlier call, {sample.failure[1]}", sample)]
    found = failures(bench, sample)
    if survivors(bench, bench.readings[1:], sample):
        found = [problem for problem in found if problem.broken != "shares"]
    if bench.task.takes_seed and not (found or sample.failure):
        found += filter(None, [seed_problem(bench, sample.call)])
    return found
