"""Wrong models, each with the theorem that it makes false."""

import inspect
import pkgutil
from textwrap import dedent
from typing import NamedTuple


class Change(NamedTuple):
    function: str
    old: str
    new: str
    theorem: str

    def apply(self, folder, monkeypatch):
        """Give the function new code, with a source file, as if the model had been edited."""
        function = pkgutil.resolve_name(f"fuss_spec.model.{self.function}")
        source, path, changed = inspect.getsource(function), folder / "changed.py", {}
        assert source.count(self.old) == 1
        path.write_text(dedent(source.replace(self.old, self.new)), encoding="utf-8")
        exec(compile(path.read_bytes(), path, "exec"), function.__globals__, changed)
        monkeypatch.setattr(function, "__code__", changed[function.__name__].__code__)


# Both the kernel and the instances must notice these.
WRONG_LOGIC = {
    "the farther neighbour": Change(
        "levels.nearest_levels", "k: abs(values[k]", "k: 0 - abs(values[k]", "nearest_rule"
    ),
    "a share not divided among equals": Change(
        "levels.individual_probability", "share / occupation", "share", "inverse_occupation"
    ),
    "a sum of 1/k²": Change(
        "level_pairs._sum_of_reciprocals", "(1, last)", "(1, last * last)", "harmonic_bounds"
    ),
    "p̃ doubled at n = 7": Change(
        "level_pairs.p_tilde", "Fraction(1) /", "Fraction(2 if n == 7 else 1) /", "p_as_printed"
    ),
    "uniform beyond five levels": Change(
        "selection.level_shares",
        "    low, high =",
        "    if 5 < len(values):\n"
        "        return [Fraction(1, len(values)) for _ in values]\n"
        "    low, high =",
        "mean_fitness",
    ),
    "uniform shares in the occupation": Change(
        "pure_model.expected_occupation",
        "shares[k], repeats",
        "Fraction(1, len(shares)), repeats",
        "occupation_mean",
    ),
}
# No example reaches these, so only the kernel can notice.
OUT_OF_REACH = {
    "0/0 at a single value": Change(
        "selection.midpoint", "/ 2", "/ 2 + 0 / (below - 123456789)", "selection_normalized"
    ),
}
# Code that Coq does not see, so only the instances can notice.
NOT_TRANSLATED = {
    "a falling order": Change(
        "levels.group_equals", "[individual]))", "[individual]), reverse=True)", "share_is_length"
    ),
    "a sampler that aims too low": Change(
        "selection.draw_levels", "low + u *", "low + u * u *", "share_is_length"
    ),
    "a dependent pair on two levels": Change(
        "pairs.pool_pairs", "a == b", "a <= b", "top_level_bound"
    ),
    "a two-stage share": Change(
        "two_stage.two_stage_probabilities", "share(n)", "share(n + 1)", "interval_extends_discrete"
    ),
    "a LogValue's sign": Change("log_value.LogValue.__neg__", "self * -1", "self", "p_as_printed"),
}
