"""`--law`: a plain definition as the oracle of a fast one."""

import json
import math
import random
import re
import statistics
import sys
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from fuss_spec import FussError
from fuss_spec.oracle import check
from fuss_spec.oracle.calls import Call
from fuss_spec.oracle.laws.own import OwnLaw
from fuss_spec.oracle.laws.rounding import FLOAT64
from tests.oracle import right, standard
from tests.oracle.truth import cautioned, told

ROOT = Path(__file__).parents[2]


def softmax(fitness, temperature=1):
    weights = np.exp((np.array(fitness) - max(fitness)) / temperature)
    return weights / weights.sum()


def drawing(weights_of):
    return lambda fitness, count, seed: standard.spin(weights_of(fitness), count, seed)


def own(function):
    return OwnLaw(function, "law", FLOAT64, FLOAT64.slack / 2)


def bare_exponentials(fitness):
    """Overflows above 709, and underflows far below 0."""
    return [math.exp(value) for value in fitness]


def normalized_exponentials(fitness):
    total = sum(bare_exponentials(fitness))
    return [weight / total for weight in bare_exponentials(fitness)]


def squares(fitness):
    if min(fitness) < 0:
        raise ValueError("negative")
    return [Fraction(value) ** 2 for value in fitness]


def above_the_mean(fitness):
    """A value that is the mean may round to either side of it."""
    return [1 + (value >= sum(fitness) / len(fitness)) for value in fitness]


def sigma_scaled(fitness):
    """Its variance loses all digits on values that are far from 0."""
    mean = sum(fitness) / len(fitness)
    spread = math.sqrt(sum(value * value for value in fitness) / len(fitness) - mean * mean) or 1
    return [max(1 + (value - mean) / (2 * spread), 0.1) for value in fitness]


def stable_sigma(fitness):
    offsets = np.subtract(fitness, fitness[0])
    return np.maximum(1 + (offsets - offsets.mean()) / (2 * offsets.std() or 1), 0.1)


def beyond_the_mean(fitness):
    """On equals, its weights are all 0 or all the rounding of the mean."""
    return [max(value - sum(fitness) / len(fitness), 0) for value in fitness]


def plain_logarithms(fitness):
    if min(fitness) < 0:
        raise ValueError("negative")
    return [math.log(1 + value) for value in fitness]


def at_least_ten(fitness):
    if len(fitness) < 10:
        raise ValueError("too few")
    return [1] * len(fitness)


def proportional(fitness):
    if min(fitness) < 0:
        raise ValueError("negative")
    return fitness


def newer_count_more(fitness):
    return [weight * (at + 1) for at, weight in enumerate(proportional(fitness))]


@pytest.mark.parametrize(
    ("law", "fast"),
    [
        (bare_exponentials, softmax),
        (normalized_exponentials, softmax),
        (lambda fitness: np.exp(fitness) / np.exp(fitness).sum(), softmax),
        (squares, lambda fitness: np.sign(fitness) * np.square(fitness)),
        (above_the_mean, lambda fitness: 1 + (np.array(fitness) >= statistics.mean(fitness))),
        (sigma_scaled, stable_sigma),
        (beyond_the_mean, lambda f: np.subtract(f, statistics.mean(f)).clip(0)),
        (plain_logarithms, lambda f: np.sign(f) * np.log1p(np.abs(f))),
        (at_least_ten, np.ones_like),
    ],
)
def test_a_right_one_passes_though_the_law_overflows_rounds_or_refuses(law, fast):
    def probabilities(fitness):
        standard.spin(weights := fast(fitness), 0, 0)
        return weights / weights.sum()

    for report in (
        check(drawing(fast), law=law, rounds=2),
        check(probabilities, law=law, probabilities=True, rounds=2),
    ):
        assert (report.passed, report.data["cautions"]) == (True, []), str(report)
        assert report.data["selection"]["name"] == "own"
        assert report.data["coverage"][0]["cases"] >= 4


@pytest.mark.slow
def test_the_promise_holds_as_under_any_law():
    def off_by_a_hundredth(fitness):
        return softmax(fitness) + (fitness == [101, 104, 102]) * np.resize(
            [0.01, -0.01, 0], len(fitness)
        )

    (finding,) = check(drawing(off_by_a_hundredth), law=softmax, rounds=5).data["findings"]
    assert finding["fitness"] == [101, 104, 102]


def test_a_wrong_one_fails_on_a_small_example():
    report = check(drawing(partial(softmax, temperature=2)), law=softmax)
    (finding,) = report.data["findings"]
    assert (finding["property"], len(finding["fitness"]) <= 3) == ("shares", True)
    expected = [row["expected"] for row in finding["outcomes"]]
    assert expected == pytest.approx(normalized_exponentials(finding["fitness"]))
    assert "(-: " in str(report)


