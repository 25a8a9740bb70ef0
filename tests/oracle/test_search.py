"""What the search generates, and that the estimates and the idea of conditioning hold on it."""

from dataclasses import replace
from itertools import chain, count, islice

import numpy as np
import pytest

from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.laws import build_law, fuss
from fuss_spec.oracle.laws.rounding import FLOAT32, FLOAT64
from fuss_spec.oracle.plan import fixed_cases
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.rounds import plan_round
from fuss_spec.oracle.plan.scripts import generate_script
from fuss_spec.oracle.task import Task
from tests.oracle import right

LAWS = [
    build_law(name) for name in ("single", "independent", "dependent", "correlated", "deletion")
] + [
    build_law(name="uniform"),
    build_law(name="proportionate"),
    build_law(name="proportionate", window=True, minimize=True),
    build_law(name="ranking", pressure="ranks"),
    build_law(name="tournament", entrants=4, distinct_entrants=True, minimize=True),
    build_law(name="tournament", entrants=3),
    *build_law(name="truncation", fraction=0.3).conventions(),
]


def calls(task, number, most):
    rng = Rng("test")
    scripts = (generate_script(task, rng, rng.randint(1, most), 1) for _ in count())
    with np.errstate(all="ignore"):
        return [case.script[-1] for case in islice(chain.from_iterable(scripts), number)]


def planned(task, number):
    with np.errstate(all="ignore"):
        return [case.script[-1] for batch in plan_round(task, number) for case in batch]


def by_level(law, levels):
    members = np.equal.outer(levels.of, range(len(levels.values))) * 1.0
    return law @ members if law.ndim == 1 else members.T @ law @ members


def ordinary(task, number, most):
    found = [call for call in calls(task, number, most) if task.category(call) == "ordinary"]
    assert len(found) > number / 2
    return found


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_the_estimate_is_the_model_to_rounding(law):
    task = Task(law, takes_eps=True)
    for call in ordinary(task, 80, most=12):
        if law.workload(call) < 2_000:
            exact = np.array(law.probabilities(call.values.tolist(), call.eps), dtype=float)
            assert law.estimate_individuals(call) == pytest.approx(exact, abs=1e-9)
            assert law.exact_shares(call) == pytest.approx(by_level(exact, call.levels), abs=1e-12)


def test_on_a_long_grid_the_closed_form_is_the_model():
    call, law = Call(np.array([-128.0, -125, -125, 0, 1e-20, 192]), 1.0), fuss.Correlated()
    assert call.span > fuss.MAX_EXACT_GRID
    exact = np.array(law.probabilities(call.values.tolist(), 1), dtype=float)
    assert law.exact_shares(call) == pytest.approx(by_level(exact, call.levels), abs=1e-12)


@pytest.mark.parametrize(("precision", "kind"), [(FLOAT64, np.float64), (FLOAT32, np.float32)])
def test_the_plain_scan_is_right_wherever_a_call_is_well_conditioned(precision, kind):
    """Its law, from evenly spread targets, with every operation rounded to the format."""
    for call in ordinary(Task(precision=precision, takes_eps=True), 150, most=8):
        values, half = call.values.astype(kind), kind(call.eps) / 2
        low, high = values.min() - half, values.max() + half
        targets = low + (high - low) * ((np.arange(2**14) + 0.5) / 2**14).astype(kind)
        distance = abs(values - targets[:, None])
        nearest = distance == distance.min(axis=1, keepdims=True)
        law = (nearest / nearest.sum(axis=1, keepdims=True)).mean(axis=0)
        assert law == pytest.approx(
            right.probabilities(call.values, call.eps), abs=precision.slack + 2**-14
        )


@pytest.mark.parametrize(
    ("values", "category"),
    [
        ([0.1, 0.2, 0.7], "ordinary"),
        ([k / 30 for k in range(31)], "ordinary"),
        ([-1e9, 0.91, 0.95], "ordinary"),
        ([-1e30, 0.91, 0.95], "rounding"),
        ([0.3, 0.1 + 0.2, 1], "rounding"),
        ([0, 0, 5e154], "extreme"),
        ([2, 2], "all-equal"),
        ([-1e308, 1e308], "overflow"),
    ],
)
def test_categories(values, category):
    assert Task().category(Call(np.array(values, dtype=float))) == category


def test_the_seed_fixes_the_order():
    first, again, other = (
        [c.fitness.tobytes() for c in planned(Task(seed=s), 1)] for s in (1, 1, 2)
    )
    assert first == again != other


def test_the_rounds_grow_from_a_handful_to_tens_of_thousands_and_then_go_on():
    sizes = [[len(call.values) for call in planned(Task(), number)] for number in range(1, 10)]
    medians = [np.median(each) for each in sizes[1:8]]
    assert (min(sizes[0]), medians == sorted(medians), max(sizes[7]) > 20_000) == (1, True, True)
    assert sizes[8] != sizes[2]
    assert np.median(sizes[8]) < 20


@pytest.mark.parametrize("law", LAWS[:5], ids=repr)
@pytest.mark.parametrize("eps", [None, "auto", 3.0])
@pytest.mark.parametrize(
    "precision", [FLOAT32, replace(FLOAT64, integers_only=True)], ids=["float32", "int32"]
)
def test_every_call_is_valid_and_in_the_format(law, eps, precision):
    task = Task(law, "population", eps, precision, takes_eps=True)
    kind = np.int32 if precision.integers_only else np.float32
    small = list(fixed_cases.small_calls(task))
    assert len(small) >= 7
    for call in [*small, *calls(task, 40, most=30)]:
        assert task.category(call) != "bad"
        assert (
            task.category(call) == "overflow" or (call.fitness.astype(kind) == call.fitness).all()
        )
