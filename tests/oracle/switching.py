"""Selectors that change their method at some number, and go wrong on one side of it."""

import numpy as np

from tests.oracle import right, standard, wrong


def fuss(fitness, count, seed):
    return right.weighted(fitness, count, 0, seed)


def crash(fitness, count, seed):
    raise IndexError


def first_tie(fitness, count, seed):
    first_of = {value: k for k, value in reversed(list(enumerate(fitness)))}
    return [first_of[fitness[k]] for k in fuss(fitness, count, seed)]


def from_size(size, method):
    def select(fitness, count, seed):
        return (method if len(fitness) >= size else fuss)(fitness, count, seed)

    return select


def from_count(least, method):
    def select(fitness, count, seed):
        return (method if count >= least else fuss)(fitness, count, seed)

    return select


def within_a_call(early_draws, early=fuss, late=standard.uniform):
    """Each draw is independent, and follows one of two laws by its place in the call."""

    def select(fitness, count, seed):
        is_early = np.arange(count) < early_draws
        return np.where(is_early, early(fitness, count, seed), late(fitness, count, seed))

    return select


def fading(fitness, count, seed):
    """From the 32nd draw on, ever more are uniform."""
    is_uniform = np.random.default_rng([seed, 1]).random(count) < (np.arange(count) - 31) / 500
    return np.where(is_uniform, wrong.uniform(fitness, count, seed), fuss(fitness, count, seed))


class Counting(right.Population):
    """Right. It counts its draws since the last change, and its changes since the last draw."""

    quiet_draws = 0
    changes = 0

    def add(self, value):
        self.note_change()
        return super().add(value)

    def remove(self, name):
        self.note_change()
        super().remove(name)

    def note_change(self):
        self.quiet_draws = 0
        self.changes += 1

    def select(self):
        self.quiet_draws += 1
        drawn = super().select()
        self.changes = 0
        return drawn


def narrows_after(draws):
    class Population(Counting):
        def ends(self):
            low, high = super().ends()
            return (low, (low + high) / 2) if self.quiet_draws > draws else (low, high)

    return Population


def keeps_its_range_after(draws):
    class Population(Counting):
        kept = None

        def ends(self):
            if self.quiet_draws >= draws and self.kept is None:
                self.kept = super().ends()
            return self.kept or super().ends()

    return Population


def crashes_on_a_change_after(draws):
    class Population(Counting):
        def note_change(self):
            assert self.quiet_draws < draws
            super().note_change()

    return Population


def crashes_after_changes(changes):
    class Population(Counting):
        def select(self):
            assert self.changes < changes
            return super().select()

    return Population
