"""pymoo's selection operators, in the form that `fuss check` calls. pymoo minimizes."""

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import comp_by_cv_and_fitness
from pymoo.core.population import Population
from pymoo.operators.selection.rnd import RandomSelection
from pymoo.operators.selection.tournament import TournamentSelection


def adapted(operator):
    # One operator serves all calls, as in a run, so that whatever it remembers can show.
    def select(fitness, count, seed):
        population = Population.new(F=np.reshape(fitness, (-1, 1)))
        rng = np.random.default_rng(seed)
        chosen = operator.do(None, population, count, 1, to_pop=False, random_state=rng)
        return chosen[:, 0]

    return select


uniform = adapted(RandomSelection())
tournament = adapted(TournamentSelection(comp_by_cv_and_fitness))
tournament_of_3 = adapted(TournamentSelection(comp_by_cv_and_fitness, pressure=3))
