"""A sweep under a guard. Each line of output has what the trial sees here, and in a worker."""

import json
import multiprocessing
import pickle
import string
import threading
from functools import cache, cached_property

from deap import base, creator
from sweep import settings
from sweep.settings import OPTIONS

from fuss_spec.evolution import run_trials

creator.create("Score", base.Fitness, weights=(1.0,))
creator.create("Bits", list, fitness=creator.Score)
string.SET_UP = 7
SETTINGS = {"rate": 0.01, "lock": threading.Lock()}
NAMED_IN_TEXT = 0


class Outcome:
    width = 1

    @cached_property
    def rate(self):
        return SETTINGS["rate"]


@cache
def rate_to_the(power):
    return SETTINGS["rate"] * rate_to_the(power - 1) if power else 1


def trial(seed):
    from sweep.late import DEPTH

    rate_to_the.cache_clear()
    settings.size.cache_clear()
    settings.calls, OPTIONS["seed"] = 0, seed
    with SETTINGS["lock"]:
        seen = {
            "script": [SETTINGS["rate"], rate_to_the(2), Outcome().rate, Outcome.width],
            "module": [settings.RATE, settings.size(), settings.Search.mode.name, DEPTH],
            "replaced": settings.objective(1, 2),
            "shared": [settings.OPTIONS["seed"] == seed, settings.count_twice()],
            "sentinels": settings.sentinels_are_themselves(),
            "libraries": [string.SET_UP, creator.Bits().fitness.weights, creator.Late.mark],
        }
    return seen, pickle.loads(pickle.dumps(Outcome())), creator.Bits()


def with_a_pool(seed):
    with multiprocessing.Pool(1) as pool:
        return pool.apply(doubled, (eval("NAMED_IN_TEXT"),))


def doubled(number):
    return 2 * number


if __name__ == "__main__":
    from sweep import late

    creator.create("Late", list, mark="made under the guard")
    settings.Search.mode, settings.objective = settings.Mode.FAST, max
    for rate, whole in (0.25, 2), (0.5, 3):
        SETTINGS["rate"] = settings.RATE = rate
        Outcome.width = OPTIONS["size"] = late.DEPTH = NAMED_IN_TEXT = whole
        ((there, outcome, bits),) = run_trials(trial, 1, seed=0)
        assert (type(outcome), type(bits)) == (Outcome, creator.Bits)
        print(json.dumps([trial(0)[0], there]))
    assert run_trials(with_a_pool, 1, seed=0) == [6]
