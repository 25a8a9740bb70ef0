"""A candidate that is a Python function or class, called in this process."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from math import inf
from typing import Any

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle.ask.answer import Answer
from fuss_spec.oracle.ask.candidate import Candidate
from fuss_spec.oracle.ask.protocol import VERSION, Handshake, Request
from fuss_spec.oracle.ask.results import read_result
from fuss_spec.oracle.task import Form, Task
from fuss_spec.oracle.user_code import describe_exception, forgiving_output

# The arguments that a candidate of each form gets by position.
POSITIONAL: dict[Form, tuple[str, ...]] = {
    "draws": ("fitness", "count"),
    "population": ("fitness",),
    "probabilities": ("fitness",),
    "table": ("levels",),
}
# An iterator may never end, so no more probabilities than this are taken from one.
MAX_PROBABILITIES = 10**5


class FunctionCandidate(Candidate):
    """Answers a request by calling a function, or by building a population from a class."""

    def __init__(self, function: Callable[..., Any], task: Task) -> None:
        super().__init__(task.timeout)
        self.function = function
        self.form = task.form
        self.definition = task.law.definition
        self.keywords = find_declared_keywords(function, self.form, self.definition)

    def ask(self, requests: Sequence[Request], deadline: float = inf) -> list[Answer]:
        with forgiving_output():
            return super().ask(requests, deadline)

    def exchange(self, request: Request) -> Answer:
        """Return what the function answers. A `ValueError` is a refusal, and any other a crash."""
        if request["op"] == "hello":
            capabilities = [self.form, self.definition, *self.keywords]
            return Answer("result", Handshake(protocol=VERSION, capabilities=capabilities))
        try:
            return self.call_function(request)
        except ValueError as error:
            return Answer("refused", describe_exception(error))
        except (Exception, SystemExit) as error:
            return Answer("error", describe_exception(error))

    def call_function(self, request: Request) -> Answer:
        """Return the function's result for a request, and let through whatever it raises."""
        original_fitness = request["fitness"].tolist() if "fitness" in request else []
        fitness = original_fitness.copy()
        arguments: dict[str, Any] = {**request, "fitness": fitness, "scheme": self.definition}
        by_position = [arguments[name] for name in POSITIONAL[self.form]]
        by_name = {name: arguments[name] for name in self.keywords}
        result = self.function(*by_position, **by_name)

        if self.form == "population":
            return run_population(result, request)
        if isinstance(result, Iterator):
            # One more than is due shows that there are too many.
            most = request.get("count", MAX_PROBABILITIES) + 1
            result = list(islice(result, most))
        answer = read_result(result, request)
        if fitness != original_fitness:
            return answer._replace(changed_input=True)
        return answer


def find_declared_keywords(function: Any, form: Form, definition: str) -> list[str]:
    """Return which of "eps", "seed" and "scheme" a function is to be given by name.

    Raises `FussError` if it cannot be called as a candidate of this form.
    """
    if not callable(function):
        raise FussError(f"the candidate is not callable: {brief(function)}")
    try:
        signature = inspect.signature(function)
    except ValueError:
        # Compiled functions often have no signature.
        return []

    already_bound = function.keywords if isinstance(function, partial) else {}
    keywords = [
        name
        for name in keywords_on_offer(form, definition)
        if name in signature.parameters and name not in already_bound
    ]
    try:
        signature.bind(*POSITIONAL[form], **dict.fromkeys(keywords))
    except TypeError as error:
        arguments = [*POSITIONAL[form], *(f"{name}=..." for name in keywords)]
        message = f"the candidate cannot be called as f({', '.join(arguments)}): {error}"
        if inspect.isclass(function) and form != "population":
            message += "; for a class, add --population"
        raise FussError(message) from None
    return keywords


def keywords_on_offer(form: Form, definition: str) -> list[str]:
    """Return the arguments that a candidate gets by name if it declares them."""
    if form == "table":
        return []
    keywords = ["eps"]
    if form in ("draws", "population"):
        keywords.append("seed")
    if definition in SCHEMES:
        keywords.append("scheme")
    return keywords


def run_population(population: Any, request: Request) -> Answer:
    """Take a newly built population through a request's steps, and return its draws after them."""
    draw = find_draw_method(population, request["definition"])
    # The id that the population gave to each individual, in order of birth.
    ids: list[Any] = list(range(len(request["fitness"])))
    for action, *arguments in request["steps"]:
        if action == "add":
            ids.append(population.add(arguments[0]))
        elif action == "remove":
            population.remove(ids[arguments[0]])
        else:
            draw()
    drawn = [draw() for _ in range(request["count"])]
    return number_by_birth(drawn, ids, request)


def find_draw_method(population: Any, definition: str) -> Callable[[], Any]:
    """Return the function that makes one draw of this definition from a population."""
    if definition in SCHEMES:
        return partial(population.select_pair, definition)
    if definition == "deletion":
        return partial(population.select_for_deletion)
    return partial(population.select)


def number_by_birth(drawn: list[Any], ids: list[Any], request: Request) -> Answer:
    """Return the draws with each id as its place in `ids`, or "malformed" if an id is unclear."""
    number_of = {identifier: number for number, identifier in enumerate(ids)}
    if len(number_of) < len(ids):
        reused = next(each for number, each in enumerate(ids) if number_of[each] != number)
        return Answer("malformed", f"add returned the id {brief(reused)}, which had been used")

    numbered: list[Any]
    try:
        if request["definition"] in SCHEMES:
            numbered = [[number_of[parent] for parent in pair] for pair in drawn]
        else:
            numbered = [number_of[identifier] for identifier in drawn]
    except KeyError as error:
        return Answer("malformed", f"it selected {error}, which is none of the ids {brief(ids)}")
    return read_result(numbered, request)
