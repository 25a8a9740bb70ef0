"""From a call to the request that a candidate gets for it."""

from fuss_spec.oracle.ask.protocol import Request, write_steps
from fuss_spec.oracle.calls import Call, Eps
from fuss_spec.oracle.task import Task


def build_request(call: Call, task: Task) -> Request:
    """Return the request for a call, with all that the task needs but the id and the seed."""
    if task.form == "table":
        return Request(op="table", levels=len(call.fitness))

    fitness = call.fitness.astype(int) if task.precision.integers_only else call.fitness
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
    """Return a call's ε, as an int if it is whole and the candidate takes whole numbers."""
    if call.eps != "auto" and task.precision.integers_only and call.eps % 1 == 0:
        return int(call.eps)
    return call.eps
