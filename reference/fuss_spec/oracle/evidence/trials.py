"""From samples to problems, and from a suspicion to a verdict."""

import re
from collections.abc import Iterator
from dataclasses import replace
from math import ceil, inf, log

from fuss_spec.oracle.calls import Call, Script
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.frequencies import favoured_unfit, uneven_ties, wrong_shares
from fuss_spec.oracle.evidence.independence import PREFIX, classes_of, dependence, prefix_recurs
from fuss_spec.oracle.evidence.sample import SUSPICIOUS, Kind, Problem, Sample
from fuss_spec.oracle.search.scripts import MAX_CELLS
from fuss_spec.oracle.task import Standing, Task

# With fewer calls, a law that is drawn anew for each call could pass for a wrong law.
LEAST_CALLS = 16
MAX_TRIAL_DRAWS = 2**23
WORDS: dict[str, tuple[Kind, str]] = {
    "refused": ("crash", "it refused valid input with {}"),
    "error": ("crash", "it failed with {}"),
    "malformed": ("malformed", "{}"),
    "out-of-range": ("malformed", "{}"),
    "removed": ("malformed", "{}"),
    "died": ("died", "{}"),
    "no-reply": ("no-reply", "{}"),
}


def bad_answer(sample: Sample, standing: Standing) -> Problem | None:
    """No answer where one is due, or one where a refusal is."""
    key, text = sample.failure or ("result", "")
    if key == "earlier" or (key == "refused" and standing in ("bad", "outside")):
        return None
    if standing == "bad" and key not in ("died", "no-reply"):
        did = f"crashed with {text}" if key == "error" else "answered"
        return Problem("answer", "no-refusal", f"given this bad input, it {did}", sample)
    if key == "result":
        return None
    kind, words = WORDS[key]
    # The type of an exception and its place, without the values that its message may hold.
    variety = re.sub(r"(?s)^([A-Za-z. ]*).*?( \(\S+, line \d+\))?$", r"\1\2", text)
    return Problem(
        "answer", kind, words.format(text), sample, variety=variety if kind == "crash" else ""
    )


def problems(
    sample: Sample, task: Task, *, trial: bool = False, margin: float = SUSPICIOUS
) -> Iterator[Problem]:
    """All that seems wrong with a sample. Dependence comes first, as it casts doubt on the rest."""
    yield from problems_under_any_law(sample, task, trial=trial)
    yield from wrong_frequencies(sample, task, trial=trial, margin=margin)


def problems_under_any_law(sample: Sample, task: Task, *, trial: bool = False) -> Iterator[Problem]:
    """A bad answer, a changed argument, and draws that depend on each other."""
    standing = task.standing(sample.call)
    if answer := bad_answer(sample, standing):
        yield answer
    if sample.failure or standing == "bad":
        return
    if sample.changed_input:
        yield Problem("answer", "changed-input", "it changed the list that it was given", sample)
    is_long = trial or sample.calls > 1 or sample.size > 2 * PREFIX
    if is_long and sample.size > 1 and not task.totals_only:
        yield from filter(None, [dependence(sample)])


def wrong_frequencies(
    sample: Sample, task: Task, *, trial: bool = False, margin: float = SUSPICIOUS
) -> Iterator[Problem]:
    """Wrong shares, and uneven ties."""
    standing, by_call = task.standing(sample.call), trial and task.totals_only and task.sampled
    if sample.failure or standing == "bad" or (by_call and sample.calls < 2):
        return
    found = []
    if standing == "outside":
        found.append(favoured_unfit(sample, task, by_call))
    elif sample.call.span or not task.sampled:
        call, law = sample.call, task.law
        is_tame = standing == "ordinary" or (standing == "rounding" and not law.on_grid)
        # An estimate will do for a look, where rounding cannot spoil it.
        is_rough = is_tame and not trial
        shares = law.estimate(call.levels, call.scale) if is_rough else law.exact_shares(call)
        found.append(wrong_shares(sample, shares, task, by_call))
    if standing != "outside" or not sample.call.span:
        found.append(uneven_ties(sample, task, by_call))
    yield from (problem for problem in found if problem and problem.margin >= margin)


def failures(bench: Bench, sample: Sample, task: Task | None = None) -> list[Problem]:
    """A sample of fresh draws, judged as a trial: under the bench's task, or another reading."""
    limit = bench.next_trial()
    found = [p for p in problems(sample, task or bench.task, trial=True) if p.margin >= limit]
    return [problem for problem in found if problem.broken == "independence"] or found


