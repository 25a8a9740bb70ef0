"""From plain values to a call that suits the task's law, ε and number format."""

import numpy as np

from fuss_spec.oracle.calls import DEFAULT_DRAWS_PER_CALL, Call, Eps, Floats
from fuss_spec.oracle.task import Task

# Whole numbers are multiplied by no more than this, so that small ones stay within int32.
MAX_WHOLE_FACTOR = 2**20


def fit_call(values: Floats, eps: float, task: Task, count: int = DEFAULT_DRAWS_PER_CALL) -> Call:
    """Return a call on values like these, in the task's number format and its law's domain.

    `eps` is a proposal. It is used only if the task lets each call have an ε of its own.
    """
    precision = task.precision
    values = precision.round_to_format(values)
    call_eps = choose_eps(eps, values, task)
    # If the automatic ε is sent as a float, the range must make that float exact. If the candidate
    # works it out for itself, any range will do.
    is_sent_a_number = task.takes_eps and task.form != "population"
    eps_to_fit = None if call_eps == "auto" and not is_sent_a_number else call_eps
    values = task.law.move_into_domain(values, eps_to_fit, precision)
    return Call(precision.round_to_format(values), call_eps, count)


def choose_eps(proposed: float, values: Floats, task: Task) -> Eps:
    """Return the ε of a call: the task's own, or else one near `proposed` that suits the law."""
    if not task.varies_eps:
        return task.eps or 0.0
    usable = task.law.usable_eps(proposed, float(np.ptp(values)), task.precision)
    return task.precision.round_number(usable)


def has_fixed_positive_eps(task: Task) -> bool:
    """Return whether one number above 0 is the ε of the whole check."""
    return task.eps not in (None, 0, "auto")


def scale_to_task_eps(eps: float, task: Task) -> float:
    """Return the factor that turns values made for `eps` into values for the task's fixed ε.

    It is 1 if the task fixes no positive ε.
    """
    if not task.eps or task.eps == "auto":
        return 1.0
    factor = task.eps / eps
    if task.precision.integers_only:
        return float(np.clip(round(factor), 1, MAX_WHOLE_FACTOR))
    return factor


def coarsen(values: Floats, most_levels: int) -> Floats:
    """Return the values rounded to multiples of a power of 2, on at most so many levels."""
    # Rounding may add a level at each end.
    least_step = np.ptp(values) / (most_levels - 2) or 1
    step = 2.0 ** np.ceil(np.log2(least_step))
    return np.asarray(np.round(values / step) * step)
