"""How commit 1e01b6f wrote `objects.pickle`. Never write it anew."""

import pickle
from functools import partial
from math import nan
from pathlib import Path

from fuss_spec import evolution, fast, p_tilde
from fuss_spec.fast.pymoo import FitnessUniformSelection, FitnessUniformSurvival
from fuss_spec.oracle import check

schemes = [
    evolution.Uniform(),
    evolution.Proportionate(),
    evolution.Ranking("7/4"),
    evolution.Tournament(3),
    evolution.Truncation(0.1),
]
values = [0, 1, 1, "5/3", 4]
populations = [
    fast.Population(values, eps=1, seed=1),
    evolution.LiteralPopulation(values, eps=1, seed=1),
    *(evolution.StandardPopulation(values, selection=each, seed=1) for each in schemes),
]
for population in populations:
    population.select()
    population.select_for_deletion()

fuss = partial(fast.Population, eps=1)
run = partial(evolution.evolve, initial=[0], mutate=lambda x, _: 3, population=fuss, budget=2)
objects = {
    "schemes": schemes,
    "populations": populations,
    "result": run(float),
    "log value": p_tilde(3, 0, 1),
    "pymoo": FitnessUniformSelection(eps=1),
    "survival": FitnessUniformSurvival(eps=1),
    "report": check("docs/examples/wrong.py:select"),
}
try:
    run(lambda x: nan if x else 0)
except evolution.EvaluationError as error:
    objects["error"] = error
Path(__file__).with_name("objects.pickle").write_bytes(pickle.dumps(objects))
