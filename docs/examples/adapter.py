"""A program that speaks the protocol:  fuss check --cmd 'python adapter.py' --all

It offers single selection, both as a function that draws and as a living population.
"""

import json
import sys
from bisect import bisect
from itertools import pairwise
from random import Random

CAPABILITIES = ["draws", "population", "single", "eps", "auto", "seed"]


def select(living, eps, count, rng):
    """Return `count` draws. `living` has the fitness of each individual, by its number."""
    members = {}
    for individual, value in living.items():
        members.setdefault(value, []).append(individual)
    values = sorted(members)
    offsets = [value - values[0] for value in values]
    borders = [(lower + upper) / 2 for lower, upper in pairwise(offsets)]
    if eps == "auto":
        eps = offsets[-1] / max(len(living) - 1, 1)

    draws = []
    for _ in range(count):
        target = rng.uniform(-eps / 2, offsets[-1] + eps / 2)
        nearest = values[bisect(borders, target)]
        draws.append(rng.choice(members[nearest]))
    return draws


def answer(request):
    if request["op"] == "hello":
        return {"protocol": 1, "capabilities": CAPABILITIES}

    rng = Random(request["seed"])
    living = dict(enumerate(request["fitness"]))
    born = len(living)
    # Only a request of the kind "population" has steps.
    for step in request.get("steps", []):
        match step:
            case ["add", value]:
                living[born] = value
                born += 1
            case ["remove", individual]:
                del living[individual]
            case ["draw"]:
                select(living, request["eps"], 1, rng)
    return select(living, request["eps"], request["count"], rng)


for line in sys.stdin:
    request = json.loads(line)
    print(json.dumps({"id": request["id"], "result": answer(request)}), flush=True)
