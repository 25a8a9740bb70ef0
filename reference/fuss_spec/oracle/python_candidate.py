"""A Python function or class, made to answer the protocol's requests."""

import inspect
import traceback
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle.candidates import NoReplyError, Waiter
from fuss_spec.oracle.protocol import VERSION, Message
from fuss_spec.oracle.task import Definition, Form, Task

POSITIONAL: dict[Form, tuple[str, ...]] = {
    "draws": ("fitness", "count"),
    "population": ("fitness",),
    "probabilities": ("fitness",),
    "table": ("levels",),
}
METHOD = {"single": "select", "deletion": "select_for_deletion"}


class PythonCandidate:
    """Calls a function, or builds a population, in this process."""

    def __init__(self, function: Callable[..., Any], task: Task) -> None:
        self.function, self.task = function, task
        self.declared = declared_parameters(function, task.form, task.definition)
        self.waiter = Waiter()

    def ask(self, request: Message) -> Message:
        try:
            return self.waiter.within(self.task.timeout, lambda: self.answer(request))
        except TimeoutError:
            raise NoReplyError(f"it did not return within {self.task.timeout:g} s") from None

    def close(self) -> None:
        self.waiter.close()

    def answer(self, request: Message) -> Message:
        """A ValueError is a refusal. Anything else that is raised is a crash."""
        if request["op"] == "hello":
            capabilities = [self.task.form, self.task.definition, *self.declared]
            return {"result": {"protocol": VERSION, "capabilities": capabilities}}
        try:
            return {"result": self.call(request)}
        except ValueError as error:
            return {"refused": describe(error)}
        except (Exception, SystemExit) as error:
            return {"error": describe(error)}

    def call(self, request: Message) -> Any:
        """Call the candidate on a fresh copy of the input."""
        given = request | {"scheme": self.task.definition}
        if "fitness" in request:
            given["fitness"] = list(map(float, request["fitness"]))
        if request.get("eps", "auto") != "auto":
            given["eps"] = float(request["eps"])
        named = {name: given[name] for name in self.declared}
        result = self.function(*(given[name] for name in POSITIONAL[self.task.form]), **named)
        if self.task.form == "population":
            return live_through(result, request)
        if isinstance(result, Iterator):
            return list(islice(result, request.get("count", 10_000) + 1))
        # No mapping is a result, and JSON could not carry one with pairs for keys.
        return brief(result) if isinstance(result, dict) else result


def declared_parameters(function: Any, form: Form, definition: Definition) -> list[str]:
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
        hint = "; for a class, add --population" if inspect.isclass(function) else ""
        call = ", ".join([*POSITIONAL[form], *(f"{name}=..." for name in names)])
        hint = "" if form == "population" else hint
        raise FussError(f"the candidate cannot be called as f({call}): {error}{hint}") from None
    return names


def live_through(population: Any, request: Message) -> list[Any]:
    """Take a population through the steps, then draw. Its ids become numbers in order of birth."""
    definition = request["definition"]
    if definition in SCHEMES:
        draw = partial(population.select_pair, definition)
    else:
        draw = getattr(population, METHOD[definition])
    ids: list[Any] = list(range(len(request["fitness"])))
    for action, *argument in request["steps"]:
        if action == "add":
            ids.append(population.add(float(argument[0])))
        elif action == "remove":
            population.remove(ids[argument[0]])
        else:
            draw()
    drawn = [draw() for _ in range(request["count"])]
    number = {identifier: born for born, identifier in enumerate(ids)}
    try:
        if definition in SCHEMES:
            return [[number[parent] for parent in pair] for pair in drawn]
        return [number[identifier] for identifier in drawn]
    except KeyError as error:
        raise LookupError(f"it selected {error}, which is nobody's id") from None


def describe(error: BaseException) -> str:
    """An exception, and the deepest line of the candidate's own file that led to it."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [f for f in frames if Path(f.filename).parent != Path(__file__).parent]
    own = [frame for frame in own if not frame.filename.startswith("<frozen")]
    lines = [frame.lineno for frame in own if frame.filename == own[0].filename]
    place = f" ({Path(own[0].filename).name}, line {lines[-1]})" if own else ""
    return f"{type(error).__name__}: {error}{place}"
