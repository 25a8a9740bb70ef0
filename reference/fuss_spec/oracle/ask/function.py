"""A Python function or class, called in this process."""

import inspect
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any, get_args

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle.ask.candidate import Candidate
from fuss_spec.oracle.ask.protocol import VERSION, Message
from fuss_spec.oracle.ask.sample import read_result
from fuss_spec.oracle.task import Form, Task
from fuss_spec.oracle.user_code import describe_exception

POSITIONAL: dict[str, tuple[str, ...]] = dict.fromkeys(get_args(Form), ("fitness",))
POSITIONAL |= {"draws": ("fitness", "count"), "table": ("levels",)}
METHOD = {"single": "select", "deletion": "select_for_deletion"}


class FunctionCandidate(Candidate):
    """Calls a function, or builds a population."""

    def __init__(self, function: Callable[..., Any], task: Task) -> None:
        super().__init__(task.timeout)
        self.function, self.form, self.definition = function, task.form, task.law.definition
        self.declared = declared_parameters(function, self.form, self.definition)

    def exchange(self, request: Message) -> Message:
        """A ValueError is a refusal. Anything else that is raised is a crash."""
        if request["op"] == "hello":
            capabilities = [self.form, self.definition, *self.declared]
            return {"result": {"protocol": VERSION, "capabilities": capabilities}}
        given = request | {"scheme": self.definition}
        original = request["fitness"].tolist() if "fitness" in request else []
        given["fitness"] = original.copy()
        try:
            named = {name: given[name] for name in self.declared}
            result = self.function(*(given[name] for name in POSITIONAL[self.form]), **named)
            if self.form == "population":
                return live_through(result, request)
            if isinstance(result, Iterator):
                result = list(islice(result, request.get("count", 10**5) + 1))  # It may not end.
            return read_result(result, request) | {"changed": given["fitness"] != original}
        except ValueError as error:
            return {"refused": describe_exception(error)}
        except (Exception, SystemExit) as error:
            return {"error": describe_exception(error)}


def declared_parameters(function: Any, form: Form, definition: str) -> list[str]:
    """Which of eps, seed and scheme it takes. Refuses what cannot be called in this form."""
    if not callable(function):
        raise FussError(f"the candidate is not callable: {brief(function)}")
    try:
        signature = inspect.signature(function)
    except ValueError:  # Compiled functions often have none.
        return []
    offered = {
        "eps": form != "table",
        "seed": form in ("draws", "population"),
        "scheme": definition in SCHEMES and form != "table",
    }
    bound = function.keywords if isinstance(function, partial) else {}
    names = [n for n in offered if offered[n] and n in signature.parameters and n not in bound]
    try:
        signature.bind(*POSITIONAL[form], **dict.fromkeys(names))
    except TypeError as error:
        is_class = inspect.isclass(function) and form != "population"
        hint = "; for a class, add --population" if is_class else ""
        call = ", ".join([*POSITIONAL[form], *(f"{name}=..." for name in names)])
        raise FussError(f"the candidate cannot be called as f({call}): {error}{hint}") from None
    return names


def live_through(population: Any, request: Message) -> Message:
    """Take a population through the steps, then draw. Its ids become numbers in order of birth."""
    definition = request["definition"]
    if definition in SCHEMES:
        draw = partial(population.select_pair, definition)
    else:
        draw = getattr(population, METHOD[definition])
    ids: list[Any] = list(range(len(request["fitness"])))
    for action, *argument in request["steps"]:
        if action == "add":
            ids.append(population.add(argument[0]))
        elif action == "remove":
            population.remove(ids[argument[0]])
        else:
            draw()
    drawn = [draw() for _ in range(request["count"])]
    number = {identifier: born for born, identifier in enumerate(ids)}
    if len(number) < len(ids):
        reused = next(each for born, each in enumerate(ids) if number[each] != born)
        return {"malformed": f"add returned the id {brief(reused)}, which had been used"}
    try:
        numbered = [[number[k] for k in x] if definition in SCHEMES else number[x] for x in drawn]
    except KeyError as error:
        return {"malformed": f"it selected {error}, which is none of the ids {brief(ids)}"}
    return read_result(numbered, request)
