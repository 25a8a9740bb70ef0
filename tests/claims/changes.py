"""Wrong models, each with the check that must notice it."""

import inspect
import pkgutil
from textwrap import dedent
from typing import NamedTuple


class Change(NamedTuple):
    function: str
    old: str
    new: str

    def apply(self, folder, monkeypatch):
        """Give the function new code, with a source file, as if the model had been edited."""
        function = pkgutil.resolve_name(f"fuss_spec.model.{self.function}")
        source, path, changed = inspect.getsource(function), folder / "changed.py", {}
        assert source.count(self.old) == 1
        path.write_text(dedent(source.replace(self.old, self.new)), encoding="utf-8")
        exec(compile(path.read_bytes(), path, "exec"), function.__globals__, changed)
        monkeypatch.setattr(function, "__code__", changed[function.__name__].__code__)


CHANGES = {
    "a falling order": Change(
        "grouping._sort_key", "return value_of[position] //", "return (0 - value_of[position]) //"
    ),
    "sorting by float from 100 up": Change(
        "grouping._sort_key",
        "    return",
        "    if len(value_of) >= 100:\n        return 0, float(value_of[position])\n    return",
    ),
    "the farther neighbour": Change(
        "levels.nearest_levels", "k: abs(values[k]", "k: 0 - abs(values[k]"
    ),
    "a share not divided among equals": Change(
        "levels.individual_probability", "share / occupation", "share"
    ),
    "0/0 at a single value": Change("selection.midpoint", "/ 2", "/ 2 + 0 / (below - 123456789)"),
    "a midpoint off centre": Change("selection.midpoint", "above) / 2", "2 * above) / 3"),
    "uniform beyond five levels": Change(
        "selection.level_shares",
        "    low, high =",
        "    if 5 < len(values):\n"
        "        return [Fraction(1, len(values)) for _ in values]\n"
        "    low, high =",
    ),
    "a two-stage share too small": Change(
        "two_stage.two_stage_probabilities", "len(levels.values)", "len(levels.values) + 1"
    ),
    "deletion from the emptiest bin": Change(
        "deletion.most_crowded", "max(map(len, crowds))", "0 - max([0 - len(c) for c in crowds])"
    ),
    "uniform shares in the occupation": Change(
        "pure_model.expected_occupation", "shares[k], repeats", "Fraction(1, len(shares)), repeats"
    ),
    "a gain at every step": Change("pure_model.occupation_after", "steps * share", "steps"),
    "a sum of 1/k²": Change("harmonic._sum_of_reciprocals", "(1, last)", "(1, last * last)"),
    "p̃ doubled at n = 7": Change(
        "level_pairs.p_tilde", "Fraction(1) /", "Fraction(2 if n == 7 else 1) /"
    ),
    "a marginal that counts a term twice": Change(
        "level_pairs.p_tilde_marginal", "- i) - 1", "- i)"
    ),
    "a correction that takes away": Change("level_pairs.p_corrected", "+ Fraction", "- Fraction"),
    "a LogValue's sign": Change("log_value.LogValue.__neg__", "self * -1", "self"),
    "no correction in the pair table": Change(
        "shortcuts.pair_table._p_by_runs", "within[a] if a == b else ", ""
    ),
    "the first parent's share twice": Change("pairs.independent_share", "* second", "* first"),
    "a dependent pair on two levels": Change("pairs.pool_pairs", "i == j", "i <= j"),
    "a sampler that aims too low": Change(
        "shortcuts.targets._nearest_at", "(k, m)", "(k * k, m * m)"
    ),
    "7 random bits for 8": Change("randomness.append_byte", "getrandbits(8)", "getrandbits(7)"),
    "a literal target in the lower half": Change("randomness.narrow", "/ BYTE_VALUES", "/ 512"),
    "a double sum of the diagonal": Change(
        "pairs.correlated_probability", "(n, i, j)", "(n, i, i)"
    ),
    "a table with a diagonal alone": Change("pairs.pair_probabilities", "[a][b]", "[a][a]"),
    "a dart that gives up after eight misses": Change(
        "level_pair_sampler.draw_distance",
        "    while True:\n",
        "    darts = 0\n"
        "    while True:\n"
        "        darts = darts + 1\n"
        "        if darts > 8:\n"
        "            return 0\n",
    ),
    "a rectangle too high": Change("level_pair_sampler.draw_distance", "(d) < s", "(d) <= s"),
    "a curve too low": Change("level_pair_sampler._corner_is_under", "< d * s", "< (d - 1) * s"),
    "steps that only go up": Change("level_pair_sampler.draw_level_pair", "(-1, 1)", "(1, 1)"),
    "both parents from one grid point": Change("pairs.draw_correlated", "pool_at(j)", "pool_at(i)"),
    "a population that is read twice": Change(
        "deletion.deletion_probabilities", "levels.size", "len(list(fitness))"
    ),
    "a branch on eps as it was given": Change(
        "pure_model.expected_occupation", 'exact_eps == "auto"', 'eps == "auto"'
    ),
    "a limit that is not listed": Change(
        "pairs.sample_pairs",
        "    if scheme ==",
        '    require_at_most(levels.size, 1_000, "individuals")\n    if scheme ==',
    ),
    "a wider interval at eps = 0": Change(
        "selection.target_interval", "    return", "    eps = eps if eps else 1\n    return"
    ),
    "two stages in one": Change(
        "two_stage.sample_two_stage", "rng.choice(levels.members)", "range(levels.size)"
    ),
    "copies of the best": Change("pure_model.draw_copies", "draw(rng)", "-1"),
    "one entrant too many": Change(
        "standard_formulas.tournament_below", "** size", "** (size + 1)"
    ),
    "a class with one entrant too many": Change(
        "standard.Tournament._law", "int(self.size)", "int(self.size) + 1"
    ),
    "an inverted pressure": Change(
        "standard_formulas.ranking_below", "duels = pressure - 1", "duels = 2 - pressure"
    ),
}