def seed_problem(bench: Bench, call: Call) -> Problem | None:
    """Use a seed twice, and 0, which `if seed:` takes for none. In a long call, seed + 1 too."""
    is_long = call.count >= 2**16 and not bench.task.totals_only
    call = call if is_long else replace(call, count=min(call.count, 1_000))
    seed = bench.fresh_seed() >> 1 if call.seed is None else call.seed
    plans = [
        [replace(call, seed=seed)] * 2,
        [replace(call, seed=0, count=min(call.count, 256))] * 2,
    ]
    if is_long:
        plans.append([replace(call, seed=seed + 1)])
    samples = bench.gather_each(plans, 5)
    if any(sample.failure for sample in samples):
        return None
    for sample in samples:
        if (sample.draws != sample.draws[0]).any():
            seen = f"two calls with seed {sample.call.seed} gave different draws"
            return Problem("seed", "seed", seen, sample)
    if len(samples) == 3 and prefix_recurs(classes_of(samples[2])[0], classes_of(samples[0])[0]):
        seen = f"the draws of seed {seed + 1} are a part of those of seed {seed}"
        first = replace(samples[0], calls=1, draws=samples[0].draws[:1])
        return Problem("seed", "seed", seen, first, variety="overlap")
    return None


def calls_to_show(problem: Problem, count: int, margin: float, task: Task) -> int:
    """How many calls of this length should take a problem well past a margin."""
    if problem.surprise == inf:
        return 1
    draws = problem.sample.size * 3 * (margin + log(2 * problem.events)) / problem.surprise
    return ceil(min(max(draws, 256), MAX_TRIAL_DRAWS) / count)


def asked(bench: Bench, like: Problem, script: Script, calls: int, seconds: float = 1.5) -> Sample:
    """So many calls; or their draws in one, where only the draws of one call are independent."""
    if bench.one_call and like.kind == "distribution":
        *earlier, call = script
        count = min(calls * call.count, 2**18, MAX_CELLS // len(call.fitness))
        script, calls = (*earlier, bench.bearable(call, count)), 1
    return bench.sample(script, calls, seconds)


def second_look(
    bench: Bench, like: Problem, script: Script, effort: int
) -> tuple[Problem | None, bool]:
    """The same problem on another script, and whether all the draws to show it were answered."""
    if like.broken == "seed":
        found = seed_problem(bench, script[-1])
        return found if found and found.key == like.key else None, True
    calls = effort * calls_to_show(like, script[-1].count, 15, bench.task)
    sample = asked(bench, like, script, calls)
    if like.kind == "distribution" and len(script) == 1:
        bench.notes.append(sample)
    is_short = sample.failure or (bench.task.sampled and sample.size < calls * script[-1].count)
    return next((p for p in problems(sample, bench.task) if p.key == like.key), None), not is_short


def glimpse(bench: Bench, like: Problem, script: Script) -> Problem | None:
    """A look for the same problem on another script. Like any look, it proves nothing."""
    return second_look(bench, like, script, 1)[0]


def is_free_of(bench: Bench, like: Problem, script: Script, effort: int = 4) -> bool:
    """Whether several times the draws that would show a problem are all answered, and show none."""
    # A bad answer may come only now and then.
    effort *= 4 * like.sample.calls if like.sample.failure else 1
    found, is_complete = second_look(bench, like, script, effort)
    return is_complete and not found


def trial(bench: Bench, like: Problem, script: Script, least_calls: int = 1) -> Problem | None:
    """The same problem on fresh draws against the exact model, or the dependence that mimics it.

    While the evidence is suspicious but short of a failure, there are up to two more trials.
    """
    task, call = bench.task, script[-1]
    if like.broken == "seed":
        if script[:-1]:
            bench.run(script[:-1])
        return glimpse(bench, like, script)
    for _ in range(3):
        limit = bench.next_trial()
        calls = max(calls_to_show(like, call.count, limit, task), least_calls)
        if task.totals_only and like.surprise < inf:
            # The bound counts calls, however long they are.
            room = MAX_TRIAL_DRAWS // max(len(call.values), call.count // 4)
            calls = min(max(calls, ceil(5 * limit / like.error)), max(room, 200))
        sample = asked(bench, like, script, calls, 2 if like.surprise == inf else 6)
        found = {each.key: each for each in problems(sample, task, trial=True)}
        dependent = found.get(("independence", "dependence", ""))
        if dependent and like.kind == "distribution" and (shown := trial(bench, dependent, script)):
            return shown
        if like.key not in found or (like := found[like.key]).margin >= limit:
            return found.get(like.key)
    return None
