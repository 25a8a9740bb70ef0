"""Every public function gives one answer, in whatever form its input comes."""

import inspect
from array import array
from collections import deque
from decimal import Decimal
from fractions import Fraction
from functools import partial
from random import Random

import numpy as np
import pytest

import fuss_spec
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.model.standard import STANDARD_SCHEMES
from tests.model.stand_ins import ArrayAlone, Frame, Tensor

FITNESS = [3, 1, 2, 3, 4, 3, 1]
CONTAINERS = {
    "tuple": tuple,
    "iterator": iter,
    "generator": lambda values: (value for value in values),
    "deque": deque,
    "array": partial(array, "d"),
    "values of a dict": lambda values: dict(enumerate(values)).values(),
    "texts": lambda values: [f"{2 * value}/2" for value in values],
    "vector": np.array,
    "column": np.vstack,
    "tensor": Tensor,
    "tensors": lambda values: [Tensor(value) for value in values],
    "array without a shape": ArrayAlone,
    "frame": lambda values: Frame(loss=values),
}


def public_calls():
    """Each public function that takes a population, once for each scheme, and each class."""
    calls = {}
    for name in fuss_spec.__all__:
        function = getattr(fuss_spec, name)
        if not inspect.isfunction(function) or "fitness" not in parameters(function):
            continue
        if "scheme" in parameters(function):
            calls |= {f"{name} {scheme}": partial(function, scheme=scheme) for scheme in SCHEMES}
        else:
            calls[name] = function
    for name, scheme in STANDARD_SCHEMES.items():
        calls[f"{name} probabilities"] = scheme().probabilities
        calls[f"{name} sample"] = scheme().sample
    return calls


def parameters(function):
    return inspect.signature(function).parameters


def answer(function, fitness, eps):
    offered = {"count": 9, "steps": 9, "eps": eps, "rng": Random(0)}
    taken = {name: value for name, value in offered.items() if name in parameters(function)}
    return function(fitness, **taken)


CALLS = public_calls()


@pytest.mark.parametrize("name", CALLS)
def test_each_container_gives_what_a_list_gives(name):
    expected = answer(CALLS[name], FITNESS, 1)
    assert expected
    for container, build in CONTAINERS.items():
        assert answer(CALLS[name], build(FITNESS), 1) == expected, container


@pytest.mark.parametrize("name", [name for name in CALLS if "eps" in parameters(CALLS[name])])
def test_each_form_of_eps_gives_one_answer(name):
    expected = answer(CALLS[name], FITNESS, 1)
    for eps in (1.0, "1", " 2/2 ", Fraction(1), Decimal(1), np.float32(1), np.ones(1), Tensor(1)):
        assert answer(CALLS[name], FITNESS, eps) == expected, eps
    distinct = [3, 1, 2, 4]
    assert answer(CALLS[name], distinct, np.str_("auto")) == answer(CALLS[name], distinct, "auto")
