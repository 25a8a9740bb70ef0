"""The limits in the model's source are those of the table in spec/selection.md, and no others.

Coq's translation leaves the limits out, so no theorem would notice a new one.
"""

import ast
import inspect
import re
from pathlib import Path
from textwrap import dedent

import pytest

import fuss_spec
from fuss_spec.model.standard import STANDARD_SCHEMES, StandardScheme

PAGE = (Path(__file__).parents[2] / "spec/selection.md").read_text(encoding="utf-8")
MODEL = Path(fuss_spec.model.__file__).parent
EXPORTED = [getattr(fuss_spec, name) for name in fuss_spec.__all__]
PUBLIC = [*filter(inspect.isfunction, EXPORTED), *STANDARD_SCHEMES.values()]


def table_of_limits():
    """The rows of the table: the things counted, their limit, and who refuses more."""
    rows = re.findall(r"^\| `([^`]+)` \| ([\d,]+) \| ([^|]+) \|", PAGE, re.MULTILINE)
    return [(things, int(limit.replace(",", "")), where) for things, limit, where in rows]


def is_listed(public, where):
    is_scheme = inspect.isclass(public)
    if where == "Whatever takes a population":
        return is_scheme or "fitness" in inspect.signature(public).parameters
    if where == "Every sampler":
        return is_scheme or "rng" in inspect.signature(public).parameters
    return f"`{public.__name__}`" in where


def parse(code):
    return ast.parse(dedent(inspect.getsource(code)))


def calls_of(name, tree):
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in calls if ast.unparse(call.func).split(".")[-1] == name]


def functions_behind(public):
    """Its own code, and each function of the model that this names, directly or through others."""
    found = [public]
    if inspect.isclass(public):
        members = [*vars(public).values(), *vars(StandardScheme).values()]
        found = [member for member in members if is_in_the_model(member)]
    for function in found:
        names = {node.id for node in ast.walk(parse(function)) if isinstance(node, ast.Name)}
        named = [function.__globals__.get(name) for name in names]
        found += [other for other in named if is_in_the_model(other) and other not in found]
    return found


def is_in_the_model(value):
    if not inspect.isfunction(value) or not value.__module__.startswith("fuss_spec."):
        return False
    # A dataclass's own methods have no source.
    return Path(value.__code__.co_filename).is_file() and "__wrapped__" not in vars(value)


def limits_in(function):
    """The things and the limit of each `require_at_most` in a function."""
    parameters = inspect.signature(function).parameters
    defaults = {name: parameter.default for name, parameter in parameters.items()}
    for call in calls_of("require_at_most", parse(function)):
        _, limit, things = call.args
        yield things.value, eval(ast.unparse(limit), function.__globals__ | defaults)


@pytest.mark.parametrize("public", PUBLIC, ids=lambda public: public.__name__)
def test_a_function_has_just_the_limits_that_are_listed_for_it(public):
    found = [limit for function in functions_behind(public) for limit in limits_in(function)]
    listed = [row[:2] for row in table_of_limits() if is_listed(public, row[2])]
    assert sorted(found) == sorted(listed)


def test_no_other_place_sets_a_limit():
    checks, raisers = [], set()
    for path in MODEL.rglob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        checks += [call.args[2].value for call in calls_of("require_at_most", tree)]
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef) and "raise LimitError" in ast.unparse(node):
                raisers.add(node.name)
    assert sorted(checks) == sorted(things for things, _, _ in table_of_limits())
    # The first two hold a single number to its limits, which test_refusals.py tries at their edge.
    assert raisers == {"exact", "_from_decimal", "require_at_most"}
