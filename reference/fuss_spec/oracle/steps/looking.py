"""Taking looks: ask, screen the answers, and hand what seems wrong to the inquiry."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from math import ceil

from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.evidence.bench import PATIENCE, Bench
from fuss_spec.oracle.evidence.sample import FAINT, SUSPICIOUS, Problem, Sample
from fuss_spec.oracle.evidence.slowing import keep_pace
from fuss_spec.oracle.evidence.trials import problems, seed_problem
from fuss_spec.oracle.explanation.inquiry import Inquiry
from fuss_spec.oracle.report.data import Coverage
from fuss_spec.oracle.search.scripts import Look, generated

LOOKS = 2_300
LOOKS_AFTER_FAILURE = 700
SEARCH_SECONDS = 15
BATCH = 50
GLANCE = 16_000


def look_at(
    looks: Iterable[Look], inquiry: Inquiry, coverage: Coverage, group: str, batch: int = 1
) -> None:
    """While the candidate works on one batch, the last is screened and the next is made."""
    bench, planned = inquiry.bench, plans(looks, inquiry)
    upcoming, answered = dict(islice(planned, batch)), list[tuple[Look, Sample]]()
    screened: list[tuple[Look, Sample, list[Problem]]] = []

    def meanwhile() -> None:
        nonlocal screened, upcoming
        screened = [(look, s, [*problems(s, bench.task, margin=FAINT)]) for look, s in answered]
        upcoming = upcoming or dict(islice(planned, batch))

    while upcoming or answered:
        # A hang is looked into first, since the next batch might hang as long again.
        if any(sample.failure_is("no-reply") for _, sample in answered):
            asked = {}
        else:
            asked, upcoming = {k: v for k, v in upcoming.items() if inquiry.may_ask(v[0])}, {}
            keep_pace(bench)
        seconds = 3 if all(look.paced for look in asked) else PATIENCE
        samples = bench.gather_each(list(asked.values()), seconds, meanwhile)
        answered = list(zip(asked, samples, strict=False))
        for look, sample, faint in screened:
            coverage.add("large" if len(sample.call.values) > 64 else group, sample)
            # A fault of memory may last for one call only, so a trial repeats the one before.
            before = () if sample.failure or bench.one_draw else look.script[:-1]
            news = [problem for problem in faint if not inquiry.finding_for(problem.key)]
            known = [problem for problem in faint if problem not in news]
            for problem in [*suspects(bench, look, sample, news), *known]:
                inquiry.consider(problem.after((*before, *problem.sample.script)))


def plans(looks: Iterable[Look], inquiry: Inquiry) -> Iterator[tuple[Look, list[Call]]]:
    """The looks that can still tell something new, each with its calls."""
    bench = inquiry.bench
    for look in looks:
        call = look.script[-1]
        call = call.afresh() if call.steps and inquiry.remembers("steps") else call
        if inquiry.failed and bench.elapsed() > PATIENCE:
            return
        if inquiry.may_ask(call):
            plan = bench.repeated if bench.totals_hold else bench.planned
            yield look, plan(call, look.draws, paced=look.paced)


def suspects(bench: Bench, look: Look, sample: Sample, found: list[Problem]) -> list[Problem]:
    """What seems wrong, after a second and longer look if it is faint, and a test of the seed."""
    is_faint = found and all(problem.margin < SUSPICIOUS for problem in found)
    if is_faint and sample.size < GLANCE and sample.calls < 50:
        found = list(problems(bench.sample(sample.script, 10 * sample.calls, 0.5), bench.task))
    found = [problem for problem in found if problem.margin >= SUSPICIOUS]
    if look.seeds and bench.task.takes_seed and not sample.failure:
        found += filter(None, [seed_problem(bench, sample.call)])
    return found


def search(
    inquiry: Inquiry, coverage: Coverage, progress: Callable[[float], None]
) -> Iterator[Look]:
    """Generated looks, as many and as large as the candidate's pace allows."""
    bench, task = inquiry.bench, inquiry.bench.task
    wanted = left = ceil(LOOKS * task.effort / (20 if task.form == "table" else 1))

    def searching() -> float:
        """The clock, without the time that went into findings and hangs."""
        return bench.elapsed() - inquiry.seconds - bench.seconds_lost

    seconds, start, done = SEARCH_SECONDS * task.effort, searching(), 0
    # A forecast errs on the high side, so it stands in only until the answer has come.
    bench.pace.dear_seconds, unanswered = 0, deque[float](maxlen=2 * BATCH)
    for look in generated(task, "search"):
        spent, call = searching() - start, look.script[-1]
        if inquiry.failed:
            one_by_one = bench.one_draw and not bench.totals_hold
            left = min(left, ceil(LOOKS_AFTER_FAILURE * task.effort / (8 if one_by_one else 1)))
        if not left or spent > seconds:
            return
        calls = ceil(look.draws / call.count) if task.sampled else 1
        is_dear = bench.pace.is_dear(cost := calls * bench.forecast(call, call.count))
        # Dear looks get half of the time, and in a search of full length a second more.
        dear = bench.pace.dear_seconds + sum(unanswered)
        longest = bench.longest() / (10 if inquiry.failed else 1)
        if is_dear and (cost > longest or dear > spent / 2 + (done + left) / LOOKS):
            continue
        unanswered.append(cost * is_dear)
        left, done = left - 1, done + 1
        coverage.searched = done / wanted
        progress(max(1 - left / wanted, spent / seconds))
        yield look
