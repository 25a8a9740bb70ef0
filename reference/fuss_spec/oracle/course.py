"""One whole check, in the order of its steps."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import takewhile
from math import ceil

from fuss_spec.model.errors import FussError
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.frequencies import returned_tolerance
from fuss_spec.oracle.evidence.promise import stages
from fuss_spec.oracle.evidence.sample import Problem, Sample
from fuss_spec.oracle.evidence.trials import failures, problems, trial
from fuss_spec.oracle.explanation.examples import Example
from fuss_spec.oracle.explanation.identifying import identified
from fuss_spec.oracle.explanation.inquiry import (
    EnoughError,
    Finding,
    Inquiry,
    OtherReadingError,
    independent_way,
)
from fuss_spec.oracle.explanation.readings import likely_readings
from fuss_spec.oracle.looking import GLANCE, look_at, search, suspects
from fuss_spec.oracle.report.data import Coverage
from fuss_spec.oracle.search import fixed
from fuss_spec.oracle.search.scripts import Look

BATCH = 50


class Course:
    """Holds what has been found and covered, so that a report can be made at any moment."""

    def __init__(self, bench: Bench, tell: Callable[[], None], progress: Callable[[float], None]):
        self.bench, self.progress, self.coverage = bench, progress, Coverage()
        self.inquiry = Inquiry(bench, bench.task.readings(), tell)
        bench.adopt(self.inquiry.readings[0])
        self.plain = fixed.case(fixed.OPENING, 1, bench.task, 3)
        if bench.task.standing(self.plain) != "ordinary":
            raise FussError("no population suits this eps and this number format")

    def run(self) -> None:
        """The whole check. What follows the opening starts again if another reading is meant."""
        with suppress(EnoughError):
            found = self.opening()
            while True:
                with suppress(OtherReadingError):
                    for problem in found:
                        self.inquiry.consider(problem)
                    return self.examine()
                self.bench.adopt(self.inquiry.readings[0])
                self.inquiry.waiting.clear()
                found = self.opening()

    def examine(self) -> None:
        """Gross faults first, and the long draws of the promise last."""
        inquiry, task = self.inquiry, self.bench.task
        look = partial(look_at, inquiry=inquiry, coverage=self.coverage)
        glance = ceil(GLANCE * min(task.effort, 1))
        small = [Look((call,), glance, seeds=True) for call in fixed.small(task)]
        look(small, group="small")
        look(search(inquiry, lambda done: self.progress(0.7 * done)), group="varied", batch=BATCH)
        look(fixed.traps(task), group="varied")
        if inquiry.remembers(steps=False):  # Earlier calls may have hidden other faults.
            inquiry.futile.clear()
            for each in small:
                self.bench.restart()
                look([each], group="small")
        inquiry.wind_up()
        self.keep_promise()
        if task.strict:
            look((Look((call,), 1) for call in fixed.bad_input(task)), group="bad input")
            inquiry.wind_up()

    def opening(self) -> list[Problem]:
        """Learn what needs no law: whether it answers, and how. Then settle what it means."""
        bench, inquiry = self.bench, self.inquiry
        samples, found = self.opening_samples()
        if not any(problem.kind == "no-reply" for problem in found):
            if bench.task.infers_law and not inquiry.has_law:
                bench.adopt(identified(bench))
                inquiry.readings, inquiry.has_law = bench.task.readings(), True
                if not (bench.one_draw or bench.one_call):
                    samples, found = self.opening_samples()
            inquiry.readings = likely_readings(bench, inquiry.readings)
        bench.adopt(inquiry.readings[0])
        found = [replace(problem, sample=problem.sample.read_as(bench.task)) for problem in found]
        independent = samples if not (bench.one_draw or bench.one_call) else []
        # Long calls first: a failure on those is the quickest to look into.
        for sample in (each.read_as(bench.task) for each in reversed(independent)):
            wrong = [each for each in problems(sample, bench.task) if each.kind == "distribution"]
            if not (wrong or sample.failure) and (sample.calls >= 100 or not bench.task.sampled):
                bench.control = bench.control or sample
            found += wrong
        return found

    def opening_samples(self) -> tuple[list[Sample], list[Problem]]:
        """The opening's samples, and their problems that are none of frequency."""
        bench, samples, found = self.bench, list[Sample](), list[Problem]()
        for look in fixed.opening(bench.task):
            samples.append(sample := bench.gather(look.script[0], look.draws))
            self.coverage.add("many calls", sample)
            for problem in suspects(bench, look, sample, list(problems(sample, bench.task))):
                if problem.kind == "dependence" and (sure := trial(bench, problem, sample.script)):
                    independent_way(bench)
                    return samples, [*found, sure]
                if problem.kind not in ("distribution", "dependence"):
                    found.append(problem)
            if any(problem.kind == "no-reply" for problem in found):
                break
        return samples, found

    def keep_promise(self) -> None:
        """Draw on each small case until an error of the tolerance is refuted, or a trial fails."""
        bench, inquiry, task = self.bench, self.inquiry, self.bench.task
        calls = list(fixed.small(task))
        self.coverage.errors = [] if task.sampled else [returned_tolerance(c, task) for c in calls]
        for at, call in enumerate(takewhile(lambda _: task.sampled and not inquiry.failed, calls)):
            self.progress(0.7 + 0.3 * at / len(calls))
            for sample, error in stages(bench, call):
                for problem in failures(bench, sample):
                    inquiry.consider(problem, tried=True)
                if (
                    error <= task.tolerance
                    or inquiry.failed
                    or sample.failure
                    or not bench.is_patient
                ):
                    self.coverage.add("small", sample)
                    self.coverage.errors.append(max(error, task.tolerance))
                    break
        if bench.slows and not inquiry.failed:
            remedy = (
                "it was restarted now and then" if bench.is_patient else "the check was cut short"
            )
            seen = f"it gets slower and slower, so {remedy}"
            slow = Problem("answer", "slowing", seen, bench.sample((self.plain,), 1))
            inquiry.findings.append(Finding(Example([slow]), is_caution=True))
