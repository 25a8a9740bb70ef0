"""From a call to the request that a candidate gets for it."""

from math import isfinite

import numpy as np

from fuss_spec.oracle.ask.protocol import Request, write_steps
from fuss_spec.oracle.calls import Call, Eps
from fuss_spec.oracle.task import Task


def build_request(call: Call, task: Task) -> Request:
    """Return the request for a call, with all that the task needs but the id and the seed."""
    if task.form == "table":
        return Request(op="table", levels=len(call.fitness))

    fitness = call.fitness.astype(int) if task.precision.whole else call.fitness
    founders = fitness[: call.founders]
    request = Request(op=task.form, definition=task.law.definition, fitness=founders)
    if task.takes_eps:
        request["eps"] = eps_to_send(call, task)
    if task.is_sampled:
        request["count"] = call.count
    if task.form == "population":
        request["steps"] = write_steps(call, fitness.tolist())
    selection = task.law.settings()
    if selection["name"] not in ("fuss", "own"):
        request["selection"] = selection
    return request


def eps_to_send(call: Call, task: Task) -> Eps:
    """Return a call's ε as the candidate is told it."""
    if call.eps != "auto":
        is_sent_as_int = task.precision.whole and call.eps % 1 == 0
        return int(call.eps) if is_sent_as_int else call.eps
    if task.form == "population":
        # Its automatic ε changes as it lives, so it has to work that out for itself.
        return "auto"
    return automatic_eps(call)


def automatic_eps(call: Call) -> float:
    """Return the automatic ε as a float, or 1 for bad input, which has none."""
    if len(call.fitness) == 0 or not np.isfinite(call.fitness).all():
        return 1.0
    if isfinite(call.span):
        return call.scale
    # The range overflows, so its ends are divided first.
    gaps = len(call.fitness) - 1
    lowest, highest = call.levels.values[[0, -1]]
    return float(highest / gaps - lowest / gaps)
