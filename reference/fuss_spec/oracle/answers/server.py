"""`fuss serve`: the exact model's replies to the requests of `spec/protocol.md`."""

from fractions import Fraction
from random import Random
from typing import IO, Any, get_args

from fuss_spec.model.errors import FussError, GridError
from fuss_spec.model.numbers import Number, brief, exact_fitness, require_at_most
from fuss_spec.model.pairs import MAX_TABLE_INDIVIDUALS
from fuss_spec.model.standard import SETTING_OWNERS
from fuss_spec.oracle.answers.notation import Answer, as_exact, as_floats
from fuss_spec.oracle.ask import protocol
from fuss_spec.oracle.ask.protocol import (
    DEFINITIONS,
    MAX_LINE_BYTES,
    BadRequestError,
    Handshake,
    Message,
    Reply,
    decode,
    encode,
)
from fuss_spec.oracle.laws import Law, Table, build_law
from fuss_spec.oracle.task import Form

# The values of a request's "op", besides "hello".
FORMS = get_args(Form)
# The keys of a request's "selection".
SELECTION_KEYS = {"name", "minimize", *SETTING_OWNERS}


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    """Reply to each line of `requests`, until they end or a line is past the limit."""
    while True:
        line = requests.readline(MAX_LINE_BYTES + 1)
        if not line:
            return
        if not line.strip():
            continue
        replies.write(encode(reply_to_line(line)))
        replies.flush()
        if len(line) > MAX_LINE_BYTES:
            # The rest of this line is unread, and would be taken for the next request.
            return


def reply_to_line(line: bytes) -> Reply:
    """Return the reply to any line: a result, a refusal of bad input, or an error."""
    request_id = None
    try:
        request = decode(line)
        request_id = request.get("id")
        outcome = answer_request(request)
    except FussError as error:
        outcome = {"refused": str(error)}
    except (BadRequestError, ValueError) as error:
        outcome = {"error": str(error)}
    return {"id": request_id, **outcome}


def answer_request(request: Message) -> Reply:
    """Return the result of a request, as a reply that still lacks its id.

    Raises BadRequestError if the request is malformed, and FussError if the model refuses it.
    """
    op = required_field(request, "op", str)
    if op == "hello":
        capabilities = [*FORMS, *DEFINITIONS, "eps", "auto", "seed"]
        return {"result": Handshake(protocol=protocol.VERSION, capabilities=capabilities)}
    if op == "table":
        return answer_table(request)
    if op not in FORMS:
        raise BadRequestError(f"unknown op: {brief(op)}")

    law = requested_law(request)
    fitness = required_field(request, "fitness", list)
    eps = requested_eps(request, law)
    if op == "probabilities":
        return probabilities_reply(law.probabilities(fitness, eps))

    count = required_field(request, "count", int)
    rng = requested_generator(request)
    if op == "draws":
        return {"result": law.draws(fitness, count, eps, rng)}

    steps = required_field(request, "steps", list)
    living = survivors(fitness, steps)
    return {"result": draw_from_living(law, living, count, eps, rng)}


def answer_table(request: Message) -> Reply:
    """Return the table p over as many grid points as the request's "levels" says."""
    points = required_field(request, "levels", int)
    if points < 1:
        raise GridError(f"the number of grid points is below 1: {brief(points)}")
    require_at_most(points, MAX_TABLE_INDIVIDUALS, "grid points for a table")
    # With one individual on each grid point, the law of correlated pairs is p itself.
    return probabilities_reply(Table().probabilities(range(points), 1))


def probabilities_reply(probabilities: Answer) -> Reply:
    """Return a reply that has the probabilities as floats, and beside them exactly."""
    return {"result": as_floats(probabilities), "exact": as_exact(probabilities)}


def required_field(request: Message, name: str, *types: type) -> Any:
    """Return a field of the request, which must be there and have one of these types."""
    if name not in request:
        raise BadRequestError(f"the request has no '{name}'")
    value = request[name]
    # With isinstance, JSON's true would pass as an int.
    if type(value) not in types:
        raise BadRequestError(f"'{name}' has the wrong type: {brief(value)}")
    return value


def requested_law(request: Message) -> Law:
    """Return the law that a request's "definition" and its optional "selection" name."""
    definition = required_field(request, "definition", str)
    if definition not in DEFINITIONS:
        raise BadRequestError(f"unknown definition: {brief(definition)}")
    if "selection" not in request:
        return build_law(definition)
    selection = required_field(request, "selection", dict)
    unknown_keys = selection.keys() - SELECTION_KEYS
    if unknown_keys:
        raise BadRequestError(f"unknown setting: {brief(min(unknown_keys))}")
    return build_law(definition, **selection)


def requested_eps(request: Message, law: Law) -> Number:
    """Return the request's ε, or 0 for a law that has none."""
    if not law.has_eps:
        return 0
    eps: Number = required_field(request, "eps", int, float, str)
    return eps


def requested_generator(request: Message) -> Random:
    """Return a new generator, which starts from the request's seed if there is one."""
    if "seed" not in request:
        return Random()
    return Random(required_field(request, "seed", int))


def survivors(founders: list[Number], steps: list[Any]) -> dict[int, Fraction]:
    """Return the fitness of each individual that is alive after the steps, by number of birth."""
    fitness_ever_born, numbered_steps = protocol.read_steps(founders, steps)
    removed = {individual for action, individual in numbered_steps if action == "remove"}
    everyone = enumerate(exact_fitness(fitness_ever_born))
    return {individual: value for individual, value in everyone if individual not in removed}


def draw_from_living(
    law: Law, living: dict[int, Fraction], count: int, eps: Number, rng: Random
) -> list[int] | list[list[int]]:
    """Return draws from a living population, which name each individual by its number of birth."""
    birth_numbers = list(living)
    # The model names an individual by its position among the living.
    draws = law.draws(list(living.values()), count, eps, rng)
    if law.parents == 1:
        return [birth_numbers[position] for position in draws]
    return [[birth_numbers[first], birth_numbers[second]] for first, second in draws]
