"""What is done about a candidate that gets slower and slower, or is too slow for a crowd."""

from math import inf

from fuss_spec.oracle.evidence.bench import PATIENCE, Bench
from fuss_spec.oracle.evidence.pace import Pace
from fuss_spec.oracle.evidence.sample import Problem
from fuss_spec.oracle.search.shrinking import without


def keep_pace(bench: Bench) -> bool:
    """Restart one that has become far slower. False if that is no use and patience is out."""
    slowing = bench.slowing
    if not slowing.first or slowing.was_given_up or bench.elapsed() < slowing.next_timing:
        return not slowing.was_given_up
    call, at_first = slowing.first

    def is_slow() -> bool:
        bench.run([call])  # It may still be clearing up after a large call.
        seconds = min(reply["seconds"] for reply in bench.run([call] * 20, 0.2))
        # On a busy machine any call may wait some milliseconds, which matters only in the end.
        leeway = 0.02 if bench.elapsed() < PATIENCE else 0.001
        return bool(seconds > 10 * at_first + leeway)

    if (slow := is_slow()) and bench.candidate.restarts:
        bench.restart()
        bench.pace, slow = Pace(), is_slow()
        slowing.was_restarted |= not slow
    slowing.was_given_up = slow and bench.elapsed() >= PATIENCE
    slowing.next_timing = bench.elapsed() + max(1, 30 * at_first)
    return not slowing.was_given_up


def slowing_problem(bench: Bench) -> Problem | None:
    """What to tell the user, if anything was done."""
    slowing = bench.slowing
    if not slowing.first:
        return None
    if slowing.was_given_up:
        seen = "it gets slower and slower, so the check was cut short"
    elif slowing.was_restarted:
        seen = "it gets slower and slower, so it was restarted now and then"
    elif (size := slowing.too_large) < inf:
        seen = f"it is too slow for a crowd, so the search kept below {size:,} individuals"
    else:
        return None
    return Problem("answer", "slowing", seen, bench.sample(slowing.first[:1], 1))


def is_merely_slow(bench: Bench, silence: Problem) -> bool:
    """Whether a quarter of a crowd takes so long that the whole misses the timeout without a hang.

    The search chose that size, so the candidate is not to blame, unless vast sizes were asked for.
    """
    call, task = silence.sample.call, bench.task
    if (size := len(call.fitness)) < 256 or task.thorough or bench.seconds_lost < task.timeout:
        return False
    with bench.candidate.hurried(task.timeout / 2):
        (reply,) = bench.run([without(call, slice(size // 4, size), task)])
    # Time may grow with the cube of the size.
    if is_slow := "result" in reply and reply["seconds"] * 4**3 > task.timeout:
        bench.slowing.too_large = min(bench.slowing.too_large, size // 2)
    return bool(is_slow)
