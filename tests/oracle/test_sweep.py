"""The sweep reaches each threshold up to its limits, with input that a candidate must answer."""

from dataclasses import replace
from functools import cache
from itertools import groupby

import numpy as np
import pytest

from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.laws import build_law
from fuss_spec.oracle.laws.rounding import FLOAT32, FLOAT64
from fuss_spec.oracle.plan.ladders import beside_powers
from fuss_spec.oracle.plan.sweep import sweep_batches
from fuss_spec.oracle.task import Task

SINGLE = Task(takes_eps=True)
LIVING = replace(SINGLE, form="population")
CORRELATED = replace(SINGLE, law=build_law("correlated"))
DELETION = replace(SINGLE, law=build_law("deletion"))
INT32 = replace(FLOAT64, integers_only=True)


@cache
def swept(task, rounds=range(1, 9)):
    batches = [batch for number in rounds for batch in sweep_batches(task, number)]
    return [case.script[-1] for batch in batches for case in batch]


def around_powers_of_two(highest):
    return {2**exponent + beside for exponent in range(2, highest + 1) for beside in (-1, 0, 1)}


def run_lengths(calls, of_draws):
    """The lengths of the unbroken runs of draws, or of changes."""
    return {
        len(list(run))
        for call in calls
        for is_draw, run in groupby(call.steps, lambda step: step[0] == "draw")
        if is_draw == of_draws
    }


def test_a_ladder_stops_beside_each_power_of_two_and_of_ten():
    assert beside_powers(32) == [3, 4, 5, 7, 8, 9, 10, 11, 15, 16, 17, 31, 32]


def test_it_starts_in_round_three_and_does_not_come_again():
    assert [number for number in (1, 2, 3, 9) if any(sweep_batches(SINGLE, number))] == [3]


def test_it_passes_each_size_and_length_of_call():
    calls = swept(SINGLE)
    distinct_sizes = {len(call.values) for call in calls if call.levels.sizes.max() == 1}
    assert distinct_sizes >= around_powers_of_two(15) | {100, 1_000, 10_000}
    assert {call.count for call in calls} >= around_powers_of_two(16) | {100, 1_000, 10_000}
    assert max(distinct_sizes) <= 33_000


@pytest.mark.parametrize("sign", [1, -1])
def test_it_passes_each_scale_and_offset_of_either_sign(sign):
    calls = [call for call in swept(SINGLE) if (call.values * sign > 0).all()]
    small = [call for call in calls if len(call.values) <= 5]
    scales = {int(np.floor(np.log2(call.span))) for call in small}
    assert scales >= set(range(-36, 65))
    assert min(scales) < -400
    assert max(scales) > 400
    offsets = {int(np.log2(abs(call.values).max() / call.span)) for call in small}
    assert offsets >= set(range(1, 36))
    large = [call for call in calls if len(call.values) >= 1_000]
    assert max(abs(call.values).max() / call.span for call in large) > 1e10


def test_it_passes_each_number_of_quiet_draws_and_of_changes():
    calls = swept(LIVING)
    assert run_lengths(calls, of_draws=True) >= around_powers_of_two(10) | {2**14 + 1}
    assert run_lengths(calls, of_draws=False) >= around_powers_of_two(14)


def test_it_passes_each_length_of_grid():
    points = {call.span / call.eps + 1 for call in swept(CORRELATED)}
    assert points >= around_powers_of_two(11)
    assert max(points) <= 5_000
    steps = {call.span / call.eps for call in swept(DELETION) if call.eps}
    assert steps >= around_powers_of_two(15)


@pytest.mark.parametrize(
    ("law", "eps", "precision"),
    [
        (build_law("correlated"), 3.0, FLOAT32),
        (build_law("correlated"), "auto", INT32),
        (build_law("deletion"), None, FLOAT32),
        (build_law(name="proportionate"), None, INT32),
        (build_law(name="truncation", fraction=0.07), None, FLOAT64),
    ],
    ids=repr,
)
def test_every_draw_is_on_ordinary_input_in_the_format(law, eps, precision):
    task = Task(law, "population", eps, precision, takes_eps=True)
    calls = swept(task, rounds=(3,))
    assert len(calls) > 100
    for call in calls:
        founders = Call(call.fitness[: call.founders], call.eps)
        assert task.category(founders) == task.category(call) == "ordinary"
        assert (precision.round_to_format(call.fitness) == call.fitness).all()