def test_the_weights_are_what_is_expected_of_each_individual():
    law = own(newer_count_more)
    # The living are 3, 3 and 4, in order of birth.
    call = Call(np.array([9.0, 3, 3, 4]), steps=(("add", 3), ("remove", 0)))
    expected = pytest.approx([3 / 21, 6 / 21, 12 / 21])
    assert law.exact_individuals(call) == expected
    assert law.estimate_individuals(call) == expected
    assert law.exact_shares(call) == pytest.approx([9 / 21, 12 / 21])


def by_sorted_rank(fitness):
    """Of two equals, the later gets the higher rank."""
    return standard.ranks(fitness) + 1


def better_half(fitness):
    """Where the cut goes through a level, some equals get the weight 0."""
    return 1.0 * (standard.ranks(fitness) >= len(fitness) // 2)


def latest_of_the_best(fitness):
    """Tells the best apart by position, and no others."""
    best = max(fitness)
    return [at + 1 if value == best else 1 for at, value in enumerate(fitness)]


def evened_out(law):
    """The same totals of levels, split evenly."""

    def weights(fitness):
        _, level = np.unique(fitness, return_inverse=True)
        return (np.bincount(level, law(fitness)) / np.bincount(level))[level]

    return weights


def all_to_the_first(law):
    """The same totals of levels, each given to the level's first member."""

    def weights(fitness):
        _, first, level = np.unique(fitness, return_index=True, return_inverse=True)
        return np.bincount(first[level], law(fitness), len(fitness))

    return weights


def returning(weights_of):
    return lambda fitness: np.divide(weights_of(fitness), np.sum(weights_of(fitness)))


def combing(weights_of):
    return lambda fitness, count, seed: standard.comb(weights_of(fitness), count, seed)


def living(weights_of):
    class Living:
        def __init__(self, fitness, seed):
            self.fitness, self.born = dict(enumerate(fitness)), len(fitness)
            self.rng, self.wheel = random.Random(seed), None

        def add(self, value):
            self.fitness[self.born] = value
            self.born, self.wheel = self.born + 1, None
            return self.born - 1

        def remove(self, individual):
            del self.fitness[individual]
            self.wheel = None

        def select(self):
            if self.wheel is None:
                self.wheel = np.cumsum(weights_of([*self.fitness.values()])).tolist()
            return self.rng.choices([*self.fitness], cum_weights=self.wheel)[0]

    return Living


FORMS = {
    "draws": (drawing, {}),
    "probabilities": (returning, {"probabilities": True}),
    "totals": (combing, {"totals_only": True}),
    "population": (living, {"population": True}),
}


@pytest.mark.parametrize(
    ("law", "form"),
    [
        (by_sorted_rank, "probabilities"),
        pytest.param(by_sorted_rank, "draws", marks=pytest.mark.slow),
        pytest.param(by_sorted_rank, "totals", marks=pytest.mark.slow),
        pytest.param(by_sorted_rank, "population", marks=pytest.mark.slow),
        (better_half, "draws"),
        (latest_of_the_best, "probabilities"),
    ],
)
def test_equals_are_held_to_their_weights(law, form):
    candidate_for, options = FORMS[form]
    run = partial(check, rounds=1, **options)

    exact = run(candidate_for(law), law=law)
    assert (exact.passed, exact.data["cautions"]) == (True, []), str(exact)

    only_totals = run(candidate_for(evened_out(law)), law=law)
    assert (only_totals.passed, cautioned(only_totals)) == (True, {"ties"})
    assert "the law's split" in only_totals.data["cautions"][0]["seen"]

    (uneven,) = run(candidate_for(law), law=evened_out(law)).data["findings"]
    assert (uneven["property"], "an even split" in uneven["seen"]) == ("ties", True)


@pytest.mark.parametrize("law", [proportional, latest_of_the_best])
def test_uneven_ties_fail_on_any_level_whose_weights_are_the_same(law):
    (finding,) = check(drawing(all_to_the_first(law)), law=law, rounds=1).data["findings"]
    assert (finding["property"], "an even split" in finding["seen"]) == ("ties", True)


def test_weights_that_differ_only_by_rounding_are_the_same():
    def by_differences(fitness):
        return np.diff(np.linspace(0, 1, len(fitness) + 1))

    assert len(set(by_differences([1] * 5))) > 1
    assert not own(by_differences).tells_apart(Call(np.ones(5))).any()


def test_anything_goes_outside_the_domain():
    def careless(fitness, count, seed):
        if min(fitness) < 0:
            return {}["crash"]
        if not any(fitness):
            return [0] * count
        return standard.spin(fitness, count, seed)

    report = check(careless, law=proportional, rounds=2)
    assert (report.passed, report.data["cautions"]) == (True, []), str(report)


def under_ten(fitness):
    return [max(10 - value, 0) for value in fitness]


def logarithms(fitness):
    return [math.log(value) for value in fitness]


ADD, DRAW = ("add", 2), ("draw", 0)


@pytest.mark.parametrize(
    ("law", "fitness", "steps", "category", "reason"),
    [
        (proportional, [1, 2], (), "ordinary", ""),
        (proportional, [-1, 2], (), "outside", ""),
        (proportional, [0, 0], (), "outside", ""),
        (under_ten, [20, 3000], (), "outside", ""),
        (logarithms, [1, 1], (), "outside", ""),
        (logarithms, [3, 3], (), "all-equal", ""),
        (beyond_the_mean, [0.7] * 3, (), "outside", ""),
        # All are 0 at the end, at the start, or at an earlier draw.
        (proportional, [0, 0, 1], (("remove", 2),), "outside", ""),
        (proportional, [0, 0, 1], (ADD,), "outside", ""),
        (proportional, [0, 1, 2], (("remove", 1), DRAW, ADD), "outside", ""),
        (proportional, [0, 1, 2], (DRAW, ("remove", 1), ADD), "ordinary", ""),
        (bare_exponentials, [1000, 2000], (), "unsound", "it overflows, with OverflowError"),
        (bare_exponentials, [-1000, -2000], (), "unsound", "it underflows"),
        (bare_exponentials, [-1e100, -2e100], (), "unsound", "it underflows"),
        (bare_exponentials, [300, 301], (), "unsound", "too near to overflow"),
        (bare_exponentials, [1, 2, 1000], (ADD, ("remove", 2)), "unsound", "who lived before"),
        (normalized_exponentials, [-1000, -2000], (), "unsound", "ZeroDivisionError"),
        (squares, [1e-200, 2e-200], (), "unsound", "it underflows"),
        (softmax, [1e200, 2e200], (), "unsound", "could overflow"),
        (softmax, [1e9, 1e9 + 1], (), "unsound", "its rounding"),
        (above_the_mean, [1, 2, 3], (), "unsound", "its rounding"),
    ],
)
def test_what_is_outside_the_domain_and_what_is_left_out(law, fitness, steps, category, reason):
    call = Call(np.array(fitness, dtype=float), steps=steps)
    assert own(law).category(call, FLOAT64) == category
    why = own(law).why_left_out(call)
    assert reason in why if reason else not why


@pytest.mark.slow
def test_totals_only():
    def comb(fitness, count, seed):
        return standard.comb(softmax(fitness), count, seed)

    assert set(told(check(comb, law=softmax).data["findings"])) == {"independence"}
    assert check(comb, law=softmax, totals_only=True, rounds=1)
    assert not check(comb, law=partial(softmax, temperature=2), totals_only=True, rounds=1)


def test_a_living_population():
    class Stale(right.Population):
        def remove(self, name):
            pass

    law = partial(right.probabilities, eps=0)
    assert check(right.Population, law=law, population=True, rounds=2)
    assert set(told(check(Stale, law=law, population=True).data["findings"])) == {"history"}


@pytest.mark.slow
def test_an_overflow_on_someone_who_has_died_fails_nobody():
    class Exponentials:
        def __init__(self, fitness, seed):
            self.weights, self.rng = bare_exponentials(fitness), random.Random(seed)

        def add(self, value):
            self.weights.append(math.exp(value))
            return len(self.weights) - 1

        def remove(self, individual):
            self.weights[individual] = 0

        def select(self):
            return self.rng.choices(range(len(self.weights)), self.weights)[0]

    assert check(Exponentials, law=bare_exponentials, population=True, rounds=2)


def test_whole_numbers_reach_the_law_as_ints():
    law = lambda fitness: [1 + (value & 1) for value in fitness]  # noqa: E731
    assert check(drawing(law), law=law, integers=True, rounds=1)


def test_a_law_that_changes_between_checks_is_asked_again():
    temperature = [1]
    law = lambda fitness: softmax(fitness, *temperature)  # noqa: E731
    assert check(drawing(softmax), law=law, rounds=1)
    temperature[0] = 2
    assert not check(drawing(softmax), law=law, rounds=1)


def refuses(fitness):
    raise ValueError("never")


@pytest.mark.parametrize(
    ("law", "words"),
    [
        (lambda fitness: {}[0], "raised KeyError: 0 (test_own_law.py, line"),
        (lambda fitness: [1 / (max(fitness) - min(fitness))] * len(fitness), "ZeroDivisionError"),
        (lambda fitness: exit(0), "SystemExit"),
        (lambda: 0, "TypeError"),
        (lambda fitness: None, "TypeError"),
        (lambda fitness: [1] * (len(fitness) + 1), "in place of"),
        (lambda fitness: dict.fromkeys(range(len(fitness)), 1), "in place of"),
        (lambda fitness: ["x"] * len(fitness), "in place of"),
        (lambda fitness: fitness, "the negative weight"),
        (lambda fitness: [0] * len(fitness), "all zeros"),
        (lambda fitness: [math.nan] * len(fitness), "nan"),
        (refuses, "ValueError: never"),
        (lambda fitness: [1] if len(fitness) == 1 else refuses(fitness), "nothing was checked"),
    ],
)
def test_a_faulty_law_is_blamed(law, words):
    with pytest.raises(FussError, match="the law ") as error:
        check(standard.uniform, law=law, rounds=1)
    assert words in str(error.value)


def test_the_variant_of_the_manual_passes(fuss):
    (line,) = re.findall(r"^fuss (check .*--law .*)", (ROOT / "docs/checking.md").read_text(), re.M)
    assert fuss(*line.split(), "--rounds", 2, cwd=ROOT).returncode == 0


def test_a_program_is_held_to_it_through_the_protocol():
    serve = [sys.executable, "-m", "fuss_spec.cli", "serve"]
    assert check(serve, law=partial(right.probabilities, eps=0), rounds=1)
    assert not check(serve, law=softmax, probabilities=True)


def test_by_the_command_with_a_replay_that_runs_no_stored_code(fuss, tmp_path):
    (tmp_path / "my law.py").write_text(
        "print('loaded', file=open('ran', 'w'))\n"
        "def even(fitness): print('{'); return [1] * len(fitness)\n"
    )
    run = partial(fuss, "check", ROOT / "docs/examples/right.py:select", cwd=tmp_path)
    failed = run("--law", "my law.py:even", "--json").stdout
    assert json.loads(failed)["selection"] == {"name": "own", "law": "my law.py:even"}
    (tmp_path / "report.json").write_text(failed)
    (tmp_path / "ran").unlink()
    refused = run("--replay", "report.json")
    assert (refused.returncode, "--law" in refused.stderr) == (2, True)
    assert not (tmp_path / "ran").exists()
    again = run("--replay", "report.json", "--law", "my law.py:even")
    assert (again.returncode, "--law 'my law.py:even'" in again.stdout) == (1, True)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_pass_counts_the_cases_on_which_the_law_overflows_and_shows_one():
    asked = []

    def overflows_too(fitness, count, seed):
        asked.append(max(fitness))
        return standard.spin(np.exp(fitness), count, seed)

    report = check(overflows_too, law=bare_exponentials, rounds=2)
    assert (report.passed, report.data["left_out"] >= 4, max(asked) < 710) == (True, True, True)
    assert report.data["left_out_example"]["fitness"] == [1000, 2000]
    assert "[1000, 2000]: it overflows" in " ".join(str(report).split())
    # The stable law of the manual is tried there.
    assert not check(overflows_too, law=softmax, rounds=2)


def test_nothing_is_asked_outside_the_domain():
    asked = []

    def select(fitness, count, seed):
        asked.append(fitness)
        return standard.spin(np.square(fitness), count, seed)

    assert check(select, law=squares, rounds=2).data["cautions"] == []
    assert all(min(fitness) >= 0 and any(fitness) for fitness in asked)


def test_a_running_total_that_cancels_fails_and_is_not_blamed_on_equal_values():
    class RunningTotal:
        def __init__(self, fitness):
            self.weights, self.total = list(fitness), sum(fitness)

        def add(self, value):
            self.weights.append(value)
            self.total += value
            return len(self.weights) - 1

        def remove(self, individual):
            self.total -= self.weights[individual]
            self.weights[individual] = 0

        def select(self):
            if self.total <= 0:
                raise ValueError("no weight")
            return random.choices(range(len(self.weights)), self.weights)[0]

    def proportionate(fitness):
        return fitness if min(fitness) >= 0 else refuses(fitness)

    (finding,) = check(RunningTotal, law=proportionate, population=True, rounds=2).data["findings"]
    assert (finding["property"], finding["faults"]) == ("history", [])
