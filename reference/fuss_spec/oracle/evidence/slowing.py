"""What is done about a candidate that gets slower and slower."""

from fuss_spec.oracle.evidence.bench import PATIENCE, Bench
from fuss_spec.oracle.evidence.pace import Pace
from fuss_spec.oracle.evidence.sample import Problem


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
    if not (slowing.first and (slowing.was_restarted or slowing.was_given_up)):
        return None
    done = "the check was cut short" if slowing.was_given_up else "it was restarted now and then"
    seen = f"it gets slower and slower, so {done}"
    return Problem("answer", "slowing", seen, bench.sample(slowing.first[:1], 1))
