"""DEAP's selection operators, in the form that `fuss check` calls."""

from deap import base, tools


class Fitness(base.Fitness):
    weights = (1.0,)  # With (-1.0,), add --minimize.


class Individual(list):
    def __init__(self, position, value):
        self.position, self.fitness = position, Fitness((value,))


def adapted(operator, **settings):
    def select(fitness, count):
        individuals = [Individual(position, value) for position, value in enumerate(fitness)]
        return [chosen.position for chosen in operator(individuals, count, **settings)]

    return select


def better_half(individuals, k, pick=tools.selBest):
    """selBest alone gives each of the k best once. Truncation selection draws among them."""
    return tools.selRandom(pick(individuals, len(individuals) // 2), k)


uniform = adapted(tools.selRandom)
tournament = adapted(tools.selTournament, tournsize=3)
roulette = adapted(tools.selRoulette)
universal = adapted(tools.selStochasticUniversalSampling)
best = adapted(better_half)
worst = adapted(better_half, pick=tools.selWorst)
double_tournament = adapted(
    tools.selDoubleTournament, fitness_size=2, parsimony_size=1, fitness_first=True
)
