"""The first calls of a check: whether the candidate answers, how, and which law it means."""

from dataclasses import replace

from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.despite_dependence import find_independent_draws
from fuss_spec.oracle.evidence.sample import Problem, Sample
from fuss_spec.oracle.evidence.trials import problems_under_any_law, trial, wrong_frequencies
from fuss_spec.oracle.explanation.identifying import identified
from fuss_spec.oracle.explanation.readings import settle_readings
from fuss_spec.oracle.report.data import Coverage
from fuss_spec.oracle.search import fixed
from fuss_spec.oracle.steps.looking import suspects


def opening(bench: Bench, coverage: Coverage, *, identify: bool = False) -> list[Problem]:
    """Learn what needs no law, then settle the law, and only then judge the frequencies."""
    samples, found = first_calls(bench, coverage)
    if not any(problem.kind == "no-reply" for problem in found):
        if identify:
            bench.adopt(identified(bench).readings())
            if samples:
                samples, found = first_calls(bench, coverage)  # These suit the law.
        settle_readings(bench)
    found = [replace(problem, sample=problem.sample.read_as(bench.task)) for problem in found]
    # Long calls first: a failure on those is the quickest to look into.
    for sample in (each.read_as(bench.task) for each in reversed(samples)):
        found += (wrong := list(wrong_frequencies(sample, bench.task)))
        if not (wrong or sample.failure) and (sample.calls >= 100 or not bench.task.sampled):
            bench.control = bench.control or sample
    return found


def first_calls(bench: Bench, coverage: Coverage) -> tuple[list[Sample], list[Problem]]:
    """The samples whose frequencies can be trusted, and what is wrong whatever the law."""
    samples, found = list[Sample](), list[Problem]()
    for look in fixed.opening(bench.task):
        samples.append(sample := bench.gather(look.script[0], look.draws))
        coverage.add("many calls", sample)
        seen = list(problems_under_any_law(sample, bench.task))
        for problem in suspects(bench, look, sample, seen):
            if problem.kind != "dependence":
                found.append(problem)
                continue
            # The very first call is the one that tells the kinds of dependence apart.
            scripts = dict.fromkeys([samples[0].script, sample.script])
            if dependent := next(filter(None, (trial(bench, problem, s) for s in scripts)), None):
                find_independent_draws(bench)
                return [], [*found, dependent]
        if any(problem.kind == "no-reply" for problem in found):
            break
    return samples, found
